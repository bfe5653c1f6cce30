import { bakeField, type NavGeometry, type Point } from "harmonav/core";
import { findGround } from "../polygons.js";
import { seededRandom } from "../random.js";

const BOX = { x: 1.5, y: 2, z: 1.5 };

/** One more box, and the ends of a path that is asked for once it is there. */
export interface Change {
  center: Point;
  size: Point;
  from: Point;
  to: Point;
}

/** Milliseconds until the new path is known, and how many of them the main thread was busy. */
export interface Timing {
  wait: number;
  busy: number;
}

/** A level that boxes are put on. The files beside this one adapt Harmonav and Recast's tile cache. */
export interface Site {
  add(change: Change): Promise<Timing>;
  /** Takes away the box that was added last. */
  remove(change: Change): Promise<Timing>;
  /** Whether the floor under the box has gone. */
  isCut(change: Change): boolean;
  dispose(): void;
}

/** Boxes that each stand on the way between two random places. */
export function chooseChanges(navMesh: NavGeometry, count: number): Change[] {
  const [field, ground, random] = [bakeField(navMesh), findGround(navMesh), seededRandom(1)];
  return Array.from({ length: count }, () => {
    const [from, to] = ground.scatter(2, random);
    const { points } = field.findPath(from, to);
    const [a, b] = points.slice((points.length - 1) >> 1);
    const { x, y, z } = field.closestPoint({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, z: (a.z + b.z) / 2 });
    return { from, to, center: { x, y: y + BOX.y / 4, z }, size: BOX };
  });
}

export function isUnderBox(point: Point, { center, size }: Change): boolean {
  return Math.hypot(point.x - center.x, point.z - center.z) < size.x / 8 && Math.abs(point.y - center.y) < size.y / 2;
}
