import type { Point } from "./geometry.js";
import type { Words } from "./words.js";

/**
 * Three triangulations of the same ground, in one table, so that one walk serves them all.
 *
 * - The *floor* is the navmesh's own triangles. Agents move on it, and take its heights.
 * - The *outline* has only wall vertices, so every corner of it is one that can block a view.
 * - The *Delaunay mesh* has inner vertices as well, and carries the kernel.
 */
export interface MeshTables {
  readonly origin: Point;
  /** How far positions are kept from the sides of their triangle: a few steps of float32 at the level's rim. */
  readonly skin: number;
  /** `Triangle` records. The floor's come first, island by island. */
  readonly triangles: Words;
  readonly floorCount: number;
  /** `Box` records: a tree over the floor's triangles, with its root first. */
  readonly boxes: Words;
  readonly islands: Words;
}

/** Half-edge `4t + i` of this table runs from corner `i` of triangle `t` to the next corner. */
export const Triangle = {
  /** x and z of each corner. */
  points: 0,
  /** The opposite of each half-edge, or -1 at a wall. */
  twins: 6,
  /** Of the floor: the height of each corner. */
  heights: 9,
  /** Of the Delaunay mesh: the vertex at each corner. */
  vertices: 9,
  /** Of the floor: its island, and the triangles of the other two meshes that hold its centroid. */
  island: 12,
  outline: 13,
  delaunay: 14,
  /** Of the floor: the share of the whole area that lies in this triangle and those before it. */
  areaShare: 15,
} as const;
export const TRIANGLE_WORDS = 16;

export const Box = {
  min: 0,
  /** The first of two child boxes, or for a leaf the complement (~) of its triangle. */
  content: 3,
  max: 4,
} as const;
export const BOX_WORDS = 8;

/** The tree is balanced over the islands and again within each, so no search holds more boxes than this. */
export const BOX_STACK = 48;

export const Island = {
  box: 0,
  firstTriangle: 1,
  triangleCount: 2,
  /** One more than the word at which its `Terrain` record starts, or 0 if it has no areas or links. */
  terrain: 3,
} as const;
export const ISLAND_WORDS = 4;
