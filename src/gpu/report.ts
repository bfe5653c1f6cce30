import { AGENT_INTS, AGENT_REALS, News } from "../crowd/state/records.js";
import type { Roster } from "../crowd/state/roster.js";
import type { Words } from "../mesh/words.js";
import { CHECKPOINT_WORDS, keepCheckpoint } from "./checkpoints.js";
import { Mail } from "./outbox.js";
import { AGENT_LAYOUT } from "./recordLayout.js";

const Summary = { letterCount: 0, backlog: 1, trips: 2, stalledTrips: 3, letters: 4 } as const;
/** The news of one agent. It brings a checkpoint, so that no agent is set back to before an event that the game has heard. */
const Letter = { slot: 0, id: 1, bits: 2, leg: 3, arrivals: 4, link: 5, swaps: 6, checkpoint: 7 } as const;
const LETTER_WORDS = Letter.checkpoint + CHECKPOINT_WORDS;

export const SUMMARY_STRUCT = /* wgsl */ `
struct Letter { slot: i32, id: i32, bits: i32, leg: i32, arrivals: i32, link: i32, swaps: i32, checkpoint: Checkpoint }
struct Summary { letterCount: i32, backlog: i32, trips: i32, stalledTrips: i32, letters: array<Letter> }
`;

export function summaryWords(letterCount: number): number {
  return Summary.letters + letterCount * LETTER_WORDS;
}

/** What a report is to hold. */
export interface Question {
  /** The most letters. */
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

  get letterCount(): number {
    return this.content.ints[Summary.letterCount];
  }

  /** The letters that did not fit. */
  get backlog(): number {
    return this.content.ints[Summary.backlog];
  }

  /** @param isCurrent Whether the game has left a record as it was. A teleport has ended any crossing. */
  passOnNews({ counts, news }: Roster, isCurrent: (slot: number) => boolean): void {
    const { ints } = this.content;
    counts.trips += ints[Summary.trips];
    counts.stalledTrips += ints[Summary.stalledTrips];
    for (let at = Summary.letters; at < summaryWords(this.letterCount); at += LETTER_WORDS) {
      const slot = ints[at + Letter.slot];
      const id = ints[at + Letter.id];
      const leg = ints[at + Letter.leg];
      const turns = isCurrent(slot) ? ints[at + Letter.bits] : 0;
      if (turns & News.exit) news.add(News.exit, slot, id, 0, 0);
      if (turns & News.entry) news.add(News.entry, slot, id, ints[at + Letter.link], ints[at + Letter.swaps]);
      if (turns & Mail.laterExit) news.add(News.exit, slot, id, 0, 0);
      for (let left = ints[at + Letter.arrivals]; left > 0; left--) news.add(News.arrival, slot, id, leg, 0);
      if (ints[at + Letter.bits] & News.settling) news.add(News.settling, slot, id, leg, 0);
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
    for (let at = Summary.letters; at < summaryWords(this.letterCount); at += LETTER_WORDS) {
      const slot = content.ints[at + Letter.slot];
      if (isWanted(slot)) keepCheckpoint(content, at + Letter.checkpoint, agents, slot);
    }
    const first = summaryWords(room) + watched.length * AGENT_LAYOUT.words;
    for (let slot = sliceStart; slot < sliceEnd; slot++) {
      if (isWanted(slot)) keepCheckpoint(content, first + (slot - sliceStart) * CHECKPOINT_WORDS, agents, slot);
    }
  }
}
