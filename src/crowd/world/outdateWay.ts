import { Spot } from "../../mesh/spot.js";
import { Way } from "../../steering/course.js";
import { terrainOf, widthAt } from "../../steering/terrain.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../state/records.js";
import { takeAgent, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { isInPlaces, mayMeetPlaces } from "./changedPlaces.js";
import { isGoalTouched } from "./restandGoals.js";

/** KL over the damping falls short of a way's length by at most about one width of the island. This leaves some to spare. */
export const SPARE_WIDTHS = 2;
/** Without damping, KL sets no bound to a way. A bound past this counts as none, so that its square fits float32. */
export const MOST_LENGTH = 1e18;
/** A change anywhere may open a way for the stranded, offer another berth, or alter what a link costs. */
export const HEEDS_ALL = AgentFlag.stranded | AgentFlag.berthing | AgentFlag.onTerrain;

const here = new Spot();
const there = new Spot();

/**
 * Marks an agent whose way a change may have altered, and has it forget what it knew of the old KL. It walks on until
 * `renewWays` comes to it. It must stand on the new floor, and its goal on the old.
 */
export function outdateWay(roster: Roster, slot: number, places: Float32Array): void {
  if (isWayUntouched(roster, slot, places)) return;
  const { reals, ints } = roster.agents;
  const int = slot * AGENT_INTS;
  ints[int + AgentInt.home] = ints[int + AgentInt.guide] = -1;
  ints[int + AgentInt.strikes] = ints[int + AgentInt.climbSteps] = 0;
  const isCrossing = ints[int + AgentInt.way] === Way.crossing;
  there.x = reals[slot * AGENT_REALS + AgentReal.berthX];
  there.z = reals[slot * AGENT_REALS + AgentReal.berthZ];
  if (ints[int + AgentInt.flags] & AgentFlag.berthing && isInPlaces(places, there)) {
    ints[int + AgentInt.flags] &= ~AgentFlag.berthing;
    if (!isCrossing) ints[int + AgentInt.way] = Way.none;
  }
  if (!isCrossing && ints[int + AgentInt.way] !== Way.none) ints[int + AgentInt.flags] |= AgentFlag.outdated;
}

function isWayUntouched(roster: Roster, slot: number, places: Float32Array): boolean {
  const tables = roster.tablesOf(slot);
  const { reals, ints } = roster.agents;
  const int = slot * AGENT_INTS;
  const way = ints[int + AgentInt.way];
  const quarry = ints[int + AgentInt.quarry];
  if (way !== Way.sight && way !== Way.waypoint) return false;
  if (ints[int + AgentInt.flags] & HEEDS_ALL || ints[int + AgentInt.climbSteps] > 0) return false;
  takeAgent(roster, slot, here);
  takeGoal(roster, quarry, there);
  if (there.triangle < 0 || terrainOf(tables, here.triangle) >= 0) return false;
  if (isGoalTouched(roster, quarry, places)) return false;
  if (way === Way.sight) return !mayMeetPlaces(places, here, there, 0);
  const best = reals[slot * AGENT_REALS + AgentReal.best];
  if (Math.abs(best) >= MOST_LENGTH * tables.damping) return false;
  const spare = SPARE_WIDTHS * tables.islands.floats[widthAt(tables, here.triangle)];
  return !mayMeetPlaces(places, here, there, best / tables.damping + spare);
}
