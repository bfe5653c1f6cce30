import { ALL_ISLANDS, findFooting } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { Way } from "../../steering/course.js";
import { halt } from "../state/halt.js";
import { AGENT_INTS, AgentInt } from "../state/records.js";
import { putAgent, takeFeet } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { isInPlaces } from "./changedPlaces.js";
import { isUnderfoot } from "./footing.js";
import { outdateWay } from "./outdateWay.js";
import { keepArrival, restandGoal } from "./restandGoals.js";

const feet = new Spot();
const found = new Spot();

/** Carries the agents and goals that a change touches over to the roster's new tables. */
export function restandAll(roster: Roster, places: Float32Array): void {
  const { agents, goals } = roster;
  for (let slot = 0; slot < agents.end; slot++) {
    if (roster.idOf(slot) === 0) continue;
    if (isCrossing(roster, slot)) leaveGoneLink(roster, slot);
    if (isAgentTouched(roster, slot, places)) restandAgent(roster, slot);
    outdateWay(roster, slot, places);
    keepArrival(roster, slot, places);
  }
  for (let slot = 0; slot < goals.end; slot++) restandGoal(roster, slot, places);
}

/** The triangle of one who is on a link or off the floor is somewhere else, and so may have changed wherever it is. */
export function isAgentTouched(roster: Roster, slot: number, places: Float32Array): boolean {
  takeFeet(roster, slot, feet);
  return feet.triangle < 0 || isCrossing(roster, slot) || !roster.isOnFloor(slot) || isInPlaces(places, feet);
}

/**
 * Gives a record a triangle of the roster's tables, and returns whether that is under it. A late copy of a GPU's record
 * needs only this, since the GPU decides the rest.
 */
export function refitRecord(roster: Roster, slot: number): boolean {
  const { agents, tables } = roster;
  takeFeet(roster, slot, feet);
  findFooting(tables, ALL_ISLANDS, feet, found);
  agents.ints[slot * AGENT_INTS + AgentInt.triangle] = found.triangle;
  if (isCrossing(roster, slot)) return true;
  const hasFloor = isUnderfoot(tables, agents, slot, feet, found);
  if (hasFloor) putAgent(roster, slot, found);
  return hasFloor;
}

/** With no floor under it, an agent stops just where it is: the nearest may be behind a wall. */
function restandAgent(roster: Roster, slot: number): void {
  const hasFloor = refitRecord(roster, slot);
  if (!hasFloor) halt(roster.agents, slot);
  roster.setOnFloor(slot, hasFloor);
}

/** Sets an agent down at the exit, if its link has gone. */
function leaveGoneLink(roster: Roster, slot: number): void {
  const { ints } = roster.agents;
  const int = slot * AGENT_INTS;
  const gone = roster.linkLog.findGone(ints[int + AgentInt.lastLink], ints[int + AgentInt.linkSwaps]);
  if (gone === undefined) return;
  ({ x: feet.x, y: feet.y, z: feet.z } = gone.places[1]);
  feet.triangle = -1;
  putAgent(roster, slot, feet);
  halt(roster.agents, slot);
  ints[int + AgentInt.linkTurns]++;
}

function isCrossing({ agents }: Roster, slot: number): boolean {
  return agents.ints[slot * AGENT_INTS + AgentInt.way] === Way.crossing;
}
