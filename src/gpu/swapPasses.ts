import { PLACE_WORDS } from "../crowd/world/changedPlaces.js";
import type { Words } from "../mesh/words.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { BufferBinding, GpuState } from "./gpuState.js";
import { Pass } from "./pass.js";
import { Frame } from "./prelude.js";
import { RECONSIDER_WAYS } from "./shaders/congestion/reconsiderWays.js";
import { RENEW_WAYS } from "./shaders/step/renewWays.js";
import { CHANGE_LAYERS } from "./shaders/world/changeLayers.js";
import { EVICT_OVER_INTERIM, evictionPass } from "./shaders/world/evict.js";
import { RESTAND_AGENTS, RESTAND_GOALS } from "./shaders/world/restand.js";

/** The passes that carry a crowd over to a new field or new tolls, and agents to a new profile. */
export class SwapPasses {
  readonly lastEviction: Pass;
  readonly renewal: Pass;
  readonly reconsideration: Pass;
  readonly layerChange: Pass;
  readonly all: readonly Pass[];
  private readonly interimEviction: Pass;
  private readonly restanding: Pass[];
  private readonly interim: GpuBuffer;
  private readonly places: GpuBuffer;

  constructor(private readonly state: GpuState) {
    this.interim = new GpuBuffer(state.engine, "interim floor");
    this.places = new GpuBuffer(state.engine, "changed places");
    const space = "storage, read";
    const interim: BufferBinding = { name: "interim", space, type: "array<vec4i>", buffer: this.interim };
    const places: BufferBinding = { name: "places", space, type: "array<vec4f>", buffer: this.places };
    this.lastEviction = new Pass(state, evictionPass(true));
    this.interimEviction = new Pass(state, EVICT_OVER_INTERIM, [interim]);
    this.restanding = [RESTAND_AGENTS, RESTAND_GOALS].map((source) => new Pass(state, source, [places]));
    this.renewal = new Pass(state, { name: "renewWays", over: "agents", code: RENEW_WAYS });
    this.reconsideration = new Pass(state, { name: "reconsiderWays", over: "agents", code: RECONSIDER_WAYS });
    this.layerChange = new Pass(state, CHANGE_LAYERS);
    this.all = [
      this.lastEviction,
      this.interimEviction,
      ...this.restanding,
      this.renewal,
      this.reconsideration,
      this.layerChange,
    ];
  }

  /** The blockers must be those of the interim. */
  evictOver(triangles: Words): void {
    this.interim.write(triangles.ints);
    this.interimEviction.run();
  }

  restand(places: Float32Array): void {
    this.places.write(places);
    this.state.frame.ints[Frame.placeCount] = places.length / PLACE_WORDS;
    for (const pass of this.restanding) pass.run();
  }

  dispose(): void {
    this.interim.dispose();
    this.places.dispose();
  }
}
