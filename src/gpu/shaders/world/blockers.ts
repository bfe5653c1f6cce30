import { Blocker, BlockerGrid, FIRST_SIDE, PLANE_WORDS } from "../../../crowd/world/blockers.js";
import { Met } from "../../../crowd/world/slideAmongBlockers.js";
import { constants } from "../wgsl.js";

/** Reads the tables of crowd/world/blockers.ts. The buffer begins with the word at which each layer has its own, or 0. */
export const BLOCKERS = /* wgsl */ `
${constants({ Blocker, BlockerGrid, FIRST_SIDE, PLANE_WORDS })}

fn hasBlockers() -> bool { return frame.hasBlockers == 1 && blockers[layer.number] > 0; }
fn blockersWord(word: i32) -> i32 { return blockers[blockers[layer.number] + word]; }
fn blockersReal(word: i32) -> f32 { return bitcast<f32>(blockersWord(word)); }
fn blockerGridSize() -> vec2i { return vec2i(blockersWord(BlockerGrid_columns), blockersWord(BlockerGrid_rows)); }
fn planeCountOf(blocker: i32) -> i32 { return blockersWord(blocker + Blocker_planeCount); }

fn blockerCellOf(at: vec2f) -> vec2i {
  let corner = vec2f(blockersReal(BlockerGrid_minX), blockersReal(BlockerGrid_minZ));
  return vec2i(floor((at - corner) * blockersReal(BlockerGrid_cellsPerUnit)));
}

fn planeOf(blocker: i32, plane: i32) -> vec4f {
  let at = blocker + Blocker_planes + plane * PLANE_WORDS;
  return vec4f(blockersReal(at), blockersReal(at + 1), blockersReal(at + 2), blockersReal(at + 3));
}

fn beyondPlane(plane: vec4f, spot: Spot) -> f32 { return dot(plane, vec4f(spot.at.x, spot.y, spot.at.y, -1)); }
`;

/** Mirrors crowd/world/slideAmongBlockers.ts. It needs `WALK`. */
export const SLIDE_AMONG_BLOCKERS = /* wgsl */ `${BLOCKERS}
${constants({ Met })}

struct Stop { share: f32, normal: vec2f }
struct Moved { spot: Spot, met: i32, normal: vec2f }

fn slideAmongBlockers(start: Spot, wanted: vec2f, mostSteps: i32) -> Moved {
  var spot = start;
  var end = wanted;
  var allMet = 0;
  for (var slides = 0; slides < MOST_SLIDES; slides++) {
    let moved = advanceAmongBlockers(spot, end, mostSteps);
    spot = moved.spot;
    allMet |= moved.met;
    let along = dot(end - spot.at, leftOf(moved.normal));
    if (moved.met == 0 || abs(along) <= 2 * frame.skin) { break; }
    end = spot.at + ((along - sign(along) * frame.skin) * leftOf(moved.normal) + frame.skin * moved.normal);
  }
  return Moved(spot, allMet, vec2f(0));
}

fn advanceAmongBlockers(start: Spot, wanted: vec2f, mostSteps: i32) -> Moved {
  var spot = start;
  var entry = -1;
  for (var i = 0; i < mostSteps; i++) {
    let shape = shapeOf(spot.triangle);
    let exit = exitOf(shape, spot.triangle, entry, start.at, wanted);
    let side = sideOf(shape, max(exit, 0));
    let at = select(meetEdge(side, start.at, wanted), wanted, exit < 0);
    let end = Spot(at, heightAt(shape, at), spot.triangle);
    let stop = meetBlockers(spot, end);
    if (stop.share <= 1) {
      let reached = Spot(spot.at + stop.share * (at - spot.at), spot.y + stop.share * (end.y - spot.y), spot.triangle);
      return Moved(reached, Met_blocker, stop.normal);
    }
    spot = end;
    if (exit < 0) { break; }
    entry = unforked(shape.twins[exit & 3]);
    if (entry < 0) { return Moved(spot, Met_wall, leftOf(normalize(side.end - side.start))); }
    spot.triangle = entry >> 2;
  }
  return Moved(spot, 0, vec2f(0));
}

fn meetBlockers(start: Spot, end: Spot) -> Stop {
  let size = blockerGridSize();
  let low = max(blockerCellOf(min(start.at, end.at)), vec2i(0));
  let high = min(blockerCellOf(max(start.at, end.at)), size - 1);
  var first = Stop(2, vec2f(0));
  for (var row = low.y; row <= high.y && low.x <= high.x; row++) {
    let rowStart = BlockerGrid_cells + row * size.x;
    for (var i = blockersWord(rowStart + low.x); i < blockersWord(rowStart + high.x + 1); i++) {
      let stop = meetBlocker(blockersWord(i), start, end);
      if (stop.share < first.share) { first = stop; }
    }
  }
  return first;
}

fn meetBlocker(blocker: i32, start: Spot, end: Spot) -> Stop {
  var enters = -1.0;
  var leaves = 1.0;
  var stop = Stop(2, vec2f(0));
  for (var i = 0; i < planeCountOf(blocker); i++) {
    let plane = planeOf(blocker, i);
    let before = beyondPlane(plane, start);
    let after = beyondPlane(plane, end);
    if (before <= -frame.skin) {
      if (after > 0) { leaves = min(leaves, before / (before - after)); }
      continue;
    }
    if (after >= min(before, 0)) { return Stop(2, vec2f(0)); }
    let crossing = max(before, 0) / (before - after);
    if (crossing <= enters) { continue; }
    enters = crossing;
    stop = Stop(max(before - frame.skin, 0) / (before - after), plane.xz);
  }
  if (enters > leaves) { stop.share = 2; }
  return stop;
}
`;
