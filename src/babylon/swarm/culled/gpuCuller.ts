import { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { CullPasses } from "../../../gpu/cullPasses.js";
import type { GpuBackend } from "../../../gpu/gpuBackend.js";
import { type Pace, Sight } from "../../../gpu/sightLayout.js";
import type { SwarmPasses } from "../../../gpu/swarmPasses.js";
import type { Words } from "../../../mesh/words.js";
import type { GpuInstances } from "../gpuInstances.js";
import { STYLE_WORDS, type SwarmMembers } from "../swarmMembers.js";
import type { Instances } from "../swarmPose.js";
import type { Culler } from "./culler.js";
import { drawContextOf } from "./drawInternals.js";

export type CullerFactory = (instances: Instances, members: SwarmMembers) => Culler;

export async function prepareCullerAsync(backend: GpuBackend): Promise<CullerFactory> {
  await CullPasses.prepareAsync(backend);
  return (instances, members) => new GpuCuller((instances as GpuInstances).passes, members);
}

/** Culls in a compute pass, and draws indirectly. The main thread never learns how many members are seen. */
class GpuCuller implements Culler {
  private readonly engine: WebGPUEngine;
  private readonly passes: CullPasses;
  private readonly buffers: Buffer[] = [];
  private isByIndex = false;

  constructor(
    private readonly swarm: SwarmPasses,
    private readonly members: SwarmMembers,
  ) {
    this.engine = swarm.backend.state.engine;
    this.passes = new CullPasses(swarm);
    swarm.dropMatrices();
  }

  /** One write for each unbroken run. */
  takeStyles(): void {
    const { restyled, styles } = this.members;
    const indices = Int32Array.from(restyled).sort();
    for (let first = 0, i = 0; i < indices.length; i++) {
      if (indices[i + 1] === indices[i] + 1) continue;
      this.passes.sendStyles(styles.ints, STYLE_WORDS * indices[first], STYLE_WORDS * (indices[i] + 1));
      first = i + 1;
    }
  }

  walk(pace: Pace): void {
    this.passes.walk(pace);
  }

  bufferOf(level: number, words: number): Buffer {
    const data = this.passes.instancesOf(level, words).storage.getBuffer();
    if (this.buffers[level]?.getBuffer() === data) return this.buffers[level];
    return (this.buffers[level] = new Buffer(this.engine, data, false, words, false, true));
  }

  cull(sight: Words, limits: readonly number[]): void {
    this.isByIndex = sight.floats[Sight.isByIndex] > 0;
    this.passes.cull(sight, limits);
  }

  draw(level: number, draw: (count: number) => void): void {
    const { end } = this.swarm;
    if (this.isByIndex) return draw(end);
    const context = drawContextOf(this.engine);
    context.enableIndirectDraw = true;
    // Babylon writes a count only when it changes. So this one, which is replaced at once, is not that of a draw by index.
    draw(end + 1);
    this.passes.copyCount(level, context.indirectDrawBuffer!);
  }

  dispose(): void {
    this.passes.dispose();
  }
}
