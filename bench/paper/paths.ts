import type { Point } from "../../src/core.js";
import type { Domain } from "../../src/distances.js";
import { seededRandom } from "../random.js";

export interface Trip {
  from: Point;
  to: Point;
}

export function vertexPoint({ positions }: Domain, vertex: number): Point {
  return { x: positions[3 * vertex], y: positions[3 * vertex + 1], z: positions[3 * vertex + 2] };
}

export function gap(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.z - b.z);
}

/** Trips between inner vertices at least 0.5 apart. Those of a coarse mesh serve every finer mesh of its shape. */
export function randomTrips(domain: Domain, count: number, seed = 1): Trip[] {
  const random = seededRandom(seed);
  const pick = (): Point => vertexPoint(domain, Math.floor(random() * domain.innerCount));
  const trips: Trip[] = [];
  while (trips.length < count) {
    const [from, to] = [pick(), pick()];
    if (gap(from, to) >= 0.5) trips.push({ from, to });
  }
  return trips;
}

/** The farthest that a corner of either path lies from the other path. */
export function pathGap(a: readonly Point[], b: readonly Point[]): number {
  return Math.max(...a.map((point) => gapToPath(point, b)), ...b.map((point) => gapToPath(point, a)));
}

function gapToPath(point: Point, path: readonly Point[]): number {
  let least = gap(point, path[0]);
  for (let i = 1; i < path.length; i++) {
    const [a, b] = [path[i - 1], path[i]];
    const [dx, dz] = [b.x - a.x, b.z - a.z];
    const along = ((point.x - a.x) * dx + (point.z - a.z) * dz) / (dx * dx + dz * dz || 1);
    const share = Math.min(Math.max(along, 0), 1);
    least = Math.min(least, Math.sqrt((a.x + share * dx - point.x) ** 2 + (a.z + share * dz - point.z) ** 2));
  }
  return least;
}

/** A point within each hole of the shape "holes". */
const HOLES = [
  { x: -0.42, z: -0.36 },
  { x: 0.42, z: -0.3 },
  { x: -0.04, z: 0.46 },
];

/** Whether two paths with the same ends pass each hole on the same side: the loop that they make winds round none. */
export function isSameRoute(a: readonly Point[], b: readonly Point[]): boolean {
  const loop = [...a, ...b.toReversed(), a[0]];
  return HOLES.every(({ x, z }) => {
    let angle = 0;
    for (let i = 1; i < loop.length; i++) {
      const [ux, uz, vx, vz] = [loop[i - 1].x - x, loop[i - 1].z - z, loop[i].x - x, loop[i].z - z];
      angle += Math.atan2(ux * vz - uz * vx, ux * vx + uz * vz);
    }
    return Math.abs(angle) < Math.PI;
  });
}
