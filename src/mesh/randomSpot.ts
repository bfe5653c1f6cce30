import { describe } from "./checks.js";
import { firstInLeaf, lastInLeaf } from "./boxTree.js";
import { Box, BOX_WORDS, type MeshTables, TRIANGLE_WORDS } from "./meshTables.js";
import { NavError } from "./navError.js";
import type { Spot } from "./spot.js";
import { pullInside, takeHeight } from "./walk.js";

/** Picks a spot of the floor under a box, evenly by area. */
export function randomSpot(mesh: MeshTables, root: number, random: () => number, result: Spot): void {
  const { ints, floats } = mesh.triangles;
  let left = draw(random) * floats[root * BOX_WORDS + Box.area];
  let content = ints[root * BOX_WORDS + Box.content];
  while (content >= 0) {
    const inFirst = floats[content * BOX_WORDS + Box.area];
    const child = left < inFirst ? content : content + 1;
    if (child > content) left -= inFirst;
    content = ints[child * BOX_WORDS + Box.content];
  }
  let triangle = firstInLeaf(content);
  while (triangle < lastInLeaf(content) && (left -= areaAt(floats, triangle * TRIANGLE_WORDS)) >= 0) triangle++;

  const at = triangle * TRIANGLE_WORDS;
  const outward = Math.sqrt(draw(random));
  const ofC = outward * draw(random);
  const ofB = outward - ofC;
  result.triangle = triangle;
  result.x = floats[at] + ofB * (floats[at + 2] - floats[at]) + ofC * (floats[at + 4] - floats[at]);
  result.z = floats[at + 1] + ofB * (floats[at + 3] - floats[at + 1]) + ofC * (floats[at + 5] - floats[at + 1]);
  pullInside(mesh, result);
  takeHeight(mesh.triangles, result);
}

function areaAt(floats: Float32Array, at: number): number {
  const [x, z] = [floats[at], floats[at + 1]];
  return ((floats[at + 2] - x) * (floats[at + 5] - z) - (floats[at + 3] - z) * (floats[at + 4] - x)) / 2;
}

function draw(random: () => number): number {
  const value = random();
  if (!(value >= 0 && value <= 1))
    throw new NavError(`random must give numbers from 0 to 1, but it gave ${describe(value)}.`);
  return value;
}
