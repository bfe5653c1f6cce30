import type { FieldTables } from "../kernel/tables.js";
import { Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { exitOf, transfer, twinOf } from "../mesh/walk.js";
import type { Words } from "../mesh/words.js";
import { spokeOf } from "./vertices.js";

/** A line is searched for tolls through at most this many triangles. */
export const TOLL_SIGHT = 256;

const start = new Spot();
const waypoint = new Spot();

/** Whether a line between two spots of the floor crosses a jam before its last Delaunay triangle, where no way is left to choose. */
export function isTolled({ triangles, hasTolls }: FieldTables, from: Spot, to: Spot): boolean {
  return hasTolls === true && meetsToll(triangles, from, to, false);
}

export function leadsIntoJam(
  { triangles, hasTolls }: FieldTables,
  from: Spot,
  { x, z }: Pick<Spot, "x" | "z">,
): boolean {
  waypoint.x = x;
  waypoint.z = z;
  return hasTolls === true && meetsToll(triangles, from, waypoint, true);
}

/** It holds for every inner vertex that has a toll, and for some of their neighbours. */
export function isBesideToll({ triangles }: FieldTables, vertex: number): boolean {
  return hasToll(triangles, spokeOf(triangles, vertex) >> 2);
}

export function hasToll({ ints }: Words, triangle: number): boolean {
  return ints[triangle * TRIANGLE_WORDS + Triangle.isTolled] === 1;
}

function meetsToll(triangles: Words, from: Spot, to: Spot, countsLast: boolean): boolean {
  transfer(triangles, from, Triangle.delaunay, start);
  let { triangle } = start;
  let entry = -1;
  for (let step = 0; step < TOLL_SIGHT; step++) {
    const exit = exitOf(triangles, triangle, entry, from, to);
    entry = exit < 0 ? -1 : twinOf(triangles, exit);
    if (hasToll(triangles, triangle)) return countsLast || entry >= 0;
    if (entry < 0) break;
    triangle = entry >> 2;
  }
  return false;
}
