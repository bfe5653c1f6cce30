import { type FieldTables, Island, ISLAND_WORDS, islandOf } from "../kernel/tables.js";
import { LINK_WORDS, Terrain } from "../kernel/terrainTables.js";
import type { Spot } from "../mesh/spot.js";

/** Where the `Terrain` record of a floor triangle's island starts, or -1 if it has no areas or links. */
export function terrainOf(tables: FieldTables, triangle: number): number {
  return tables.islands.ints[islandOf(tables, triangle) * ISLAND_WORDS + Island.terrain] - 1;
}

/** Where in `islands` the width of a floor triangle's island is. */
export function widthAt(tables: FieldTables, triangle: number): number {
  return islandOf(tables, triangle) * ISLAND_WORDS + Island.width;
}

/** Whether there is a way from one floor triangle to another. */
export function canReach(tables: FieldTables, from: number, to: number): boolean {
  return leadsTo(tables, islandOf(tables, from), islandOf(tables, to));
}

/** Whether there is a way from one island to another. */
export function leadsTo({ islands, terrains }: FieldTables, from: number, to: number): boolean {
  if (from === to) return true;
  const source = islands.ints[from * ISLAND_WORDS + Island.terrain] - 1;
  const end = islands.ints[to * ISLAND_WORDS + Island.terrain] - 1;
  if (source < 0 || end < 0) return false;
  const rank = terrains.ints[source + Terrain.rank];
  return ((terrains.ints[end + Terrain.sources + (rank >> 5)] >> (rank & 31)) & 1) === 1;
}

/** @param end `Link.entry` or `Link.exit`. */
export function takeLinkEnd({ links }: FieldTables, link: number, end: number, spot: Spot): void {
  const at = link * LINK_WORDS + end;
  spot.x = links.floats[at];
  spot.y = links.floats[at + 1];
  spot.z = links.floats[at + 2];
  spot.triangle = links.ints[at + 3];
}
