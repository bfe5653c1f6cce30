import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Answer } from "./answer.js";
import { Shape } from "./question.js";

/** There are about this many cells for each question, in a square of at most so many a side. */
const CELLS_EACH = 4;
const MOST_SIDE = 64;
/** A question covers this share of a cell more than it needs, since a shader rounds in float32. */
const MARGIN = 0.01;

/**
 * The questions of one frame, by the cells of the ground that each covers. So one pass over the members answers all, and
 * a member meets only those near it. The outer cells go on for ever.
 */
export class QuestionGrid {
  readonly side: number;
  /** The least corner, and the cells to a unit of length. */
  readonly x: number;
  readonly z: number;
  readonly scale: number;
  /** The questions of cell c are in `entries` from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: Int32Array;
  readonly entries: Int32Array;

  constructor(readonly answers: readonly Answer[]) {
    let [x, z, endX, endZ] = [Infinity, Infinity, -Infinity, -Infinity];
    let count = 0;
    for (const answer of answers) {
      if (answer.question.shape !== Shape.ball || answer.question.reach === Infinity) continue;
      const { reach } = answer.question;
      [x, z] = [Math.min(x, answer.x - reach), Math.min(z, answer.z - reach)];
      [endX, endZ] = [Math.max(endX, answer.x + reach), Math.max(endZ, answer.z + reach)];
      count++;
    }
    const width = Math.max(endX - x, endZ - z);
    this.side = width > 0 ? Math.min(Math.ceil(Math.sqrt(CELLS_EACH * count)), MOST_SIDE) : 1;
    [this.x, this.z, this.scale] = width > 0 ? [x, z, this.side / width] : [0, 0, 1];

    const starts = (this.starts = new Int32Array(this.side ** 2 + 1));
    for (const answer of answers) this.cover(answer, (cell) => starts[cell]++);
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    this.entries = new Int32Array(starts[starts.length - 1]);
    answers.forEach((answer, place) => this.cover(answer, (cell) => (this.entries[--starts[cell]] = place)));
  }

  /** The CPU's pass. */
  offerAll({ agents: { reals, ints, end } }: Roster): void {
    const { side, scale, starts, entries, answers } = this;
    for (let slot = 0; slot < end && entries.length > 0; slot++) {
      if (ints[slot * AGENT_INTS + AgentInt.swarm] === 0) continue;
      const column = Math.min(Math.max((reals[slot * AGENT_REALS + AgentReal.x] - this.x) * scale, 0), side - 1) | 0;
      const row = Math.min(Math.max((reals[slot * AGENT_REALS + AgentReal.z] - this.z) * scale, 0), side - 1) | 0;
      const cell = row * side + column;
      for (let i = starts[cell]; i < starts[cell + 1]; i++) answers[entries[i]].offer(slot);
    }
  }

  private cover({ question, x, z }: Answer, visit: (cell: number) => void): void {
    if (question.shape === Shape.one) return;
    const reach = question.shape === Shape.ball ? question.reach * this.scale + MARGIN : Infinity;
    const lineOf = (at: number): number => Math.min(Math.max(at, 0), this.side - 1) | 0;
    const [u, v] = [(x - this.x) * this.scale, (z - this.z) * this.scale];
    for (let row = lineOf(v - reach); row <= lineOf(v + reach); row++) {
      for (let column = lineOf(u - reach); column <= lineOf(u + reach); column++) visit(row * this.side + column);
    }
  }
}
