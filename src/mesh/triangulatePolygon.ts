import { distance, signedWidth, type Points } from "./cut/plane.js";
import { signedArea } from "./repair/signedArea.js";

/** Takes one triangle, as three places in the ring. Its third side, from `c` to `a`, then stands for the other two. */
export type EarTaker = (a: number, b: number, c: number, isLast: boolean) => void;

/**
 * Cuts a polygon into triangles by clipping ears, starting with the first three corners. The ring lists its vertices
 * in the winding of `Triangles`, and may reach round a hole along a bridge. Ears no wider than `margin`, or that near
 * to another corner, are a last resort.
 *
 * The ring is always used up. Returns false if more than a quad was left with no ear, as when it crosses itself.
 */
export function triangulatePolygon(points: Points, ring: readonly number[], margin: number, take: EarTaker): boolean {
  const nexts = new Array<number>(ring.length).fill(0);
  for (let at = 1; at < ring.length; at++) nexts[at - 1] = at;
  const polygon = { points, ring, nexts };
  let isSound = true;
  let before = ring.length - 1;
  let last = 0;
  for (let count = ring.length; count > 3; count--) {
    const found = findEar(polygon, before, margin);
    if (found >= 0) before = found;
    else if (count > 4) isSound = false;
    last = nexts[before];
    const tip = nexts[last];
    take(last, tip, nexts[tip], false);
    nexts[last] = nexts[tip];
    before = last;
  }
  take(last, nexts[last], nexts[nexts[last]], true);
  return isSound;
}

interface Polygon {
  readonly points: Points;
  readonly ring: readonly number[];
  /** The next place in the ring that has not been clipped. */
  readonly nexts: readonly number[];
}

/** The place before an ear's three, or -1. Failing all else, a corner with no area will do. */
function findEar(polygon: Polygon, first: number, margin: number): number {
  const { points, ring, nexts } = polygon;
  for (let lap = margin > 0 ? 0 : 1; lap < 3; lap++) {
    let before = first;
    do {
      const at = nexts[before];
      if (lap < 2 && isEar(polygon, at, lap === 0 ? margin : 0)) return before;
      if (lap === 2 && signedArea(points, ring[at], ring[nexts[at]], ring[nexts[nexts[at]]]) === 0) return before;
      before = at;
    } while (before !== first);
  }
  return -1;
}

function isEar({ points, ring, nexts }: Polygon, at: number, margin: number): boolean {
  const third = nexts[nexts[at]];
  const a = ring[at];
  const b = ring[nexts[at]];
  const c = ring[third];
  if (signedWidth(points, a, b, c) <= margin) return false;
  const slack = margin * distance(points, a, c);
  const left = Math.min(points[2 * a], points[2 * b], points[2 * c]) - margin;
  const right = Math.max(points[2 * a], points[2 * b], points[2 * c]) + margin;
  for (let other = nexts[third]; other !== at; other = nexts[other]) {
    const vertex = ring[other];
    if (points[2 * vertex] < left || points[2 * vertex] > right || signedArea(points, c, a, vertex) < -slack) continue;
    if (signedArea(points, a, b, vertex) < 0 || signedArea(points, b, c, vertex) < 0) continue;
    // A bridge visits its ends twice, and those do not block an ear.
    if (Math.min(distance(points, a, vertex), distance(points, b, vertex), distance(points, c, vertex)) > 0)
      return false;
  }
  return true;
}
