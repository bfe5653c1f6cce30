import { HEEDS_ALL, MOST_LENGTH, SPARE_WIDTHS } from "../../../crowd/world/outdateWay.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/world/outdateWay.ts. It needs `RESTAND_GOAL`. */
export const OUTDATE_WAY = /* wgsl */ `
${constants({ HEEDS_ALL, MOST_LENGTH, SPARE_WIDTHS })}

fn outdateWay(slot: i32) {
  if (isWayUntouched(slot)) { return; }
  agents[slot].home = -1;
  agents[slot].guide = -1;
  agents[slot].strikes = 0;
  agents[slot].climbSteps = 0;
  let isCrossing = agents[slot].way == Way_crossing;
  if (hasFlag(slot, AgentFlag_berthing) && isInPlaces(vec2f(agents[slot].berthX, agents[slot].berthZ))) {
    agents[slot].flags &= ~AgentFlag_berthing;
    if (!isCrossing) { agents[slot].way = Way_none; }
  }
  if (!isCrossing && agents[slot].way != Way_none) { agents[slot].flags |= AgentFlag_outdated; }
}

fn isWayUntouched(slot: i32) -> bool {
  let way = agents[slot].way;
  if (way != Way_sight && way != Way_waypoint) { return false; }
  if (hasFlag(slot, HEEDS_ALL) || agents[slot].climbSteps > 0) { return false; }
  let here = agentSpot(slot);
  let there = goalSpot(agents[slot].quarry);
  if (there.triangle < 0 || terrainOf(here.triangle) >= 0 || isGoalTouched(agents[slot].quarry)) { return false; }
  if (way == Way_sight) { return !mayMeetPlaces(here.at, there.at, 0); }
  if (abs(agents[slot].best) >= MOST_LENGTH * layer.damping) { return false; }
  return !mayMeetPlaces(here.at, there.at, agents[slot].best / layer.damping + SPARE_WIDTHS * widthAt(here.triangle));
}
`;
