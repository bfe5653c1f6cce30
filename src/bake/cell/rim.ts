import { type Floor, nextEdge } from "../../mesh/floor.js";
import type { Rect } from "../../mesh/geometry.js";
import { areaOf, distanceBetween } from "../../mesh/measures.js";
import { Ground, GROUND_WORDS } from "../../mesh/meshTables.js";

/** The sides of a cell. A side and its opposite differ in the lowest bit. */
export const Side = { minX: 0, maxX: 1, minZ: 2, maxZ: 3 } as const;

/** An edge of the floor that lies on a side of its cell. `from` and `to` are measured along that side, and rise. */
export interface RimEdge {
  readonly side: number;
  readonly from: number;
  readonly to: number;
  readonly fromVertex: number;
  readonly toVertex: number;
  readonly fromHeight: number;
  readonly toHeight: number;
  /** How far in height the same floor may be from it, in the next cell. */
  readonly slack: number;
  readonly cost: number;
}

/** All that a cell's neighbours, and the field as a whole, need to know of its floor. */
export interface Rim {
  readonly edges: readonly RimEdge[];
  readonly area: number;
  readonly wallLength: number;
  /** About how wide its floor is, in coarse steps, so that a small change leaves the neighbours as they are. */
  readonly size: number;
  /** The same for its corridors. */
  readonly width: number;
}

/** Which of x (0) and z (1) runs along a side. */
export function axisAlong(side: number): number {
  return side < Side.minZ ? 1 : 0;
}

/** Whether the half-edges on a side run the way in which its measure rises. */
export function runsUp(side: number): boolean {
  return side === Side.maxX || side === Side.minZ;
}

export function findRim(floor: Floor, grounds: Float32Array, rect: Rect, slackOf: (triangle: number) => number): Rim {
  const { points, corners, twins, heights } = floor;
  const lines = [rect.minX, rect.maxX, rect.minZ, rect.maxZ];
  const edges: RimEdge[] = [];
  let [area, wallLength] = [0, 0];
  for (let edge = 0; edge < twins.length; edge++) {
    const triangle = Math.floor(edge / 3);
    if (edge % 3 === 0) area += areaOf(floor, triangle);
    if (twins[edge] >= 0) continue;
    const [a, b] = [corners[edge], corners[nextEdge(edge)]];
    let side = 0;
    while (side < 4 && (points[2 * a + (side >> 1)] !== lines[side] || points[2 * b + (side >> 1)] !== lines[side]))
      side++;
    if (side === 4) {
      wallLength += distanceBetween(points, a, b);
      continue;
    }
    const [low, high] = runsUp(side) ? [edge, nextEdge(edge)] : [nextEdge(edge), edge];
    edges.push({
      side,
      from: points[2 * corners[low] + axisAlong(side)],
      to: points[2 * corners[high] + axisAlong(side)],
      fromVertex: corners[low],
      toVertex: corners[high],
      fromHeight: heights[low],
      toHeight: heights[high],
      slack: slackOf(triangle) + Math.abs(heights[low]) * 2 ** -20,
      cost: grounds[GROUND_WORDS * triangle + Ground.cost],
    });
  }
  const size = Math.min(
    Math.sqrt((rect.maxX - rect.minX) * (rect.maxZ - rect.minZ)),
    2 ** Math.ceil(Math.log2(area) / 2 + 0.5),
  );
  return { edges, area, wallLength, size, width: Math.min(2 ** Math.round(Math.log2((2 * area) / wallLength)), size) };
}
