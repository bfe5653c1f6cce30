import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { Backend, Roster } from "../crowd/roster.js";
import { Tick } from "../crowd/tick.js";
import { EditUploader } from "./editUploader.js";
import { mostWords } from "./gpuBuffer.js";
import { GpuState } from "./gpuState.js";
import { Pass, type PassSource } from "./pass.js";
import { Frame, WORKGROUP_SIZE } from "./prelude.js";
import { Readback } from "./readback.js";
import { AGENT_LAYOUT } from "./recordLayout.js";
import { stepPasses } from "./shaders/steps.js";

/** Steps a roster in compute shaders. The records live on the GPU; the roster sees the watched ones, a little late. */
export class GpuBackend implements Backend {
  readonly state: GpuState;
  private readonly uploader: EditUploader;
  private readonly readback: Readback;
  private readonly steps: Pass[];
  private readonly tick = new Tick();

  /** Resolves once the shaders are ready. The roster must not have been stepped by another back end. */
  static async createAsync(
    engine: WebGPUEngine,
    roster: Roster,
    steps: readonly PassSource[] = stepPasses(roster.avoidance),
  ): Promise<GpuBackend> {
    const backend = new GpuBackend(engine, roster, steps);
    try {
      const passes = [...backend.uploader.passes, ...backend.steps, ...backend.readback.writer.passes];
      for (const pass of passes) await pass.prepareAsync();
    } catch (error) {
      backend.dispose();
      throw error;
    }
    const mostThreads = engine._device.limits.maxComputeWorkgroupsPerDimension * WORKGROUP_SIZE;
    // Half the threads, because there may be more goals than agents.
    roster.mostAgents = Math.floor(Math.min(mostWords(engine) / AGENT_LAYOUT.words, mostThreads / 2));
    return backend;
  }

  private constructor(
    engine: WebGPUEngine,
    private readonly roster: Roster,
    steps: readonly PassSource[],
  ) {
    this.state = new GpuState(engine, roster.tables);
    this.uploader = new EditUploader(this.state, roster);
    this.readback = new Readback(this.state, roster);
    this.steps = steps.map((source) => new Pass(this.state, source));
  }

  get lag(): number {
    return this.readback.lag;
  }

  step(dt: number, count: number): void {
    const { tick } = this;
    const { ints, floats } = this.state.frame;
    this.uploadEdits();
    if (this.roster.avoidance) this.state.fitGrid(this.roster);
    floats[Frame.dt] = tick.dt = dt;
    floats[Frame.elapsed] = dt * count;
    ints[Frame.hearsEveryArrival] = Number(this.roster.hearsEveryArrival);
    for (let subStep = 0; subStep < count; subStep++) {
      tick.takeTurn();
      ints[Frame.subStep] = subStep;
      floats[Frame.surveySpan] = tick.surveySpan;
      ints[Frame.turnMask] = tick.turnMask;
      ints[Frame.turn] = tick.turn;
      for (const pass of this.steps) pass.run();
      this.state.submit();
    }
    this.readback.noteStep(dt * count);
  }

  uploadEdits(): void {
    this.readback.noteEdits();
    this.uploader.upload();
  }

  syncAsync(): Promise<void> {
    return this.readback.syncAsync();
  }

  dispose(): void {
    this.readback.dispose();
    this.uploader.dispose();
    this.state.dispose();
  }
}
