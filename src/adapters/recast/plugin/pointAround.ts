import type { NavField } from "../../../field/navField.js";
import type { Point } from "../../../mesh/geometry.js";
import { TRIANGLE_WORDS } from "../../../mesh/meshTables.js";
import { standOnFloor, toWorld } from "../../../mesh/nearestFloor.js";
import { Spot } from "../../../mesh/spot.js";
import { endOf, pullInside, startOf, takeHeight, twinOf } from "../../../mesh/walk.js";
import type { Words } from "../../../mesh/words.js";

const TRIES = 64;

/** A random point within `radius` in the ground plane, on floor that is joined to the centre's inside that circle. */
export function pointAround(field: NavField, centre: Point, radius: number, random: () => number): Point {
  const { tables } = field;
  const { floats } = tables.triangles;
  const middle = new Spot();
  standOnFloor(tables, centre, middle);
  const near = trianglesInCircle(tables.triangles, middle, radius);
  let total = 0;
  const areasUpTo = near.map((triangle) => (total += doubleArea(floats, triangle * TRIANGLE_WORDS)));

  const spot = new Spot();
  for (let tries = 0; tries < TRIES; tries++) {
    const drawn = random() * total;
    spot.triangle = near[areasUpTo.findIndex((area) => area >= drawn)];
    const at = spot.triangle * TRIANGLE_WORDS;
    const outward = Math.sqrt(random());
    const ofC = outward * random();
    spot.x = (1 - outward) * floats[at] + (outward - ofC) * floats[at + 2] + ofC * floats[at + 4];
    spot.z = (1 - outward) * floats[at + 1] + (outward - ofC) * floats[at + 3] + ofC * floats[at + 5];
    pullInside(tables, spot);
    if (Math.hypot(spot.x - middle.x, spot.z - middle.z) > radius) continue;
    takeHeight(tables.triangles, spot);
    return toWorld(tables, spot);
  }

  // The circle is small beside its triangles, so nearly all of its floor is in sight of the centre.
  const from = toWorld(tables, middle);
  for (let tries = 0; tries < TRIES; tries++) {
    const reach = radius * Math.sqrt(random());
    const angle = 2 * Math.PI * random();
    const ray = field.raycast(from, { x: from.x + reach * Math.cos(angle), y: 0, z: from.z + reach * Math.sin(angle) });
    if (!ray.hit) return ray.point;
  }
  return from;
}

function trianglesInCircle(triangles: Words, middle: Spot, radius: number): number[] {
  const found = new Set([middle.triangle]);
  for (const triangle of found) {
    for (let edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
      const twin = twinOf(triangles, edge);
      if (twin >= 0 && distanceToEdge(triangles.floats, edge, middle) <= radius) found.add(twin >> 2);
    }
  }
  return [...found];
}

function distanceToEdge(floats: Float32Array, edge: number, { x, z }: Spot): number {
  const ax = floats[startOf(edge)] - x;
  const az = floats[startOf(edge) + 1] - z;
  const ex = floats[endOf(edge)] - x - ax;
  const ez = floats[endOf(edge) + 1] - z - az;
  const share = Math.min(Math.max(-(ax * ex + az * ez) / (ex * ex + ez * ez), 0), 1);
  return Math.hypot(ax + share * ex, az + share * ez);
}

function doubleArea(floats: Float32Array, at: number): number {
  const [ax, az, bx, bz, cx, cz] = floats.subarray(at, at + 6);
  return Math.abs((bx - ax) * (cz - az) - (bz - az) * (cx - ax));
}
