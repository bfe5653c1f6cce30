import { Way } from "../../steering/course.js";
import type { MeshTables } from "../../mesh/meshTables.js";
import { ALL_ISLANDS, findFooting } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import type { Words } from "../../mesh/words.js";
import { LANDING_TOLERANCE, NOWHERE } from "../step/locateTargets.js";
import { halt } from "../state/halt.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalReal,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { SlotTable } from "../state/slotTable.js";
import { isUnderfoot } from "./footing.js";
import { leaveBlockers } from "./leaveBlockers.js";

/** One change of floor. */
export interface FloorSwap {
  to: MeshTables;
}

const spot = new Spot();
const found = new Spot();

/** Puts each agent that stands inside a blocker out of it. */
export function evictAgents({ agents, tables, blockers }: Roster, followsWalls = false): void {
  if (blockers === null) return;
  for (let slot = 0; slot < agents.end; slot++) evictAgent(agents, slot, tables, blockers, followsWalls);
}

/** Carries every agent and goal over to a new floor. */
export function restandAll(roster: Roster, swap: FloorSwap): void {
  const { agents, goals } = roster;
  for (let slot = 0; slot < agents.end; slot++) {
    if (agents.ints[slot * AGENT_INTS + AgentInt.id] === 0) continue;
    restandAgent(roster, slot, swap);
    keepArrival(agents, slot, goals, swap.to);
  }
  for (let slot = 0; slot < goals.end; slot++) restandGoal(goals, slot, swap.to);
}

/** Carries an agent over to a new floor. With none under it, it stops just where it is: the nearest may be behind a wall. */
export function restandAgent(roster: Roster, slot: number, swap: FloorSwap): void {
  const hasFloor = restandRecord(roster.agents, slot, swap);
  if (!hasFloor) halt(roster.agents, slot);
  roster.setOnFloor(slot, hasFloor);
}

/**
 * Makes a record fit a new floor, and returns whether that is under it. The agent keeps its leg, velocity and state, and
 * forgets all that names a part of the old field. A late copy of a GPU's record needs only this, since the GPU decides
 * who is off the floor.
 */
export function restandRecord(agents: SlotTable, slot: number, { to }: FloorSwap): boolean {
  const { ints } = agents;
  const int = slot * AGENT_INTS;
  readSpot(agents, slot);
  findFooting(to, ALL_ISLANDS, spot, found);
  ints[int + AgentInt.triangle] = found.triangle;
  ints[int + AgentInt.home] = ints[int + AgentInt.guide] = -1;
  ints[int + AgentInt.strikes] = ints[int + AgentInt.climbSteps] = 0;
  ints[int + AgentInt.flags] &= ~AgentFlag.berthing;
  if (ints[int + AgentInt.way] === Way.crossing) return true;
  const hasFloor = isUnderfoot(to, agents, slot, spot, found);
  if (hasFloor) putAt(agents, slot, found);
  return hasFloor;
}

function evictAgent(agents: SlotTable, slot: number, mesh: MeshTables, blockers: Words, followsWalls: boolean): void {
  const int = slot * AGENT_INTS;
  if (agents.ints[int + AgentInt.id] === 0 || agents.ints[int + AgentInt.way] === Way.crossing) return;
  if (agents.ints[int + AgentInt.flags] & AgentFlag.offFloor) return;
  readSpot(agents, slot);
  if (leaveBlockers(mesh, blockers, spot, followsWalls)) putAt(agents, slot, spot);
}

/** A goal that the floor moves, and not its target, is no cause for a second arrival. */
function keepArrival({ reals, ints }: SlotTable, slot: number, goals: SlotTable, mesh: MeshTables): void {
  const goal = ints[slot * AGENT_INTS + AgentInt.quarry];
  if ((ints[slot * AGENT_INTS + AgentInt.flags] & AgentFlag.reported) === 0 || !findGoal(goals, goal, mesh)) return;
  reals[slot * AGENT_REALS + AgentReal.metX] += found.x - goals.reals[goal * GOAL_REALS + GoalReal.x];
  reals[slot * AGENT_REALS + AgentReal.metZ] += found.z - goals.reals[goal * GOAL_REALS + GoalReal.z];
}

function restandGoal(goals: SlotTable, slot: number, mesh: MeshTables): void {
  if (!findGoal(goals, slot, mesh)) return;
  const { reals, ints } = goals;
  const real = slot * GOAL_REALS;
  reals[real + GoalReal.x] = found.x;
  reals[real + GoalReal.y] = found.y;
  reals[real + GoalReal.z] = found.z;
  ints[slot * GOAL_INTS + GoalInt.triangle] = found.triangle;
  const gap = (reals[real + GoalReal.gap] = reals[real + GoalReal.seenY] - found.y);
  reals[real + GoalReal.stature] = Math.min(reals[real + GoalReal.stature], Math.max(gap, 0));
}

/** Sets `found` to the new floor under the target's feet, or at the target itself if floor has appeared just there. */
function findGoal({ reals, ints }: SlotTable, slot: number, mesh: MeshTables): boolean {
  if (ints[slot * GOAL_INTS + GoalInt.triangle] < 0) return false;
  const real = slot * GOAL_REALS;
  const isPoint = reals[real + GoalReal.seenX] !== NOWHERE;
  const stature = isPoint && ints[slot * GOAL_INTS + GoalInt.isStatureSure] === 1 ? reals[real + GoalReal.stature] : 0;
  spot.x = reals[real + (isPoint ? GoalReal.seenX : GoalReal.x)];
  spot.y = reals[real + (isPoint ? GoalReal.seenY : GoalReal.y)];
  spot.z = reals[real + (isPoint ? GoalReal.seenZ : GoalReal.z)];
  findFooting(mesh, ALL_ISLANDS, spot, found);
  if (stature > 0 && Math.abs(spot.y - found.y) > LANDING_TOLERANCE * stature) {
    spot.y -= stature;
    findFooting(mesh, ALL_ISLANDS, spot, found);
  }
  return true;
}

function readSpot({ reals, ints }: SlotTable, slot: number): void {
  spot.x = reals[slot * AGENT_REALS + AgentReal.x];
  spot.y = reals[slot * AGENT_REALS + AgentReal.y];
  spot.z = reals[slot * AGENT_REALS + AgentReal.z];
  spot.triangle = ints[slot * AGENT_INTS + AgentInt.triangle];
}

function putAt({ reals, ints }: SlotTable, slot: number, place: Spot): void {
  reals[slot * AGENT_REALS + AgentReal.x] = place.x;
  reals[slot * AGENT_REALS + AgentReal.y] = place.y;
  reals[slot * AGENT_REALS + AgentReal.z] = place.z;
  ints[slot * AGENT_INTS + AgentInt.triangle] = place.triangle;
  ints[slot * AGENT_INTS + AgentInt.way] = Way.none;
}
