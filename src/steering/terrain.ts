import type { FieldTables } from "../kernel/tables.js";
import { LINK_WORDS, Terrain } from "../kernel/terrainTables.js";
import { Island, ISLAND_WORDS } from "../mesh/meshTables.js";
import type { Spot } from "../mesh/spot.js";
import { islandOf } from "../mesh/walk.js";

/** Where the `Terrain` record of a floor triangle's island starts, or -1 if it has no areas or links. */
export function terrainOf({ triangles, islands }: FieldTables, triangle: number): number {
  return islands.ints[islandOf(triangles, triangle) * ISLAND_WORDS + Island.terrain] - 1;
}

/** Whether there is a way from one floor triangle to another. */
export function canReach(tables: FieldTables, from: number, to: number): boolean {
  if (islandOf(tables.triangles, from) === islandOf(tables.triangles, to)) return true;
  const source = terrainOf(tables, from);
  const end = terrainOf(tables, to);
  if (source < 0 || end < 0) return false;
  const rank = tables.terrains.ints[source + Terrain.rank];
  return ((tables.terrains.ints[end + Terrain.sources + (rank >> 5)] >> (rank & 31)) & 1) === 1;
}

/** @param end `Link.entry` or `Link.exit`. */
export function takeLinkEnd({ links }: FieldTables, link: number, end: number, spot: Spot): void {
  const at = link * LINK_WORDS + end;
  spot.x = links.floats[at];
  spot.y = links.floats[at + 1];
  spot.z = links.floats[at + 2];
  spot.triangle = links.ints[at + 3];
}
