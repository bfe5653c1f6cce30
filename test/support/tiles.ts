import type { NavField } from "harmonav/core";
import { blocksOf } from "../../src/bake/bake.js";
import { tileCountOf } from "../../src/bake/cell/block.js";
import { Tile, TILE_WORDS } from "../../src/kernel/tables.js";

/** Each tile of a field: where its record starts, its vertices, and how many columns it has, the portals' included. */
export function tilesOf({ tables, bake }: NavField) {
  const { ints } = tables.triangles;
  return blocksOf(bake).flatMap((block) =>
    Array.from({ length: tileCountOf(block) }, (_, index) => {
      const tile = block.base + block.layout.firstTile + index * TILE_WORDS;
      const [portalCount, vertexCount] = [ints[tile + Tile.portalCount], ints[tile + Tile.vertexCount]];
      // No record counts the stored columns. They run up to the next tile's factors, or the zeros that pad the block.
      const isLast = index === tileCountOf(block) - 1;
      let end = isLast ? block.base + block.words.length : ints[tile + TILE_WORDS + Tile.exits];
      while (isLast && ints[end - 1] === 0) end--;
      return {
        tile,
        vertices: Array.from({ length: vertexCount }, (_, row) => ints[tile + Tile.firstVertex] + row),
        portalCount,
        columnCount: portalCount + Math.ceil((end - ints[tile + Tile.columns]) / vertexCount),
      };
    }),
  );
}
