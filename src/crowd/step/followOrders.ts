import { Course, Way } from "../../steering/course.js";
import { OUT_OF_RANGE } from "../../steering/rangeFinder.js";
import { Spot } from "../../mesh/spot.js";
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
  /** It begins to back off within this share of the distance that it keeps, and has arrived within this one. */
  tooNear: 0.9,
  nearEnough: 1.1,
  /** A fleeing agent aims again after this many seconds. */
  retreatPeriod: 0.24,
  /** It is cornered if by then it makes at most this share of its top speed. */
  cornered: 0.02,
} as const;

const here = new Spot();
const there = new Spot();
const course = new Course();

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
    if (ints[int + AgentInt.state] === State.idle) beginLeg(roster, slot, given);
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
    if (isNew || isGone) reals[real + AgentReal.chosenRange] = -1;
    if (isNew || isGone || isDue) chooseNearest(roster, rangeFinder, slot);
  }
}

function hasWaited({ agents: { reals, ints }, goals }: Roster, slot: number, { dt }: Tick): boolean {
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  if (ints[int + AgentInt.modes] & AgentMode.paused) return false;
  // Once the wait has begun, being pushed out of reach does not begin it again.
  if (ints[int + AgentInt.state] !== State.arrived && reals[real + AgentReal.clock] === 0) return false;
  return (reals[real + AgentReal.clock] += dt) > goals.reals[ints[int + AgentInt.goal] * GOAL_REALS + GoalReal.amount];
}

/** While its quarry stands still, each change must beat the last. So the estimates cannot send it to and fro for ever. */
function chooseNearest(roster: Roster, rangeFinder: Guides["rangeFinder"], slot: number): void {
  const { reals, ints } = roster.agents;
  const goals = roster.goals.ints;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const quarry = ints[int + AgentInt.quarry];
  let bar = reals[real + AgentReal.chosenRange];
  let least = 2 * OUT_OF_RANGE;
  let nearest = quarry;
  let choice = 0;
  const isOnFloor = roster.isOnFloor(slot);
  takeAgent(roster, slot, here);
  let goal = goals[ints[int + AgentInt.goal] * GOAL_INTS + GoalInt.next];
  for (let index = 0; goal >= 0; index++, goal = goals[goal * GOAL_INTS + GoalInt.next]) {
    takeGoal(roster, goal, there);
    if (there.triangle < 0) continue;
    if (isOnFloor) rangeFinder.measure(here, there);
    const range = isOnFloor && !isBeyondReach(roster, slot, goal) ? rangeFinder.range : OUT_OF_RANGE;
    if (goal === quarry && bar >= 0) {
      const hasMoved = there.x !== reals[real + AgentReal.chosenX] || there.z !== reals[real + AgentReal.chosenZ];
      const isShoved = range === OUT_OF_RANGE || range > 2 * bar;
      bar = hasMoved || isShoved ? range : Math.min(bar, range);
    }
    if (range >= least) continue;
    least = range;
    nearest = goal;
    choice = index;
  }
  if (bar < 0 || least < Orders.clearlyNearer * bar) {
    if (nearest !== quarry) turnTo(roster, slot, nearest, choice);
    bar = least;
  }
  takeGoal(roster, ints[int + AgentInt.quarry], there);
  reals[real + AgentReal.chosenRange] = bar;
  reals[real + AgentReal.chosenX] = there.x;
  reals[real + AgentReal.chosenZ] = there.z;
  reals[real + AgentReal.clock] = 0;
}

function turnTo({ agents: { reals, ints } }: Roster, slot: number, quarry: number, choice: number): void {
  const int = slot * AGENT_INTS;
  ints[int + AgentInt.quarry] = quarry;
  ints[int + AgentInt.choice] = choice;
  // An agent that is idle and has a quarry begins a leg.
  ints[int + AgentInt.state] = State.idle;
  reals[slot * AGENT_REALS + AgentReal.clock] = 0;
}

function keepAway(roster: Roster, { retreat }: Guides, slot: number): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const order = ints[int + AgentInt.goal];
  const flees = roster.goals.ints[order * GOAL_INTS + GoalInt.order] === OrderKind.flee;
  const way = ints[int + AgentInt.way];
  takeAgent(roster, slot, here);
  takeGoal(roster, ints[int + AgentInt.quarry], there);
  const range = Math.sqrt(
    (there.x - here.x) ** 2 + (there.y - reals[real + AgentReal.y]) ** 2 + (there.z - here.z) ** 2,
  );
  const safe = roster.goals.reals[order * GOAL_REALS + GoalReal.amount];
  // One that is cornered makes do with the nearest distance that it would not have backed off from.
  const isDue = reals[real + AgentReal.aimAge] >= Orders.retreatPeriod;
  const speed = Math.sqrt(reals[real + AgentReal.velocityX] ** 2 + reals[real + AgentReal.velocityZ] ** 2);
  const isCornered = isDue && speed <= Orders.cornered * reals[real + AgentReal.maxSpeed];
  const share = flees || (way === Way.away && !isCornered) ? 1 : Orders.tooNear;
  const isThreatened = (flees || way === Way.away || way === Way.sight) && range < share * safe;
  if (!isThreatened) {
    if (way === Way.away) ints[int + AgentInt.way] = Way.none;
    if (flees) ints[int + AgentInt.state] = State.arrived;
    return;
  }
  ints[int + AgentInt.state] = State.moving;
  if (way === Way.away && !isDue) return;
  retreat.aim(here, there, course);
  storeCourse(roster, slot, course);
  // Its neighbours take this for where it is going.
  reals[real + AgentReal.aimedX] = 2 * course.x - here.x;
  reals[real + AgentReal.aimedZ] = 2 * course.z - here.z;
  reals[real + AgentReal.aimAge] = 0;
  ints[int + AgentInt.flags] &= AgentFlag.reported | AgentFlag.held;
}
