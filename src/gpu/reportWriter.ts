import { AGENT_INTS, AGENT_REALS } from "../crowd/records.js";
import type { Roster } from "../crowd/roster.js";
import type { Words } from "../mesh/words.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { BufferBinding, GpuState } from "./gpuState.js";
import { Pass } from "./pass.js";
import { AGENT_LAYOUT } from "./recordLayout.js";
import type { Staging } from "./staging.js";

const Summary = { arrivalCount: 0, backlog: 1, trips: 2, stalledTrips: 3 } as const;
const SUMMARY_WORDS = 4;
const ARRIVAL_WORDS = 4;

const REPORT_TYPES = /* wgsl */ `
struct Arrival { slot: i32, id: i32, leg: i32, times: i32 }
struct Summary { arrivalCount: i32, backlog: i32, trips: i32, stalledTrips: i32, arrivals: array<Arrival> }
`;

/** Runs over the room for arrivals. What does not fit stays at the start of the list, for the next report. */
const COLLECT_ARRIVALS = /* wgsl */ `${REPORT_TYPES}
fn run(i: i32) {
  let listed = atomicLoad(&outbox.listed);
  let count = min(listed, frame.itemEnd);
  if (i >= count) { return; }
  let slot = outbox.entries[listed - count + i].listedSlot;
  summary.arrivals[i] = Arrival(slot, outbox.entries[slot].id, outbox.entries[slot].leg, outbox.entries[slot].times);
  outbox.entries[slot].times = 0;
}`;

const CLOSE_SUMMARY = /* wgsl */ `${REPORT_TYPES}
fn run(i: i32) {
  if (i > 0) { return; }
  let listed = atomicLoad(&outbox.listed);
  summary.arrivalCount = min(listed, frame.itemEnd);
  summary.backlog = listed - summary.arrivalCount;
  atomicStore(&outbox.listed, summary.backlog);
  summary.trips = atomicExchange(&outbox.trips, 0);
  summary.stalledTrips = atomicExchange(&outbox.stalledTrips, 0);
}`;

const COLLECT_WATCHED = /* wgsl */ `
fn run(i: i32) { records[i] = agents[slots[i]]; }`;

/** What the GPU had to tell at one moment: counts, arrivals, and the records of the watched agents. */
export class Report {
  constructor(
    private readonly content: Words,
    private readonly room: number,
    readonly slots: Int32Array,
  ) {}

  get arrivalCount(): number {
    return this.content.ints[Summary.arrivalCount];
  }

  /** The arrivals that did not fit. */
  get backlog(): number {
    return this.content.ints[Summary.backlog];
  }

  passOnEvents(roster: Roster): void {
    const { ints } = this.content;
    roster.counts.trips += ints[Summary.trips];
    roster.counts.stalledTrips += ints[Summary.stalledTrips];
    for (let i = 0; i < this.arrivalCount; i++) {
      const at = SUMMARY_WORDS + i * ARRIVAL_WORDS;
      for (let times = ints[at + 3]; times > 0; times--) roster.noteArrival(ints[at], ints[at + 1], ints[at + 2]);
    }
  }

  /** Copies the record of `slots[index]`, but for its settings, which the game may have changed since. */
  passOnRecord(index: number, roster: Roster): void {
    const { reals, ints } = roster.agents;
    const slot = this.slots[index];
    const at = SUMMARY_WORDS + this.room * ARRIVAL_WORDS + index * AGENT_LAYOUT.words;
    for (const i of AGENT_LAYOUT.steppedReals) reals[slot * AGENT_REALS + i] = this.content.floats[at + i];
    for (const i of AGENT_LAYOUT.steppedInts) ints[slot * AGENT_INTS + i] = this.content.ints[at + AGENT_REALS + i];
  }
}

/** The passes that gather a report into compact buffers. */
export class ReportWriter {
  readonly passes: readonly [arrivals: Pass, close: Pass, watched: Pass];
  private readonly summary: GpuBuffer;
  private readonly slots: GpuBuffer;
  private readonly records: GpuBuffer;
  private sentSlots: Int32Array | null = null;

  constructor(private readonly state: GpuState) {
    this.summary = new GpuBuffer(state.engine, "summary");
    this.slots = new GpuBuffer(state.engine, "watched slots");
    this.records = new GpuBuffer(state.engine, "watched records");
    const summary: BufferBinding = {
      name: "summary",
      space: "storage, read_write",
      type: "Summary",
      buffer: this.summary,
    };
    this.passes = [
      new Pass(state, { name: "collectArrivals", over: "items", code: COLLECT_ARRIVALS }, [summary]),
      new Pass(state, { name: "closeSummary", over: "items", code: CLOSE_SUMMARY }, [summary]),
      new Pass(state, { name: "collectWatched", over: "items", code: COLLECT_WATCHED }, [
        { name: "slots", space: "storage, read", type: "array<i32>", buffer: this.slots },
        { name: "records", space: "storage, read_write", type: "array<Agent>", buffer: this.records },
      ]),
    ];
  }

  /** Reports on `slots`, a list that is never changed once given, with room for `room` arrivals. */
  async reportAsync(staging: Staging, slots: Int32Array, room: number): Promise<Report> {
    const [collectArrivals, closeSummary, collectWatched] = this.passes;
    const summaryWords = SUMMARY_WORDS + room * ARRIVAL_WORDS;
    const recordWords = slots.length * AGENT_LAYOUT.words;
    this.summary.reserve(summaryWords);
    this.records.reserve(recordWords);
    if (slots !== this.sentSlots) this.slots.write((this.sentSlots = slots));
    collectArrivals.run(room);
    closeSummary.run(room);
    this.state.submit();
    if (slots.length > 0) {
      collectWatched.run(slots.length);
      this.state.submit();
    }
    const content = await staging.readAsync([
      [this.summary, summaryWords],
      [this.records, recordWords],
    ]);
    return new Report(content, room, slots);
  }

  dispose(): void {
    for (const buffer of [this.summary, this.slots, this.records]) buffer.dispose();
  }
}
