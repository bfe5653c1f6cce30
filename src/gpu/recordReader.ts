import type { Records, RecordsListener } from "../crowd/state/crowdBackend.js";
import { AGENT_INTS, AGENT_REALS } from "../crowd/state/records.js";
import type { GpuState } from "./gpuState.js";
import { AGENT_LAYOUT } from "./recordLayout.js";
import { Staging } from "./staging.js";

/** Brings runs of agents' records back from the GPU, one run at a time, in the roster's layout. */
export class RecordReader {
  /** The read in flight. It never rejects. */
  reading: Promise<void> | null = null;
  private readonly staging: Staging;
  private records: Records = { reals: new Float64Array(0), ints: new Int32Array(0) };

  constructor(private readonly state: GpuState) {
    this.staging = new Staging(state.engine);
  }

  read(first: number, end: number, listener: RecordsListener): void {
    this.reading ??= this.readAsync(first, end - first, listener);
  }

  dispose(): void {
    this.staging.dispose();
  }

  private async readAsync(first: number, count: number, listener: RecordsListener): Promise<void> {
    const { words } = AGENT_LAYOUT;
    // A read fails only with the device or the crowd, and the frame's own report tells of that.
    const content = await this.staging.readAsync([[this.state.agents, count * words, first * words]]).catch(() => null);
    this.reading = null;
    if (content === null) return;
    if (this.records.ints.length < count * AGENT_INTS) {
      this.records = { reals: new Float64Array(count * AGENT_REALS), ints: new Int32Array(count * AGENT_INTS) };
    }
    const { reals, ints } = this.records;
    for (let i = 0; i < count; i++) {
      for (let at = 0; at < AGENT_REALS; at++) reals[i * AGENT_REALS + at] = content.floats[i * words + at];
      for (let at = 0; at < AGENT_INTS; at++) ints[i * AGENT_INTS + at] = content.ints[i * words + AGENT_REALS + at];
    }
    listener(this.records, 0, count);
  }
}
