import type { Point } from "../../src/core.js";
import type { DistanceName, Domain } from "../../src/distances.js";
import { gap, type Trip, vertexPoint } from "./paths.js";

export const CENTRE = { x: 0, y: 0, z: 0 };

/** The distance from radius r to the centre of the unit disk. */
export const CLOSED_FORMS = {
  kl: (r: number) => -Math.log(1 - r * r),
  tv: (r: number) => (4 / Math.PI) * Math.asin(r),
  chi2: (r: number) => (2 * r * r) / (1 - r * r),
  green: (r: number) => -Math.log(r) / (2 * Math.PI),
};

/** The largest relative error at any vertex from `least` to `most` in radius. */
export function diskError(disk: Domain, name: keyof typeof CLOSED_FORMS, least = 0.1, most = 0.9): number {
  const values = disk.distanceTo(CENTRE, name).values();
  const errors: number[] = [];
  for (let vertex = 0; vertex < disk.innerCount; vertex++) {
    const r = gap(vertexPoint(disk, vertex), CENTRE);
    if (r > least - 1e-6 && r < most + 1e-6) errors.push(Math.abs(values[vertex] / CLOSED_FORMS[name](r) - 1));
  }
  return errors.length > 0 ? Math.max(...errors) : NaN;
}

/** How far a trip's path strays from the circle through its ends that meets the rim at right angles. */
export function gapToArc(disk: Domain, name: DistanceName, { from, to }: Trip): number {
  const field = disk.distanceTo(to, name);
  const path = field.trace(from, "triangle");
  return path.complete ? Math.max(...path.map(gapToCircle(from, field.target))) : Infinity;
}

/** Such a circle is a·(|z|² + 1) = b·z, which holds the diameters too, with a = 0. */
function gapToCircle(p: Point, q: Point): (point: Point) => number {
  const lift = ({ x, z }: Point): number => x * x + z * z + 1;
  const a = p.x * q.z - p.z * q.x;
  const [bx, bz] = [lift(p) * q.z - lift(q) * p.z, lift(q) * p.x - lift(p) * q.x];
  const slopeOnCircle = Math.sqrt(bx * bx + bz * bz - 4 * a * a);
  return (point) => {
    const slope = Math.hypot(2 * a * point.x - bx, 2 * a * point.z - bz);
    return (2 * Math.abs(a * lift(point) - bx * point.x - bz * point.z)) / (slope + slopeOnCircle);
  };
}
