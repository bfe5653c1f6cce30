import type { Point } from "harmonav/core";

/** Nearer than this in height, two points are on one floor. */
const SAME_FLOOR = 1;
/** Agents overlap when they are nearer than this share of their two radii. */
const OVERLAP = 0.75;

export function groundDistance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.z - b.z);
}

export function isWithin(a: Point, b: Point, distance: number): boolean {
  return groundDistance(a, b) <= distance && Math.abs(a.y - b.y) < SAME_FLOOR;
}

/** The share of agents that overlap another. */
export function shareOverlapping(places: Point[], radius: number): number {
  const least = OVERLAP * 2 * radius;
  const sorted = places.toSorted((a, b) => a.x - b.x);
  const overlapping = new Set<number>();
  for (let i = 0; i < sorted.length; i++) {
    for (let j = i + 1; j < sorted.length && sorted[j].x - sorted[i].x <= least; j++) {
      if (isWithin(sorted[i], sorted[j], least)) overlapping.add(i).add(j);
    }
  }
  return overlapping.size / places.length;
}
