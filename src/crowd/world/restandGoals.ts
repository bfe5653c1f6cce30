import { findFooting, footingGap } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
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
import { putGoal, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { LANDING_TOLERANCE, NOWHERE } from "../step/locateTargets.js";
import { mayMeetPlaces } from "./changedPlaces.js";

const goal = new Spot();
const source = new Spot();
const found = new Spot();

/** Whether a change comes as near to a target as its goal is. Only then can that have gone, or other floor be nearer. */
export function isGoalTouched(roster: Roster, slot: number, places: Float32Array): boolean {
  takeSource(roster, slot);
  return goal.triangle >= 0 && mayMeetPlaces(places, source, source, 2 * Math.sqrt(footingGap(source, goal)));
}

/** A goal that the floor moves, and not its target, is no cause for a second arrival. It must not have moved yet. */
export function keepArrival(roster: Roster, slot: number, places: Float32Array): void {
  const { reals, ints } = roster.agents;
  const quarry = ints[slot * AGENT_INTS + AgentInt.quarry];
  if ((ints[slot * AGENT_INTS + AgentInt.flags] & AgentFlag.reported) === 0) return;
  if (!isGoalTouched(roster, quarry, places)) return;
  findGoal(roster, quarry);
  reals[slot * AGENT_REALS + AgentReal.metX] += found.x - goal.x;
  reals[slot * AGENT_REALS + AgentReal.metZ] += found.z - goal.z;
}

export function restandGoal(roster: Roster, slot: number, places: Float32Array): void {
  if (!isGoalTouched(roster, slot, places)) return;
  findGoal(roster, slot);
  const { reals } = roster.goals;
  const real = slot * GOAL_REALS;
  putGoal(roster, slot, found);
  const gap = (reals[real + GoalReal.gap] = reals[real + GoalReal.seenY] - found.y);
  reals[real + GoalReal.stature] = Math.min(reals[real + GoalReal.stature], Math.max(gap, 0));
}

/** Sets `found` to the new floor under the target's feet, or at the target itself if floor has appeared just there. */
function findGoal(roster: Roster, slot: number): void {
  const { reals, ints } = roster.goals;
  const tables = roster.tablesOfGoal(slot);
  const hasStature = takeSource(roster, slot) && ints[slot * GOAL_INTS + GoalInt.isStatureSure] === 1;
  const stature = hasStature ? reals[slot * GOAL_REALS + GoalReal.stature] : 0;
  findFooting(tables, tables.root, source, found);
  if (stature > 0 && Math.abs(source.y - found.y) > LANDING_TOLERANCE * stature) {
    source.y -= stature;
    findFooting(tables, tables.root, source, found);
  }
}

/** Sets `goal`, and `source` to where its target was last seen. Returns whether that is a point, and not an agent. */
function takeSource(roster: Roster, slot: number): boolean {
  const { reals } = roster.goals;
  const real = slot * GOAL_REALS;
  const isPoint = reals[real + GoalReal.seenX] !== NOWHERE;
  takeGoal(roster, slot, goal);
  source.x = reals[real + (isPoint ? GoalReal.seenX : GoalReal.x)];
  source.y = reals[real + (isPoint ? GoalReal.seenY : GoalReal.y)];
  source.z = reals[real + (isPoint ? GoalReal.seenZ : GoalReal.z)];
  return isPoint;
}
