import { Orders } from "../../../crowd/step/followOrders.js";
import { MOST_TARGETS } from "../../../crowd/orders.js";
import { RANGE_FINDER } from "../steering/rangeFinder.js";
import { RETREAT } from "../steering/retreat.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/followOrders.ts. */
export const FOLLOW_ORDERS = /* wgsl */ `${RANGE_FINDER}${RETREAT}
${constants({ Orders, MOST_TARGETS })}

struct Listed { goal: i32, choice: i32, estimate: f32 }
var<private> listed: array<Listed, Orders_shortlist + 1>;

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
  let isNew = agents[slot].leg != goals[order].leg;
  if (isNew) { turnTo(slot, goals[order].next, 0); }
  let quarry = agents[slot].quarry;
  let isGone = goals[quarry].triangle < 0;
  let kind = goals[order].order;
  if (kind == OrderKind_patrol || kind == OrderKind_circuit) {
    if (!isGone && !hasWaited(slot)) { return; }
    if (goals[quarry].next >= 0) { turnTo(slot, goals[quarry].next, agents[slot].choice + 1); }
    else if (kind == OrderKind_circuit) { turnTo(slot, goals[order].next, 0); }
  } else if (kind == OrderKind_nearest) {
    agents[slot].clock += frame.dt;
    let isDue = agents[slot].clock >= Orders_choicePeriod + f32(slot & 15) * Orders_choiceStagger;
    if (isNew || isGone || isDue) { chooseNearest(slot, !isNew && !isGone); }
  }
}

fn hasWaited(slot: i32) -> bool {
  let isThere = agents[slot].state == State_arrived || (agents[slot].state == State_moving && hasFlag(slot, AgentFlag_settled));
  if (hasMode(slot, AgentMode_paused) || (!isThere && agents[slot].clock == 0)) { return false; }
  agents[slot].clock += frame.dt;
  return agents[slot].clock > goals[agents[slot].goal].amount;
}

fn shortlist(slot: i32, chosen: i32) -> i32 {
  var count = 0;
  var next = goals[agents[slot].goal].next;
  for (var choice = 0; next >= 0 && choice < MOST_TARGETS; choice++) {
    var entry = Listed(next, choice, OUT_OF_RANGE);
    let there = goalSpot(next);
    next = goals[next].next;
    if (there.triangle < 0) { continue; }
    if (!hasFlag(slot, AgentFlag_offFloor) && !isBeyondReach(slot, entry.goal)) { entry.estimate = estimateRange(agentSpot(slot), there); }
    var i = count;
    for (; i > 0 && listed[i - 1].goal != chosen && (entry.goal == chosen || entry.estimate < listed[i - 1].estimate); i--) {
      listed[i] = listed[i - 1];
    }
    listed[i] = entry;
    count = min(count + 1, Orders_shortlist);
  }
  return count;
}

fn chooseNearest(slot: i32, hasChosen: bool) {
  let quarry = agents[slot].quarry;
  agents[slot].clock = 0;
  let count = shortlist(slot, select(-1, quarry, hasChosen));
  let hasRival = count > 1 && listed[1].estimate < Orders_hopeless * Orders_clearlyNearer * listed[0].estimate;
  if (count == 0 || (hasChosen && !hasRival)) { return; }

  var toBeat: f32 = OUT_OF_RANGE;
  var best = 0;
  for (var i = 0; i < count && (i == 0 || listed[i].estimate < Orders_hopeless * toBeat); i++) {
    let there = goalSpot(listed[i].goal);
    var range = listed[i].estimate;
    if (count == 1) { range = OUT_OF_RANGE; }
    if (range < OUT_OF_RANGE) { range = traceRange(agentSpot(slot), there); }
    if (i > 0 && range >= toBeat) { continue; }
    let isKept = hasChosen && i == 0;
    let isStill = all(there.at == vec2f(agents[slot].chosenX, agents[slot].chosenZ));
    let before = agents[slot].chosenRange;
    if (isKept && isStill && range < Orders_setBack * before) { range = min(range, before); }
    best = i;
    toBeat = select(range, Orders_clearlyNearer * range, isKept);
    agents[slot].chosenRange = range;
    agents[slot].chosenX = there.at.x;
    agents[slot].chosenZ = there.at.y;
  }
  if (listed[best].goal != quarry) { turnTo(slot, listed[best].goal, listed[best].choice); }
}

fn turnTo(slot: i32, quarry: i32, choice: i32) {
  agents[slot].quarry = quarry;
  agents[slot].choice = choice;
  agents[slot].state = State_idle;
  agents[slot].clock = 0;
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
  if (way == Way_away && !isDue) { return; }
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
