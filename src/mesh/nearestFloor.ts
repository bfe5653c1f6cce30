import { firstInLeaf, itemsUnder, lastInLeaf } from "./boxTree.js";
import type { Point } from "./geometry.js";
import { Box, BOX_STACK, BOX_WORDS, type MeshTables, Triangle, TRIANGLE_WORDS } from "./meshTables.js";
import { Spot } from "./spot.js";
import { pullInside, takeHeight } from "./walk.js";
import type { Words } from "./words.js";

/** Characters stand on floors and jump above them, so a floor below counts as nearer than it is, and one above as further. */
export const DROP_WEIGHT = 0.25;
export const CLIMB_WEIGHT = 1.25;

/** A way of telling how near a triangle is to a point. */
export interface Nearness {
  readonly dropWeight: number;
  readonly climbWeight: number;
  /** Sets `result` to the place in its triangle that is nearest to `query`. */
  project(triangles: Words, query: Spot, result: Spot): void;
}

/** The floor on which someone at the point would stand: straight below or above, where there is one. */
export const UNDERFOOT: Nearness = { dropWeight: DROP_WEIGHT, climbWeight: CLIMB_WEIGHT, project: projectInPlan };
export const EUCLIDEAN: Nearness = { dropWeight: 1, climbWeight: 1, project: projectInSpace };

const stack = new Int32Array(BOX_STACK);
const candidate = new Spot();
const local = new Spot();

/** Finds the floor nearest to `query` among the triangles under a box. */
export function nearestFloor(mesh: MeshTables, root: number, nearness: Nearness, query: Spot, result: Spot): void {
  const { ints, floats } = mesh.triangles;
  const { dropWeight, climbWeight } = nearness;
  let best = Infinity;
  let depth = 0;
  stack[depth++] = root;
  while (depth > 0) {
    const at = stack[--depth] * BOX_WORDS;
    const gapX = Math.max(floats[at + Box.min] - query.x, query.x - floats[at + Box.max], 0);
    const gapZ = Math.max(floats[at + Box.min + 2] - query.z, query.z - floats[at + Box.max + 2], 0);
    const climb = climbWeight * (floats[at + Box.min + 1] - query.y);
    const gapY = Math.max(climb, dropWeight * (query.y - floats[at + Box.max + 1]), 0);
    if (gapX * gapX + gapY * gapY + gapZ * gapZ >= best) continue;
    const content = ints[at + Box.content];
    if (content >= 0) {
      const nearer = isSecondNearer(floats, content, query) ? 1 : 0;
      stack[depth++] = content + 1 - nearer;
      stack[depth++] = content + nearer;
      continue;
    }
    for (let triangle = firstInLeaf(content); triangle <= lastInLeaf(content); triangle++) {
      candidate.triangle = triangle;
      nearness.project(mesh.triangles, query, candidate);
      const dx = candidate.x - query.x;
      const dy = Math.max(climbWeight * (candidate.y - query.y), dropWeight * (query.y - candidate.y));
      const dz = candidate.z - query.z;
      const cost = dx * dx + dy * dy + dz * dz;
      if (cost >= best) continue;
      best = cost;
      result.copy(candidate);
    }
  }
}

/** The square of how far a place on the floor is from a point, for someone who would stand there. */
export function footingGap(query: Point, found: Point): number {
  const rise = Math.max(CLIMB_WEIGHT * (found.y - query.y), DROP_WEIGHT * (query.y - found.y));
  return (found.x - query.x) ** 2 + rise * rise + (found.z - query.z) ** 2;
}

/** The floor's triangles under a box. */
export function floorTriangles(mesh: MeshTables, root = mesh.root): number[] {
  return itemsUnder(mesh.triangles.ints, root);
}

/** The floor underfoot at a world point, kept a skin inside its triangle. */
export function standOnFloor(mesh: MeshTables, point: Point, result: Spot): void {
  toLocal(mesh, point, local);
  findFooting(mesh, mesh.root, local, result);
}

export function findFooting(mesh: MeshTables, root: number, query: Spot, result: Spot): void {
  nearestFloor(mesh, root, UNDERFOOT, query, result);
  pullInside(mesh, result);
  takeHeight(mesh.triangles, result);
}

export function toLocal({ origin }: MeshTables, point: Point, result: Spot): void {
  result.x = point.x - origin.x;
  result.y = point.y - origin.y;
  result.z = point.z - origin.z;
}

export function toWorld({ origin }: MeshTables, spot: Spot): Point {
  return { x: spot.x + origin.x, y: spot.y + origin.y, z: spot.z + origin.z };
}

function isSecondNearer(floats: Float32Array, child: number, query: Spot): boolean {
  const first = child * BOX_WORDS;
  const second = first + BOX_WORDS;
  const firstX = Math.max(floats[first + Box.min] - query.x, query.x - floats[first + Box.max]);
  const firstZ = Math.max(floats[first + Box.min + 2] - query.z, query.z - floats[first + Box.max + 2]);
  const secondX = Math.max(floats[second + Box.min] - query.x, query.x - floats[second + Box.max]);
  const secondZ = Math.max(floats[second + Box.min + 2] - query.z, query.z - floats[second + Box.max + 2]);
  return Math.max(secondX, secondZ) < Math.max(firstX, firstZ);
}

function projectInPlan(triangles: Words, query: Spot, result: Spot): void {
  result.x = query.x;
  result.z = query.z;
  if (!holds(triangles, result)) projectOnSides(triangles, query, 0, result);
  takeHeight(triangles, result);
}

function projectInSpace(triangles: Words, query: Spot, result: Spot): void {
  const { floats } = triangles;
  const at = result.triangle * TRIANGLE_WORDS;
  const heights = at + Triangle.heights;
  const [ux, uy, uz] = [
    floats[at + 2] - floats[at],
    floats[heights + 1] - floats[heights],
    floats[at + 3] - floats[at + 1],
  ];
  const [vx, vy, vz] = [
    floats[at + 4] - floats[at],
    floats[heights + 2] - floats[heights],
    floats[at + 5] - floats[at + 1],
  ];
  const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const above = nx * (query.x - floats[at]) + ny * (query.y - floats[heights]) + nz * (query.z - floats[at + 1]);
  const share = above / (nx * nx + ny * ny + nz * nz);
  result.x = query.x - share * nx;
  result.z = query.z - share * nz;
  if (!holds(triangles, result)) projectOnSides(triangles, query, 1, result);
  takeHeight(triangles, result);
}

function holds({ floats }: Words, spot: Spot): boolean {
  const at = spot.triangle * TRIANGLE_WORDS;
  const ax = floats[at] - spot.x;
  const az = floats[at + 1] - spot.z;
  const bx = floats[at + 2] - spot.x;
  const bz = floats[at + 3] - spot.z;
  const cx = floats[at + 4] - spot.x;
  const cz = floats[at + 5] - spot.z;
  return ax * bz >= az * bx && bx * cz >= bz * cx && cx * az >= cz * ax;
}

/** @param heightCounts 1 to measure in space, 0 in the ground plane. */
function projectOnSides({ floats }: Words, query: Spot, heightCounts: number, result: Spot): void {
  const at = result.triangle * TRIANGLE_WORDS;
  let best = Infinity;
  for (let from = 2, to = 0; to < 3; from = to++) {
    const x = floats[at + 2 * from];
    const y = floats[at + Triangle.heights + from];
    const z = floats[at + 2 * from + 1];
    const ex = floats[at + 2 * to] - x;
    const ey = heightCounts * (floats[at + Triangle.heights + to] - y);
    const ez = floats[at + 2 * to + 1] - z;
    const qx = query.x - x;
    const qy = heightCounts * (query.y - y);
    const qz = query.z - z;
    const share = Math.min(Math.max((qx * ex + qy * ey + qz * ez) / (ex * ex + ey * ey + ez * ez), 0), 1);
    const gapX = qx - share * ex;
    const gapY = qy - share * ey;
    const gapZ = qz - share * ez;
    const gap = gapX * gapX + gapY * gapY + gapZ * gapZ;
    if (gap >= best) continue;
    best = gap;
    result.x = x + share * ex;
    result.z = z + share * ez;
  }
}
