import { findFooting } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { Way } from "../../steering/course.js";
import { AGENT_INTS, AgentInt } from "../state/records.js";
import { putAgent, takeFeet } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { isUnderfoot } from "./footing.js";
import type { Interim } from "./interim.js";
import { blockerAt, leaveBlockers } from "./leaveBlockers.js";

const feet = new Spot();
const found = new Spot();

/** Puts each agent that stands inside a blocker out of it. */
export function evictAgents(roster: Roster): void {
  for (let slot = 0; roster.blockers !== null && slot < roster.agents.end; slot++) evictAgent(roster, slot, false);
}

/** The last chance to leave a blocker, whose floor is about to go. So it tries every way. */
export function evictBeforeSwap(roster: Roster, slot: number, interims: readonly (Interim | null)[]): void {
  const interim = interims[roster.agents.ints[slot * AGENT_INTS + AgentInt.layer]];
  evictAgent(roster, slot, true);
  if (interim !== null) evictOverInterim(roster, slot, interim);
}

function evictAgent(roster: Roster, slot: number, followsWalls: boolean): void {
  const blockers = roster.blockersOf(slot);
  if (blockers === null || !isAfoot(roster, slot) || !roster.isOnFloor(slot)) return;
  takeFeet(roster, slot, feet);
  if (leaveBlockers(roster.tablesOf(slot), blockers, feet, followsWalls)) putOut(roster, slot, feet);
}

/** One who is led out has no triangle until it is stood on the new floor. */
function evictOverInterim(roster: Roster, slot: number, interim: Interim): void {
  takeFeet(roster, slot, feet);
  if (!isAfoot(roster, slot) || blockerAt(roster.tables, interim.blockers, feet) < 0) return;
  const { floor, blockers } = interim;
  if (floor === null) return;
  findFooting(floor, floor.root, feet, found);
  if (!isUnderfoot(floor, roster.agents, slot, feet, found) || !leaveBlockers(floor, blockers, found, true)) return;
  found.triangle = -1;
  putOut(roster, slot, found);
}

function isAfoot({ agents: { ints } }: Roster, slot: number): boolean {
  return ints[slot * AGENT_INTS + AgentInt.id] !== 0 && ints[slot * AGENT_INTS + AgentInt.way] !== Way.crossing;
}

function putOut(roster: Roster, slot: number, spot: Spot): void {
  putAgent(roster, slot, spot);
  roster.agents.ints[slot * AGENT_INTS + AgentInt.way] = Way.none;
}
