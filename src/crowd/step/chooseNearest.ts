import { islandOf } from "../../kernel/tables.js";
import { Spot } from "../../mesh/spot.js";
import { look, REACHED } from "../../mesh/walk.js";
import { Way } from "../../steering/course.js";
import { FAR_SIGHT } from "../../steering/pilot.js";
import { OUT_OF_RANGE, type RangeFinder } from "../../steering/rangeFinder.js";
import { TreeHead } from "../state/packs.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentInt,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalKind,
  GoalReal,
  State,
} from "../state/records.js";
import { takeFeet, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { Orders } from "./orderRules.js";
import { hash, type PackTree } from "./packTree.js";
import { isBeyondReach } from "./reach.js";

const here = new Spot();
const there = new Spot();
const other = new Spot();
/** The goals in the chain that one comparison looks at. */
const entries = new Int32Array(3 * Orders.fewTargets + 1);
let entryCount = 0;
/** The goals that one target of an order offers. */
const offered = new Int32Array(Orders.fewMembers + 1);
/** The shortlist: each target's goal, its place in the order, and its estimate. One more entry takes what drops off. */
const listedGoals = new Int32Array(Orders.shortlist + 1);
const listedChoices = new Int32Array(Orders.shortlist + 1);
const estimates = new Float64Array(Orders.shortlist + 1);

/** The square of the straight distance. */
function gap(a: Spot, b: Spot): number {
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2;
}

function addEntry(entry: number): void {
  for (let i = 0; i < entryCount; i++) if (entries[i] === entry) return;
  entries[entryCount++] = entry;
}

/** Takes all of a few targets, or a bounded part of many. Returns the first goal of the chain. */
function gatherEntries(roster: Roster, tree: PackTree, slot: number): number {
  const { ints } = roster.agents;
  const goals = roster.goals.ints;
  const order = ints[slot * AGENT_INTS + AgentInt.goal];
  const first = goals[order * GOAL_INTS + GoalInt.next];
  const count = roster.goals.reals[order * GOAL_REALS + GoalReal.amount] | 0;
  entryCount = 0;
  for (let entry = first; entry >= 0 && entryCount < Orders.fewTargets; entry = goals[entry * GOAL_INTS + GoalInt.next])
    entries[entryCount++] = entry;
  if (count <= Orders.fewTargets) return first;
  addEntry(first + ints[slot * AGENT_INTS + AgentInt.choice]);
  const tables = roster.tablesOf(slot);
  tree.find(roster, tables, ~first, slot, here, islandOf(tables, here.triangle));
  const drawn = hash(slot, roster.packs.head.ints[TreeHead.round]) & 0xffffff;
  for (let i = 0; i < Orders.fewTargets; i++) {
    if (i < tree.count) addEntry(tree.goals[i]);
    addEntry(first + ((drawn + i) % count));
  }
  return first;
}

/** Offers the goal that the agent has chosen in a pack, if any, and those of the nearest that might be clearly better. */
function offerPack(roster: Roster, tree: PackTree, slot: number, pack: number, chosen: number): number {
  const tables = roster.tablesOf(slot);
  tree.find(roster, tables, pack, slot, here, islandOf(tables, here.triangle));
  if (tree.count === 0) tree.find(roster, tables, pack, slot, here, -1);
  let count = 0;
  let toBeat = Infinity;
  if (chosen >= 0) {
    takeGoal(roster, (offered[count++] = chosen), there);
    const { ints } = roster.agents;
    const isInSight =
      ints[slot * AGENT_INTS + AgentInt.way] === Way.sight &&
      ints[slot * AGENT_INTS + AgentInt.state] !== State.unreachable;
    if (isInSight) toBeat = Orders.clearlyNearer * Math.sqrt(gap(here, there));
  }
  for (let i = 0; i < tree.count && tree.ranges[i] < toBeat; i++) {
    takeGoal(roster, tree.goals[i], there);
    let isAlike = false;
    for (let j = 0; j < count; j++) {
      takeGoal(roster, offered[j], other);
      const isClose = gap(there, other) <= ((1 - Orders.clearlyNearer) * tree.ranges[i]) ** 2;
      isAlike ||= isClose && islandOf(tables, there.triangle) === islandOf(tables, other.triangle);
    }
    if (isAlike) continue;
    offered[count++] = tree.goals[i];
    if (look(tables.triangles, here, there, FAR_SIGHT) === REACHED) break;
  }
  return count;
}

/** Lists the targets with the least estimates, after the one that it has chosen, if any. Returns how many there are. */
function shortlist(roster: Roster, rangeFinder: RangeFinder, tree: PackTree, slot: number, chosen: number): number {
  const goals = roster.goals.ints;
  let count = 0;
  const { ints } = roster.agents;
  const first = gatherEntries(roster, tree, slot);
  for (let place = 0; place < entryCount; place++) {
    const entry = entries[place];
    const choice = entry - first;
    let offers = 1;
    offered[0] = entry;
    if (goals[entry * GOAL_INTS + GoalInt.kind] === GoalKind.pack) {
      const own = choice === ints[slot * AGENT_INTS + AgentInt.choice] ? chosen : -1;
      offers = offerPack(roster, tree, slot, goals[entry * GOAL_INTS + GoalInt.pack], own);
    }
    for (let offer = 0; offer < offers; offer++) {
      const goal = offered[offer];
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
  }
  return count;
}

/** While its quarry stands still, each change must beat the last. So errors cannot send it to and fro for ever. */
export function chooseNearest(
  roster: Roster,
  rangeFinder: RangeFinder,
  tree: PackTree,
  slot: number,
  hasChosen: boolean,
): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const quarry = ints[slot * AGENT_INTS + AgentInt.quarry];
  reals[real + AgentReal.clock] = 0;
  takeFeet(roster, slot, here);
  const count = shortlist(roster, rangeFinder, tree, slot, hasChosen ? quarry : -1);
  const hasRival = count > 1 && estimates[1] < Orders.hopeless * Orders.clearlyNearer * estimates[0];
  if (count === 0 || (hasChosen && !hasRival)) return;

  // Whole armies choose among packs, and tracing their ways would take longer than all the rest of the step.
  let traces = count > 1;
  for (let i = 0; i < count; i++) traces &&= roster.goals.ints[listedGoals[i] * GOAL_INTS + GoalInt.pack] <= 0;
  let toBeat = OUT_OF_RANGE;
  let best = 0;
  for (let i = 0; i < count && (i === 0 || estimates[i] < Orders.hopeless * toBeat); i++) {
    takeGoal(roster, listedGoals[i], there);
    rangeFinder.range = count > 1 ? estimates[i] : OUT_OF_RANGE;
    if (traces && estimates[i] < OUT_OF_RANGE) rangeFinder.trace(here, there);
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

export function turnTo({ agents: { reals, ints }, goals }: Roster, slot: number, quarry: number, choice: number): void {
  const int = slot * AGENT_INTS;
  ints[int + AgentInt.quarry] = quarry;
  ints[int + AgentInt.choice] = choice;
  const isMember = goals.ints[quarry * GOAL_INTS + GoalInt.pack] > 0;
  ints[int + AgentInt.prey] = isMember ? goals.ints[quarry * GOAL_INTS + GoalInt.agentId] : 0;
  // An agent that is idle and has a quarry begins a leg.
  ints[int + AgentInt.state] = State.idle;
  reals[slot * AGENT_REALS + AgentReal.clock] = 0;
}

/** For one that keeps away from a pack: takes the nearest in a straight line, unless its quarry is nearly as near. */
export function chooseThreat(roster: Roster, tree: PackTree, slot: number, entry: number, hasChosen: boolean): void {
  takeFeet(roster, slot, here);
  takeGoal(roster, roster.agents.ints[slot * AGENT_INTS + AgentInt.quarry], there);
  tree.find(roster, roster.tablesOf(slot), roster.goals.ints[entry * GOAL_INTS + GoalInt.pack], slot, here, -1);
  if (tree.count === 0 || (hasChosen && tree.ranges[0] ** 2 >= Orders.clearlyNearer ** 2 * gap(here, there))) return;
  turnTo(roster, slot, tree.goals[0], 0);
}
