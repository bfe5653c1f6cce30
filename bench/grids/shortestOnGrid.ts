import FlatQueue from "flatqueue";
import type { Point } from "harmonav/core";
import type { Grid } from "./grid.js";

/** A place, in cells. At a wall's corner, `slant` is the sign of dx · dz along the diagonal that leads into the wall. */
interface Stop {
  x: number;
  z: number;
  slant: number;
}

/** Corners are moved this far onto the floor, so that no line runs along a wall. */
const HAIR = 1e-7;

/**
 * Exact shortest lengths, by A* over the corners that see each other. Nothing passes between two walls that touch at a
 * corner. It shares no code with the library, and copes with tens of thousands of corners.
 */
export function shortestOnGrid(grid: Grid): (from: Point, to: Point) => number {
  const corners = findCorners(grid);
  const stopAt = ({ x, z }: Point): Stop => ({ x: x / grid.cellSize, z: z / grid.cellSize, slant: 0 });
  return (from, to) => grid.cellSize * search(grid, [stopAt(from), stopAt(to), ...corners]);
}

/** The length from the first stop to the second, or Infinity. */
function search(grid: Grid, stops: Stop[]): number {
  const lengths = new Float64Array(stops.length).fill(Infinity);
  const isDone = new Uint8Array(stops.length);
  const queue = new FlatQueue<number>();
  lengths[0] = 0;
  for (let at: number | undefined = 0; at !== undefined && at !== 1; at = queue.pop()) {
    if (isDone[at]) continue;
    isDone[at] = 1;
    for (let next = 1; next < stops.length; next++) {
      if (isDone[next] || !isTangent(stops[at], stops[next])) continue;
      const length = lengths[at] + distance(stops[at], stops[next]);
      if (length >= lengths[next] || !isInSight(grid, stops[at], stops[next])) continue;
      lengths[next] = length;
      queue.push(next, length + distance(stops[next], stops[1]));
    }
  }
  return lengths[1];
}

/** The points at which one cell of the four is wall. A shortest way bends nowhere else. */
function findCorners({ side, open }: Grid): Stop[] {
  const corners: Stop[] = [];
  for (let z = 1; z < side; z++) {
    for (let x = 1; x < side; x++) {
      const walls = [0, 1, 2, 3].filter((i) => !open[(z - (i >> 1)) * side + x - (i & 1)]);
      if (walls.length !== 1) continue;
      const [awayX, awayZ] = [walls[0] & 1 ? 1 : -1, walls[0] >> 1 ? 1 : -1];
      corners.push({ x: x + HAIR * awayX, z: z + HAIR * awayZ, slant: awayX * awayZ });
    }
  }
  return corners;
}

/** A taut line touches a corner, and does not point into it. */
function isTangent(a: Stop, b: Stop): boolean {
  const [dx, dz] = [b.x - a.x, b.z - a.z];
  const slant = Math.min(Math.abs(dx), Math.abs(dz)) < 3 * HAIR ? 0 : dx * dz;
  return slant * a.slant <= 0 && slant * b.slant <= 0;
}

function distance(a: Stop, b: Stop): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.z - a.z) ** 2);
}

/** Walks the line from cell to cell, across sides only. */
function isInSight({ side, open }: Grid, a: Stop, b: Stop): boolean {
  const [stepX, stepZ] = [Math.sign(b.x - a.x), Math.sign(b.z - a.z)];
  const [endX, endZ] = [Math.floor(b.x), Math.floor(b.z)];
  let [x, z] = [Math.floor(a.x), Math.floor(a.z)];
  while (x !== endX || z !== endZ) {
    const shareX = x === endX ? Infinity : (x + (stepX + 1) / 2 - a.x) / (b.x - a.x);
    const shareZ = z === endZ ? Infinity : (z + (stepZ + 1) / 2 - a.z) / (b.z - a.z);
    if (shareX < shareZ) x += stepX;
    else z += stepZ;
    if (!open[z * side + x]) return false;
  }
  return true;
}
