import { Course, Way } from "../../steering/course.js";
import { Spot } from "../../mesh/spot.js";
import { look } from "../../mesh/walk.js";
import { FAR_SIGHT } from "../../steering/pilot.js";
import { RangeFinder } from "../../steering/rangeFinder.js";
import { Retreat } from "../../steering/retreat.js";
import { beginLeg } from "./aimDownField.js";
import { chooseNearest, chooseThreat, turnTo } from "./chooseNearest.js";
import type { Guides, LayerGuides } from "./guides.js";
import { TreeHead } from "../state/packs.js";
import { isPreyGone } from "../state/quarry.js";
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
  GoalKind,
  GoalReal,
  OrderKind,
  State,
} from "../state/records.js";
import { storeCourse, takeAgent, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { Orders } from "./orderRules.js";
import { PackTree } from "./packTree.js";
import { type Tick, TURN_BITS, TURNS } from "./tick.js";

const here = new Spot();
const there = new Spot();
const course = new Course();

export type OrderPhase = (roster: Roster, guides: LayerGuides, tick: Tick) => void;

/** One for each crowd. */
export function createOrderPhase(): OrderPhase {
  const tree = new PackTree();
  return (roster, guides, tick) => followOrders(roster, guides, tree, tick);
}

/** For each agent with an order: chooses its quarry, and sets the course of one that is to keep away from it. */
function followOrders(roster: Roster, layerGuides: LayerGuides, tree: PackTree, tick: Tick): void {
  const { ints, end } = roster.agents;
  const goals = roster.goals.ints;
  roster.packs.beginStep(roster.tables, roster.goals.end, tick.turn);
  tree.fill(roster);
  for (let slot = 0; slot < end; slot++) {
    const int = slot * AGENT_INTS;
    const given = ints[int + AgentInt.goal];
    const order = goals[given * GOAL_INTS + GoalInt.order];
    if (ints[int + AgentInt.id] === 0 || order === OrderKind.none || ints[int + AgentInt.way] === Way.crossing)
      continue;
    const guides = layerGuides.of(ints[int + AgentInt.layer]);
    chooseQuarry(roster, guides, tree, slot, tick);
    if (order !== OrderKind.flee && order !== OrderKind.keepDistance) continue;
    if (!roster.isOnFloor(slot)) continue;
    if (goals[ints[int + AgentInt.quarry] * GOAL_INTS + GoalInt.triangle] < 0) continue;
    if (ints[int + AgentInt.state] === State.idle) {
      beginLeg(roster, slot, given);
      roster.agents.reals[slot * AGENT_REALS + AgentReal.chosenRange] = 0;
    }
    keepAway(roster, guides, slot, tick);
  }
}

function chooseQuarry(roster: Roster, guides: Guides, tree: PackTree, slot: number, tick: Tick): void {
  const { reals, ints } = roster.agents;
  const goals = roster.goals.ints;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const order = ints[int + AgentInt.goal] * GOAL_INTS;
  const first = goals[order + GoalInt.next];
  const isNew = ints[int + AgentInt.leg] !== goals[order + GoalInt.leg] || isPreyGone(roster, slot);
  if (isNew) turnTo(roster, slot, first, 0);
  const quarry = ints[int + AgentInt.quarry];
  const isGone = goals[quarry * GOAL_INTS + GoalInt.triangle] < 0;
  const kind = goals[order + GoalInt.order];
  if (kind === OrderKind.patrol || kind === OrderKind.circuit) {
    if (!isGone && !hasWaited(roster, slot, tick)) return;
    const next = goals[quarry * GOAL_INTS + GoalInt.next];
    if (next >= 0) turnTo(roster, slot, next, ints[int + AgentInt.choice] + 1);
    else if (kind === OrderKind.circuit) turnTo(roster, slot, first, 0);
  } else if (kind === OrderKind.nearest) {
    // The clock is negative while its first choice waits for its lot. Its first aim waits for the same.
    const isFirst = isNew || reals[real + AgentReal.clock] < 0;
    if (isFirst && !tick.isLotOpen(slot)) {
      reals[real + AgentReal.clock] = -1;
      return;
    }
    reals[real + AgentReal.clock] += tick.dt;
    const isDue = reals[real + AgentReal.clock] >= Orders.choicePeriod + (slot & 15) * Orders.choiceStagger;
    // In a melee many are about as near, and it stays with the one that it has reached.
    const isEngaged = ints[int + AgentInt.prey] !== 0 && ints[int + AgentInt.state] === State.arrived;
    if (isFirst || isGone || (isDue && !isEngaged))
      chooseNearest(
        roster,
        (guides.rangeFinder ??= new RangeFinder(guides.tables, guides.kl)),
        tree,
        slot,
        !isFirst && !isGone,
      );
  } else if (goals[first * GOAL_INTS + GoalInt.kind] === GoalKind.pack) {
    const step = TURNS * roster.packs.head.ints[TreeHead.round] + tick.turn;
    if (isGone || (step + (slot >> TURN_BITS)) % Orders.watchSteps === 0)
      chooseThreat(roster, tree, slot, first, !isGone);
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

function keepAway(roster: Roster, guides: Guides, slot: number, tick: Tick): void {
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
    if (way === Way.away || (isBraking && look(guides.tables.triangles, here, there, FAR_SIGHT) >= 0)) {
      ints[int + AgentInt.way] = Way.none;
    }
    if (flees) ints[int + AgentInt.state] = isNear ? State.moving : State.arrived;
    return;
  }
  ints[int + AgentInt.state] = State.moving;
  if (way === Way.away ? !isDue : !tick.isLotOpen(slot)) return;
  const retreat = (guides.retreat ??= new Retreat(guides.tables, guides.kl));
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
