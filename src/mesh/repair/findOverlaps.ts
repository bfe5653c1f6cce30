import { BoxTree } from "../boxTree.js";
import { clipPolygon, rangeAlong } from "../cut/clipPolygon.js";
import { resolutionOf } from "../cut/plane.js";
import { nextEdge, type Floor } from "../floor.js";
import { draftOf } from "./draft.js";
import { planeOf, sidesOf } from "./facets.js";
import { isOneLayer } from "./isOneLayer.js";
import type { JoinRule } from "./joinRule.js";

/** In float32 steps: triangles that overlap by less only touch. */
const MIN_DEPTH = 4;

/** Two triangles that cover the same ground, and come within a step of each other there. */
export interface Overlap {
  readonly a: number;
  readonly b: number;
  /** How far one would have to move, in the ground plane, to clear the other. */
  readonly depth: number;
  /** The least and the greatest height of `a` over `b`. */
  readonly low: number;
  readonly high: number;
  /** A place that both cover. */
  readonly x: number;
  readonly z: number;
}

export function findOverlaps(floor: Floor, rule: JoinRule): Overlap[] {
  const overlaps: Overlap[] = [];
  if (isOneLayer(floor)) return overlaps;
  const minDepth = MIN_DEPTH * resolutionOf(floor.points);
  const draft = draftOf(floor);
  // A negative reach passes over boxes that only touch, as those of most neighbours do.
  BoxTree.over(draft, draft.corners, 3).forEachPair(-minDepth, (a, b) => {
    if (!rule.mayJoin(a, b) || isBeside(draft.points, a, b) || isBeside(draft.points, b, a)) return;
    const overlap = measureOverlap(floor, Math.min(a, b), Math.max(a, b));
    const { stepHeight } = rule.tolerancesBetween(a, b);
    if (overlap.depth > minDepth && overlap.low <= stepHeight && overlap.high >= -stepHeight) overlaps.push(overlap);
  });
  return overlaps;
}

/** Whether one side of `a` has all of `b` outside it. The points are x and z for each half-edge. */
function isBeside(points: Float64Array, a: number, b: number): boolean {
  for (let edge = 3 * a; edge < 3 * a + 3; edge++) {
    const x = points[2 * edge];
    const z = points[2 * edge + 1];
    const alongX = points[2 * nextEdge(edge)] - x;
    const alongZ = points[2 * nextEdge(edge) + 1] - z;
    let at = 6 * b;
    while (at < 6 * b + 6 && alongX * (points[at + 1] - z) <= alongZ * (points[at] - x)) at += 2;
    if (at === 6 * b + 6) return true;
  }
  return false;
}

function measureOverlap(floor: Floor, a: number, b: number): Overlap {
  const { points, corners, heights } = floor;
  const below = planeOf(floor, b);
  const polygon: number[] = [];
  for (let edge = 3 * a; edge < 3 * a + 3; edge++) {
    const [x, z] = [points[2 * corners[edge]], points[2 * corners[edge] + 1]];
    polygon.push(x, heights[edge] - below.heightAt(x, z), z);
  }
  const sides = sidesOf(floor, b);
  const depth = Math.min(depthWithin(floor, sides, a), depthWithin(floor, sidesOf(floor, a), b));
  const length = clipPolygon(polygon, 9, sides);
  const [low, high] = rangeAlong(polygon, length, 1);
  let [x, z] = [0, 0];
  for (let at = 0; at < length; at += 3) {
    x += (3 * polygon[at]) / length;
    z += (3 * polygon[at + 2]) / length;
  }
  return { a, b, depth, low, high, x, z };
}

/** How far a triangle reaches inside the side that it passes least. */
function depthWithin({ points, corners }: Floor, sides: number[], triangle: number): number {
  let least = Infinity;
  for (let side = 0; side < sides.length; side += 3) {
    let most = -Infinity;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const at = 2 * corners[edge];
      most = Math.max(most, sides[side + 2] - sides[side] * points[at] - sides[side + 1] * points[at + 1]);
    }
    least = Math.min(least, most);
  }
  return least;
}
