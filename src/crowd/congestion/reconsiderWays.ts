import { Spot } from "../../mesh/spot.js";
import { type Course, Way } from "../../steering/course.js";
import { leadsIntoJam } from "../../steering/tolls.js";
import type { Records } from "../state/crowdBackend.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, State } from "../state/records.js";
import type { Roster } from "../state/roster.js";

/** New tolls renew only a way that is older than this many seconds. */
export const OLD_WAY = 2;
/** Above any KL, so that the next aim counts as progress. */
export const NO_BEST = 1e30;

/** One who waits at less than this share of its distance from the target has a queue before it that ends short of that. */
export const QUEUE_SHARE = 0.5;

/** Whether an agent has arrived, or waits in the crowd round its target. No other way would get it further. */
export function isAtTarget({ reals, ints }: Records, slot: number): boolean {
  const real = slot * AGENT_REALS;
  if (ints[slot * AGENT_INTS + AgentInt.state] === State.arrived) return true;
  const toX = reals[real + AgentReal.aimedX] - reals[real + AgentReal.x];
  const toZ = reals[real + AgentReal.aimedZ] - reals[real + AgentReal.z];
  return (reals[real + AgentReal.depth] / QUEUE_SHARE) ** 2 > toX * toX + toZ * toZ;
}

/** A waypoint that is this many radii from the last is of a new way. */
export const NEW_WAY = 4;

/** One who has given up behind somebody tries again when tolls send it another way, which may lead past the same one. */
export function renewPatience({ agents }: Roster, slot: number, course: Course): void {
  const { reals } = agents;
  const real = slot * AGENT_REALS;
  const shift = (course.x - reals[real + AgentReal.wayX]) ** 2 + (course.z - reals[real + AgentReal.wayZ]) ** 2;
  const isNew = shift > (NEW_WAY * reals[real + AgentReal.radius]) ** 2;
  if (isNew && !isAtTarget(agents, slot)) reals[real + AgentReal.vain] = 0;
}

const here = new Spot();
const waypoint = new Spot();

/**
 * After a change of tolls, KL that has risen is no stall. An old way that leads into a jam is renewed as if jostled, so
 * not all in one step. The other agents read the new tolls at their next corner.
 */
export function reconsiderWays(roster: Roster): void {
  const { reals, ints, end } = roster.agents;
  for (let slot = 0; slot < end; slot++) {
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const way = ints[int + AgentInt.way];
    reals[real + AgentReal.best] = NO_BEST;
    if (way === Way.none || way === Way.crossing) continue;
    if (reals[real + AgentReal.aimAge] < OLD_WAY || isAtTarget(roster.agents, slot)) continue;
    here.x = reals[real + AgentReal.x];
    here.z = reals[real + AgentReal.z];
    here.triangle = ints[int + AgentInt.triangle];
    waypoint.x = reals[real + AgentReal.wayX];
    waypoint.z = reals[real + AgentReal.wayZ];
    if (!leadsIntoJam(roster.tablesOf(slot), here, waypoint)) continue;
    reals[real + AgentReal.aimAge] = 0;
    ints[int + AgentInt.flags] |= AgentFlag.jostled;
  }
}
