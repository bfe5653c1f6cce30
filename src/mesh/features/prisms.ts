import { grown, type Point, type Rect } from "../geometry.js";
import { convexParts } from "./footprint.js";
import type { NavObstacle } from "./shapes.js";

/** A convex part of a shape, measured from the field's origin. */
export interface Prism extends Rect {
  /** nx, nz, d for each side: n is the outward unit normal, and points inside have n · p ≤ d. */
  readonly sides: number[];
  /** The floor heights that it blocks. */
  readonly bottom: number;
  readonly top: number;
  /** x and z of each corner. */
  readonly corners: number[];
}

/** A cylinder becomes this many tangents, whose corners stand 3.5% of the radius outside it. */
const CYLINDER_SIDES = 12;
/** The most that the outline turns at one vertex round a grown corner. Just over 45°, so a right angle gets two. */
const MOST_TURN = (46 * Math.PI) / 180;
/**
 * How far below its foot a shape blocks floor, and how far below its top it stops. They are shares of its height or
 * its width, whichever is less, so that they hold in any unit.
 */
const REACH_BELOW = 1 / 4;
const GAP_AT_TOP = 1 / 16;

/** Convex prisms that together hold a checked obstacle and its clearance, whether or not it is enabled. */
export function prismsOf(obstacle: NavObstacle, origin: Point, defaultClearance: number): Prism[] {
  const clearance = obstacle.clearance ?? defaultClearance;
  if (obstacle.type === "polygon") {
    const { points, height } = obstacle;
    const [lowest, highest] = rangeOf(points, "y");
    const [[left, right], [near, far]] = [rangeOf(points, "x"), rangeOf(points, "z")];
    const span = blockedSpan(
      lowest - origin.y,
      highest + height - origin.y,
      height,
      Math.max(right - left, far - near),
    );
    return convexParts(points).map((part) => prismOf(sidesRound(part, origin, clearance), span));
  }
  const { center } = obstacle;
  const [x, y, z] = [center.x - origin.x, center.y - origin.y, center.z - origin.z];
  const sides: number[] = [];
  if (obstacle.type === "cylinder") {
    const { radius, height } = obstacle;
    for (let i = 0; i < CYLINDER_SIDES; i++)
      addSide(sides, x, z, (2 * Math.PI * i) / CYLINDER_SIDES, radius + clearance);
    return [prismOf(sides, blockedSpan(y - height / 2, y + height / 2, height, 2 * radius))];
  }
  const { size, rotation = 0 } = obstacle;
  const count = clearance > 0 ? 8 : 4;
  for (let i = 0; i < count; i++) {
    const angle = (2 * Math.PI * i) / count;
    const extent = (Math.abs(Math.cos(angle)) * size.x + Math.abs(Math.sin(angle)) * size.z) / 2;
    addSide(sides, x, z, angle - (rotation % (2 * Math.PI)), extent + clearance);
  }
  return [prismOf(sides, blockedSpan(y - size.y / 2, y + size.y / 2, size.y, Math.max(size.x, size.z)))];
}

/** Whether a prism blocks floor at a place that is measured from the field's origin. */
export function isInPrism({ sides, bottom, top }: Prism, x: number, y: number, z: number): boolean {
  if (y < bottom || y > top) return false;
  for (let at = 0; at < sides.length; at += 3) if (sides[at] * x + sides[at + 1] * z > sides[at + 2]) return false;
  return true;
}

/** So that rounding leaves no gap beside a door that just fits its frame, and the thinnest of them still cuts. */
export function widen(prism: Prism, margin: number): Prism {
  const sides = prism.sides.map((value, at) => (at % 3 === 2 ? value + margin : value));
  return { ...prism, ...grown(prism, 2 * margin), sides, bottom: prism.bottom - margin };
}

type Span = readonly [low: number, high: number];

function blockedSpan(foot: number, top: number, height: number, width: number): Span {
  const scale = Math.min(height, width);
  return [foot - REACH_BELOW * scale, top - GAP_AT_TOP * scale];
}

function rangeOf(points: readonly Point[], axis: keyof Point): Span {
  return [
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity),
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity),
  ];
}

/** The sides of a convex polygon, moved outwards, with tangents to the circle round each corner. */
function sidesRound(corners: Point[], origin: Point, clearance: number): number[] {
  const outwards = corners.map((from, i) => {
    const to = corners[(i + 1) % corners.length];
    return Math.atan2(from.x - to.x, to.z - from.z);
  });
  const sides: number[] = [];
  corners.forEach(({ x, z }, i) => {
    const before = outwards.at(i - 1)!;
    const sweep = Math.acos(Math.cos(outwards[i] - before));
    const steps = clearance > 0 ? Math.max(Math.ceil(sweep / MOST_TURN), 1) : 1;
    for (let step = steps - 1; step >= 0; step--) {
      addSide(sides, x - origin.x, z - origin.z, outwards[i] - (sweep * step) / steps, clearance);
    }
  });
  return sides;
}

function addSide(sides: number[], x: number, z: number, angle: number, offset: number): void {
  const [nx, nz] = [Math.cos(angle), Math.sin(angle)];
  sides.push(nx, nz, nx * x + nz * z + offset);
}

/** Each side meets the next at a corner. */
function prismOf(sides: number[], [bottom, top]: Span): Prism {
  let [minX, maxX, minZ, maxZ] = [Infinity, -Infinity, Infinity, -Infinity];
  const corners: number[] = [];
  for (let a = 0; a < sides.length; a += 3) {
    const b = (a + 3) % sides.length;
    const sine = sides[a] * sides[b + 1] - sides[a + 1] * sides[b];
    // Sides that are all but in line meet nowhere in particular, and at no extreme.
    if (sine < 1e-9 && sides[a] * sides[b] + sides[a + 1] * sides[b + 1] > 0) continue;
    const x = (sides[a + 2] * sides[b + 1] - sides[b + 2] * sides[a + 1]) / sine;
    const z = (sides[a] * sides[b + 2] - sides[b] * sides[a + 2]) / sine;
    if (!Number.isFinite(x + z)) continue;
    corners.push(x, z);
    [minX, maxX, minZ, maxZ] = [Math.min(minX, x), Math.max(maxX, x), Math.min(minZ, z), Math.max(maxZ, z)];
  }
  return { sides, bottom, top, corners, minX, maxX, minZ, maxZ };
}
