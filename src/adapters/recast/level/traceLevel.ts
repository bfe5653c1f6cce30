import type { NavGeometry } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import { ChunkGrid } from "../chunkGrid.js";
import type { Bounds } from "../levelGrid.js";
import type { RecastSettings } from "../recastOptions.js";
import { traceChunk } from "../traceChunk.js";
import { TriangleGrid } from "../triangleGrid.js";

/** In cells. Recast cannot pause within a tile, and takes a few milliseconds over one of this side. */
const TILE = 64;
/** In cells: how far beyond a tile Recast looks. */
const MARGIN = 4;
/** They would take several minutes. */
const MOST_TILES = 2 ** 17;

/** Builds a navmesh tile by tile, which may be empty. It yields the share of the work that is done. */
export function* traceLevel(
  level: NavGeometry,
  { min, max }: Bounds,
  settings: RecastSettings,
): Generator<number, NavGeometry> {
  const side = TILE * settings.cs;
  const [width, depth] = [max.x - min.x, max.z - min.z];
  if (Math.ceil(width / side) * Math.ceil(depth / side) > MOST_TILES) {
    throw new NavError(
      `The level is ${Math.round(width)} by ${Math.round(depth)}, too large for cells of ${settings.cs}. Is it free of ` +
        "a sky box, and is agentRadius in its units? Build a world of that size with buildNavMeshChunkAsync.",
    );
  }
  const { squares } = yield* TriangleGrid.build(level, side, MARGIN * settings.cs, 0);
  const positions: number[] = [];
  const indices: number[] = [];
  for (const [done, { column, row, triangles }] of squares.entries()) {
    yield done / squares.length;
    const corner = (by: number) => ({ x: (column + by) * side, z: (row + by) * side });
    const grid = new ChunkGrid({ min: corner(0), max: corner(1) }, settings);
    const near = new Int32Array(3 * triangles.length).map(
      (_, at) => level.indices[3 * triangles[Math.floor(at / 3)] + (at % 3)],
    );
    const inCells = grid.toCells({ positions: level.positions, indices: near });
    if (!inCells?.isWalkable.includes(true)) continue;
    const piece = grid.toWorld(traceChunk(grid, inCells, settings), inCells.bottom);
    for (let at = 0; at < piece.indices.length; at++) indices.push(positions.length / 3 + piece.indices[at]);
    for (let at = 0; at < piece.positions.length; at++) positions.push(piece.positions[at]);
  }
  return { positions, indices };
}
