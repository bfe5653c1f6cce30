import type { IslandTriangles } from "./editableMesh.js";
import { nextEdge, previousEdge, type Triangles } from "./floor.js";

interface Shape {
  readonly points: ArrayLike<number>;
  readonly corners: ArrayLike<number>;
}

/** Four to eight steps of float32 at the greatest coordinate. */
export function skinOf({ points }: Triangles): number {
  return Math.fround(points.reduce((most, value) => Math.max(most, Math.abs(value)), 0) * 2 ** -21);
}

export function areaOf({ points, corners }: Shape, triangle: number): number {
  const a = 2 * corners[3 * triangle];
  const b = 2 * corners[3 * triangle + 1];
  const c = 2 * corners[3 * triangle + 2];
  const cross =
    (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
    (points[b + 1] - points[a + 1]) * (points[c] - points[a]);
  return cross / 2;
}

export function distanceBetween(points: ArrayLike<number>, a: number, b: number): number {
  return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
}

/** The cotangent of the angle that faces a half-edge. */
export function cotangentFacing(shape: Shape, edge: number): number {
  const { points, corners } = shape;
  const a = 2 * corners[edge];
  const b = 2 * corners[nextEdge(edge)];
  const c = 2 * corners[previousEdge(edge)];
  const dot =
    (points[a] - points[c]) * (points[b] - points[c]) +
    (points[a + 1] - points[c + 1]) * (points[b + 1] - points[c + 1]);
  // The floor under the area keeps a sliver that rounds to nothing from giving an infinite weight.
  return dot / Math.max(2 * areaOf(shape, Math.floor(edge / 3)), Math.abs(dot) * 1e-9);
}

/** 2 · area / wall length for each island: the width of a corridor, or the radius of a round hall. */
export function islandWidths(mesh: IslandTriangles, islandCount: number): Float64Array {
  const areas = new Float64Array(islandCount);
  const wallLengths = new Float64Array(islandCount);
  mesh.islands.forEach((island, triangle) => {
    areas[island] += areaOf(mesh, triangle);
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (mesh.twins[edge] >= 0) continue;
      wallLengths[island] += distanceBetween(mesh.points, mesh.corners[edge], mesh.corners[nextEdge(edge)]);
    }
  });
  return areas.map((area, island) => Math.max((2 * area) / wallLengths[island], 1e-9 * wallLengths[island]));
}
