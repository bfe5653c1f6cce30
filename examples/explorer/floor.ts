import type { Point } from "harmonav/core";
import type { Domain } from "harmonav/distances";

/** A domain's mesh as plain data, which a worker can send. Inner vertices come first. */
export interface Floor {
  innerCount: number;
  positions: Float64Array;
  indices: Uint32Array;
  /** The two vertices of each wall edge, in its triangle's order. */
  walls: [number, number][];
}

export function floorOf(domain: Domain): Floor {
  const indices = Uint32Array.from(domain.indices);
  const edges = Array.from(indices, (from, corner): [number, number] => [from, indices[nextCorner(corner)]]);
  const keys = new Set(edges.map(([from, to]) => from * domain.vertexCount + to));
  const walls = edges.filter(([from, to]) => !keys.has(to * domain.vertexCount + from));
  return { innerCount: domain.innerCount, positions: Float64Array.from(domain.positions), indices, walls };
}

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

export const gap = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.z - b.z);

export function lengthOf(path: readonly Point[]): number {
  return path.reduce((sum, point, i) => (i > 0 ? sum + gap(path[i - 1], point) : 0), 0);
}

export function placeOf({ positions }: Floor, vertex: number): Point {
  return { x: positions[3 * vertex], y: positions[3 * vertex + 1], z: positions[3 * vertex + 2] };
}

export function nearestInnerVertex(floor: Floor, { x, z }: Point): Point {
  let nearest = 0;
  let least = Infinity;
  for (let vertex = 0; vertex < floor.innerCount; vertex++) {
    const square = (floor.positions[3 * vertex] - x) ** 2 + (floor.positions[3 * vertex + 2] - z) ** 2;
    if (square >= least) continue;
    least = square;
    nearest = vertex;
  }
  return placeOf(floor, nearest);
}

/** The point itself where there is floor under it, and otherwise the nearest inner vertex. */
export function keepOnFloor(floor: Floor, point: Point): Point {
  const crossings = floor.walls.filter(([from, to]) => {
    const a = placeOf(floor, from);
    const b = placeOf(floor, to);
    return a.z > point.z !== b.z > point.z && point.x < a.x + ((point.z - a.z) / (b.z - a.z)) * (b.x - a.x);
  });
  return crossings.length % 2 === 1 ? point : nearestInnerVertex(floor, point);
}
