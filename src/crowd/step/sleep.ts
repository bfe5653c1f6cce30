import { Way } from "../../steering/course.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentMode,
  AgentReal,
  GOAL_INTS,
  GoalInt,
  GoalKind,
  OrderKind,
  State,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { Search } from "./findNeighbours.js";
import { GoalWatch, widened } from "./goalWatch.js";
import { locateFollowed } from "./locateTargets.js";
import { type Tick, TURNS } from "./tick.js";

/** An agent sleeps once nothing about it has changed for so many seconds. In a queue, word of an opening takes longer to come. */
const DROWSE = 0.25;
const DROWSE_IN_QUEUE = 2;
/** The map of where anything has stirred wraps round, with 2 to this power cells a side. */
const MAP_BITS = 7;
const MAP_MASK = (1 << MAP_BITS) - 1;

const Asleep = { not: 0, sound: 1, following: 2, vacant: 3 } as const;

/**
 * Keeps idle and settled agents out of the CPU's step, which would leave them as they are. One wakes when the game edits
 * it, when its goal or the world changes, or when another stirs within the range at which it would notice.
 */
export class Sleep {
  readonly watch = new GoalWatch();
  /** An `Asleep` for each slot. */
  asleep = new Uint8Array(0);
  /** For each slot: the last step in which it was disturbed, and its goal, its cell of the map and its `vain` then. */
  private calmSince = new Float64Array(0);
  goals = new Int32Array(0);
  private cells = new Int32Array(0);
  private vains = new Float64Array(0);
  /** For each cell, the last step in which anything stirred in it or beside it. Without avoidance there is one, which is never. */
  private stirredIn = Float64Array.of(-1);
  private scale = 0;
  /** Nothing is marked on the map unless somebody sleeps, or was calm in this step. */
  private sleepers = 0;
  private lastCalm = -TURNS;
  private blockers: Roster["blockers"] = null;
  private isWorldNew = true;

  /** The next step wakes everybody, and locates every goal. */
  noteNewWorld(): void {
    this.isWorldNew = true;
  }

  /** Call before the roster's edits are forgotten. */
  takeEdits(roster: Roster): void {
    const { ints, capacity, end, edited, editedCount } = roster.agents;
    if (this.asleep.length < capacity) {
      this.asleep = widened(this.asleep, new Uint8Array(capacity));
      this.calmSince = widened(this.calmSince, new Float64Array(capacity));
      this.goals = widened(this.goals, new Int32Array(capacity));
      this.cells = widened(this.cells, new Int32Array(capacity));
      this.vains = widened(this.vains, new Float64Array(capacity));
    }
    this.watch.takeEdits(roster.goals, this.isWorldNew);
    const wakesAll = this.fitMap(roster) || this.isWorldNew || roster.blockers !== this.blockers;
    this.isWorldNew = false;
    this.blockers = roster.blockers;
    for (let slot = 0; wakesAll && slot < end; slot++) this.wake(roster, slot);
    for (let i = 0; i < editedCount; i++) {
      const slot = edited[i];
      ints[slot * AGENT_INTS + AgentInt.flags] &= ~AgentFlag.cruising;
      this.wake(roster, slot);
      // It may have come, gone or jumped, which matters both where it was and where it is.
      this.stir(slot, 1);
      this.takeCell(roster, slot);
      this.stir(slot, 1);
    }
  }

  /** For one that is asleep. It looks for an agent that it follows only in its turn. */
  wakes(roster: Roster, slot: number, isTurn: boolean, { dt }: Tick): boolean {
    const kind = this.asleep[slot];
    if (kind === Asleep.vacant) return false;
    if (isTurn && kind === Asleep.following) locateFollowed(roster, this.watch, this.goals[slot]);
    if (!this.isDisturbed(slot)) return false;
    roster.agents.reals[slot * AGENT_REALS + AgentReal.aimAge] += dt * (this.watch.step - this.calmSince[slot]);
    this.wake(roster, slot);
    return true;
  }

  /** For one that is awake, in its turn. */
  dropsOff(roster: Roster, slot: number, { dt }: Tick): boolean {
    const { reals, ints } = roster.agents;
    const { step } = this.watch;
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const velocityX = reals[real + AgentReal.velocityX];
    const velocityZ = reals[real + AgentReal.velocityZ];
    const stands = velocityX === 0 && velocityZ === 0;
    const hasWish = reals[real + AgentReal.wishX] !== 0 || reals[real + AgentReal.wishZ] !== 0;
    if (!stands || (hasWish && reals[real + AgentReal.depth] === 0) || ints[int + AgentInt.way] === Way.crossing) {
      this.calmSince[slot] = step;
      if (!this.isMapInUse) return false;
      this.takeCell(roster, slot);
      // It is not seen again until its next turn, and a sleeper looks only in its own.
      this.stir(slot, 1 + Math.round(2 * TURNS * dt * Math.sqrt(velocityX ** 2 + velocityZ ** 2) * this.scale));
      return false;
    }
    if (ints[int + AgentInt.id] === 0) {
      // It stays for a step after its removal, in which it leaves the grid.
      if (step > this.calmSince[slot] + 1) this.asleep[slot] = Asleep.vacant;
      return this.asleep[slot] !== 0;
    }
    this.lastCalm = step;
    this.goals[slot] = ints[int + AgentInt.goal];
    this.takeCell(roster, slot);
    if (!this.isAtRest(roster, slot) || this.isDisturbed(slot)) this.calmSince[slot] = step;
    this.vains[slot] = reals[real + AgentReal.vain];
    const isInQueue = roster.avoidance && ints[int + AgentInt.state] !== State.idle;
    if (dt * (step - this.calmSince[slot]) < (isInQueue ? DROWSE_IN_QUEUE : DROWSE)) return false;
    const follows = roster.goals.ints[this.goals[slot] * GOAL_INTS + GoalInt.kind] === GoalKind.agent;
    this.asleep[slot] = follows ? Asleep.following : Asleep.sound;
    this.sleepers++;
    return true;
  }

  private get isMapInUse(): boolean {
    return this.scale > 0 && (this.sleepers > 0 || this.watch.step - this.lastCalm <= TURNS);
  }

  /** An order, a body and a link each keep an agent busy while it stands. */
  private isAtRest({ agents: { reals, ints }, goals }: Roster, slot: number): boolean {
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    return (
      (ints[int + AgentInt.state] === State.idle || (ints[int + AgentInt.flags] & AgentFlag.settled) !== 0) &&
      goals.ints[this.goals[slot] * GOAL_INTS + GoalInt.order] === OrderKind.none &&
      (ints[int + AgentInt.modes] & AgentMode.steerOnly) === 0 &&
      ints[int + AgentInt.way] !== Way.link &&
      reals[real + AgentReal.frustration] === 0 &&
      reals[real + AgentReal.vain] === this.vains[slot]
    );
  }

  private isDisturbed(slot: number): boolean {
    const since = this.calmSince[slot];
    return this.watch.changedIn[this.goals[slot]] > since || this.stirredIn[this.cells[slot]] >= since;
  }

  private wake({ agents }: Roster, slot: number): void {
    const kind = this.asleep[slot];
    this.asleep[slot] = Asleep.not;
    this.calmSince[slot] = this.watch.step;
    if (kind === Asleep.not || kind === Asleep.vacant) return;
    this.sleepers--;
    agents.reals[slot * AGENT_REALS + AgentReal.searchLeft] = 0;
  }

  /** A cell is as wide as the furthest that any agent looks. Returns whether that has changed. */
  private fitMap({ avoidance, tiers: { list } }: Roster): boolean {
    let largest = 0;
    for (let i = 0; avoidance && i < list.length; i++)
      if (list[i].count > 0) largest = Math.max(largest, list[i].largest);
    const scale = largest > 0 ? 1 / (Search.most * 2 * largest) : 0;
    if (scale === this.scale) return false;
    this.scale = scale;
    if (this.stirredIn.length === 1) this.stirredIn = new Float64Array(1 << (2 * MAP_BITS)).fill(-1);
    return true;
  }

  private takeCell({ agents: { reals } }: Roster, slot: number): void {
    const column = Math.floor(reals[slot * AGENT_REALS + AgentReal.x] * this.scale) & MAP_MASK;
    const row = Math.floor(reals[slot * AGENT_REALS + AgentReal.z] * this.scale) & MAP_MASK;
    this.cells[slot] = (row << MAP_BITS) | column;
  }

  /** Marks the cells within so many of a slot's. */
  private stir(slot: number, cells: number): void {
    if (!this.isMapInUse) return;
    const cell = this.cells[slot];
    const reach = Math.min(cells, MAP_MASK >> 1);
    for (let row = (cell >> MAP_BITS) - reach; row <= (cell >> MAP_BITS) + reach; row++) {
      for (let column = cell - reach; column <= cell + reach; column++) {
        this.stirredIn[((row & MAP_MASK) << MAP_BITS) | (column & MAP_MASK)] = this.watch.step;
      }
    }
  }
}
