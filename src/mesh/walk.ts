import { type MeshTables, Triangle, TRIANGLE_WORDS } from "./meshTables.js";
import { Spot } from "./spot.js";
import type { Words } from "./words.js";

/** What `walk` returns when no wall stops it. */
export const REACHED = -1;
export const TOO_FAR = -2;
/** No straight line crosses this many triangles of a field. */
export const ANY_DISTANCE = 1 << 24;
/** A move slides along at most this many walls. */
export const MOST_SLIDES = 4;
/** In skins: the furthest that a spot is pulled inside. That clears a corner of 7°, and the middle of a sliver is far. */
export const MOST_PULL = 16;

/** The half-edge by which the line from `from` to `to` leaves a triangle, or -1 if `to` is inside it. */
export function exitOf(triangles: Words, triangle: number, entry: number, from: Spot, to: Spot): number {
  const { floats } = triangles;
  const at = triangle * TRIANGLE_WORDS;
  const ax = floats[at] - to.x;
  const az = floats[at + 1] - to.z;
  const bx = floats[at + 2] - to.x;
  const bz = floats[at + 3] - to.z;
  const cx = floats[at + 4] - to.x;
  const cz = floats[at + 5] - to.z;
  const first = 4 * triangle;
  const pastAb = ax * bz < az * bx && entry !== first;
  const pastBc = bx * cz < bz * cx && entry !== first + 1;
  const pastCa = cx * az < cz * ax && entry !== first + 2;
  const dx = to.x - from.x;
  const dz = to.z - from.z;
  // Past two sides, the line leaves by the one that it meets on its own side of their shared corner.
  if (pastAb) {
    if (pastBc) return dx * bz > dz * bx ? first : first + 1;
    if (pastCa) return dx * az > dz * ax ? first + 2 : first;
    return first;
  }
  if (pastBc) return pastCa && dx * cz <= dz * cx ? first + 2 : first + 1;
  return pastCa ? first + 2 : -1;
}

export function twinOf(triangles: Words, edge: number): number {
  const twin = triangles.ints[(edge >> 2) * TRIANGLE_WORDS + Triangle.twins + (edge & 3)];
  return twin < -1 ? triangles.ints[~twin + triangles.layer] : twin;
}

/** Where the x and z of a half-edge's start are, in the triangle table. */
export function startOf(edge: number): number {
  return (edge >> 2) * TRIANGLE_WORDS + 2 * (edge & 3);
}

export function endOf(edge: number): number {
  return (edge & 3) === 2 ? startOf(edge) - 4 : startOf(edge) + 2;
}

/**
 * Follows the straight line from `from` to `to`, and sets `to.triangle` to the last triangle on it.
 * Returns `REACHED`, `TOO_FAR`, or the wall half-edge in the way.
 */
export function walk(triangles: Words, from: Spot, to: Spot, mostSteps: number): number {
  let triangle = from.triangle;
  let entry = -1;
  for (let step = 0; step < mostSteps; step++) {
    const exit = exitOf(triangles, triangle, entry, from, to);
    to.triangle = triangle;
    if (exit < 0) return REACHED;
    entry = twinOf(triangles, exit);
    if (entry < 0) return exit;
    triangle = entry >> 2;
  }
  return TOO_FAR;
}

const probe = new Spot();

/** Like `walk`, but a line that ends on another floor than `to` counts as blocked, and `to` stays as it is. */
export function look(triangles: Words, from: Spot, to: Spot, mostSteps: number): number {
  if (from.triangle === to.triangle) return REACHED;
  probe.x = to.x;
  probe.z = to.z;
  const result = walk(triangles, from, probe, mostSteps);
  return result !== REACHED || isSameSpot(triangles, probe.triangle, to) ? result : 0;
}

/** Whether a walk to a spot's x and z, that ended in `triangle`, is on the spot's own floor. */
export function isSameSpot(triangles: Words, triangle: number, spot: Spot): boolean {
  if (triangle === spot.triangle) return true;
  // A spot on an edge is in both of its triangles.
  for (let edge = 4 * spot.triangle; edge < 4 * spot.triangle + 3; edge++) {
    if (twinOf(triangles, edge) >> 2 === triangle) return true;
  }
  return false;
}

/** Sets `hit` to where the line from `from` to `to` meets a half-edge. `hit` may be either of them. */
export function meetEdge(triangles: Words, edge: number, from: Spot, to: Spot, hit: Spot): void {
  const { floats } = triangles;
  const ax = floats[startOf(edge)];
  const az = floats[startOf(edge) + 1];
  const ex = floats[endOf(edge)] - ax;
  const ez = floats[endOf(edge) + 1] - az;
  const before = Math.max(ex * (from.z - az) - ez * (from.x - ax), 0);
  const beyond = Math.max(ez * (to.x - ax) - ex * (to.z - az), 0);
  const share = before > 0 ? before / (before + beyond) : 0;
  hit.x = from.x + share * (to.x - from.x);
  hit.z = from.z + share * (to.z - from.z);
  hit.triangle = edge >> 2;
}

/** Moves a spot towards its floor triangle's incentre until it is a skin inside the sides, or less in a sliver. */
export function pullInside(mesh: MeshTables, spot: Spot): void {
  const { floats } = mesh.triangles;
  const at = spot.triangle * TRIANGLE_WORDS;
  const ax = floats[at] - spot.x;
  const az = floats[at + 1] - spot.z;
  const bx = floats[at + 2] - spot.x;
  const bz = floats[at + 3] - spot.z;
  const cx = floats[at + 4] - spot.x;
  const cz = floats[at + 5] - spot.z;
  const ab = Math.sqrt((bx - ax) * (bx - ax) + (bz - az) * (bz - az));
  const bc = Math.sqrt((cx - bx) * (cx - bx) + (cz - bz) * (cz - bz));
  const ca = Math.sqrt((ax - cx) * (ax - cx) + (az - cz) * (az - cz));
  const fromAb = (ax * bz - az * bx) / ab;
  const fromBc = (bx * cz - bz * cx) / bc;
  const fromCa = (cx * az - cz * ax) / ca;
  const nearest = Math.min(fromAb, fromBc, fromCa);
  const perimeter = ab + bc + ca;
  const inradius = (fromAb * ab + fromBc * bc + fromCa * ca) / perimeter;
  const margin = Math.min(mesh.skin, inradius / 2);
  if (nearest >= margin) return;
  // On the way to the incentre, the distance to each side changes evenly to the inradius.
  const toX = (bc * ax + ca * bx + ab * cx) / perimeter;
  const toZ = (bc * az + ca * bz + ab * cz) / perimeter;
  const most = (MOST_PULL * mesh.skin) / Math.sqrt(toX * toX + toZ * toZ);
  const share = Math.min((margin - nearest) / (inradius - nearest), most, 1);
  spot.x += share * toX;
  spot.z += share * toZ;
}

/** Sets a spot's height from its floor triangle. */
export function takeHeight(triangles: Words, spot: Spot): void {
  const { floats } = triangles;
  const at = spot.triangle * TRIANGLE_WORDS;
  const ax = floats[at] - spot.x;
  const az = floats[at + 1] - spot.z;
  const bx = floats[at + 2] - spot.x;
  const bz = floats[at + 3] - spot.z;
  const cx = floats[at + 4] - spot.x;
  const cz = floats[at + 5] - spot.z;
  const ofB = Math.max(cx * az - cz * ax, 0);
  const ofC = Math.max(ax * bz - az * bx, 0);
  const whole = Math.max(bx * cz - bz * cx, 0) + ofB + ofC;
  const ay = floats[at + Triangle.heights];
  const rise = ofB * (floats[at + Triangle.heights + 1] - ay) + ofC * (floats[at + Triangle.heights + 2] - ay);
  spot.y = whole > 0 ? ay + rise / whole : ay;
}

const hit = new Spot();

/**
 * Moves `spot` over the floor towards `to`, which is overwritten, sliding along the walls in the way.
 * Returns the last wall half-edge that it met, or -1.
 */
export function slide(mesh: MeshTables, spot: Spot, to: Spot, mostSteps: number): number {
  const { triangles, skin } = mesh;
  const { floats } = triangles;
  let lastWall = -1;
  for (let slides = 0; slides < MOST_SLIDES; slides++) {
    const wall = walk(triangles, spot, to, mostSteps);
    if (wall === REACHED) {
      spot.copy(to);
      break;
    }
    if (wall === TOO_FAR) {
      to.x = (spot.x + to.x) / 2;
      to.z = (spot.z + to.z) / 2;
      continue;
    }
    lastWall = wall;
    meetEdge(triangles, wall, spot, to, hit);
    const ex = floats[endOf(wall)] - floats[startOf(wall)];
    const ez = floats[endOf(wall) + 1] - floats[startOf(wall) + 1];
    const length = Math.sqrt(ex * ex + ez * ez);
    const along = ((to.x - hit.x) * ex + (to.z - hit.z) * ez) / length;
    spot.copy(hit);
    // The slide ends a skin off the wall, and is shortened by as much, so that the move is never longer than asked.
    if (Math.abs(along) <= 2 * skin) break;
    const run = along - Math.sign(along) * skin;
    to.x = hit.x + (run * ex - skin * ez) / length;
    to.z = hit.z + (run * ez + skin * ex) / length;
  }
  takeHeight(triangles, spot);
  return lastWall;
}

const centroid = new Spot();

export function takeCentroid(triangles: Words, triangle: number, spot: Spot): void {
  const { floats } = triangles;
  const at = triangle * TRIANGLE_WORDS;
  spot.x = (floats[at] + floats[at + 2] + floats[at + 4]) / 3;
  spot.z = (floats[at + 1] + floats[at + 3] + floats[at + 5]) / 3;
  spot.triangle = triangle;
}

/**
 * Finds a spot of the floor in another mesh.
 *
 * @param link `Triangle.outline` or `Triangle.delaunay`.
 */
export function transfer(triangles: Words, onFloor: Spot, link: number, result: Spot): void {
  takeCentroid(triangles, onFloor.triangle, centroid);
  centroid.triangle = triangles.ints[onFloor.triangle * TRIANGLE_WORDS + link];
  result.x = onFloor.x;
  result.z = onFloor.z;
  walk(triangles, centroid, result, ANY_DISTANCE);
}

/** The next half-edge in the same triangle, and the one before. */
export function edgeAfter(edge: number): number {
  return (edge & 3) === 2 ? edge - 2 : edge + 1;
}

export function edgeBefore(edge: number): number {
  return (edge & 3) === 0 ? edge + 2 : edge - 1;
}

/** Where the `Ground` record of a floor triangle starts. */
export function groundOf(triangles: Words, floorTriangle: number): number {
  return triangles.ints[floorTriangle * TRIANGLE_WORDS + Triangle.ground];
}
