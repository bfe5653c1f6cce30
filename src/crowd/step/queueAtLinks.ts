import type { FieldTables } from "../../kernel/tables.js";
import { Link, LINK_WORDS } from "../../kernel/terrainTables.js";
import { Way } from "../../steering/course.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentMode, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";
import { LEAST_REACH } from "./reportArrivals.js";
import type { Tick } from "./tick.js";

/** In radii: from how far one who is held up in a queue may enter. Those round the entry can keep each other off it. */
export const QUEUE_REACH = 2.5;

/** For each link of the field: how many are on it, and the longest that anybody has waited for it. */
export const Queue = { count: 0, longestWait: 1 } as const;
export const QUEUE_WORDS = 2;

/** No field has more links than ways across them. */
export function queueWords({ links }: FieldTables): number {
  return (links.ints.length / LINK_WORDS) * QUEUE_WORDS;
}

export class LinkQueues {
  words = new Float64Array(0);

  /** Whether an agent that heads for a link enters it now. Of those who wait for a place, it is the one who came first. */
  admits(roster: Roster, slot: number): boolean {
    const { reals, ints } = roster.agents;
    const { links } = roster.tablesOf(slot);
    const link = ints[slot * AGENT_INTS + AgentInt.link] * LINK_WORDS;
    const capacity = links.floats[link + Link.capacity];
    if (!(capacity > 0)) return isAtEntry(roster, slot, false);
    const queue = links.ints[link + Link.source] * QUEUE_WORDS;
    const wait = -reals[slot * AGENT_REALS + AgentReal.crossed];
    return wait > 0 && wait === this.words[queue + Queue.longestWait] && this.words[queue + Queue.count]++ < capacity;
  }
}

/**
 * Counts those on each link that has a capacity, afresh in each step, so that no place can be lost. One who is ready to
 * enter keeps the seconds that it has waited in `crossed`, below 0.
 */
export function queueAtLinks(roster: Roster, { slots, count }: Slots, queues: LinkQueues, { dt }: Tick): void {
  if (!roster.tables.hasCapacities) return;
  const { reals, ints } = roster.agents;
  if (queues.words.length < queueWords(roster.tables)) queues.words = new Float64Array(queueWords(roster.tables));
  const words = queues.words.fill(0);
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const int = slot * AGENT_INTS;
    const crossed = slot * AGENT_REALS + AgentReal.crossed;
    const way = ints[int + AgentInt.way];
    const { links } = roster.tablesOf(slot);
    const link = ints[int + (way === Way.crossing ? AgentInt.lastLink : AgentInt.link)] * LINK_WORDS;
    const isLimited = (way === Way.crossing || way === Way.link) && links.floats[link + Link.capacity] > 0;
    const queue = isLimited ? links.ints[link + Link.source] * QUEUE_WORDS : 0;
    if (way === Way.crossing) {
      if (isLimited) words[queue + Queue.count]++;
    } else if (
      isLimited &&
      isAtEntry(roster, slot, reals[crossed] < 0 || (ints[int + AgentInt.flags] & AgentFlag.held) !== 0)
    ) {
      reals[crossed] = Math.min(reals[crossed], 0) - dt;
      words[queue + Queue.longestWait] = Math.max(words[queue + Queue.longestWait], -reals[crossed]);
    } else {
      reals[crossed] = 0;
    }
  }
}

/** Whether the game lets an agent enter or leave a link. */
export function mayTurn(ints: Int32Array, int: number): boolean {
  const isPaused = (ints[int + AgentInt.modes] & AgentMode.paused) !== 0;
  return !isPaused && ints[int + AgentInt.linkTurns] < ints[int + AgentInt.linkGate];
}

function isAtEntry({ agents: { reals, ints }, tables }: Roster, slot: number, isQueued: boolean): boolean {
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const toX = reals[real + AgentReal.wayX] - reals[real + AgentReal.x];
  const toZ = reals[real + AgentReal.wayZ] - reals[real + AgentReal.z];
  const reach = Math.max((isQueued ? QUEUE_REACH : 1) * reals[real + AgentReal.radius], LEAST_REACH * tables.skin);
  const isOutdated = (ints[int + AgentInt.flags] & AgentFlag.outdated) !== 0;
  return toX * toX + toZ * toZ <= reach * reach && mayTurn(ints, int) && !isOutdated;
}
