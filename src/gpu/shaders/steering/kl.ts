import { OUTSIDE, Sum, WALL_RISE } from "../../../steering/kl.js";
import { COLUMNS } from "./columns.js";
import { VERTICES } from "./vertices.js";
import { constants } from "../wgsl.js";

/** Fewer than on the CPU, because a thread's memory is dear and lasts for one aim. It is a power of 2. */
const REMEMBERED_VALUES = 16;

/** Mirrors steering/kl.ts. A shader inlines every call, so `readInner`, which is large, has few callers. */
export const KL = /* wgsl */ `${VERTICES}${COLUMNS}
${constants({ OUTSIDE, REMEMBERED_VALUES, Sum, WALL_RISE })}

/** At a wall vertex, the spoke is the one that gives its value. */
struct Reading { value: f32, spoke: i32 }
var<private> klSum: i32;
var<private> lastTile: Tile;
/** No vertex has the number 0. */
var<private> knownVertices: array<i32, REMEMBERED_VALUES>;
var<private> knownValues: array<f32, REMEMBERED_VALUES>;

fn selectKl(home: i32, sum: i32) {
  if (home == columns.home && sum == klSum) { return; }
  if (home != columns.home) { selectColumns(home); }
  klSum = sum;
  knownVertices = array<i32, REMEMBERED_VALUES>();
}

fn readInner(vertex: i32) -> f32 {
  let place = vertex & (REMEMBERED_VALUES - 1);
  if (knownVertices[place] != vertex) {
    knownVertices[place] = vertex;
    knownValues[place] = min(sumTaps(vertex), OUTSIDE);
  }
  return knownValues[place];
}

fn sumTaps(vertex: i32) -> f32 {
  if (u32(vertex - lastTile.firstVertex) >= u32(lastTile.vertexCount)) { lastTile = tileOf(vertex); }
  let isApart = klSum == Sum_apart;
  let isFar = klSum == Sum_far && !tapsItself();
  var value = 0.0;
  for (var tap = 0; tap < select(1, columns.tapCount, isApart); tap++) {
    value -= select(1, columns.weights[tap], isApart) * readColumn(vertex, lastTile, select(tap, FAR_LANE, isFar));
  }
  return value;
}

/** Reads at the start of a half-edge: the inner vertex that is there, or else each one round the wall vertex. */
fn readKl(edge: i32) -> Reading {
  var vertex = vertexAt(edge);
  let isWall = vertex < 0;
  var best = Reading(HUGE, edge);
  var spoke = edge;
  for (var i = 0; i < frame.triangleEnd; i++) {
    if (isWall) { vertex = vertexAhead(spoke); }
    if (vertex >= 0) {
      var value = readInner(vertex);
      if (isWall) { value += WALL_RISE + layer.damping * costAlong(spoke); }
      if (value < best.value) { best = Reading(value, spoke); }
    }
    if (isWall) { spoke = nextSpoke(spoke); }
    if (spoke == edge) { break; }
  }
  return Reading(min(best.value, OUTSIDE), best.spoke);
}
`;
