import type { Roster } from "../crowd/state/roster.js";
import { Edit } from "../crowd/state/slotTable.js";
import { isAgentTouched, refitRecord } from "../crowd/world/restand.js";
import { CHECKPOINT_SLICE } from "./checkpoints.js";
import type { GpuState } from "./gpuState.js";
import { Frame } from "./prelude.js";
import type { Question, Report } from "./report.js";
import { ReportWriter } from "./reportWriter.js";
import { Staging } from "./staging.js";

/** Enough for a report each frame from a GPU that answers within three frames. */
const MOST_IN_FLIGHT = 3;
/** A report's size is fixed before its letters are counted, so the room for them follows the last count. */
const LEAST_ROOM = 64;

/** Keeps the roster's watched agents, checkpoints and news up to date, a little late, and never waits for the GPU. */
export class Readback {
  readonly writer: ReportWriter;
  /** Seconds stepped in all, and how many of them the roster has seen. */
  private time = 0;
  private seenTime = 0;
  /** Counts steps, to tell which reports came before an edit. */
  epoch = 0;
  private askedEpoch = 0;
  /** The roster lacks nothing up to this epoch. */
  private completeEpoch = 0;
  /** For each slot, the epoch in which the game last replaced its record. */
  private readonly replacedIn: number[] = [];
  private room = LEAST_ROOM;
  private sliceEnd = 0;
  private readonly stagings: Staging[];
  private readonly freeStagings: Staging[];
  /** The reports in flight, oldest first. Each is taken in after the one before it. */
  private readonly landings: Promise<void>[] = [];
  /** For each of those, the places that each swap has changed since it was asked for. */
  private readonly missedSwaps: Float32Array[][] = [];
  private isDisposed = false;

  constructor(
    private readonly state: GpuState,
    private readonly roster: Roster,
  ) {
    roster.isRemote = true;
    this.writer = new ReportWriter(state);
    this.stagings = Array.from({ length: MOST_IN_FLIGHT }, () => new Staging(state.commands));
    this.freeStagings = [...this.stagings];
  }

  get lag(): number {
    return this.time - this.seenTime;
  }

  /** Call before the roster's edits are uploaded. */
  noteEdits(): void {
    const { agents } = this.roster;
    for (let i = 0; i < agents.editedCount; i++) {
      const slot = agents.edited[i];
      if (agents.edits[slot] & Edit.whole) this.replacedIn[slot] = this.epoch;
    }
  }

  /** Call after a step is recorded. It submits that, with the passes of a report. */
  noteStep(elapsed: number): void {
    this.time += elapsed;
    this.epoch++;
    this.ask();
    this.state.commands.submit();
  }

  /** Call after the GPU's records have been carried to a new floor. The roster's copies follow at once. */
  noteSwap(places: Float32Array): void {
    for (const slot of this.roster.watched.list) this.refit(slot, places);
    for (const swaps of this.missedSwaps) swaps.push(places);
    this.noteStep(0);
  }

  async syncAsync(): Promise<void> {
    const { epoch } = this;
    while (this.completeEpoch < epoch && this.landings.length > 0) await this.landings[0];
  }

  dispose(): void {
    this.isDisposed = true;
    this.roster.isRemote = false;
    this.writer.dispose();
    for (const staging of this.stagings) staging.dispose();
  }

  /** With every staging buffer in flight, the next landing asks instead. */
  private ask(): void {
    const staging = this.freeStagings.pop();
    if (staging === undefined) return;
    this.askedEpoch = this.epoch;
    this.missedSwaps.push([]);
    this.landings.push(this.land(staging, this.landings.at(-1)));
  }

  /** The slices go round the slots, while there is any agent that is not watched. */
  private nextQuestion(): Question {
    const { agents, watched } = this.roster;
    const end = agents.size > watched.list.length ? this.state.frame.ints[Frame.agentEnd] : 0;
    const sliceStart = this.sliceEnd < end ? this.sliceEnd : 0;
    this.sliceEnd = Math.min(sliceStart + CHECKPOINT_SLICE, end);
    return { room: this.room, watched: watched.list, sliceStart, sliceEnd: this.sliceEnd };
  }

  private async land(staging: Staging, earlier: Promise<void> | undefined): Promise<void> {
    const { epoch, time } = this;
    const { linkLog } = this.roster;
    const { swapCount } = linkLog;
    const question = this.nextQuestion();
    let report: Report | null = null;
    try {
      report = await this.writer.reportAsync(staging, question);
    } catch {
      this.state.noteLoss();
    }
    await earlier;
    void this.landings.shift();
    const swaps = this.missedSwaps.shift()!;
    this.freeStagings.push(staging);
    if (report === null || this.isDisposed || this.state.engine.isDisposed) return;
    this.takeIn(report, question, epoch, swaps);
    this.seenTime = time;
    if (report.backlog === 0) {
      linkLog.shownSwaps = swapCount;
      this.completeEpoch = epoch;
    }
    if (report.backlog > 0 || this.askedEpoch < this.epoch) this.ask();
  }

  private takeIn(report: Report, { watched }: Question, epoch: number, swaps: readonly Float32Array[]): void {
    const { roster } = this;
    report.passOnNews(roster, (slot) => this.isCurrent(slot, epoch));
    report.passOnCheckpoints(roster, (slot) => this.isCurrent(slot, epoch) && !roster.watched.has(slot));
    for (let i = 0; i < watched.length; i++) {
      if (!this.isCurrent(watched[i], epoch)) continue;
      report.passOnRecord(i, roster);
      for (const places of swaps) this.refit(watched[i], places);
    }
    const wanted = Math.min(2 * (report.letterCount + report.backlog), roster.agents.end);
    this.room = Math.max(LEAST_ROOM, wanted, this.room >> 1);
  }

  /** Always to the newest tables, since the others are void. */
  private refit(slot: number, places: Float32Array): void {
    if (isAgentTouched(this.roster, slot, places)) refitRecord(this.roster, slot, this.roster.tables);
  }

  /** A teleport, a removal and a new agent in the slot all replace the whole record, and outdate earlier reports. */
  isCurrent(slot: number, epoch: number): boolean {
    return (this.roster.agents.edits[slot] & Edit.whole) === 0 && this.replacedIn[slot] < epoch;
  }
}
