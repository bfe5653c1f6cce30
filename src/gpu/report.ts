import { AGENT_INTS, AGENT_REALS } from "../crowd/state/records.js";
import type { Roster } from "../crowd/state/roster.js";
import type { Words } from "../mesh/words.js";
import { CHECKPOINT_WORDS, keepCheckpoint } from "./checkpoints.js";
import { AGENT_LAYOUT } from "./recordLayout.js";

const Summary = { arrivalCount: 0, backlog: 1, trips: 2, stalledTrips: 3, arrivals: 4 } as const;
/** An arrival brings its checkpoint, so that no agent is set back to before an event that the game has heard. */
const Arrival = { slot: 0, id: 1, leg: 2, times: 3, checkpoint: 4 } as const;
const ARRIVAL_WORDS = Arrival.checkpoint + CHECKPOINT_WORDS;

export const SUMMARY_STRUCT = /* wgsl */ `
struct Arrival { slot: i32, id: i32, leg: i32, times: i32, checkpoint: Checkpoint }
struct Summary { arrivalCount: i32, backlog: i32, trips: i32, stalledTrips: i32, arrivals: array<Arrival> }
`;

export function summaryWords(arrivalCount: number): number {
  return Summary.arrivals + arrivalCount * ARRIVAL_WORDS;
}

/** What a report is to hold. */
export interface Question {
  /** The most arrivals. */
  room: number;
  /** The slots whose whole records are wanted. The list is never changed once given. */
  watched: Int32Array;
  /** The slots whose checkpoints are wanted. It may be empty. */
  sliceStart: number;
  sliceEnd: number;
}

/** What the GPU had to tell at one moment: a summary, the records of the watched agents, and a slice of checkpoints. */
export class Report {
  constructor(
    private readonly content: Words,
    private readonly question: Question,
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
    for (let at = Summary.arrivals; at < summaryWords(this.arrivalCount); at += ARRIVAL_WORDS) {
      for (let times = ints[at + Arrival.times]; times > 0; times--) {
        roster.noteArrival(ints[at + Arrival.slot], ints[at + Arrival.id], ints[at + Arrival.leg]);
      }
    }
  }

  /** Copies the record of `watched[index]`, but for its settings, which the game may have changed since. */
  passOnRecord(index: number, roster: Roster): void {
    const { reals, ints } = roster.agents;
    const slot = this.question.watched[index];
    const at = summaryWords(this.question.room) + index * AGENT_LAYOUT.words;
    const wasOnFloor = roster.isOnFloor(slot);
    for (const i of AGENT_LAYOUT.steppedReals) reals[slot * AGENT_REALS + i] = this.content.floats[at + i];
    for (const i of AGENT_LAYOUT.steppedInts) ints[slot * AGENT_INTS + i] = this.content.ints[at + AGENT_REALS + i];
    roster.hasFloorNews ||= roster.isOnFloor(slot) !== wasOnFloor;
  }

  passOnCheckpoints({ agents }: Roster, isWanted: (slot: number) => boolean): void {
    const { content } = this;
    const { room, watched, sliceStart, sliceEnd } = this.question;
    for (let at = Summary.arrivals; at < summaryWords(this.arrivalCount); at += ARRIVAL_WORDS) {
      const slot = content.ints[at + Arrival.slot];
      if (isWanted(slot)) keepCheckpoint(content, at + Arrival.checkpoint, agents, slot);
    }
    const first = summaryWords(room) + watched.length * AGENT_LAYOUT.words;
    for (let slot = sliceStart; slot < sliceEnd; slot++) {
      if (isWanted(slot)) keepCheckpoint(content, first + (slot - sliceStart) * CHECKPOINT_WORDS, agents, slot);
    }
  }
}
