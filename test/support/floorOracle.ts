import type { Point } from "harmonav/core";
import type { Level } from "./levels.js";

export const planDistance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.z - b.z);

export const planLength = (points: Point[]) =>
  points.reduce((sum, point, i) => sum + (i > 0 ? planDistance(points[i - 1], point) : 0), 0);

/** Tells from the raw triangles, with none of the library's code, whether a point is on the floor and at its height. */
export function floorOracle({ positions, indices }: Level, slack = 1e-3) {
  const corner = (i: number) => ({ x: positions[3 * i], y: positions[3 * i + 1], z: positions[3 * i + 2] });
  const all = indices.map(corner);
  const spanOf = (axis: "x" | "z") =>
    all.reduce((most, p) => Math.max(most, p[axis]), -Infinity) -
    all.reduce((least, p) => Math.min(least, p[axis]), Infinity);
  const cell = Math.max(spanOf("x"), spanOf("z")) / Math.ceil(Math.sqrt(indices.length / 3));
  const key = (x: number, z: number) => Math.floor(x) * 1e6 + Math.floor(z);
  const buckets = new Map<number, Point[][]>();
  for (let i = 0; i < all.length; i += 3) {
    const triangle = all.slice(i, i + 3);
    const [xs, zs] = [triangle.map((p) => p.x), triangle.map((p) => p.z)];
    for (let x = Math.floor((Math.min(...xs) - slack) / cell); x <= (Math.max(...xs) + slack) / cell; x++) {
      for (let z = Math.floor((Math.min(...zs) - slack) / cell); z <= (Math.max(...zs) + slack) / cell; z++) {
        if (!buckets.has(key(x, z))) buckets.set(key(x, z), []);
        buckets.get(key(x, z))!.push(triangle);
      }
    }
  }

  const holds = ([a, b, c]: Point[], p: Point) => {
    const area = (u: Point, v: Point, w: Point) => (v.x - u.x) * (w.z - u.z) - (v.z - u.z) * (w.x - u.x);
    const whole = area(a, b, c);
    const [ofA, ofB, ofC] = [area(p, b, c) / whole, area(a, p, c) / whole, area(a, b, p) / whole];
    const gap =
      Math.abs(whole) * Math.min(ofA / planDistance(b, c), ofB / planDistance(c, a), ofC / planDistance(a, b));
    return gap >= -slack && Math.abs(ofA * a.y + ofB * b.y + ofC * c.y - p.y) <= 10 * slack;
  };
  return (point: Point) => buckets.get(key(point.x / cell, point.z / cell))?.some((t) => holds(t, point)) ?? false;
}
