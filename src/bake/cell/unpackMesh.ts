import type { WeightedMesh } from "../../kernel/solveTile.js";
import { Tile, TILE_WORDS, Vertex, VERTEX_WORDS } from "../../kernel/tables.js";
import { Role } from "../../kernel/tiling.js";
import { nextEdge, previousEdge } from "../../mesh/floor.js";
import { Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { Words } from "../../mesh/words.js";
import type { Style } from "../plan/style.js";
import type { Block } from "./block.js";
import { weighEdges } from "./weighEdges.js";

/** The mesh that a block's tiles were solved on, and the triangles of each. They count from its first Delaunay triangle. */
export interface UnpackedMesh {
  readonly mesh: WeightedMesh;
  readonly tiles: readonly (readonly number[])[];
}

/** Reads back what `packTiles` has written, so that a tile can be solved again with the same rows and columns. */
export function unpackMesh({ words, base, layout }: Block, style: Style): UnpackedMesh {
  const { ints, floats } = new Words(words);
  const count = 3 * (layout.triangleEnd - layout.firstDelaunay);
  const recordAt = (edge: number): number => (layout.firstDelaunay + Math.floor(edge / 3)) * TRIANGLE_WORDS;
  const twins = new Int32Array(count).map((_, edge) => {
    const packed = ints[recordAt(edge) + Triangle.twins + (edge % 3)];
    const twin = 3 * ((packed >> 2) - base / TRIANGLE_WORDS - layout.firstDelaunay) + (packed & 3);
    return packed >= 0 && twin >= 0 && twin < count ? twin : -1;
  });
  const costs = new Float64Array(count).map((_, edge) => floats[recordAt(edge) + Triangle.costs + (edge % 3)]);

  // A vertex has the number of the first half-edge that starts at it.
  const corners = new Int32Array(count).fill(-1);
  const points = new Float64Array(2 * count);
  const roles = new Uint8Array(count).fill(Role.wall);
  const tiles: number[][] = [];
  for (let edge = 0; edge < count; edge++) {
    if (corners[edge] < 0) {
      for (let on = edge; on >= 0 && corners[on] < 0; on = twins[previousEdge(on)]) corners[on] = edge;
      for (let on = twins[edge]; on >= 0 && corners[nextEdge(on)] < 0; on = twins[nextEdge(on)])
        corners[nextEdge(on)] = edge;
      for (const axis of [0, 1]) points[2 * edge + axis] = floats[recordAt(edge) + 2 * (edge % 3) + axis];
    }
    const vertex = ints[recordAt(edge) + Triangle.vertices + (edge % 3)];
    if (vertex < 0) continue;
    const tile = ints[vertex * VERTEX_WORDS - base + Vertex.tile] - base;
    const isPortal = vertex - ints[tile + Tile.firstVertex] < ints[tile + Tile.portalCount];
    roles[corners[edge]] = isPortal ? Role.portal : Role.inner;
    const triangles = (tiles[(tile - layout.firstTile) / TILE_WORDS] ??= []);
    if (triangles.at(-1) !== Math.floor(edge / 3)) triangles.push(Math.floor(edge / 3));
  }
  const weights = weighEdges({ points, corners, twins }, style);
  const { damping, hasTerrain: hasPinholes } = style;
  return { mesh: { points, corners, twins, roles, weights, costs, damping, hasPinholes }, tiles };
}
