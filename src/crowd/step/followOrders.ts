import { Course, Way } from "../../steering/course.js";
import { OUT_OF_RANGE, type RangeFinder } from "../../steering/rangeFinder.js";
import { Spot } from "../../mesh/spot.js";
import { look } from "../../mesh/walk.js";
import { FAR_SIGHT } from "../../steering/pilot.js";
import { beginLeg } from "./aimDownField.js";
import type { Guides, LayerGuides } from "./guides.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentMode,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalReal,
  OrderKind,
  State,
} from "../state/records.js";
import { storeCourse, takeAgent, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { isBeyondReach } from "./reach.js";
import type { Tick } from "./tick.js";

export const Orders = {
  /** An agent compares its targets after this many seconds, and each of 16 slots this much later than the last. */
  choicePeriod: 0.49,
  choiceStagger: 0.0101,
  /** It changes to a target whose way is under this share of the present one's. */
  clearlyNearer: 0.9,
  /** It traces the ways to at most so many targets, and to none whose estimate is this many times the length to beat. */
  shortlist: 4,
  hopeless: 1.5,
  /** A way that has grown by this factor has been changed by the world, or by a shove. */
  setBack: 1.25,
  /** It begins to back off within this share of the distance that it keeps, and has arrived within this one. */
  tooNear: 0.9,
  nearEnough: 1.1,
  /** A fleeing agent aims again after this many seconds. */
  retreatPeriod: 0.24,
  /** It is cornered if by then it makes at most this share of its top speed. */
  cornered: 0.02,
  /**
   * It stands once it has turned by about so many radians, as summed in `clock`, and has neither gained this share of
   * its range nor seen the threat move as far. Any way that never ends and gains nothing turns for ever.
   */
  mostTurning: 12,
  gain: 0.05,
  /** Each second under this share of its top speed counts as a radian, so that a cornered crowd stops pushing. */
  heldUp: 0.25,
} as const;

const here = new Spot();
const there = new Spot();
const course = new Course();
/** The shortlist: each target's goal, its place in the order, and its estimate. One more entry takes what drops off. */
const listedGoals = new Int32Array(Orders.shortlist + 1);
const listedChoices = new Int32Array(Orders.shortlist + 1);
const estimates = new Float64Array(Orders.shortlist + 1);

/** For each agent with an order: chooses its quarry, and sets the course of one that is to keep away from it. */
export function followOrders(roster: Roster, layerGuides: LayerGuides, tick: Tick): void {
  const { ints, end } = roster.agents;
  const goals = roster.goals.ints;
  if (roster.orderCount === 0) return;
  for (let slot = 0; slot < end; slot++) {
    const int = slot * AGENT_INTS;
    const given = ints[int + AgentInt.goal];
    const order = goals[given * GOAL_INTS + GoalInt.order];
    if (ints[int + AgentInt.id] === 0 || order === OrderKind.none || ints[int + AgentInt.way] === Way.crossing)
      continue;
    const guides = layerGuides.of(ints[int + AgentInt.layer]);
    chooseQuarry(roster, guides, slot, tick);
    if (order !== OrderKind.flee && order !== OrderKind.keepDistance) continue;
    if (!roster.isOnFloor(slot)) continue;
    if (goals[ints[int + AgentInt.quarry] * GOAL_INTS + GoalInt.triangle] < 0) continue;
    if (ints[int + AgentInt.state] === State.idle) {
      beginLeg(roster, slot, given);
      roster.agents.reals[slot * AGENT_REALS + AgentReal.chosenRange] = 0;
    }
    keepAway(roster, guides, slot);
  }
}

function chooseQuarry(roster: Roster, { rangeFinder }: Guides, slot: number, tick: Tick): void {
  const { reals, ints } = roster.agents;
  const goals = roster.goals.ints;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const order = ints[int + AgentInt.goal] * GOAL_INTS;
  const isNew = ints[int + AgentInt.leg] !== goals[order + GoalInt.leg];
  if (isNew) turnTo(roster, slot, goals[order + GoalInt.next], 0);
  const quarry = ints[int + AgentInt.quarry];
  const isGone = goals[quarry * GOAL_INTS + GoalInt.triangle] < 0;
  const kind = goals[order + GoalInt.order];
  if (kind === OrderKind.patrol || kind === OrderKind.circuit) {
    if (!isGone && !hasWaited(roster, slot, tick)) return;
    const next = goals[quarry * GOAL_INTS + GoalInt.next];
    if (next >= 0) turnTo(roster, slot, next, ints[int + AgentInt.choice] + 1);
    else if (kind === OrderKind.circuit) turnTo(roster, slot, goals[order + GoalInt.next], 0);
  } else if (kind === OrderKind.nearest) {
    reals[real + AgentReal.clock] += tick.dt;
    const isDue = reals[real + AgentReal.clock] >= Orders.choicePeriod + (slot & 15) * Orders.choiceStagger;
    if (isNew || isGone || isDue) chooseNearest(roster, rangeFinder, slot, !isNew && !isGone);
  }
}

function hasWaited({ agents: { reals, ints }, goals }: Roster, slot: number, { dt }: Tick): boolean {
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  if (ints[int + AgentInt.modes] & AgentMode.paused) return false;
  const state = ints[int + AgentInt.state];
  // One that has settled at a shore is `unreachable`, and goes on waiting for a way.
  const isThere =
    state === State.arrived || (state === State.moving && (ints[int + AgentInt.flags] & AgentFlag.settled) !== 0);
  // Once the wait has begun, being pushed out of reach does not begin it again.
  if (!isThere && reals[real + AgentReal.clock] === 0) return false;
  return (reals[real + AgentReal.clock] += dt) > goals.reals[ints[int + AgentInt.goal] * GOAL_REALS + GoalReal.amount];
}

/** Lists the targets with the least estimates, after the one that it has chosen, if any. Returns how many there are. */
function shortlist(roster: Roster, rangeFinder: RangeFinder, slot: number, chosen: number): number {
  const goals = roster.goals.ints;
  let count = 0;
  let goal = goals[roster.agents.ints[slot * AGENT_INTS + AgentInt.goal] * GOAL_INTS + GoalInt.next];
  for (let choice = 0; goal >= 0; choice++, goal = goals[goal * GOAL_INTS + GoalInt.next]) {
    takeGoal(roster, goal, there);
    if (there.triangle < 0) continue;
    rangeFinder.range = OUT_OF_RANGE;
    if (roster.isOnFloor(slot) && !isBeyondReach(roster, slot, goal)) rangeFinder.estimate(here, there);
    let i = count;
    for (; i > 0 && listedGoals[i - 1] !== chosen && (goal === chosen || rangeFinder.range < estimates[i - 1]); i--) {
      listedGoals[i] = listedGoals[i - 1];
      listedChoices[i] = listedChoices[i - 1];
      estimates[i] = estimates[i - 1];
    }
    listedGoals[i] = goal;
    listedChoices[i] = choice;
    estimates[i] = rangeFinder.range;
    count = Math.min(count + 1, Orders.shortlist);
  }
  return count;
}

/** While its quarry stands still, each change must beat the last. So errors cannot send it to and fro for ever. */
function chooseNearest(roster: Roster, rangeFinder: RangeFinder, slot: number, hasChosen: boolean): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const quarry = ints[slot * AGENT_INTS + AgentInt.quarry];
  reals[real + AgentReal.clock] = 0;
  takeAgent(roster, slot, here);
  const count = shortlist(roster, rangeFinder, slot, hasChosen ? quarry : -1);
  const hasRival = count > 1 && estimates[1] < Orders.hopeless * Orders.clearlyNearer * estimates[0];
  if (count === 0 || (hasChosen && !hasRival)) return;

  let toBeat = OUT_OF_RANGE;
  let best = 0;
  for (let i = 0; i < count && (i === 0 || estimates[i] < Orders.hopeless * toBeat); i++) {
    takeGoal(roster, listedGoals[i], there);
    rangeFinder.range = OUT_OF_RANGE;
    if (count > 1 && estimates[i] < OUT_OF_RANGE) rangeFinder.trace(here, there);
    let { range } = rangeFinder;
    if (i > 0 && range >= toBeat) continue;
    const isKept = hasChosen && i === 0;
    const isStill = there.x === reals[real + AgentReal.chosenX] && there.z === reals[real + AgentReal.chosenZ];
    const before = reals[real + AgentReal.chosenRange];
    if (isKept && isStill && range < Orders.setBack * before) range = Math.min(range, before);
    best = i;
    toBeat = isKept ? Orders.clearlyNearer * range : range;
    reals[real + AgentReal.chosenRange] = range;
    reals[real + AgentReal.chosenX] = there.x;
    reals[real + AgentReal.chosenZ] = there.z;
  }
  if (listedGoals[best] !== quarry) turnTo(roster, slot, listedGoals[best], listedChoices[best]);
}

function turnTo({ agents: { reals, ints } }: Roster, slot: number, quarry: number, choice: number): void {
  const int = slot * AGENT_INTS;
  ints[int + AgentInt.quarry] = quarry;
  ints[int + AgentInt.choice] = choice;
  // An agent that is idle and has a quarry begins a leg.
  ints[int + AgentInt.state] = State.idle;
  reals[slot * AGENT_REALS + AgentReal.clock] = 0;
}

function keepAway(roster: Roster, { tables, retreat }: Guides, slot: number): void {
  const { reals, ints } = roster.agents;
  const goals = roster.goals.reals;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const order = ints[int + AgentInt.goal];
  const flees = roster.goals.ints[order * GOAL_INTS + GoalInt.order] === OrderKind.flee;
  const way = ints[int + AgentInt.way];
  const quarry = ints[int + AgentInt.quarry];
  takeAgent(roster, slot, here);
  takeGoal(roster, quarry, there);
  const range = Math.sqrt(
    (there.x - here.x) ** 2 + (there.y - reals[real + AgentReal.y]) ** 2 + (there.z - here.z) ** 2,
  );
  const moved = (there.x - reals[real + AgentReal.chosenX]) ** 2 + (there.z - reals[real + AgentReal.chosenZ]) ** 2;
  if (moved > (Orders.gain * range) ** 2 || range > (1 + Orders.gain) * reals[real + AgentReal.chosenRange]) {
    reals[real + AgentReal.chosenX] = there.x;
    reals[real + AgentReal.chosenZ] = there.z;
    reals[real + AgentReal.chosenRange] = range;
    reals[real + AgentReal.clock] = 0;
  }
  // One that is cornered makes do with the nearest distance that it would not have backed off from.
  const isDue = reals[real + AgentReal.aimAge] >= Orders.retreatPeriod;
  const speed = Math.sqrt(reals[real + AgentReal.velocityX] ** 2 + reals[real + AgentReal.velocityZ] ** 2);
  const isCornered = isDue && speed <= Orders.cornered * reals[real + AgentReal.maxSpeed];
  const share = flees || (way === Way.away && !isCornered) ? 1 : Orders.tooNear;
  const isNear = range < share * goals[order * GOAL_REALS + GoalReal.amount];
  const seesQuarry = way === Way.sight && (ints[int + AgentInt.flags] & AgentFlag.stranded) === 0;
  const hasGivenUp = reals[real + AgentReal.clock] >= Orders.mostTurning;
  const keepsSight =
    !flees &&
    goals[quarry * GOAL_REALS + GoalReal.velocityX] === 0 &&
    goals[quarry * GOAL_REALS + GoalReal.velocityZ] === 0;
  if (!isNear || hasGivenUp || !(flees || way === Way.away || seesQuarry)) {
    // It may lose sight of its target while it brakes.
    const isBraking = keepsSight && speed > 0 && ints[int + AgentInt.state] === State.arrived;
    if (way === Way.away || (isBraking && look(tables.triangles, here, there, FAR_SIGHT) >= 0)) {
      ints[int + AgentInt.way] = Way.none;
    }
    if (flees) ints[int + AgentInt.state] = isNear ? State.moving : State.arrived;
    return;
  }
  ints[int + AgentInt.state] = State.moving;
  if (way === Way.away && !isDue) return;
  if (!keepsSight) retreat.aim(here, there, course);
  else if (!retreat.backOff(here, there, course)) reals[real + AgentReal.clock] = Orders.mostTurning;
  const headingX = reals[real + AgentReal.headingX];
  const headingZ = reals[real + AgentReal.headingZ];
  storeCourse(roster, slot, course);
  reals[real + AgentReal.clock] += Math.sqrt(
    (reals[real + AgentReal.headingX] - headingX) ** 2 + (reals[real + AgentReal.headingZ] - headingZ) ** 2,
  );
  if (speed < Orders.heldUp * reals[real + AgentReal.maxSpeed]) reals[real + AgentReal.clock] += Orders.retreatPeriod;
  // Its neighbours take this for where it is going.
  reals[real + AgentReal.aimedX] = 2 * course.x - here.x;
  reals[real + AgentReal.aimedZ] = 2 * course.z - here.z;
  reals[real + AgentReal.aimAge] = 0;
  ints[int + AgentInt.flags] &= AgentFlag.reported | AgentFlag.settleReported | AgentFlag.held;
}
