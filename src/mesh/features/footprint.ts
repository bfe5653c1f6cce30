import { checkPoint, describe } from "../checks.js";
import { copyPoint, type Point } from "../geometry.js";
import { NavError } from "../navError.js";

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
  const parts: Point[][] = [];
  const at = (index: number): Point => ring[index % ring.length];
  for (let first = 0, misses = 0; ring.length >= 3; first = (first + 1) % Math.max(ring.length, 1)) {
    const part = [at(first), at(first + 1)];
    while (part.length < ring.length && canGrow(part, at(first + part.length), ring))
      part.push(at(first + part.length));
    // Only rounding can leave a ring with no ear, and then the corner that goes is as good as flat.
    if (part.length < 3 && ++misses <= ring.length) continue;
    if (part.length >= 3) parts.push(part);
    const gone = new Set(part.length < 3 ? [flattestOf(ring)] : part.slice(1, -1));
    ring.splice(0, ring.length, ...ring.filter((point) => !gone.has(point)));
    misses = 0;
  }
  return parts;
}

/** Whether a convex run of the ring stays convex and empty with one more point. */
function canGrow(part: Point[], next: Point, ring: Point[]): boolean {
  const [first, last] = [part[0], part[part.length - 1]];
  if (turn(part[part.length - 2], last, next) <= 0 || turn(last, next, first) <= 0) return false;
  if (turn(next, first, part[1]) <= 0) return false;
  const isInside = (point: Point): boolean =>
    turn(first, last, point) >= 0 && turn(last, next, point) >= 0 && turn(next, first, point) >= 0;
  return !ring.some((point) => point !== first && point !== last && point !== next && isInside(point));
}

function flattestOf(ring: Point[]): Point {
  const bends = ring.map((point, i) => Math.abs(turn(ring.at(i - 1)!, point, ring[(i + 1) % ring.length])));
  return ring[bends.reduce((least, bend, i) => (bend < bends[least] ? i : least), 0)];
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
