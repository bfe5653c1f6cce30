import type { Spot } from "../../mesh/spot.js";

/** In rounds: a hold-up is over after so many without one, and is a standstill after so many without getting further. */
const Rounds = { over: 6, stuck: 4 } as const;

/** Two directions are the same way to within this cosine. */
export const SAME_WAY = 0.5;

/**
 * Where it began, how far from there the agent has been, the last rounds in which it got further and was held up, and
 * the direction in which its way last led.
 */
const HoldUp = { x: 0, z: 1, reach: 2, gained: 3, held: 4, wayX: 5, wayZ: 6 } as const;
const HOLD_UP_WORDS = 7;

/** Tells a standstill from a slow queue. One who cannot get by may run to and fro at full speed, but gets no further. */
export class Standstills {
  private words = new Float64Array(0);
  private round = Rounds.over;

  nextRound(): void {
    this.round++;
  }

  isStuck(slot: number): boolean {
    const { words, round } = this;
    const at = slot * HOLD_UP_WORDS;
    const held = at < words.length ? words[at + HoldUp.held] : 0;
    return round - held < Rounds.over && held - words[at + HoldUp.gained] >= Rounds.stuck;
  }

  /** Notes that an agent is held up in this round. It counts as getting further by a stride at a time. */
  noteHeld(slot: number, feet: Spot, stride: number): void {
    const at = slot * HOLD_UP_WORDS;
    if (at >= this.words.length) {
      const old = this.words;
      (this.words = new Float64Array(2 * (at + HOLD_UP_WORDS))).set(old);
    }
    const { words, round } = this;
    if (round - words[at + HoldUp.held] >= Rounds.over) {
      words[at + HoldUp.x] = feet.x;
      words[at + HoldUp.z] = feet.z;
      words[at + HoldUp.reach] = -Infinity;
      words[at + HoldUp.wayX] = words[at + HoldUp.wayZ] = 0;
    }
    words[at + HoldUp.held] = round;
    const reach = Math.sqrt((feet.x - words[at + HoldUp.x]) ** 2 + (feet.z - words[at + HoldUp.z]) ** 2);
    if (reach > words[at + HoldUp.reach] + stride) {
      words[at + HoldUp.reach] = reach;
      words[at + HoldUp.gained] = round;
    }
  }

  /** Notes where the way of one who is stuck leads. If that has turned, the new way gets its own time to prove blocked. */
  isSameWay(slot: number, x: number, z: number): boolean {
    const { words } = this;
    const at = slot * HOLD_UP_WORDS;
    const [lastX, lastZ] = words.subarray(at + HoldUp.wayX);
    const isSame = x * lastX + z * lastZ >= SAME_WAY * Math.hypot(x, z) * Math.hypot(lastX, lastZ);
    words.set([x, z], at + HoldUp.wayX);
    if (!isSame) words[at + HoldUp.gained] = this.round;
    return isSame;
  }
}
