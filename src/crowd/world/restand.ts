import type { FieldTables } from "../../kernel/tables.js";
import type { Point } from "../../mesh/geometry.js";
import { findFooting } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { ANY_DISTANCE } from "../../mesh/walk.js";
import { Way } from "../../steering/course.js";
import { halt } from "../state/halt.js";
import { AGENT_INTS, AgentInt, News } from "../state/records.js";
import { putAgent, takeFeet } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { walksTo } from "../step/otherLayers.js";
import { isInPlaces } from "./changedPlaces.js";
import { isUnderfoot } from "./footing.js";
import { outdateWay } from "./outdateWay.js";
import { keepArrival, restandGoal } from "./restandGoals.js";

const feet = new Spot();
const found = new Spot();
const start = new Spot();

/** Carries the agents and goals that a change touches over to the roster's new tables. */
export function restandAll(roster: Roster, places: Float32Array): void {
  const { agents, goals } = roster;
  for (let slot = 0; slot < agents.end; slot++) {
    if (roster.idOf(slot) === 0) continue;
    if (isCrossing(roster, slot)) leaveGoneLink(roster, slot);
    if (isAgentTouched(roster, slot, places)) restandAgent(roster, slot, roster.tables);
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
 * Gives a record a triangle of its layer, and returns whether it stands on that. A late copy of a GPU's record needs only
 * this, since the GPU decides the rest.
 *
 * @param via Another layer, over which it may step to the nearest floor of its own, as off ground that is now forbidden.
 */
export function refitRecord(roster: Roster, slot: number, via: FieldTables): boolean {
  const { agents } = roster;
  const tables = roster.tablesOf(slot);
  takeFeet(roster, slot, feet);
  findFooting(tables, tables.root, feet, found);
  agents.ints[slot * AGENT_INTS + AgentInt.triangle] = found.triangle;
  if (isCrossing(roster, slot)) return true;
  const hasFloor = isUnderfoot(tables, agents, slot, feet, found) || (via !== tables && canStepOver(roster, slot, via));
  if (hasFloor) putAgent(roster, slot, found);
  return hasFloor;
}

/** With no floor under it, an agent stops just where it is: the nearest may be behind a wall. */
export function restandAgent(roster: Roster, slot: number, via: FieldTables): void {
  const hasFloor = refitRecord(roster, slot, via);
  if (!hasFloor) halt(roster.agents, slot);
  roster.setOnFloor(slot, hasFloor);
}

/** Ends a crossing at once. The agent has no triangle until it is stood on the floor. */
export function setDown(roster: Roster, slot: number, exit: Point): void {
  ({ x: feet.x, y: feet.y, z: feet.z } = exit);
  feet.triangle = -1;
  putAgent(roster, slot, feet);
  halt(roster.agents, slot);
  roster.agents.ints[slot * AGENT_INTS + AgentInt.linkTurns]++;
  roster.noteNews(slot, News.exit);
}

function canStepOver({ agents }: Roster, slot: number, via: FieldTables): boolean {
  findFooting(via, via.root, feet, start);
  return isUnderfoot(via, agents, slot, feet, start) && walksTo(via, start, found, ANY_DISTANCE);
}

function leaveGoneLink(roster: Roster, slot: number): void {
  const { ints } = roster.agents;
  const int = slot * AGENT_INTS;
  const { linkLog } = roster;
  const gone = linkLog.findGone(
    ints[int + AgentInt.layer],
    ints[int + AgentInt.lastLink],
    ints[int + AgentInt.linkSwaps],
  );
  if (gone !== undefined) setDown(roster, slot, gone.places[1]);
}

function isCrossing({ agents }: Roster, slot: number): boolean {
  return agents.ints[slot * AGENT_INTS + AgentInt.way] === Way.crossing;
}
