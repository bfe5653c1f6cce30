import {
  type FieldTables,
  MOST_TAPS,
  Neighbour,
  NEIGHBOUR_WORDS,
  Patch,
  PATCH_WORDS,
  Taps,
  TAPS_WORDS,
} from "../../kernel/tables.js";
import { Island, ISLAND_WORDS } from "../../mesh/meshTables.js";
import { KlReader, OUTSIDE } from "../../steering/kl.js";
import { checkPatchIslands } from "./checkPatchIslands.js";
import { damaged, demand, isIn } from "./damage.js";

/** No sum of a few terms of this size is mistaken for a vertex outside the patch. */
const MOST_TERM = OUTSIDE / 1000;
const WEIGHT_TOLERANCE = 1e-3;

/** Checks that every read of KL lands in the kernel, and is finite. */
export function checkKernel(tables: FieldTables, islandOfVertex: Int32Array): void {
  const { taps, patches, innerCount, levelCount } = tables;
  if (levelCount < 1 || taps.ints.length !== innerCount * levelCount * TAPS_WORDS) {
    throw damaged(`its taps do not match ${innerCount} inner vertices at ${levelCount} levels`);
  }
  checkEntries(tables.logKernel);
  const longestEdge = longestEdgeOf(tables);
  let masksEnd = 0;
  for (let patch = 0; patch < patches.ints.length / PATCH_WORDS; patch++) {
    masksEnd = checkPatch(tables, patch, masksEnd, longestEdge);
  }
  checkLevels(tables, islandOfVertex);
}

function checkEntries(logKernel: Float32Array): void {
  for (let entry = 0; entry < logKernel.length; entry++) {
    if (!(Math.abs(logKernel[entry]) <= MOST_TERM)) throw damaged(`kernel entry ${entry} is out of range`);
  }
}

function longestEdgeOf({ neighbours: { floats } }: FieldTables): number {
  let longest = 0;
  for (let at = Neighbour.length; at < floats.length; at += NEIGHBOUR_WORDS)
    if (floats[at] > longest) longest = floats[at];
  return longest;
}

/** Returns where the masks end so far. Patches do not share them, so no file can have them counted over and over. */
function checkPatch(tables: FieldTables, patch: number, masksEnd: number, longestEdge: number): number {
  const { ints, floats } = tables.patches;
  const at = patch * PATCH_WORDS;
  const firstVertex = ints[at + Patch.firstVertex];
  const span = ints[at + Patch.vertexSpan];
  demand(
    firstVertex >= 0 && span > 0 && firstVertex + span <= tables.innerCount,
    "patch",
    patch,
    "has rows out of range",
  );
  const firstMask = ints[at + Patch.firstMask];
  let rowCount = span;
  if (firstMask !== -1) {
    const end = firstMask + 2 * Math.ceil(span / 32);
    demand(firstMask >= masksEnd && end <= tables.rowMasks.ints.length, "patch", patch, "has masks out of range");
    rowCount = countRows(tables.rowMasks.ints.subarray(firstMask, end), patch);
    masksEnd = end;
  }
  const firstEntry = ints[at + Patch.firstEntry];
  const columnCount = ints[at + Patch.columnCount];
  const fits = firstEntry >= 0 && columnCount > 0 && firstEntry + rowCount * columnCount <= tables.logKernel.length;
  demand(fits, "patch", patch, "has entries out of range");
  demand(isIn(floats[at + Patch.damping] * longestEdge, 0, MOST_TERM), "patch", patch, "has a damping out of range");
  demand(
    floats[at + Patch.width] > 0 && floats[at + Patch.width] < Infinity,
    "patch",
    patch,
    "has a width out of range",
  );
  return masksEnd;
}

function countRows(masks: Int32Array, patch: number): number {
  let count = 0;
  for (let word = 0; word < masks.length; word += 2) {
    demand(masks[word] === 0 || masks[word + 1] === count, "patch", patch, "miscounts its rows");
    for (let bits = masks[word]; bits !== 0; bits &= bits - 1) count++;
  }
  return count;
}

/** An island's vertices end in one patch that has a row for each, so a read never goes on to a level that is not there. */
function checkLevels(tables: FieldTables, islandOfVertex: Int32Array): void {
  const { taps, patches, innerCount, levelCount } = tables;
  const kl = new KlReader(tables);
  const lastPatches = new Int32Array(tables.islands.ints.length / ISLAND_WORDS).fill(-1);
  const islandOfPatch = new Int32Array(patches.ints.length / PATCH_WORDS).fill(-1);
  for (let vertex = 0; vertex < innerCount; vertex++) {
    const island = islandOfVertex[vertex];
    let last = -1;
    for (let level = 0; level < levelCount; level++) {
      const patch = taps.ints[(vertex * levelCount + level) * TAPS_WORDS + Taps.patch];
      if (patch === -1 && level > 0) break;
      demand(isIn(patch, 0, patches.ints.length / PATCH_WORDS), "vertex", vertex, "has a patch out of range");
      kl.select(vertex, level);
      demand(kl.rowOf(vertex) >= 0, "vertex", vertex, "has no row in its own patch");
      checkTaps(tables, vertex, kl.tapsAt, patches.ints[kl.patchAt + Patch.columnCount]);
      demand(islandOfPatch[patch] < 0 || islandOfPatch[patch] === island, "patch", patch, "serves two islands");
      islandOfPatch[patch] = island;
      last = patch;
    }
    if (lastPatches[island] < 0) lastPatches[island] = last;
    demand(lastPatches[island] === last, "vertex", vertex, "has a last patch that does not cover its island");
    const wall = taps.ints[vertex * levelCount * TAPS_WORDS + Taps.wall];
    if (tables.islands.ints[island * ISLAND_WORDS + Island.terrain] !== 0) {
      demand(wall === vertex, "vertex", vertex, "does not tap itself");
    } else {
      demand(wall >= innerCount && islandOfVertex[wall] === island, "vertex", vertex, "taps no wall of its island");
    }
  }
  checkPatchIslands(tables, islandOfVertex, islandOfPatch, lastPatches);
}

function checkTaps({ taps: { ints, floats } }: FieldTables, vertex: number, at: number, columnCount: number): void {
  const count = ints[at + Taps.count];
  demand(isIn(count, 1, MOST_TAPS + 1), "vertex", vertex, "has too few or too many taps");
  let sum = 0;
  for (let tap = at; tap < at + count; tap++) {
    demand(isIn(ints[tap + Taps.columns], 0, columnCount), "vertex", vertex, "has a tap outside its patch");
    demand(floats[tap + Taps.weights] >= 0, "vertex", vertex, "has a tap whose weight is out of range");
    sum += floats[tap + Taps.weights];
  }
  demand(Math.abs(sum - 1) < WEIGHT_TOLERANCE, "vertex", vertex, "has weights that do not sum to 1");
}
