import { TREE_DEPTH, TREE_HEAD_WORDS, TreeHead } from "../../../crowd/state/packs.js";
import { Orders } from "../../../crowd/step/orderRules.js";
import { NODE_STACK, Tree } from "../../../crowd/step/packTree.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/packTree.ts. It needs `RECORDS`. */
export const PACK_TREE = /* wgsl */ `
${constants({ Orders, Tree, TREE_DEPTH, TREE_HEAD_WORDS, TreeHead })}
const ISLAND_MASK = (1 << Tree_islandBits) - 1;
const LAST_LEAF = (1 << TREE_DEPTH) - 1;

struct Found { goal: i32, range: f32 }
var<private> found: array<Found, Orders_fewTargets + 1>;
var<private> foundCount: i32;

fn treeWord(at: i32) -> i32 { return atomicLoad(&packTree[at]); }
fn treeScale() -> f32 { return bitcast<f32>(treeWord(TreeHead_scale)); }
fn chainsStart() -> i32 { return TREE_HEAD_WORDS + treeWord(TreeHead_size) / 4 * 5; }

fn placeInTree(at: vec2f) -> vec2f {
  return clamp((at - bitcast<vec2f>(vec2i(treeWord(TreeHead_x), treeWord(TreeHead_z)))) * treeScale(), vec2f(0), vec2f(LAST_LEAF));
}

fn hashOf(pack: i32, node: i32) -> i32 {
  let mixed = (node ^ (pack * 0x2c1b3c6d)) * 0x297a2d39;
  return ((mixed ^ (mixed >> 15)) * 0x2c1b3c6d) >> 7;
}

fn wordOfNode(pack: i32, node: i32) -> i32 {
  let size = treeWord(TreeHead_size);
  let hash = hashOf(pack, node);
  return TREE_HEAD_WORDS + select(hash & (size - 1), size + (hash & (size / 4 - 1)), (node >> 24) == TREE_DEPTH);
}

/** The tree grows with the goals, so each thread has a bounded share. */
fn clearTree(goal: i32) {
  for (var at = TREE_HEAD_WORDS + goal; at < chainsStart(); at += frame.goalEnd) { atomicStore(&packTree[at], 0); }
}

fn enterTree(goal: i32) {
  let pack = goals[goal].pack;
  if (pack == 0 || goals[goal].triangle < 0) { return; }
  var cell = vec2i(placeInTree(goalSpot(goal).at));
  atomicStore(&packTree[chainsStart() + goal], atomicExchange(&packTree[wordOfNode(pack, (TREE_DEPTH << 24) | (cell.y << 12) | cell.x)], goal + 1));
  let island = islandOf(goals[goal].triangle);
  let islands = select((island | (~island << Tree_islandBits)) << 4, -16, island > ISLAND_MASK);
  for (var level = TREE_DEPTH - 1; level >= 0; level--) {
    let bits = islands | (1 << u32((cell.x & 1) | ((cell.y & 1) << 1)));
    cell /= 2;
    let at = wordOfNode(pack, (level << 24) | (cell.y << 12) | cell.x);
    // Nearly every thread would write the same bits near the root, and wait for the others there.
    if ((treeWord(at) & bits) != bits) { atomicOr(&packTree[at], bits); }
  }
}

fn findInPack(pack: i32, slot: i32, island: i32) {
  let place = placeInTree(positionOf(slot));
  var stack: array<i32, ${NODE_STACK}>;
  let wanted = select(Orders_fewMembers, Orders_fewTargets, pack < 0);
  var opened = 0;
  foundCount = 0;
  for (var top = 1; top > 0 && opened < Tree_mostNodes * wanted;) {
    top--;
    let node = stack[top];
    let level = node >> 24;
    let reach = f32(1 << u32(TREE_DEPTH - level)) / 2;
    let off = place - vec2f(2 * (vec2i(node, node >> 12) & vec2i(LAST_LEAF)) + 1) * reach;
    if (foundCount == wanted && length(max(abs(off) - reach, vec2f(0))) >= Tree_slack * treeScale() * found[wanted - 1].range) { continue; }
    opened++;
    var word = treeWord(wordOfNode(pack, node));
    if (level == TREE_DEPTH) {
      for (var i = 0; word > 0 && i < Tree_mostInLeaf; i++) {
        offerGoal(pack, slot, island, word - 1);
        foundCount = min(foundCount, wanted);
        word = treeWord(chainsStart() + word - 1);
      }
      continue;
    }
    let sole = (word >> 4) & ISLAND_MASK;
    if (island >= 0 && (sole & (word >> (4 + Tree_islandBits))) == 0 && !leadsTo(island, sole)) { continue; }
    for (var i = 3; i >= 0; i--) {
      let child = (i32(off.x >= 0) | (i32(off.y >= 0) << 1)) ^ i;
      if (((word >> u32(child)) & 1) == 0) { continue; }
      stack[top] = ((level + 1) << 24) | ((node & 0xffffff) << 1) | ((child >> 1) << 12) | (child & 1);
      top++;
    }
  }
}

fn goalPoint(goal: i32) -> vec3f { return vec3f(goals[goal].x, goals[goal].y, goals[goal].z); }

fn offerGoal(pack: i32, slot: i32, island: i32, goal: i32) {
  if (goals[goal].pack != pack || goals[goal].triangle < 0 || goals[goal].agent == slot) { return; }
  if (island >= 0 && !leadsTo(island, islandOf(goals[goal].triangle))) { return; }
  for (var i = 0; i < foundCount; i++) { if (found[i].goal == goal) { return; } }
  let range = distance(goalPoint(goal), feetOf(slot));
  var i = foundCount;
  for (; i > 0 && range < found[i - 1].range; i--) { found[i] = found[i - 1]; }
  found[i] = Found(goal, range);
  foundCount++;
}
`;
