import { CRUISE_FLAGS } from "../../../crowd/state/records.js";
import { LEAST_REACH, REACH_SLACK } from "../../../crowd/step/reportArrivals.js";
import { constants } from "../wgsl.js";
import { REPORT_SETTLING } from "./reportSettling.js";

/** Mirrors crowd/step/reportArrivals.ts. */
export const REPORT_ARRIVALS = /* wgsl */ `${REPORT_SETTLING}
${constants({ LEAST_REACH, REACH_SLACK })}

fn reportArrival(slot: i32) {
  let state = agents[slot].state;
  if ((state == State_idle) | (((agents[slot].flags & ${CRUISE_FLAGS}) == AgentFlag_cruising) & !isTurn(slot, frame.cruiseMask))) { return; }
  reportSettling(slot);
  if (state == State_unreachable || agents[slot].way == Way_none) { return; }
  let quarry = agents[slot].quarry;
  let goal = goalSpot(quarry);
  let touch = select(LEAST_REACH * frame.skin, touchingReach(slot), goals[quarry].radius > 0);
  let reach = max(max(agents[slot].reachRadius, touch), standOffOf(slot));
  let range = distance(select(goal.at + asideOf(quarry), seenOf(quarry), hasFlag(slot, AgentFlag_berthing)), positionOf(slot));
  if (state == State_arrived) {
    if (range > reach * (1 + REACH_SLACK) || isShutOut(slot)) { agents[slot].state = State_moving; }
    return;
  }
  if (distance(goal.at, vec2f(agents[slot].metX, agents[slot].metZ)) > reach * REACH_SLACK) {
    agents[slot].flags &= ~AgentFlag_reported;
  }
  let isOff = hasMode(slot, AgentMode_steerOnly) && length(vec2f(agents[slot].offX, agents[slot].offZ)) > reach + agents[slot].radius;
  if (range <= reach && maySeeGoal(slot) && !isOff && !isShutOut(slot)) { arrive(slot, goal); }
}

fn maySeeGoal(slot: i32) -> bool {
  let way = agents[slot].way;
  if (way != Way_waypoint && way != Way_link) { return way == Way_sight; }
  return terrainOf(agents[slot].triangle) >= 0;
}

fn isShutOut(slot: i32) -> bool {
  return hasBlockers() && advanceAmongBlockers(agentSpot(slot), placeToSee(slot).at, MOVE_STEPS).met == Met_blocker;
}

fn placeToSee(slot: i32) -> Spot {
  if (hasFlag(slot, AgentFlag_berthing)) { return berthOf(slot); }
  return goalSpot(agents[slot].quarry);
}

fn arrive(slot: i32, goal: Spot) {
  if (hasFlag(slot, AgentFlag_berthing) && !isBerthCurrent(slot)) {
    agents[slot].flags |= AgentFlag_blocked;
    return;
  }
  let place = placeToSee(slot);
  let wall = look(agentSpot(slot), place, MOVE_STEPS);
  if (agents[slot].way != Way_sight) {
    if (wall != REACHED) { return; }
    agents[slot].way = Way_sight;
    agents[slot].wayX = place.at.x;
    agents[slot].wayZ = place.at.y;
  } else if (wall >= 0) {
    agents[slot].flags |= AgentFlag_blocked;
    if (agents[slot].aimAge > 0) { return; }
  }
  agents[slot].state = State_arrived;
  agents[slot].metX = goal.at.x;
  agents[slot].metZ = goal.at.y;
  if (hasFlag(slot, AgentFlag_reported)) { return; }
  agents[slot].flags |= AgentFlag_reported;
  noteNews(slot, News_arrival);
}
`;
