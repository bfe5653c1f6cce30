import type { NavField } from "../../../field/navField.js";
import type { Point } from "../../../mesh/geometry.js";

/** A path with points added on the floor, at most `stepSize` apart in the ground plane. A link gets none. */
export function smoothPath(field: NavField, corners: Point[], stepSize: number, mostPoints: number): Point[] {
  const points = corners.slice(0, 1);
  for (let i = 1; i < corners.length && points.length < mostPoints; i++) {
    const [from, to] = [corners[i - 1], corners[i]];
    const steps = isWalked(field, from, to) ? Math.ceil(Math.hypot(to.x - from.x, to.z - from.z) / stepSize) : 1;
    for (let step = 1; step < steps && points.length < mostPoints; step++) {
      const x = from.x + ((to.x - from.x) * step) / steps;
      const z = from.z + ((to.z - from.z) * step) / steps;
      points.push(field.moveAlong(points[points.length - 1], { x, y: 0, z }));
    }
    points.push(to);
  }
  return points.slice(0, mostPoints);
}

function isWalked(field: NavField, from: Point, to: Point): boolean {
  const end = field.moveAlong(from, to);
  return Math.hypot(end.x - to.x, end.y - to.y, end.z - to.z) <= 0.05 * Math.hypot(to.x - from.x, to.z - from.z);
}
