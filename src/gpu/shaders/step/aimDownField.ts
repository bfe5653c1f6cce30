import { AIM_DRIFT, AIM_PERIOD, AIM_STAGGER, BLOCKED_PERIOD, KEPT_BY_AIM } from "../../../crowd/step/aimDownField.js";
import { TURNS } from "../../../crowd/step/tick.js";
import { COURSE_MEMORY } from "./legs.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/aimDownField.ts. */
export const AIM_DOWN_FIELD = /* wgsl */ `
${constants({ AIM_DRIFT, AIM_PERIOD, AIM_STAGGER, BLOCKED_PERIOD, KEPT_BY_AIM })}

fn aimDownField(slot: i32) {
  if (agents[slot].way == Way_crossing) { return; }
  let given = agents[slot].goal;
  let order = goals[given].order;
  if (order == OrderKind_none) { agents[slot].quarry = given; }
  let goal = goalSpot(agents[slot].quarry);
  if (goal.triangle < 0) {
    agents[slot].leg = goals[given].leg;
    agents[slot].flags &= ~(AgentFlag_settled | AgentFlag_patient);
    agents[slot].state = State_idle;
    agents[slot].way = Way_none;
    return;
  }
  if (agents[slot].leg != goals[given].leg || agents[slot].state == State_idle) { beginLeg(slot, given); }
  if (hasFlag(slot, AgentFlag_offFloor)) {
    agents[slot].state = State_unreachable;
    return;
  }
  agents[slot].aimAge += frame.dt;
  if (order == OrderKind_flee || (order == OrderKind_keepDistance && agents[slot].way == Way_away)) { return; }
  let isBeside = agents[slot].way == Way_sight && goal.triangle == agents[slot].triangle;
  if (isBeside && frame.avoidance == 0 && !hasFlag(slot, AgentFlag_stranded | AgentFlag_berthing) && !isGoalOffFloor(slot)) { return; }
  let isSpent = isWaySpent(slot);
  if (isSpent || (isLotOpen(slot) && isWayStale(slot, goal))) { aim(slot, goal, isSpent && !hasFlag(slot, AgentFlag_jostled)); }
}

fn isGoalOffFloor(slot: i32) -> bool { return isBeyondReach(slot, agents[slot].quarry); }

fn isWaySpent(slot: i32) -> bool {
  if (hasFlag(slot, AgentFlag_blocked) && agents[slot].aimAge >= BLOCKED_PERIOD) { return true; }
  if (agents[slot].way != Way_waypoint) { return false; }
  return dot(waypointOf(slot) - positionOf(slot), vec2f(agents[slot].headingX, agents[slot].headingZ)) <= frame.skin;
}

fn isWayStale(slot: i32, goal: Spot) -> bool {
  if (agents[slot].way == Way_none || agents[slot].way == Way_away) { return true; }
  if (isGoalOffFloor(slot) && !hasFlag(slot, AgentFlag_stranded)) { return true; }
  if (hasFlag(slot, AgentFlag_berthing) && isBerthOutOfReach(slot)) { return true; }
  let drift = vec3f(goal.at.x, goal.y, goal.at.y) - vec3f(agents[slot].aimedX, agents[slot].aimedY, agents[slot].aimedZ);
  let period = AIM_PERIOD + f32(slot & 15) * AIM_STAGGER;
  if (agents[slot].aimAge >= period && hasFlag(slot, AgentFlag_jostled)) { return true; }
  if (all(drift == vec3f(0)) && goals[agents[slot].quarry].standing == Standing_on) { return false; }
  let range = distance(goal.at, positionOf(slot));
  var share = select(AIM_DRIFT, 0.0, agents[slot].aimAge >= period);
  if (agents[slot].way == Way_waypoint) { share = AIM_DRIFT * period / max(agents[slot].aimAge, period); }
  if (length(drift) > share * range) { return true; }
  return isTurn(slot, ${TURNS - 1}) && !isGoalOffFloor(slot) && canReach(agents[slot].triangle, goal.triangle) == hasFlag(slot, AgentFlag_stranded);
}

fn aim(slot: i32, goal: Spot, isSpent: bool) {
  let here = agentSpot(slot);
  let isBerthing = chooseBerth(slot);
  let isCutOff = !isBerthing && !canReach(here.triangle, goal.triangle);
  let isStranded = isCutOff || isGoalOffFloor(slot);
  var end = goal;
  if (isBerthing) { end = berthOf(slot); }
  if (isCutOff) { end = findShore(here, goal); }

  ${COURSE_MEMORY.map((name) => `course.${name} = agents[slot].${name};`).join("\n  ")}
  aimPilot(here, end, isSpent);
  if (course.stalls > 0 && agents[slot].stalls == 0) { countStalledTrip(); }
  storeCourse(slot, here);

  if (distance(goal.at, aimedOf(slot)) > agents[slot].radius) {
    agents[slot].depth = 0;
    agents[slot].nextDepth = 0;
    agents[slot].shortfall = 0;
    agents[slot].vain = 0;
  }
  agents[slot].aimedX = goal.at.x;
  agents[slot].aimedY = goal.y;
  agents[slot].aimedZ = goal.at.y;
  agents[slot].aimAge = 0;
  agents[slot].flags = (agents[slot].flags & KEPT_BY_AIM) | select(0, AgentFlag_stranded, isStranded) | select(0, AgentFlag_berthing, isBerthing);
  if (HAS_TERRAIN && terrainOf(here.triangle) >= 0) { agents[slot].flags |= AgentFlag_onTerrain; }
  if (isStranded) { agents[slot].state = State_unreachable; }
  else if (agents[slot].state != State_arrived || course.way != Way_sight) { agents[slot].state = State_moving; }
}
`;
