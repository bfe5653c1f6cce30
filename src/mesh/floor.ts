import type { Point } from "./geometry.js";

/**
 * Triangles in the ground plane, joined by adjacency alone, so floors may lie above floors.
 *
 * Half-edge `3t + i` runs from corner `i` of triangle `t` to corner `i + 1`. Every triangle has
 * (bx − ax)(cz − az) − (bz − az)(cx − ax) > 0, exactly. The triangles at a vertex form one fan.
 */
export interface Triangles {
  /** x, z for each vertex, measured from the origin. Each is exact in float32. */
  readonly points: Float64Array;
  /** The vertex at which each half-edge starts. */
  readonly corners: Int32Array;
  /** The opposite half-edge, or -1 at a wall. */
  readonly twins: Int32Array;
}

/** The navmesh's own triangles, cleaned. Agents stand on these. */
export interface Floor extends Triangles {
  /** The world position from which points and heights are measured. It keeps float32 precise far from zero. */
  readonly origin: Point;
  /** The height at the start of each half-edge. Neighbours may differ, as at a step. */
  readonly heights: Float64Array;
  /** The island of each triangle. */
  readonly islands: Int32Array;
  readonly islandCount: number;
}

export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previousEdge(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}
