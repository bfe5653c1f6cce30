import { clipPolygon } from "../cut/clipPolygon.js";
import { nextEdge, previousEdge, type Floor } from "../floor.js";
import { triangleOf } from "./draft.js";
import { beyond, planeOf, sideOf, sidesOf } from "./facets.js";
import type { Overlap } from "./findOverlaps.js";
import type { JoinRule } from "./joinRule.js";
import { MAX_BEND } from "./pairEdges.js";
import type { Tolerances } from "./tolerances.js";

/** In radians. An edge from which two floors part more slowly is the side of a ramp, not its foot. */
const MIN_BEND = 0.002;
/** How far a foot may hover or sink, as a share of its triangle's rise. */
const GAP_PER_RISE = 0.05;

/** A half-edge without a twin that rests on other floor, from which its own triangle slopes away. */
export interface Foot {
  readonly edge: number;
  /** The triangles on which it rests. */
  readonly grounds: number[];
}

export function findFeet(floor: Floor, overlaps: Overlap[], rule: JoinRule): Foot[] {
  const groundsOf = new Map<number, number[]>();
  const outdone = new Set<number>();
  const restingEdges = (ramp: number, ground: number): number[] => {
    const edges = [3 * ramp, 3 * ramp + 1, 3 * ramp + 2].filter((edge) => floor.twins[edge] < 0);
    // A lone triangle is a stray flap, not worth a wall across the floor.
    if (edges.length === 3) return [];
    const resting = edges.filter((edge) => restsOn(floor, edge, ground, rule.tolerancesBetween(ramp, ground)));
    for (const edge of resting) if (!groundsOf.get(edge)?.push(ground)) groundsOf.set(edge, [ground]);
    return resting;
  };
  for (const { a, b, low, high } of overlaps) {
    const [ofA, ofB] = [restingEdges(a, b), restingEdges(b, a)];
    // Were two floors each joined at the other's edge, each would lead only to the other's stub. The upper is seen.
    if (ofA.length > 0 && ofB.length > 0) for (const edge of low + high >= 0 ? ofB : ofA) outdone.add(edge);
  }
  const feet = Array.from(groundsOf, ([edge, grounds]) => ({ edge, grounds }));
  return feet.filter(({ edge }) => !outdone.has(edge)).sort((a, b) => a.edge - b.edge);
}

/** The part of a half-edge that is inside the sides, as a polygon of `clipPolygon`. */
export function clipEdge(floor: Floor, edge: number, sides: readonly number[], margin: number): number[] {
  const { points, corners, heights } = floor;
  const part = [edge, nextEdge(edge)].flatMap((at) => [
    points[2 * corners[at]],
    heights[at],
    points[2 * corners[at] + 1],
  ]);
  part.length = clipPolygon(part, part.length, sides, margin);
  return part;
}

function restsOn(floor: Floor, edge: number, ground: number, limits: Tolerances): boolean {
  const side = sideOf(floor, edge);
  const front = findFront(floor, side, ground, limits.weldDistance);
  if (front < 0) return false;
  const pitchOf = (triangle: number): number => {
    const { slopeX, slopeZ } = planeOf(floor, triangle);
    return Math.atan(slopeX * side[0] + slopeZ * side[1]);
  };
  const bend = Math.abs(pitchOf(triangleOf(edge)) - pitchOf(front));
  // The straighter of the two is the floor itself, so the wall under a joined foot is never taken for a foot.
  if (bend > MAX_BEND || bend < Math.abs(pitchOf(ground) - pitchOf(front)) + MIN_BEND) return false;

  const part = clipEdge(floor, edge, sidesOf(floor, ground), limits.weldDistance);
  const plane = planeOf(floor, ground);
  let gap = part.length > 0 ? 0 : Infinity;
  for (let at = 0; at < part.length; at += 3) {
    gap = Math.max(gap, Math.abs(part[at + 1] - plane.heightAt(part[at], part[at + 2])));
  }
  const { heights } = floor;
  const rise = Math.abs(heights[previousEdge(edge)] - heights[edge]);
  const parting = -beyond(floor, side, previousEdge(edge)) * Math.tan(bend);
  return gap <= Math.max(limits.overlapHeight, Math.min(limits.stepHeight, GAP_PER_RISE * Math.min(rise, parting)));
}

/** The triangle in which the ground goes on beyond a side: itself, its neighbour along the side, or -1. */
function findFront(floor: Floor, side: number[], ground: number, reach: number): number {
  let front = -1;
  for (let edge = 3 * ground; edge < 3 * ground + 3; edge++) {
    const start = beyond(floor, side, edge);
    if (start > reach) return ground;
    const isAlong = start >= -reach && beyond(floor, side, nextEdge(edge)) >= -reach;
    if (isAlong && floor.twins[edge] >= 0) front = triangleOf(floor.twins[edge]);
  }
  return front;
}
