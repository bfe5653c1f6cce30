import { CHECKPOINT_SLICE, CHECKPOINT_WORDS, CHECKPOINTS } from "./checkpoints.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { BufferBinding, GpuState } from "./gpuState.js";
import { Pass } from "./pass.js";
import { Frame } from "./prelude.js";
import { AGENT_LAYOUT, copyFields } from "./recordLayout.js";
import { type Question, Report, SUMMARY_STRUCT, summaryWords } from "./report.js";
import type { Staging } from "./staging.js";

const SLICE_WORDS = CHECKPOINT_SLICE * CHECKPOINT_WORDS;

/** Runs over the room for letters. What does not fit stays at the start of the list, for the next report. */
const COLLECT_NEWS = /* wgsl */ `${SUMMARY_STRUCT}
fn run(i: i32) {
  let listed = atomicLoad(&outbox.listed);
  let count = min(listed, frame.itemEnd);
  if (i >= count) { return; }
  let slot = outbox.entries[listed - count + i].listedSlot;
  let entry = outbox.entries[slot];
  forgetNews(slot, -1);
  outbox.entries[slot].bits &= ~Mail_listed;
  summary.letters[i] = Letter(slot, agents[slot].id, entry.bits, entry.leg, entry.arrivals, agents[slot].lastLink, agents[slot].linkSwaps, checkpointOf(slot));
}`;

const CLOSE_SUMMARY = /* wgsl */ `${SUMMARY_STRUCT}
fn run(i: i32) {
  if (i > 0) { return; }
  let listed = atomicLoad(&outbox.listed);
  summary.letterCount = min(listed, frame.itemEnd);
  summary.backlog = listed - summary.letterCount;
  atomicStore(&outbox.listed, summary.backlog);
  summary.trips = atomicExchange(&outbox.trips, 0);
  summary.stalledTrips = atomicExchange(&outbox.stalledTrips, 0);
}`;

const COLLECT_CHECKPOINTS = /* wgsl */ `
fn run(i: i32) { slice[i] = checkpointOf(frame.sliceStart + i); }`;

/** The roster may have only an old place of an agent that this one follows, so `aimed` brings the present one. */
const COLLECT_WATCHED = /* wgsl */ `
fn run(i: i32) {
  ${copyFields(AGENT_LAYOUT.fields, "records[i]", "agents[slots[i]]")}
  records[i].flags = heardFlags(slots[i]);
  let goal = &goals[records[i].quarry];
  if ((*goal).kind != GoalKind_agent) { return; }
  records[i].aimedX = (*goal).x;
  records[i].aimedY = (*goal).y;
  records[i].aimedZ = (*goal).z;
}`;

/** The passes that gather a report into compact buffers. */
export class ReportWriter {
  readonly passes: readonly [news: Pass, close: Pass, checkpoints: Pass, watched: Pass];
  private readonly summary: GpuBuffer;
  private readonly slice: GpuBuffer;
  private readonly slots: GpuBuffer;
  private readonly records: GpuBuffer;
  private sentSlots: Int32Array | null = null;

  constructor(private readonly state: GpuState) {
    this.summary = new GpuBuffer(state.engine, "summary");
    this.slice = new GpuBuffer(state.engine, "checkpoints", SLICE_WORDS);
    this.slots = new GpuBuffer(state.engine, "watched slots");
    this.records = new GpuBuffer(state.engine, "watched records");
    const createPass = (name: string, code: string, ...buffers: BufferBinding[]): Pass =>
      new Pass(state, { name, over: "items", code: CHECKPOINTS + code }, buffers);
    const space = "storage, read_write";
    const summary: BufferBinding = { name: "summary", space, type: "Summary", buffer: this.summary };
    const slice: BufferBinding = { name: "slice", space, type: "array<Checkpoint>", buffer: this.slice };
    const slots: BufferBinding = { name: "slots", space: "storage, read", type: "array<i32>", buffer: this.slots };
    const records: BufferBinding = { name: "records", space, type: "array<Agent>", buffer: this.records };
    this.passes = [
      createPass("collectNews", COLLECT_NEWS, summary),
      createPass("closeSummary", CLOSE_SUMMARY, summary),
      createPass("collectCheckpoints", COLLECT_CHECKPOINTS, slice),
      createPass("collectWatched", COLLECT_WATCHED, slots, records),
    ];
  }

  async reportAsync(staging: Staging, question: Question): Promise<Report> {
    const [collectNews, closeSummary, collectCheckpoints, collectWatched] = this.passes;
    const { room, watched, sliceStart, sliceEnd } = question;
    const recordWords = watched.length * AGENT_LAYOUT.words;
    const hasSlice = sliceEnd > sliceStart;
    this.summary.reserve(summaryWords(room));
    this.records.reserve(recordWords);
    if (watched !== this.sentSlots) this.slots.write((this.sentSlots = watched));
    this.state.frame.ints[Frame.sliceStart] = sliceStart;
    collectNews.run(room);
    closeSummary.run(room);
    collectCheckpoints.run(sliceEnd - sliceStart);
    collectWatched.run(watched.length);
    const content = await staging.readAsync([
      [this.summary, summaryWords(room)],
      [this.records, recordWords],
      [this.slice, hasSlice ? SLICE_WORDS : 0],
    ]);
    return new Report(content, question);
  }

  dispose(): void {
    for (const buffer of [this.summary, this.slice, this.slots, this.records]) buffer.dispose();
  }
}
