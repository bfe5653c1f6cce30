import { signedArea } from "../repair/signedArea.js";

/** x, z for each vertex. */
export type Points = ArrayLike<number>;

/** At least one float32 step, anywhere among the points. */
export function resolutionOf(points: Float64Array): number {
  return points.reduce((most, value) => Math.max(most, Math.abs(value)), 0) * 2 ** -23;
}

export function distance(points: Points, a: number, b: number): number {
  return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
}

/** A triangle's least width, with the sign of its area. */
export function signedWidth(points: Points, a: number, b: number, c: number): number {
  const area = signedArea(points, a, b, c);
  return area === 0 ? 0 : area / Math.max(distance(points, a, b), distance(points, b, c), distance(points, c, a));
}

/** Where the point nearest to `vertex` lies on the segment from a to b, from 0 to 1. */
export function shareAlong(points: Points, a: number, b: number, vertex: number): number {
  const x = points[2 * b] - points[2 * a];
  const z = points[2 * b + 1] - points[2 * a + 1];
  const along = (points[2 * vertex] - points[2 * a]) * x + (points[2 * vertex + 1] - points[2 * a + 1]) * z;
  return along <= 0 ? 0 : Math.min(along / (x * x + z * z), 1);
}

export function distanceToSegment(points: Points, a: number, b: number, vertex: number): number {
  const share = shareAlong(points, a, b, vertex);
  const x = points[2 * a] + share * (points[2 * b] - points[2 * a]) - points[2 * vertex];
  const z = points[2 * a + 1] + share * (points[2 * b + 1] - points[2 * a + 1]) - points[2 * vertex + 1];
  return Math.sqrt(x * x + z * z);
}
