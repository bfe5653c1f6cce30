import { Orders } from "../../../crowd/step/followOrders.js";
import { MOST_TARGETS } from "../../../crowd/orders.js";
import { RETREAT } from "../steering/retreat.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/followOrders.ts. */
export const FOLLOW_ORDERS = /* wgsl */ `${RETREAT}
${constants({ Orders, MOST_TARGETS })}

fn followOrder(slot: i32) {
  let given = agents[slot].goal;
  let order = goals[given].order;
  if (order == OrderKind_none || agents[slot].way == Way_crossing) { return; }
  chooseQuarry(slot);
  if ((order != OrderKind_flee && order != OrderKind_keepDistance) || goals[agents[slot].quarry].triangle < 0) { return; }
  if (hasFlag(slot, AgentFlag_offFloor)) { return; }
  if (agents[slot].state == State_idle) { beginLeg(slot, given); }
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
    if (isNew || isGone) { agents[slot].chosenRange = -1; }
    if (isNew || isGone || isDue) { chooseNearest(slot); }
  }
}

fn hasWaited(slot: i32) -> bool {
  if (hasMode(slot, AgentMode_paused) || (agents[slot].state != State_arrived && agents[slot].clock == 0)) { return false; }
  agents[slot].clock += frame.dt;
  return agents[slot].clock > goals[agents[slot].goal].amount;
}

fn chooseNearest(slot: i32) {
  let quarry = agents[slot].quarry;
  var bar = agents[slot].chosenRange;
  var least = 2 * OUT_OF_RANGE;
  var nearest = quarry;
  var choice = 0;
  var next = goals[agents[slot].goal].next;
  for (var index = 0; next >= 0 && index < MOST_TARGETS; index++) {
    let goal = next;
    next = goals[goal].next;
    let there = goalSpot(goal);
    if (there.triangle < 0) { continue; }
    var range: f32 = OUT_OF_RANGE;
    if (!hasFlag(slot, AgentFlag_offFloor) && !isBeyondReach(slot, goal)) { range = findRange(agentSpot(slot), there); }
    if (goal == quarry && bar >= 0) {
      let hasMoved = any(there.at != vec2f(agents[slot].chosenX, agents[slot].chosenZ));
      bar = select(min(bar, range), range, hasMoved || range == OUT_OF_RANGE || range > 2 * bar);
    }
    if (range >= least) { continue; }
    least = range;
    nearest = goal;
    choice = index;
  }
  if (bar < 0 || least < Orders_clearlyNearer * bar) {
    if (nearest != quarry) { turnTo(slot, nearest, choice); }
    bar = least;
  }
  agents[slot].chosenRange = bar;
  agents[slot].chosenX = goals[agents[slot].quarry].x;
  agents[slot].chosenZ = goals[agents[slot].quarry].z;
  agents[slot].clock = 0;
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
  let safe = goals[agents[slot].goal].amount;
  let isDue = agents[slot].aimAge >= Orders_retreatPeriod;
  let isCornered = isDue && length(velocityOf(slot)) <= Orders_cornered * agents[slot].maxSpeed;
  let share = select(Orders_tooNear, 1, flees || (way == Way_away && !isCornered));
  if (!(flees || way == Way_away || way == Way_sight) || range >= share * safe) {
    if (way == Way_away) { agents[slot].way = Way_none; }
    if (flees) { agents[slot].state = State_arrived; }
    return;
  }
  agents[slot].state = State_moving;
  if (way == Way_away && !isDue) { return; }
  course.home = -1;
  aimRetreat(here, there);
  storeCourse(slot, here);
  agents[slot].aimedX = 2 * course.at.x - here.at.x;
  agents[slot].aimedZ = 2 * course.at.y - here.at.y;
  agents[slot].aimAge = 0;
  agents[slot].flags &= AgentFlag_reported | AgentFlag_held;
}
`;
