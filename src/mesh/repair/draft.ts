import { nextEdge, type Floor } from "../floor.js";
import { signedArea } from "./signedArea.js";

/** A navmesh under repair, measured from the origin. Half-edges are numbered as in `Triangles`. */
export interface Draft {
  /** x, z for each vertex, exact in float32. Vertices above one another have the very same x and z. */
  points: Float64Array;
  /** y for each vertex. */
  heights: Float64Array;
  corners: Int32Array;
  /** How each triangle was wound in the input: 1 or -1, or 0 for both ways or unknown. */
  windings: Int8Array;
}

/** A floor as a draft in which each half-edge starts at a vertex of its own, since each has its own height. */
export function draftOf(floor: Floor): Draft {
  const corners = new Int32Array(floor.corners.length);
  const points = new Float64Array(2 * corners.length);
  for (let edge = 0; edge < corners.length; edge++) {
    corners[edge] = edge;
    points[2 * edge] = floor.points[2 * floor.corners[edge]];
    points[2 * edge + 1] = floor.points[2 * floor.corners[edge] + 1];
  }
  return { points, heights: floor.heights, corners, windings: new Int8Array(corners.length / 3) };
}

export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}

/** Triangles seen from above. */
export interface Plan {
  readonly points: Float64Array;
  readonly corners: ArrayLike<number>;
}

/** Twice the triangle's area in the ground plane. */
export function areaOf({ points, corners }: Plan, triangle: number): number {
  return signedArea(points, corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]);
}

export function coincide({ points }: Draft, a: number, b: number): boolean {
  return points[2 * a] === points[2 * b] && points[2 * a + 1] === points[2 * b + 1];
}

export function distanceBetween({ points }: Draft, a: number, b: number): number {
  return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
}

export function lengthOf(draft: Draft, edge: number): number {
  return distanceBetween(draft, draft.corners[edge], draft.corners[nextEdge(edge)]);
}

/** The triangle's least width in the ground plane. */
export function widthOf(draft: Draft, triangle: number): number {
  const edge = 3 * triangle;
  const longest = Math.max(lengthOf(draft, edge), lengthOf(draft, edge + 1), lengthOf(draft, edge + 2));
  return longest === 0 ? 0 : Math.abs(areaOf(draft, triangle)) / longest;
}

/** The height of the triangle's highest corner over its lowest. */
export function riseOf({ heights, corners }: Draft, triangle: number): number {
  const a = heights[corners[3 * triangle]];
  const b = heights[corners[3 * triangle + 1]];
  const c = heights[corners[3 * triangle + 2]];
  return Math.max(a, b, c) - Math.min(a, b, c);
}

/** Twice the triangle's area in space. */
export function surfaceOf(draft: Draft, triangle: number): number {
  const { points, heights, corners } = draft;
  const a = corners[3 * triangle];
  const b = corners[3 * triangle + 1];
  const c = corners[3 * triangle + 2];
  const toB = heights[b] - heights[a];
  const toC = heights[c] - heights[a];
  const x = toB * (points[2 * c + 1] - points[2 * a + 1]) - toC * (points[2 * b + 1] - points[2 * a + 1]);
  const z = toB * (points[2 * c] - points[2 * a]) - toC * (points[2 * b] - points[2 * a]);
  return Math.sqrt(x * x + z * z + areaOf(draft, triangle) ** 2);
}

/** The height of the triangle at (x, z), or NaN beside it. */
export function heightAt(draft: Draft, triangle: number, x: number, z: number): number {
  const { points, heights, corners } = draft;
  const area = areaOf(draft, triangle);
  let height = 0;
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
    const b = 2 * corners[nextEdge(edge)];
    const c = 2 * corners[nextEdge(nextEdge(edge))];
    const weight = ((points[b] - x) * (points[c + 1] - z) - (points[b + 1] - z) * (points[c] - x)) / area;
    if (!(weight > -1e-9)) return NaN;
    height += weight * heights[corners[edge]];
  }
  return height;
}

export function hasCorner({ corners }: Draft, triangle: number, vertex: number): boolean {
  return (
    corners[3 * triangle] === vertex || corners[3 * triangle + 1] === vertex || corners[3 * triangle + 2] === vertex
  );
}

export function reverseTriangle({ corners }: Draft, triangle: number): void {
  const second = corners[3 * triangle + 1];
  corners[3 * triangle + 1] = corners[3 * triangle + 2];
  corners[3 * triangle + 2] = second;
}

/** Removes the marked triangles, keeping the order of the rest, and tells whether there were any. */
export function dropTriangles(draft: Draft, dropped: Uint8Array): boolean {
  if (!dropped.includes(1)) return false;
  draft.corners = draft.corners.filter((_, edge) => !dropped[triangleOf(edge)]);
  draft.windings = draft.windings.filter((_, triangle) => !dropped[triangle]);
  return true;
}
