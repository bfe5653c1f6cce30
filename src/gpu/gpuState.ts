import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { FieldTables } from "../kernel/tables.js";
import { Words } from "../mesh/words.js";
import { FieldTextures } from "./fieldTextures.js";
import { GpuBuffer } from "./gpuBuffer.js";
import { type Binding, Frame, FRAME_WORDS, OUTBOX_ENTRY_WORDS, OUTBOX_HEADER_WORDS } from "./prelude.js";
import { AGENT_LAYOUT, GOAL_LAYOUT } from "./recordLayout.js";

export interface BufferBinding extends Binding {
  buffer: GpuBuffer;
}

/** What every pass of one crowd sees: the field, the records, the outbox and the frame. */
export class GpuState {
  readonly textures: FieldTextures;
  readonly bindings: BufferBinding[];
  /** Laid out as `Frame`. Each `submit` sends it. */
  readonly frame: Words;
  private readonly frameBuffer: GpuBuffer;
  private readonly agents: GpuBuffer;
  private readonly goals: GpuBuffer;
  private readonly outbox: GpuBuffer;

  constructor(
    readonly engine: WebGPUEngine,
    tables: FieldTables,
  ) {
    this.textures = new FieldTextures(engine, tables);
    this.frame = new Words(FRAME_WORDS + this.textures.starts.length);
    this.frame.floats[Frame.skin] = tables.skin;
    this.frame.ints[Frame.innerCount] = tables.innerCount;
    this.frame.ints[Frame.levelCount] = tables.levelCount;
    this.frame.ints[Frame.floorCount] = tables.floorCount;
    this.frame.ints.set(this.textures.starts, FRAME_WORDS);
    this.frameBuffer = new GpuBuffer(engine, "frame", this.frame.ints.length, "uniform");
    this.agents = new GpuBuffer(engine, "agents");
    this.goals = new GpuBuffer(engine, "goals");
    this.outbox = new GpuBuffer(engine, "outbox");
    this.bindings = [
      { name: "frame", space: "uniform", type: "Frame", buffer: this.frameBuffer },
      { name: "agents", space: "storage, read_write", type: "array<Agent>", buffer: this.agents },
      { name: "goals", space: "storage, read_write", type: "array<Goal>", buffer: this.goals },
      { name: "outbox", space: "storage, read_write", type: "Outbox", buffer: this.outbox },
    ];
  }

  resize(agentEnd: number, goalEnd: number): void {
    this.agents.reserve(agentEnd * AGENT_LAYOUT.words);
    this.goals.reserve(goalEnd * GOAL_LAYOUT.words);
    this.outbox.reserve(OUTBOX_HEADER_WORDS + agentEnd * OUTBOX_ENTRY_WORDS);
    this.frame.ints[Frame.agentEnd] = agentEnd;
    this.frame.ints[Frame.goalEnd] = goalEnd;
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
    this.textures.dispose();
  }
}
