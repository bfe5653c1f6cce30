import { describe } from "./checks.js";
import { Island, ISLAND_WORDS, type MeshTables, Triangle, TRIANGLE_WORDS } from "./meshTables.js";
import { NavError } from "./navError.js";
import type { Spot } from "./spot.js";
import { pullInside, takeHeight } from "./walk.js";

/** Picks a spot of the floor, evenly by area, on one island or (with -1) on any. */
export function randomSpot(mesh: MeshTables, island: number, random: () => number, result: Spot): void {
  const { floats } = mesh.triangles;
  const islands = mesh.islands.ints;
  const shareUpTo = (triangle: number): number =>
    triangle < 0 ? 0 : floats[triangle * TRIANGLE_WORDS + Triangle.areaShare];
  let low = island < 0 ? 0 : islands[island * ISLAND_WORDS + Island.firstTriangle];
  let high = low - 1 + (island < 0 ? mesh.floorCount : islands[island * ISLAND_WORDS + Island.triangleCount]);
  const share = shareUpTo(low - 1) + draw(random) * (shareUpTo(high) - shareUpTo(low - 1));
  while (low < high) {
    const middle = (low + high) >> 1;
    if (shareUpTo(middle) > share) high = middle;
    else low = middle + 1;
  }

  const at = low * TRIANGLE_WORDS;
  const outward = Math.sqrt(draw(random));
  const ofC = outward * draw(random);
  const ofB = outward - ofC;
  result.triangle = low;
  result.x = floats[at] + ofB * (floats[at + 2] - floats[at]) + ofC * (floats[at + 4] - floats[at]);
  result.z = floats[at + 1] + ofB * (floats[at + 3] - floats[at + 1]) + ofC * (floats[at + 5] - floats[at + 1]);
  pullInside(mesh, result);
  takeHeight(mesh.triangles, result);
}

function draw(random: () => number): number {
  const value = random();
  if (!(value >= 0 && value <= 1))
    throw new NavError(`random must give numbers from 0 to 1, but it gave ${describe(value)}.`);
  return value;
}
