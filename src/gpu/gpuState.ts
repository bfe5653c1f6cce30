import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { Roster } from "../crowd/state/roster.js";
import type { TableChange } from "../bake/tables/store.js";
import type { FieldTables } from "../kernel/tables.js";
import { TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { Words } from "../mesh/words.js";
import { FieldTextures } from "./fieldTextures.js";
import { GpuBuffer } from "./gpuBuffer.js";
import { OUTBOX_ENTRY_WORDS, OUTBOX_HEADER_WORDS } from "./outbox.js";
import { type Binding, CONTACTS_WORDS, Frame, FRAME_WORDS } from "./prelude.js";
import { AGENT_LAYOUT, GOAL_LAYOUT } from "./recordLayout.js";
import { attempt, Health } from "./refusals.js";
import { packTiers } from "./shaders/step/grid.js";

export interface BufferBinding extends Binding {
  buffer: GpuBuffer;
}

const TEXTURES = "the field's textures";

/** What every pass of one crowd sees: the field, the records, the outbox and the frame. */
export class GpuState {
  textures!: FieldTextures;
  readonly bindings: BufferBinding[];
  /** Laid out as `Frame`. Each `submit` sends it. */
  readonly frame: Words;
  readonly health: Health;
  private readonly frameBuffer: GpuBuffer;
  readonly agents: GpuBuffer;
  private readonly goals: GpuBuffer;
  private readonly outbox: GpuBuffer;
  private readonly cells: GpuBuffer;
  private readonly contacts: GpuBuffer;
  private tiersVersion = 0;

  /** With a `lender`, it has the textures and the health of that state. */
  constructor(
    readonly engine: WebGPUEngine,
    layers: readonly FieldTables[],
    private readonly lender?: GpuState,
  ) {
    if (lender) this.textures = lender.textures;
    const verdict = lender
      ? null
      : attempt(engine, TEXTURES, () => (this.textures = new FieldTextures(engine, layers)));
    this.health = lender?.health ?? new Health(engine);
    if (verdict) this.health.heed(verdict);
    this.frame = new Words(FRAME_WORDS);
    this.describeField(layers);
    this.frameBuffer = new GpuBuffer(engine, "frame", this.frame.ints.length, "uniform");
    this.agents = new GpuBuffer(engine, "agents");
    this.goals = new GpuBuffer(engine, "goals");
    this.outbox = new GpuBuffer(engine, "outbox");
    this.cells = new GpuBuffer(engine, "cells");
    this.contacts = new GpuBuffer(engine, "contacts");
    this.bindings = [
      { name: "frame", space: "uniform", type: "Frame", buffer: this.frameBuffer },
      { name: "agents", space: "storage, read_write", type: "array<Agent>", buffer: this.agents },
      { name: "goals", space: "storage, read_write", type: "array<Goal>", buffer: this.goals },
      { name: "outbox", space: "storage, read_write", type: "Outbox", buffer: this.outbox },
      { name: "cells", space: "storage, read_write", type: "array<atomic<i32>>", buffer: this.cells },
      { name: "contacts", space: "storage, read_write", type: "array<Contacts>", buffer: this.contacts },
    ];
  }

  /** Whether the device is lost, or has refused something. */
  get isLost(): boolean {
    return this.health.failure !== null;
  }

  /** Call when a read has failed. */
  noteLoss(): void {
    this.health.noteLoss();
  }

  /** Every pass that reads the old field must have been submitted. */
  changeField(change: TableChange): void {
    this.health.heed(attempt(this.engine, TEXTURES, () => this.textures.update(change)));
    this.describeField(change.layers);
  }

  resize(agentEnd: number, goalEnd: number): void {
    this.agents.reserve(agentEnd * AGENT_LAYOUT.words);
    this.goals.reserve(goalEnd * GOAL_LAYOUT.words);
    this.outbox.reserve(OUTBOX_HEADER_WORDS + agentEnd * OUTBOX_ENTRY_WORDS);
    this.frame.ints[Frame.agentEnd] = agentEnd;
    this.frame.ints[Frame.goalEnd] = goalEnd;
  }

  /** Switches avoidance on, with a grid that suits the crowd as it is now. */
  fitGrid({ agents, tiers }: Roster): void {
    this.frame.ints[Frame.avoidance] = 1;
    this.contacts.reserve(agents.end * CONTACTS_WORDS);
    if (tiers.version === this.tiersVersion) return;
    this.tiersVersion = tiers.version;
    tiers.layOut();
    // Between steps every cell is empty, and the list of tiers never shrinks. So nothing stale is left behind.
    const head = packTiers(tiers.list);
    this.cells.reserve(head.length + tiers.cellCount);
    this.cells.write(head);
    this.frame.ints[Frame.tierCount] = tiers.list.length;
  }

  /**
   * Hands the passes run so far to the GPU, with `frame` as it is now, and does not wait. Babylon would hold them until
   * the frame ends, by when a later write to a buffer would have overtaken them.
   */
  submit(): void {
    this.frameBuffer.write(this.frame.ints);
    this.engine.flushFramebuffer();
  }

  dispose(): void {
    for (const { buffer } of this.bindings) buffer.dispose();
    if (this.lender) return;
    this.health.dispose();
    this.textures.dispose();
  }

  private describeField(layers: readonly FieldTables[]): void {
    const { ints, floats } = this.frame;
    floats[Frame.skin] = layers[0].skin;
    ints[Frame.triangleEnd] = layers[0].triangles.ints.length / TRIANGLE_WORDS;
    ints[Frame.layerCount] = layers.length;
    ints[Frame.hasTolls] = Number(layers[0].hasTolls === true);
    ints[Frame.hasGrounds] = Number(layers.some(({ hasGrounds }) => hasGrounds));
  }
}
