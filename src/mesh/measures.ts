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

export interface IslandSize {
  /** 2 · area / wall length: the width of a corridor, or the radius of a round hall. */
  readonly width: number;
  /** The mean length of a wall's edges. */
  readonly wallEdge: number;
}

export function measureIslands(mesh: IslandTriangles, islandCount: number): IslandSize[] {
  const sums = Array.from({ length: islandCount }, () => ({ area: 0, length: 0, edges: 0 }));
  mesh.islands.forEach((island, triangle) => {
    sums[island].area += areaOf(mesh, triangle);
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (mesh.twins[edge] >= 0) continue;
      sums[island].length += distanceBetween(mesh.points, mesh.corners[edge], mesh.corners[nextEdge(edge)]);
      sums[island].edges++;
    }
  });
  return sums.map(({ area, length, edges }) => ({
    width: Math.max((2 * area) / length, 1e-9 * length),
    wallEdge: length / edges,
  }));
}
