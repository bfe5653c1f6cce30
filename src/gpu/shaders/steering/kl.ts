import { OUTSIDE, WALL_RISE } from "../../../steering/kl.js";
import {
  MOST_TAPS,
  Neighbour,
  NEIGHBOUR_WORDS,
  Patch,
  PATCH_WORDS,
  Taps,
  TAPS_WORDS,
  Vertex,
  VERTEX_WORDS,
} from "../../../kernel/tables.js";
import { constants, int, real, reals, texels } from "../wgsl.js";

/** Mirrors steering/kl.ts. */
export const KL = /* wgsl */ `
${constants({ OUTSIDE, WALL_RISE, MOST_TAPS, NEIGHBOUR_WORDS, PATCH_WORDS, Taps, TAPS_WORDS, VERTEX_WORDS })}

struct Vertex { at: vec2f, first: i32, end: i32 }
struct Neighbour { vertex: i32, length: f32, edge: i32 }
struct Reading { value: f32, record: i32 }
struct KlReader {
  level: i32, wall: i32, tapCount: i32, columns: array<i32, MOST_TAPS>, weights: array<f32, MOST_TAPS>,
  firstVertex: i32, vertexSpan: i32, firstMask: i32, columnCount: i32, firstEntry: i32, damping: f32, width: f32,
}
var<private> kl: KlReader;

fn vertexOf(vertex: i32) -> Vertex {
  ${texels("vertices", "vertex * VERTEX_WORDS", 1)}
  let first = ${int(Vertex.firstNeighbour)};
  return Vertex(${reals(Vertex.x, 2)}, first, first + ${int(Vertex.neighbourCount)});
}

fn neighbourOf(record: i32) -> Neighbour {
  ${texels("neighbours", "record * NEIGHBOUR_WORDS", 1)}
  return Neighbour(${int(Neighbour.vertex)}, ${real(Neighbour.length)}, ${int(Neighbour.edge)});
}

fn selectPatch(index: i32) {
  ${texels("patches", "index * PATCH_WORDS", 2)}
  kl.firstVertex = ${int(Patch.firstVertex)};
  kl.vertexSpan = ${int(Patch.vertexSpan)};
  kl.firstMask = ${int(Patch.firstMask)};
  kl.columnCount = ${int(Patch.columnCount)};
  kl.firstEntry = ${int(Patch.firstEntry)};
  kl.damping = ${real(Patch.damping)};
  kl.width = ${real(Patch.width)};
}

fn selectLevel(home: i32, level: i32) {
  let at = (home * frame.levelCount + level) * TAPS_WORDS;
  ${texels("taps", "at", 1)}
  kl.level = level;
  kl.wall = ${int(Taps.wall)};
  kl.tapCount = ${int(Taps.count)};
  for (var tap = 0; tap < kl.tapCount; tap += 4) {
    let columns = tapsTexel((at + Taps_columns + tap) / 4);
    let weights = bitcast<vec4f>(tapsTexel((at + Taps_weights + tap) / 4));
    for (var i = 0; i < 4; i++) {
      kl.columns[tap + i] = columns[i];
      kl.weights[tap + i] = weights[i];
    }
  }
  selectPatch(${int(Taps.patch)});
}

fn selectFinest(home: i32, vertex: i32) {
  for (var level = 0; level < frame.levelCount; level++) {
    selectLevel(home, level);
    if (rowOf(vertex) >= 0) { return; }
  }
}

fn rowOf(vertex: i32) -> i32 {
  var row = vertex - kl.firstVertex;
  if (row < 0 || row >= kl.vertexSpan) { return -1; }
  if (kl.firstMask >= 0) {
    let word = kl.firstMask + 2 * (row >> 5);
    let pairs = rowMasksTexel(word >> 2);
    let mask = u32(pairs[word & 3]);
    let bit = 1u << u32(row & 31);
    if ((mask & bit) == 0) { return -1; }
    row = pairs[(word & 3) + 1] + i32(countOneBits(mask & (bit - 1)));
  }
  return kl.firstEntry + row * kl.columnCount;
}

fn readInner(vertex: i32) -> f32 {
  let row = rowOf(vertex);
  if (row < 0) { return OUTSIDE; }
  var sum = 0.0;
  for (var tap = 0; tap < kl.tapCount; tap++) { sum -= kl.weights[tap] * logKernelAt(row + kl.columns[tap]); }
  return sum;
}

fn readWall(vertex: i32) -> Reading {
  let wall = vertexOf(vertex);
  var best = Reading(OUTSIDE, wall.first);
  for (var record = wall.first; record < wall.end; record++) {
    let neighbour = neighbourOf(record);
    let value = readInner(neighbour.vertex) + WALL_RISE + kl.damping * neighbour.length;
    if (value < best.value) { best = Reading(value, record); }
  }
  return best;
}

fn readKl(vertex: i32) -> f32 {
  if (vertex < frame.innerCount) { return readInner(vertex); }
  return readWall(vertex).value;
}

fn homeOf(spot: Spot) -> i32 {
  var shape = shapeOf(spot.triangle);
  var home = 0;
  var least = HUGE;
  for (var corner = 0; corner < 3; corner++) {
    let gap = shape.corners[corner] - spot.at;
    if (shape.extras[corner] >= frame.innerCount || dot(gap, gap) >= least) { continue; }
    least = dot(gap, gap);
    home = shape.extras[corner];
  }
  return home;
}

fn recordOf(vertex: i32, neighbour: i32) -> i32 {
  let hub = vertexOf(vertex);
  for (var record = hub.first; record < hub.end; record++) {
    if (neighbourOf(record).vertex == neighbour) { return record; }
  }
  return -1;
}
`;
