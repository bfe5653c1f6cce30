import { type MeshTables, Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import type { Words } from "../mesh/words.js";
import type { TerrainTables } from "./terrainTables.js";

/**
 * Everything that steering reads, as flat tables that go to the GPU unchanged.
 *
 * The kernel is stored in factors. The Delaunay mesh is cut into *tiles*. An inner vertex that tiles share is a
 * *portal*, and a tile's *rim* is its portals and its wall vertices. Each tile keeps its own dense kernel N, from its
 * other inner vertices to its rim, and F, from its portals to its walls. With G the inverse of the system on all portals,
 *
 *     P(v, b) = Σ N(v, s) · G(s, s′) · F(s′, b), plus N(v, b) if v is in b's tile.
 *
 * G(s, s′) is the product of two portals' *labels*, summed over the *hubs* that they share. All of these are kept as
 * logarithms, since P underflows float32 after a few widths of a corridor.
 *
 * `triangles` also holds the `Vertex` and `Tile` records and each tile's factors, so one span of it is all of a cell.
 * The layers of a field share that table, and each has the rest to itself.
 */
export interface FieldTables extends MeshTables, TerrainTables {
  /** κ: how fast P is damped, for each unit of length. */
  readonly damping: number;
  /** `Front` and `Portal` records, and the labels. Any change solves these anew. */
  readonly joint: Words;
  /** How many words after its label for leaving comes a portal's label for arriving. 0 if no link is one-way. */
  readonly arrivalShift: number;
  /** A `Slot` record for each tile. It has all that a change elsewhere can alter, so the tile's own span stays. */
  readonly slots: Words;
  readonly islands: Words;
  /** Only in the copy that a crowd with congestion steers by: whether any ground has a toll just now. */
  readonly hasTolls?: boolean;
}

/** The logarithm of 0. It is finite, because shaders need not have infinities. */
export const NOTHING = -1e30;

export const MOST_TAPS = 4;

/** An inner vertex. Each tile has a record of its own for a portal. */
export const Vertex = {
  /** A half-edge that starts at it. */
  edge: 0,
  tile: 1,
  /** A half-edge that starts at the wall vertex of its first tap, or -1 if that is not a wall. */
  wall: 2,
  /** The column of each tap, in a byte each. A portal's column has the portal's number, and the stored ones follow. */
  columns: 3,
  /** They fall, and sum to 1. */
  weights: 4,
} as const;
export const VERTEX_WORDS = 8;

export const MOST_TILE_PORTALS = 32;
export const MOST_COLUMNS = 256;

export const Tile = {
  slot: 0,
  /** Its vertices are in a run, portals first. */
  firstVertex: 1,
  portalCount: 2,
  vertexCount: 3,
  /** Where ln N(v, s) starts: a row over the portals for each other vertex. */
  exits: 4,
  /** Where the stored columns start. Each has ln F for every portal, and then ln N for every other vertex. */
  columns: 5,
} as const;
export const TILE_WORDS = 8;

export const Slot = {
  /** -1 if the tile is of other layers only. */
  island: 0,
  /** Where in `joint` its `Front` record starts, and its first `Portal` record. */
  front: 1,
  portals: 2,
} as const;
export const SLOT_WORDS = 4;

/** A node of the tree in which tiles are joined. Its hubs are those of its parent, and then the portals that it joins. */
export const Front = { parent: 0, depth: 1, hubCount: 2 } as const;
export const FRONT_WORDS = 4;

export const Portal = {
  /** Where its label starts, which also tells one portal from another. It is a multiple of 4. */
  label: 0,
  /** It has an entry for so many of its tile's hubs. */
  labelLength: 1,
  /** The first `Link` record that leaves from it, or -1. */
  link: 2,
} as const;
export const PORTAL_WORDS = 4;

export const Island = {
  box: 0,
  /** 2 · area / wall length: the width of a corridor, or the radius of a round hall. */
  width: 1,
  /** One more than the word at which its `Terrain` record starts, or 0 if it has no areas or links. */
  terrain: 2,
  /** One more than its place in the rows of tolls, or 0 if no obstacle keeps anybody from it. */
  toll: 3,
} as const;
export const ISLAND_WORDS = 4;

export function islandOf({ triangles, slots }: FieldTables, floorTriangle: number): number {
  return slots.ints[triangles.ints[floorTriangle * TRIANGLE_WORDS + Triangle.slot] * SLOT_WORDS + Slot.island];
}

/** Whether a floor triangle of any layer is of this one too. */
export function hasTriangle(tables: FieldTables, floorTriangle: number): boolean {
  return islandOf(tables, floorTriangle) >= 0;
}

export function boxOfIsland({ islands }: FieldTables, island: number): number {
  return islands.ints[island * ISLAND_WORDS + Island.box];
}
