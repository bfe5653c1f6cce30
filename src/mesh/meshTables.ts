import type { Point } from "./geometry.js";
import type { Words } from "./words.js";

/**
 * Three triangulations of the same ground, in one table, so that one walk serves them all.
 *
 * - The *floor* is the navmesh's own triangles. Agents move on it, and take its heights.
 * - The *outline* has hardly any vertices but the walls' corners, which are those that can block a view.
 * - The *Delaunay mesh* has inner vertices as well, and carries the kernel.
 */
export interface MeshTables {
  readonly origin: Point;
  /** How far positions are kept from the sides of their triangle: a few steps of float32 at the level's rim. */
  readonly skin: number;
  /** `Triangle` records, and the `Box` records of a tree over the floor's. */
  readonly triangles: Words;
  /** The box that holds every island. */
  readonly root: number;
}

/** Half-edge `4t + i` of this table runs from corner `i` of triangle `t` to the next corner. */
export const Triangle = {
  /** x and z of each corner. */
  points: 0,
  /** The opposite of each half-edge, or -1 at a wall. Less is a *fork*: the complement (~) of where each layer's twin is. */
  twins: 6,

  /** Of the floor: the height of each corner. */
  heights: 9,
  /** Of the floor: the slot of a tile of its island, and the triangles of the other two meshes that hold its centroid. */
  slot: 12,
  outline: 13,
  delaunay: 14,
  /** Of the floor: the word at which its `Ground` record starts. */
  ground: 15,

  /** Of the outline: 1 for each corner that is a *junction*, where cells of the bake meet on open floor. */
  junctions: 9,

  /** Of the Delaunay mesh: the vertex at each corner, or -1 on a wall, and what each half-edge costs. */
  vertices: 9,
  costs: 12,
  /** Of the Delaunay mesh: 1 while congestion makes any of its edges dearer. */
  isTolled: 15,
} as const;
export const TRIANGLE_WORDS = 16;

export const Ground = { cost: 0, speedFactor: 1 } as const;
export const GROUND_WORDS = 2;

export const Box = {
  min: 0,
  /** The first of two child boxes. A leaf holds a run of items, as the complement (~) of 4 · first + count − 1. */
  content: 3,
  max: 4,
  /** Of the floor that it holds. */
  area: 7,
} as const;
export const BOX_WORDS = 8;

/** The tree is balanced over the islands, over the parts of each, and within each part, so no search holds more boxes. */
export const BOX_STACK = 48;
