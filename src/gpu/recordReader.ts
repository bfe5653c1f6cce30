import type { Records, RecordsListener } from "../crowd/state/crowdBackend.js";
import { AGENT_INTS, AGENT_REALS } from "../crowd/state/records.js";
import { AGENT_PARTS, PART_WORDS } from "./agentParts.js";
import type { GpuState } from "./gpuState.js";
import { Staging } from "./staging.js";

/** Brings runs of agents' records back from the GPU, one run at a time, in the roster's layout. */
export class RecordReader {
  /** The read in flight. It never rejects. */
  reading: Promise<void> | null = null;
  private readonly staging: Staging;
  private records: Records = { reals: new Float64Array(0), ints: new Int32Array(0) };

  constructor(private readonly state: GpuState) {
    this.staging = new Staging(state.commands);
  }

  read(first: number, end: number, listener: RecordsListener): void {
    this.reading ??= this.readAsync(first, end - first, listener);
  }

  dispose(): void {
    this.staging.dispose();
  }

  private async readAsync(first: number, count: number, listener: RecordsListener): Promise<void> {
    const parts = AGENT_PARTS.map(
      ({ length }, part) => [this.state.agents[part], count * length, first * length] as const,
    );
    // A read fails only with the device or the crowd, and the frame's own report tells of that.
    const content = await this.staging.readAsync(parts).catch(() => null);
    this.reading = null;
    if (content === null) return;
    if (this.records.ints.length < count * AGENT_INTS) {
      this.records = { reals: new Float64Array(count * AGENT_REALS), ints: new Int32Array(count * AGENT_INTS) };
    }
    const { reals, ints } = this.records;
    let at = 0;
    AGENT_PARTS.forEach(({ length }, part) => {
      for (let i = 0; i < count; i++) {
        for (let word = part * PART_WORDS; word < part * PART_WORDS + length; word++, at++) {
          if (word < AGENT_REALS) reals[i * AGENT_REALS + word] = content.floats[at];
          else ints[i * AGENT_INTS + word - AGENT_REALS] = content.ints[at];
        }
      }
    });
    listener(this.records, 0, count);
  }
}
