import type { Shape } from "../../mesh/features/shapes.js";

type Corner = readonly [x: number, z: number];

/** A flat mesh, such as a plane, becomes this thick for its size. Less height than this is none. */
export const THINNEST = 1e-3;
/** How far the outline of a round mesh may stand outside it, for its radius. A cylinder's does so too. */
const MOST_BULGE = 0.035;

/** The upright convex solid round some points, given as x, y, z. Null if they have no height or no width. */
export function hullShape(positions: readonly number[]): Shape | null {
  const corners: Corner[] = [];
  let [foot, top] = [Infinity, -Infinity];
  for (let at = 0; at < positions.length; at += 3) {
    corners.push([positions[at], positions[at + 2]]);
    foot = Math.min(foot, positions[at + 1]);
    top = Math.max(top, positions[at + 1]);
  }
  let ring = convexHull(corners);
  const { area, length } = measure(ring);
  const least = (THINNEST * length) / 2;
  if (!(length > 0 && top - foot > THINNEST * least)) return null;
  if (area < (least * length) / 4) {
    ring = convexHull(
      ring.flatMap(([x, z]) =>
        [-least, least].flatMap((by): Corner[] => [
          [x + by, z],
          [x, z + by],
        ]),
      ),
    );
  }
  return { type: "polygon", points: dropShortSides(ring).map(([x, z]) => ({ x, y: foot, z })), height: top - foot };
}

const turn = (a: Corner, b: Corner, c: Corner): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const gap = (a: Corner, b: Corner): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

/** Quickhull, which is all but linear for a detailed model, most of whose vertices lie inside. */
function convexHull(corners: Corner[]): Corner[] {
  if (corners.length === 0) return [];
  const first = corners.reduce((best, corner) => ((corner[0] - best[0] || corner[1] - best[1]) < 0 ? corner : best));
  const last = corners.reduce((best, corner) => ((corner[0] - best[0] || corner[1] - best[1]) > 0 ? corner : best));
  // Matrices are float32, so the top of a wall stands beside its foot by rounding alone.
  const noise = 1e-6 * gap(first, last);
  const between = (from: Corner, to: Corner, candidates: Corner[]): Corner[] => {
    const limit = -noise * gap(from, to);
    const outside = candidates.filter((corner) => turn(from, to, corner) < limit);
    if (outside.length === 0) return [];
    const far = outside.reduce((best, corner) => (turn(from, to, corner) < turn(from, to, best) ? corner : best));
    return [...between(from, far, outside), far, ...between(far, to, outside)];
  };
  return [first, ...between(first, last, corners), last, ...between(last, first, corners)];
}

function measure(ring: Corner[]): { area: number; length: number } {
  return {
    area: ring.reduce((sum, corner, i) => sum + turn(ring[0], ring.at(i - 1)!, corner) / 2, 0),
    length: ring.reduce((sum, corner, i) => sum + gap(ring.at(i - 1)!, corner), 0),
  };
}

/** Each corner costs the bake time. A side goes where its neighbours, drawn on until they meet, stay near the hull. */
function dropShortSides(hull: Corner[]): Corner[] {
  const { area, length } = measure(hull);
  const tolerance = (MOST_BULGE * 2 * area) / length;
  const ring = [...hull];
  for (let i = 0; i < ring.length - 1 && ring.length > 4;) {
    const [a, b, c, d] = [ring.at(i - 1)!, ring[i], ring[i + 1], ring[(i + 2) % ring.length]];
    const share = turn(a, c, d) / (turn(a, c, d) - turn(b, c, d));
    const meeting: Corner = [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
    if (share > 0 && share < Infinity && turn(a, c, d) > 0 && distanceOutside(hull, meeting) <= tolerance) {
      ring.splice(i, 2, meeting);
    } else i++;
  }
  return ring;
}

function distanceOutside(hull: Corner[], point: Corner): number {
  return hull.reduce((least, to, i) => {
    const from = hull.at(i - 1)!;
    const [x, z, u, v] = [to[0] - from[0], to[1] - from[1], point[0] - from[0], point[1] - from[1]];
    const share = Math.min(Math.max((u * x + v * z) / (x * x + z * z), 0), 1);
    return Math.min(least, Math.hypot(u - share * x, v - share * z));
  }, Infinity);
}
