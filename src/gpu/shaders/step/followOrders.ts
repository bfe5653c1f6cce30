import { TURN_BITS, TURNS } from "../../../crowd/step/tick.js";
import { RETREAT } from "../steering/retreat.js";
import { CHOOSE_NEAREST } from "./chooseNearest.js";

/** Mirrors crowd/step/followOrders.ts. */
export const FOLLOW_ORDERS = /* wgsl */ `${CHOOSE_NEAREST}${RETREAT}

fn followOrder(slot: i32) {
  let given = agents[slot].goal;
  let order = goals[given].order;
  if (order == OrderKind_none || agents[slot].way == Way_crossing) { return; }
  chooseQuarry(slot);
  if ((order != OrderKind_flee && order != OrderKind_keepDistance) || goals[agents[slot].quarry].triangle < 0) { return; }
  if (hasFlag(slot, AgentFlag_offFloor)) { return; }
  if (agents[slot].state == State_idle) {
    beginLeg(slot, given);
    agents[slot].chosenRange = 0;
  }
  keepAway(slot);
}

fn chooseQuarry(slot: i32) {
  let order = agents[slot].goal;
  let first = goals[order].next;
  let isNew = agents[slot].leg != goals[order].leg || isPreyGone(slot);
  if (isNew) { turnTo(slot, first, 0); }
  let quarry = agents[slot].quarry;
  let isGone = goals[quarry].triangle < 0;
  let kind = goals[order].order;
  if (kind == OrderKind_patrol || kind == OrderKind_circuit) {
    if (!isGone && !hasWaited(slot)) { return; }
    if (goals[quarry].next >= 0) { turnTo(slot, goals[quarry].next, agents[slot].choice + 1); }
    else if (kind == OrderKind_circuit) { turnTo(slot, first, 0); }
  } else if (kind == OrderKind_nearest) {
    let isFirst = isNew | (agents[slot].clock < 0);
    if (isFirst & !isLotOpen(slot)) {
      agents[slot].clock = -1;
      return;
    }
    agents[slot].clock += frame.dt;
    let isDue = agents[slot].clock >= Orders_choicePeriod + f32(slot & 15) * Orders_choiceStagger;
    let isEngaged = agents[slot].prey != 0 && agents[slot].state == State_arrived;
    if (isFirst || isGone || (isDue && !isEngaged)) { chooseNearest(slot, !isFirst && !isGone); }
  } else if (goals[first].kind == GoalKind_pack) {
    let step = ${TURNS} * treeWord(TreeHead_round) + frame.turn;
    if (isGone || (step + (slot >> ${TURN_BITS})) % Orders_watchSteps == 0) { chooseThreat(slot, first, !isGone); }
  }
}

fn isPreyGone(slot: i32) -> bool {
  let goal = &goals[agents[slot].quarry];
  return agents[slot].prey != 0 && ((*goal).pack <= 0 || (*goal).layer != agents[slot].layer || (*goal).agentId != agents[slot].prey);
}

fn hasWaited(slot: i32) -> bool {
  let isThere = agents[slot].state == State_arrived || (agents[slot].state == State_moving && hasFlag(slot, AgentFlag_settled));
  if (hasMode(slot, AgentMode_paused) || (!isThere && agents[slot].clock == 0)) { return false; }
  agents[slot].clock += frame.dt;
  return agents[slot].clock > goals[agents[slot].goal].amount;
}

fn keepAway(slot: i32) {
  let flees = goals[agents[slot].goal].order == OrderKind_flee;
  let way = agents[slot].way;
  let here = agentSpot(slot);
  let there = goalSpot(agents[slot].quarry);
  let range = length(vec3f(there.at - here.at, there.y - here.y));
  let moved = distance(there.at, vec2f(agents[slot].chosenX, agents[slot].chosenZ));
  if (moved > Orders_gain * range || range > (1 + Orders_gain) * agents[slot].chosenRange) {
    agents[slot].chosenX = there.at.x;
    agents[slot].chosenZ = there.at.y;
    agents[slot].chosenRange = range;
    agents[slot].clock = 0;
  }
  let isDue = agents[slot].aimAge >= Orders_retreatPeriod;
  let speed = length(velocityOf(slot));
  let isCornered = isDue && speed <= Orders_cornered * agents[slot].maxSpeed;
  let share = select(Orders_tooNear, 1, flees || (way == Way_away && !isCornered));
  let isNear = range < share * goals[agents[slot].goal].amount;
  let seesQuarry = way == Way_sight && !hasFlag(slot, AgentFlag_stranded);
  let keepsSight = !flees && goals[agents[slot].quarry].velocityX == 0 && goals[agents[slot].quarry].velocityZ == 0;
  if (!isNear || agents[slot].clock >= Orders_mostTurning || !(flees || way == Way_away || seesQuarry)) {
    let isBraking = keepsSight && speed > 0 && agents[slot].state == State_arrived;
    if (way == Way_away || (isBraking && look(here, there, FAR_SIGHT) >= 0)) { agents[slot].way = Way_none; }
    if (flees) { agents[slot].state = select(State_arrived, State_moving, isNear); }
    return;
  }
  agents[slot].state = State_moving;
  if (select(!isLotOpen(slot), !isDue, way == Way_away)) { return; }
  course.home = -1;
  if (!keepsSight) { aimRetreat(here, there); }
  else if (!backOff(here, there)) { agents[slot].clock = Orders_mostTurning; }
  let heading = vec2f(agents[slot].headingX, agents[slot].headingZ);
  storeCourse(slot, here);
  agents[slot].clock += distance(heading, vec2f(agents[slot].headingX, agents[slot].headingZ));
  if (speed < Orders_heldUp * agents[slot].maxSpeed) { agents[slot].clock += Orders_retreatPeriod; }
  agents[slot].aimedX = 2 * course.at.x - here.at.x;
  agents[slot].aimedZ = 2 * course.at.y - here.at.y;
  agents[slot].aimAge = 0;
  agents[slot].flags &= AgentFlag_reported | AgentFlag_settleReported | AgentFlag_held;
}
`;
