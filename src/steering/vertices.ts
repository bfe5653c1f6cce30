import {
  type FieldTables,
  Portal,
  PORTAL_WORDS,
  Slot,
  SLOT_WORDS,
  Tile,
  Vertex,
  VERTEX_WORDS,
} from "../kernel/tables.js";
import { Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import type { Spot } from "../mesh/spot.js";
import { edgeAfter, edgeBefore, startOf, twinOf } from "../mesh/walk.js";
import type { Words } from "../mesh/words.js";

// Readers of the Delaunay mesh. A *spoke* is a half-edge that starts at the vertex in question.

/** The inner vertex at which a half-edge starts, or -1 on a wall. */
export function vertexAt({ ints }: Words, edge: number): number {
  return ints[(edge >> 2) * TRIANGLE_WORDS + Triangle.vertices + (edge & 3)];
}

export function vertexAhead(triangles: Words, edge: number): number {
  return vertexAt(triangles, edgeAfter(edge));
}

/** Where the cost of a half-edge is. */
export function costAt(edge: number): number {
  return (edge >> 2) * TRIANGLE_WORDS + Triangle.costs + (edge & 3);
}

export function spokeOf({ ints }: Words, vertex: number): number {
  return ints[vertex * VERTEX_WORDS + Vertex.edge];
}

export function tileOf({ ints }: Words, vertex: number): number {
  return ints[vertex * VERTEX_WORDS + Vertex.tile];
}

export function tileOfTriangle(triangles: Words, triangle: number): number {
  return tileOf(triangles, cornerOf(triangles, triangle));
}

/** One of a triangle's inner vertices. */
function cornerOf({ ints }: Words, triangle: number): number {
  const at = triangle * TRIANGLE_WORDS + Triangle.vertices;
  return Math.max(ints[at], ints[at + 1], ints[at + 2]);
}

/** A tile's vertices are in a run, so this spares fetching a vertex's record. */
export function hasVertex({ ints }: Words, tile: number, vertex: number): boolean {
  const row = vertex - ints[tile + Tile.firstVertex];
  return row >= 0 && row < ints[tile + Tile.vertexCount];
}

export function isInTile(triangles: Words, triangle: number, tile: number): boolean {
  return hasVertex(triangles, tile, cornerOf(triangles, triangle));
}

/** The next spoke round a vertex. After the last one before a wall comes the one along the wall, so a round always ends. */
export function nextSpoke(triangles: Words, spoke: number): number {
  const next = twinOf(triangles, edgeBefore(spoke));
  return next >= 0 ? next : firstSpoke(triangles, spoke);
}

/** Of a vertex on a wall. */
export function firstSpoke(triangles: Words, spoke: number): number {
  while (twinOf(triangles, spoke) >= 0) spoke = edgeAfter(twinOf(triangles, spoke));
  return spoke;
}

export function takeVertex({ triangles }: FieldTables, vertex: number, spot: Spot): void {
  const at = startOf(spokeOf(triangles, vertex));
  spot.x = triangles.floats[at];
  spot.z = triangles.floats[at + 1];
}

/** Where a vertex's `Portal` record starts, or -1 if it is no portal. */
export function portalOf({ triangles, slots }: FieldTables, vertex: number): number {
  const { ints } = triangles;
  const tile = tileOf(triangles, vertex);
  const row = vertex - ints[tile + Tile.firstVertex];
  if (row >= ints[tile + Tile.portalCount]) return -1;
  return slots.ints[ints[tile + Tile.slot] * SLOT_WORDS + Slot.portals] + row * PORTAL_WORDS;
}

/** A number that is the same for all the records of one vertex. */
export function identityOf(tables: FieldTables, vertex: number): number {
  const portal = portalOf(tables, vertex);
  return portal < 0 ? vertex : -tables.joint.ints[portal + Portal.label];
}
