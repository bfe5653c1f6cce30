import type { NavGeometry, Point } from "../geometry.js";
import { NavError } from "../navError.js";

/** The level's own measures. Every tolerance derives from these, so its unit of length does not matter. */
export interface Scale {
  readonly origin: Point;
  /** The longest side of the bounds in the ground plane. */
  readonly size: number;
  /** The geometric mean of each triangle's longest side in the ground plane. */
  readonly typicalEdge: number;
  /** Lengths under this are lost when points are rounded to float32. */
  readonly resolution: number;
  readonly weldDistance: number;
}

const FLOAT32_EPSILON = 2 ** -23;
/** Areas of a smaller level underflow float32. */
const MIN_SIZE = 1e-12;
const WELD_PER_SIZE = 5e-5;
/** Keeps the details of a vast level, or of one with a stray triangle far away. */
const MAX_WELD_PER_EDGE = 0.01;

/** The origin is the level's centre, unless one is given. */
export function measureScale(geometry: NavGeometry, weldDistance?: number, given?: Point): Scale {
  const [x, y, z] = [0, 1, 2].map((axis) => measureAxis(geometry, axis));
  const size = Math.max(x.extent, z.extent);
  if (size > 0 && size < MIN_SIZE) {
    throw new NavError(`The navmesh is only ${size} units across, too small for float32. Scale it up.`);
  }
  const typicalEdge = measureTypicalEdge(geometry);
  const origin = given ? { x: given.x, y: given.y, z: given.z } : { x: x.centre, y: y.centre, z: z.centre };
  const span = Math.max(x.extent + 2 * Math.abs(x.centre - origin.x), z.extent + 2 * Math.abs(z.centre - origin.z));
  const resolution = span * FLOAT32_EPSILON;
  // Two roundings of one point can be a whole float32 step apart on each axis.
  const rounding = 1.5 * Math.max(x.rounding, y.rounding, z.rounding);
  weldDistance ??= Math.max(
    resolution,
    Math.min(Math.max(WELD_PER_SIZE * size, rounding), MAX_WELD_PER_EDGE * typicalEdge),
  );
  return { origin, size, typicalEdge, resolution, weldDistance };
}

/** How near two places must be to count as one. */
export function reachOf({ weldDistance, resolution }: Scale): number {
  return Math.max(weldDistance, resolution);
}

function measureAxis(
  { positions, indices }: NavGeometry,
  axis: number,
): { centre: number; extent: number; rounding: number } {
  let low = Infinity;
  let high = -Infinity;
  let isFloat32 = true;
  for (let i = 0; i < indices.length; i++) {
    const value = positions[3 * indices[i] + axis];
    if (value < low) low = value;
    if (value > high) high = value;
    if (Math.fround(value) !== value) isFloat32 = false;
  }
  const middle = (low + high) / 2;
  const extent = high - low;
  // A float32 origin reaches a shader unchanged, but far from zero there may be none inside the level.
  const centre = Math.abs(Math.fround(middle) - middle) <= extent / 100 ? Math.fround(middle) : middle;
  return { centre, extent, rounding: isFloat32 && extent > 0 ? Math.max(-low, high) * FLOAT32_EPSILON : 0 };
}

function measureTypicalEdge({ positions, indices }: NavGeometry): number {
  const squared = (a: number, b: number): number =>
    (positions[3 * a] - positions[3 * b]) ** 2 + (positions[3 * a + 2] - positions[3 * b + 2]) ** 2;
  let sum = 0;
  let count = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const ab = squared(indices[i], indices[i + 1]);
    const bc = squared(indices[i + 1], indices[i + 2]);
    const ca = squared(indices[i + 2], indices[i]);
    if (ab === 0 || bc === 0 || ca === 0) continue;
    sum += Math.log(Math.max(ab, bc, ca));
    count++;
  }
  return count === 0 ? 0 : Math.exp(sum / count / 2);
}
