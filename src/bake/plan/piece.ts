import { type Floor, nextEdge, type Triangles } from "../../mesh/floor.js";
import { countUpTo } from "../../mesh/lists.js";
import type { Point, Rect } from "../../mesh/geometry.js";
import { areaOf, distanceBetween, skinOf } from "../../mesh/measures.js";
import type { NavWarning } from "../../mesh/navWarning.js";
import { findStraightWalls } from "../../mesh/outline.js";
import { formFloor } from "../../mesh/repair/assembleFloor.js";
import type { Tolerances } from "../../mesh/repair/tolerances.js";

/** The arrays of a `Floor`, at half the size. */
export interface PieceShape {
  readonly points: Float32Array;
  readonly corners: Int32Array;
  readonly twins: Int32Array;
  readonly heights: Float32Array;
}

/** One navmesh as the repairs left it, measured from the field's origin. Nothing is cut out of it. */
export interface Piece extends PieceShape, Rect {
  /** 1 for each vertex at which a wall turns. */
  readonly isCorner: Uint8Array;
  readonly area: number;
  readonly wallLength: number;
  readonly tolerances: Tolerances;
  readonly warnings: readonly NavWarning[];
  readonly name?: string;
}

/** Some triangles of a piece, in rising order. */
export interface Patch {
  readonly piece: Piece;
  readonly triangles: Int32Array;
}

export function pieceOf(
  floor: Triangles & Pick<Floor, "heights">,
  facts: Pick<Piece, "tolerances" | "warnings" | "name">,
): Piece {
  const { points, corners, twins } = floor;
  const isStraight = findStraightWalls(floor, skinOf(floor) / 2, []);
  const isCorner = new Uint8Array(points.length / 2);
  let [minX, maxX, minZ, maxZ, area, wallLength] = [Infinity, -Infinity, Infinity, -Infinity, 0, 0];
  for (let edge = 0; edge < corners.length; edge++) {
    if (edge % 3 === 0) area += areaOf(floor, edge / 3);
    const vertex = corners[edge];
    minX = Math.min(minX, points[2 * vertex]);
    maxX = Math.max(maxX, points[2 * vertex]);
    minZ = Math.min(minZ, points[2 * vertex + 1]);
    maxZ = Math.max(maxZ, points[2 * vertex + 1]);
    if (twins[edge] >= 0) continue;
    wallLength += distanceBetween(points, vertex, corners[nextEdge(edge)]);
    isCorner[vertex] = 1 - isStraight[vertex];
  }
  const shape = { points: new Float32Array(points), corners, twins, heights: new Float32Array(floor.heights) };
  return { isCorner, minX, maxX, minZ, maxZ, area, wallLength, ...shape, ...facts };
}

export function pieceBytes({ points, corners, twins, heights, isCorner }: Piece): number {
  return points.byteLength + corners.byteLength + twins.byteLength + heights.byteLength + isCorner.byteLength;
}

/**
 * Some patches side by side as one floor, with a wall wherever one ends. `sources` counts through their triangles in
 * order.
 */
export function gather(patches: readonly Patch[], origin: Point): { floor: Floor; sources: Int32Array } {
  const count = 3 * patches.reduce((sum, { triangles }) => sum + triangles.length, 0);
  const points = new Float64Array(2 * count);
  const corners = new Int32Array(count);
  const twins = new Int32Array(count);
  const heights = new Float64Array(count);
  let edge = 0;
  for (const { piece, triangles } of patches) {
    const firstEdge = edge;
    for (const triangle of triangles) {
      for (let given = 3 * triangle; given < 3 * triangle + 3; given++, edge++) {
        const twin = piece.twins[given];
        const rank = twin < 0 ? -1 : rankIn(triangles, Math.floor(twin / 3));
        points[2 * edge] = piece.points[2 * piece.corners[given]];
        points[2 * edge + 1] = piece.points[2 * piece.corners[given] + 1];
        corners[edge] = edge;
        twins[edge] = rank < 0 ? -1 : firstEdge + 3 * rank + (twin % 3);
        heights[edge] = piece.heights[given];
      }
    }
  }
  return formFloor({ points, corners, twins, heights }, origin);
}

/** The place of a number in a rising list, or -1. */
export function rankIn(list: Int32Array, value: number): number {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return list[low] === value ? low : -1;
}

/** The triangles of a patch that reach into a rectangle. */
export function clipPatch({ piece, triangles }: Patch, { minX, maxX, minZ, maxZ }: Rect): Patch {
  const { points, corners } = piece;
  const kept = new Int32Array(triangles.length);
  let count = 0;
  for (let i = 0; i < triangles.length; i++) {
    const a = 2 * corners[3 * triangles[i]];
    const b = 2 * corners[3 * triangles[i] + 1];
    const c = 2 * corners[3 * triangles[i] + 2];
    if (points[a] < minX && points[b] < minX && points[c] < minX) continue;
    if (points[a] > maxX && points[b] > maxX && points[c] > maxX) continue;
    if (points[a + 1] < minZ && points[b + 1] < minZ && points[c + 1] < minZ) continue;
    if (points[a + 1] > maxZ && points[b + 1] > maxZ && points[c + 1] > maxZ) continue;
    let isMet = true;
    for (let side = 0; side < 3 && isMet; side++) {
      const from = side === 0 ? a : side === 1 ? b : c;
      const to = side === 0 ? b : side === 1 ? c : a;
      const alongX = points[to] - points[from];
      const alongZ = points[to + 1] - points[from + 1];
      // The corner of the rectangle that lies furthest to the inner side of this edge.
      isMet =
        alongX * ((alongX > 0 ? maxZ : minZ) - points[from + 1]) >=
        alongZ * ((alongZ > 0 ? minX : maxX) - points[from]);
    }
    if (isMet) kept[count++] = triangles[i];
  }
  return { piece, triangles: kept.slice(0, count) };
}

export function wholePatch(piece: Piece): Patch {
  return { piece, triangles: countUpTo(piece.corners.length / 3) };
}
