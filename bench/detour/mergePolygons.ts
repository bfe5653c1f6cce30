import type { Point } from "harmonav/core";
import { findNeighbours, type TriangleMesh, turn } from "../polygons.js";

export const MAX_CORNERS = 6;

export interface Polygon {
  corners: number[];
  /** The triangles it was made from, which give Detour its heights. */
  triangles: number[][];
}

/** Joins triangles into convex polygons, longest shared edge first as Recast does, since Detour is faster on those. */
export function mergePolygons({ vertices, triangles }: TriangleMesh): Polygon[] {
  const polygonOf: Polygon[] = triangles.map((corners) => ({ corners, triangles: [corners] }));
  const numberOf = new Map(triangles.map((corners, triangle) => [corners, triangle]));
  for (const { left, right, from, to } of sharedEdges(vertices, triangles)) {
    const [first, second] = [polygonOf[left], polygonOf[right]];
    if (first === second) continue;
    const corners = [...startAt(first.corners, to).slice(0, -1), ...startAt(second.corners, from).slice(0, -1)];
    if (corners.length > MAX_CORNERS || !isConvex(corners.map((vertex) => vertices[vertex]))) continue;
    const merged = { corners, triangles: [...first.triangles, ...second.triangles] };
    for (const triangle of merged.triangles) polygonOf[numberOf.get(triangle)!] = merged;
  }
  return [...new Set(polygonOf)];
}

function sharedEdges(vertices: Point[], triangles: number[][]) {
  return findNeighbours(triangles)
    .flatMap((others, left) =>
      others.map((right, i) => {
        const [from, to] = [triangles[left][i], triangles[left][(i + 1) % 3]];
        const length = Math.hypot(vertices[to].x - vertices[from].x, vertices[to].z - vertices[from].z);
        return { left, right, from, to, length };
      }),
    )
    .filter(({ left, right }) => left < right)
    .sort((a, b) => b.length - a.length);
}

function startAt(corners: number[], vertex: number): number[] {
  const at = corners.indexOf(vertex);
  return [...corners.slice(at), ...corners.slice(0, at)];
}

function isConvex(points: Point[]): boolean {
  return points.every((point, i) => turn(points.at(i - 1)!, point, points[(i + 1) % points.length]) > 0);
}
