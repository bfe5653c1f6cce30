import { findFooting, UNDERFOOT } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { look, REACHED } from "../../mesh/walk.js";
import { canReach } from "../../steering/terrain.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, GOAL_REALS, GoalReal } from "../state/records.js";
import { takeAgent, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { MOVE_STEPS } from "./moveAlongFloor.js";

// A target inside a building has its goal on the nearest floor, which may be on the far side. An agent whose reach gets
// to the target from there has a berth instead: a place at the building's wall, on its own side, within that reach.

export const Berth = {
  /** The search asks for the nearest floor at most this often. */
  probes: 10,
  /** Lengths of under this many skins count as none. */
  leastSkins: 32,
  /** A berth leaves unused this share of the reach that the nearest floor has to spare. */
  margin: 0.1,
} as const;

const here = new Spot();
const goal = new Spot();
const probe = new Spot();
const found = new Spot();
const wall = new Spot();
const fresh = new Spot();

/** Sets the agent's berth, and returns whether it has one. */
export function chooseBerth(roster: Roster, slot: number): boolean {
  const { reals, ints } = roster.agents;
  if (!isTargetWalledIn(roster, slot)) return false;
  findBerth(roster, slot);
  // It changes only to one in sight. Otherwise the way to each berth could lead it to choose another, for ever.
  const isKept = isBerthCurrent(roster, slot) && !isBerthOutOfReach(roster, slot);
  if (fresh.triangle < 0 || (isKept && look(roster.tablesOf(slot).triangles, here, fresh, MOVE_STEPS) !== REACHED))
    return isKept;
  reals[slot * AGENT_REALS + AgentReal.berthX] = fresh.x;
  reals[slot * AGENT_REALS + AgentReal.berthZ] = fresh.z;
  ints[slot * AGENT_INTS + AgentInt.berthTriangle] = fresh.triangle;
  return true;
}

/** Whether the agent has a berth, and its goal has not moved since that was chosen. */
export function isBerthCurrent({ agents: { reals, ints }, goals }: Roster, slot: number): boolean {
  const real = slot * AGENT_REALS;
  const quarry = ints[slot * AGENT_INTS + AgentInt.quarry] * GOAL_REALS;
  return (
    (ints[slot * AGENT_INTS + AgentInt.flags] & AgentFlag.berthing) !== 0 &&
    goals.reals[quarry + GoalReal.x] === reals[real + AgentReal.aimedX] &&
    goals.reals[quarry + GoalReal.y] === reals[real + AgentReal.aimedY] &&
    goals.reals[quarry + GoalReal.z] === reals[real + AgentReal.aimedZ]
  );
}

export function isBerthOutOfReach({ agents: { reals, ints }, goals }: Roster, slot: number): boolean {
  const real = slot * AGENT_REALS;
  const quarry = ints[slot * AGENT_INTS + AgentInt.quarry] * GOAL_REALS;
  const toX = goals.reals[quarry + GoalReal.seenX] - reals[real + AgentReal.berthX];
  const toZ = goals.reals[quarry + GoalReal.seenZ] - reals[real + AgentReal.berthZ];
  return toX * toX + toZ * toZ > reals[real + AgentReal.reachRadius] ** 2;
}

/**
 * A navmesh keeps a radius clear of walls, so a target that is no further off it may stand on the ground, with its back
 * to a wall. A followed agent is seen nowhere, and so is out of reach.
 */
function isTargetWalledIn({ agents: { reals, ints }, goals, tables }: Roster, slot: number): boolean {
  const quarry = ints[slot * AGENT_INTS + AgentInt.quarry] * GOAL_REALS;
  const gapX = goals.reals[quarry + GoalReal.seenX] - goals.reals[quarry + GoalReal.x];
  const gapZ = goals.reals[quarry + GoalReal.seenZ] - goals.reals[quarry + GoalReal.z];
  const gap = Math.sqrt(gapX * gapX + gapZ * gapZ);
  const least = Berth.leastSkins * tables.skin;
  return (
    gap > reals[slot * AGENT_REALS + AgentReal.radius] + least &&
    gap < reals[slot * AGENT_REALS + AgentReal.reachRadius] - least &&
    goals.reals[ints[slot * AGENT_INTS + AgentInt.goal] * GOAL_REALS + GoalReal.standOff] === 0
  );
}

/**
 * Sets `fresh`, whose triangle is -1 if there is no berth. A probe goes from the target towards the agent, each time by
 * no more than its distance from the floor. So it never crosses floor, and the floor nearest to it is always at the
 * wall of the target's own building. Where that is out of reach, it halves its step.
 */
function findBerth(roster: Roster, slot: number): void {
  const { agents, goals } = roster;
  const tables = roster.tablesOf(slot);
  const quarry = agents.ints[slot * AGENT_INTS + AgentInt.quarry];
  takeAgent(roster, slot, here);
  takeGoal(roster, quarry, goal);
  const x = goals.reals[quarry * GOAL_REALS + GoalReal.seenX];
  const z = goals.reals[quarry * GOAL_REALS + GoalReal.seenZ];
  const range = Math.max(Math.sqrt((here.x - x) ** 2 + (here.z - z) ** 2), 1e-30);
  const reach = agents.reals[slot * AGENT_REALS + AgentReal.reachRadius];
  let clear = Math.sqrt((goal.x - x) ** 2 + (goal.z - z) ** 2);
  const limit = reach - Berth.margin * (reach - clear);
  let gone = 0;
  let tooFar = Infinity;
  fresh.copy(goal);
  if (!canReach(tables, here.triangle, goal.triangle)) fresh.triangle = -1;
  for (let i = 0; i < Berth.probes && clear > Berth.leastSkins * tables.skin; i++) {
    const next = Math.min(gone + clear, (gone + tooFar) / 2);
    probe.x = x + (next / range) * (here.x - x);
    probe.y = goal.y;
    probe.z = z + (next / range) * (here.z - z);
    findFooting(tables, tables.root, probe, found);
    const isOtherStorey =
      (found.y - goal.y) ** 2 > (found.x - goal.x) ** 2 + (found.z - goal.z) ** 2 + tables.skin ** 2;
    if (isOtherStorey || (found.x - x) ** 2 + (found.z - z) ** 2 > limit * limit) {
      tooFar = next;
      continue;
    }
    if (canReach(tables, here.triangle, found.triangle)) fresh.copy(found);
    wall.triangle = found.triangle;
    UNDERFOOT.project(tables.triangles, probe, wall);
    clear = Math.sqrt((wall.x - probe.x) ** 2 + (wall.z - probe.z) ** 2);
    gone = next;
  }
}
