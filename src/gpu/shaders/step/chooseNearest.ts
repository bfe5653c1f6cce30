import { RANGE_FINDER } from "../steering/rangeFinder.js";
import { PACK_TREE } from "./packTree.js";

/** Mirrors crowd/step/chooseNearest.ts. */
export const CHOOSE_NEAREST = /* wgsl */ `${RANGE_FINDER}${PACK_TREE}
var<private> entries: array<i32, 3 * Orders_fewTargets + 1>;
var<private> entryCount: i32;
var<private> offered: array<i32, Orders_fewMembers + 1>;
struct Listed { goal: i32, choice: i32, estimate: f32 }
var<private> listed: array<Listed, Orders_shortlist + 1>;

fn addEntry(entry: i32) {
  for (var i = 0; i < entryCount; i++) { if (entries[i] == entry) { return; } }
  entries[entryCount] = entry;
  entryCount++;
}

fn gatherEntries(slot: i32) -> i32 {
  let first = goals[agents[slot].goal].next;
  let count = i32(goals[agents[slot].goal].amount);
  for (var entry = first; (entry >= 0) & (entryCount < Orders_fewTargets); entry = goals[entry].next) { addEntry(entry); }
  if (count <= Orders_fewTargets) { return first; }
  addEntry(first + agents[slot].choice);
  findInPack(~first, slot, islandOf(agents[slot].triangle));
  let drawn = hashOf(slot, treeWord(TreeHead_round)) & 0xffffff;
  for (var i = 0; i < Orders_fewTargets; i++) {
    if (i < foundCount) { addEntry(found[i].goal); }
    addEntry(first + (drawn + i) % count);
  }
  return first;
}

fn offerPack(slot: i32, pack: i32, chosen: i32) -> i32 {
  foundCount = 0;
  for (var i = 0; i < 2 && foundCount == 0; i++) { findInPack(pack, slot, select(-1, islandOf(agents[slot].triangle), i == 0)); }
  var count = i32(chosen >= 0);
  var toBeat: f32 = OUT_OF_RANGE;
  offered[0] = chosen;
  if (chosen >= 0 && agents[slot].way == Way_sight && agents[slot].state != State_unreachable) {
    toBeat = Orders_clearlyNearer * distance(goalPoint(chosen), feetOf(slot));
  }
  for (var i = 0; i < foundCount && found[i].range < toBeat; i++) {
    let goal = found[i].goal;
    var isAlike = false;
    for (var j = 0; j < count; j++) {
      let isClose = distance(goalPoint(goal), goalPoint(offered[j])) <= (1 - Orders_clearlyNearer) * found[i].range;
      isAlike = isAlike || (isClose && islandOf(goals[goal].triangle) == islandOf(goals[offered[j]].triangle));
    }
    if (isAlike) { continue; }
    offered[count] = goal;
    count++;
    if (look(agentSpot(slot), goalSpot(goal), FAR_SIGHT) == REACHED) { break; }
  }
  return count;
}

fn shortlist(slot: i32, chosen: i32) -> i32 {
  var count = 0;
  let first = gatherEntries(slot);
  for (var place = 0; place < entryCount; place++) {
    let next = entries[place];
    let choice = next - first;
    var offers = 1;
    offered[0] = next;
    if (goals[next].kind == GoalKind_pack) { offers = offerPack(slot, goals[next].pack, select(-1, chosen, choice == agents[slot].choice)); }
    for (var offer = 0; offer < offers; offer++) {
      var entry = Listed(offered[offer], choice, OUT_OF_RANGE);
      let there = goalSpot(entry.goal);
      if (there.triangle < 0) { continue; }
      if (!hasFlag(slot, AgentFlag_offFloor) && !isBeyondReach(slot, entry.goal)) { entry.estimate = estimateRange(agentSpot(slot), there); }
      var i = count;
      for (; i > 0 && listed[i - 1].goal != chosen && (entry.goal == chosen || entry.estimate < listed[i - 1].estimate); i--) {
        listed[i] = listed[i - 1];
      }
      listed[i] = entry;
      count = min(count + 1, Orders_shortlist);
    }
  }
  return count;
}

fn chooseNearest(slot: i32, hasChosen: bool) {
  let quarry = agents[slot].quarry;
  agents[slot].clock = 0;
  let count = shortlist(slot, select(-1, quarry, hasChosen));
  let hasRival = count > 1 && listed[1].estimate < Orders_hopeless * Orders_clearlyNearer * listed[0].estimate;
  if (count == 0 || (hasChosen && !hasRival)) { return; }

  var traces = true;
  for (var i = 0; i < count; i++) { traces &= goals[listed[i].goal].pack <= 0; }
  var toBeat: f32 = OUT_OF_RANGE;
  var best = 0;
  for (var i = 0; i < count && (i == 0 || listed[i].estimate < Orders_hopeless * toBeat); i++) {
    let there = goalSpot(listed[i].goal);
    var range = listed[i].estimate;
    if (count == 1) { range = OUT_OF_RANGE; }
    if (traces & (range < OUT_OF_RANGE)) { range = traceRange(agentSpot(slot), there); }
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
  agents[slot].prey = select(0, goals[quarry].agentId, goals[quarry].pack > 0);
  agents[slot].state = State_idle;
  agents[slot].clock = 0;
}

fn chooseThreat(slot: i32, entry: i32, hasChosen: bool) {
  findInPack(goals[entry].pack, slot, -1);
  let isKept = hasChosen && found[0].range >= Orders_clearlyNearer * distance(goalPoint(agents[slot].quarry), feetOf(slot));
  if (foundCount > 0 && !isKept) { turnTo(slot, found[0].goal, 0); }
}
`;
