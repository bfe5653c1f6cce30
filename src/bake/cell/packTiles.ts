import type { TileFactors, WeightedMesh } from "../../kernel/solveTile.js";
import { Tile, TILE_WORDS, Vertex, VERTEX_WORDS } from "../../kernel/tables.js";
import { writeTaps } from "../../kernel/taps.js";
import { Role } from "../../kernel/tiling.js";
import { Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { packedEdge } from "../../mesh/packMeshes.js";
import { Words } from "../../mesh/words.js";
import type { Block, BlockLayout } from "./block.js";

type PackedTiles = Pick<Block, "words" | "portalCount" | "portals" | "firstPortals" | "schurs"> & {
  readonly records: Pick<BlockLayout, "firstVertex" | "vertexCount" | "firstTile">;
  /** For each vertex of the mesh: its portal or -1, and one of its records. */
  readonly portalOf: Int32Array;
  readonly recordOf: Int32Array;
};

/** Appends the tiles to a cell's meshes. `places` are those of the Delaunay triangles. */
export function packTiles(
  meshes: Words,
  mesh: WeightedMesh,
  places: Int32Array,
  tiles: readonly (readonly number[])[],
  factors: readonly TileFactors[],
): PackedTiles {
  const sumOf = (size: (tile: TileFactors) => number): number => factors.reduce((sum, tile) => sum + size(tile), 0);
  const firstVertex = Math.ceil(meshes.ints.length / VERTEX_WORDS);
  const vertexCount = sumOf(({ vertices }) => vertices.length);
  const firstTile = (firstVertex + vertexCount) * VERTEX_WORDS;
  let entry = firstTile + tiles.length * TILE_WORDS;
  const end = entry + sumOf(({ exits, columns }) => exits.length + columns.length);
  const table = new Words(Math.ceil(end / TRIANGLE_WORDS) * TRIANGLE_WORDS);
  const { ints, floats } = table;
  ints.set(meshes.ints);

  const schurs = new Float32Array(sumOf(({ schur }) => schur.length));
  const portalOf = new Int32Array(mesh.roles.length).fill(-1);
  const recordOf = new Int32Array(mesh.roles.length).fill(-1);
  const [portals, firstPortals] = [[] as number[], [0]];
  let [record, portalCount, schurAt] = [firstVertex, 0, 0];
  factors.forEach((tile, index) => {
    const at = firstTile + index * TILE_WORDS;
    ints[at + Tile.slot] = index;
    ints[at + Tile.firstVertex] = record;
    ints[at + Tile.portalCount] = tile.portalCount;
    ints[at + Tile.vertexCount] = tile.vertices.length;
    floats.set(tile.exits, (ints[at + Tile.exits] = entry));
    floats.set(tile.columns, (ints[at + Tile.columns] = entry + tile.exits.length));
    entry += tile.exits.length + tile.columns.length;
    schurs.set(tile.schur, schurAt);
    schurAt += tile.schur.length;

    tile.vertices.forEach((vertex, row) => {
      const own = (recordOf[vertex] = record++) * VERTEX_WORDS;
      const column = writeTaps(table, own, tile, row, mesh.hasPinholes);
      ints[own + Vertex.edge] = packedEdge(tile.edges[row], places);
      ints[own + Vertex.tile] = at;
      ints[own + Vertex.wall] =
        column < tile.portalCount || mesh.hasPinholes
          ? -1
          : packedEdge(tile.wallEdges[column - tile.portalCount], places);
      if (mesh.roles[vertex] !== Role.portal) return;
      if (portalOf[vertex] < 0) portalOf[vertex] = portalCount++;
      portals.push(portalOf[vertex]);
    });
    firstPortals.push(portals.length);
    for (const triangle of tiles[index]) {
      for (let side = 0; side < 3; side++) {
        ints[places[triangle] * TRIANGLE_WORDS + Triangle.vertices + side] =
          recordOf[mesh.corners[3 * triangle + side]];
        floats[places[triangle] * TRIANGLE_WORDS + Triangle.costs + side] = mesh.costs[3 * triangle + side];
      }
    }
  });
  const records = { firstVertex, vertexCount, firstTile };
  return { words: ints, portalCount, portals, firstPortals, schurs, records, portalOf, recordOf };
}
