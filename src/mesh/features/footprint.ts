import { checkPoint, describe } from "../checks.js";
import { copyPoint, type Point } from "../geometry.js";
import { NavError } from "../navError.js";
import { triangulatePolygon } from "../triangulatePolygon.js";

/** Twice the area of abc seen along Y. It is positive where the turn is from x towards z. */
const turn = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);

/** Checks that the points outline a polygon, and returns a frozen copy. */
export function completeFootprint(name: string, given: unknown): readonly Point[] {
  if (!Array.isArray(given)) throw new NavError(`${name} must be an array of points, but it is ${describe(given)}.`);
  const points = Array.from(given, (point: unknown, index) => {
    checkPoint(`${name}[${index}]`, point);
    return copyPoint(point);
  });
  const ring = ringOf(points);
  if (ring.length < 3) throw new NavError(`${name} must enclose an area in x and z, but its points lie on one line.`);
  for (let i = 0; i < ring.length; i++) {
    for (let j = i + 2; j < ring.length - (i === 0 ? 1 : 0); j++) {
      if (!meet(ring[i], ring[i + 1], ring[j], ring[(j + 1) % ring.length])) continue;
      throw new NavError(
        `${name} must not cross or touch itself, but its sides from points ${points.indexOf(ring[i])} and ` +
          `${points.indexOf(ring[j])} do. List the points in order round the outline.`,
      );
    }
  }
  return Object.freeze(points);
}

/** Parts a checked polygon into convex ones that turn from x towards z. */
export function convexParts(points: readonly Point[]): Point[][] {
  const ring = ringOf(points);
  const parts = new Set<Point[]>();
  /** The part beyond the diagonal that leaves each corner, listed from that corner. */
  const beyond = new Map<Point, Point[]>();
  const flat = ring.flatMap(({ x, z }) => [x, z]);
  triangulatePolygon(flat, [...ring.keys()], 0, (a, b, c, isLast) => {
    let part = [ring[a], ring[b], ring[c]];
    // Only rounding can leave an ear with no area, and then it is as good as flat.
    if (turn(ring[a], ring[b], ring[c]) <= 0) return void beyond.delete(ring[a]);
    for (const corner of part.slice(0, isLast ? 3 : 2)) {
      const other = beyond.get(corner);
      const merged = other && mergeIfConvex(part, other);
      if (!merged) continue;
      parts.delete(other);
      part = merged;
    }
    parts.add(part);
    beyond.set(ring[a], part);
  });
  return [...parts];
}

/** The other part is listed from one end of the side that they share, round to the other end. */
function mergeIfConvex(part: Point[], other: Point[]): Point[] | null {
  const at = part.indexOf(other[0]);
  if (turn(part.at(at - 1)!, other[0], other[1]) <= 0) return null;
  if (turn(other.at(-2)!, other.at(-1)!, part[(at + 2) % part.length]) <= 0) return null;
  return [...part.slice(0, at), ...other.slice(0, -1), ...part.slice(at + 1)];
}

/** The true corners, turning from x towards z. Repeated points and those along a side are left out. */
function ringOf(points: readonly Point[]): Point[] {
  const ring: Point[] = [];
  for (const point of points) {
    while (ring.length >= 2 && turn(ring[ring.length - 2], ring[ring.length - 1], point) === 0) ring.pop();
    ring.push(point);
  }
  while (ring.length >= 3) {
    if (turn(ring[ring.length - 2], ring[ring.length - 1], ring[0]) === 0) ring.pop();
    else if (turn(ring[ring.length - 1], ring[0], ring[1]) === 0) ring.shift();
    else break;
  }
  const area = ring.reduce((sum, point, i) => sum + turn(ring[0], point, ring[(i + 1) % ring.length]), 0);
  return area < 0 ? ring.reverse() : ring;
}

function meet(a: Point, b: Point, c: Point, d: Point): boolean {
  const overlap = (axis: "x" | "z"): boolean =>
    Math.min(a[axis], b[axis]) <= Math.max(c[axis], d[axis]) &&
    Math.min(c[axis], d[axis]) <= Math.max(a[axis], b[axis]);
  return overlap("x") && overlap("z") && turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0;
}
