import type { Point } from "harmonav/core";
import type { Level } from "./levels.js";

export const planDistance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.z - b.z);

export const planLength = (points: Point[]) =>
  points.reduce((sum, point, i) => sum + (i > 0 ? planDistance(points[i - 1], point) : 0), 0);

/** Tells from the raw triangles, with none of the library's code, whether a point is on the floor and at its height. */
export function floorOracle({ positions, indices }: Level, slack = 1e-3) {
  const corners = indices.map((i) => ({ x: positions[3 * i], y: positions[3 * i + 1], z: positions[3 * i + 2] }));
  const [xRange, zRange] = [rangeOf(corners, "x", slack), rangeOf(corners, "z", slack)];
  const side = Math.ceil(Math.sqrt(indices.length / 3));
  const cell = Math.max(xRange.high - xRange.low, zRange.high - zRange.low) / side;
  const columnOf = (x: number) => Math.floor((x - xRange.low) / cell);
  const rowOf = (z: number) => Math.floor((z - zRange.low) / cell);
  const buckets: Edge[][][] = Array.from({ length: (side + 1) ** 2 }, () => []);
  for (let i = 0; i < corners.length; i += 3) {
    const triangle = corners.slice(i, i + 3);
    const edges = edgesOf(triangle);
    const [xs, zs] = [rangeOf(triangle, "x", slack), rangeOf(triangle, "z", slack)];
    for (let column = columnOf(xs.low); column <= columnOf(xs.high); column++) {
      for (let row = rowOf(zs.low); row <= rowOf(zs.high); row++) {
        // A long, slanted triangle misses most cells of its box.
        const [x, z] = [xRange.low + (column + 0.5) * cell, zRange.low + (row + 0.5) * cell];
        if (edges.every((edge) => depth(edge, x, z) >= -slack - cell)) buckets[column * (side + 1) + row].push(edges);
      }
    }
  }

  const holds = (edges: Edge[], { x, y, z }: Point) => {
    let height = 0;
    for (const edge of edges) {
      const inside = depth(edge, x, z);
      if (!(inside >= -slack)) return false;
      height += inside * edge.rise;
    }
    return Math.abs(height - y) <= 10 * slack;
  };
  return (point: Point) =>
    buckets[columnOf(point.x) * (side + 1) + rowOf(point.z)]?.some((edges) => holds(edges, point)) ?? false;
}

/** A point on a triangle's edge, its unit normal inwards, and the opposite corner's height over its depth. */
type Edge = { x: number; z: number; normalX: number; normalZ: number; rise: number };

const depth = (edge: Edge, x: number, z: number) => (x - edge.x) * edge.normalX + (z - edge.z) * edge.normalZ;

/** A triangle of no area gets normals of NaN, and so holds no point. */
function edgesOf(triangle: Point[]): Edge[] {
  return triangle.map((a, i) => {
    const [b, c] = [triangle[(i + 1) % 3], triangle[(i + 2) % 3]];
    const area = (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
    const scale = area / Math.abs(area) / planDistance(a, b);
    return { x: a.x, z: a.z, normalX: (a.z - b.z) * scale, normalZ: (b.x - a.x) * scale, rise: c.y / (area * scale) };
  });
}

function rangeOf(points: Point[], axis: "x" | "z", slack: number) {
  return {
    low: points.reduce((least, point) => Math.min(least, point[axis]), Infinity) - slack,
    high: points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) + slack,
  };
}
