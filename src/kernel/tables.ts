import type { MeshTables } from "../mesh/meshTables.js";
import type { TerrainTables } from "./terrainTables.js";
import type { Words } from "../mesh/words.js";

/**
 * Everything that a baked field holds, as flat tables that go to the GPU unchanged.
 *
 * The kernel is stored in *patches*. A patch has a row for each of some inner vertices and a column for each of some
 * pieces of wall. Each inner vertex has one patch, and taps into it, at each *level*. At level 0 a column is one wall
 * vertex. The patch of an island's last level covers the whole island, so a small island has one level and one patch.
 */
export interface FieldTables extends MeshTables, TerrainTables {
  /** Vertices below this number are inner vertices; the rest are wall vertices. */
  readonly innerCount: number;
  readonly levelCount: number;
  /** A `Vertex` record for each vertex of the Delaunay mesh. */
  readonly vertices: Words;
  /** `Neighbour` records: the inner neighbours of each vertex, in their order round it. */
  readonly neighbours: Words;
  /** A `Taps` record for each inner vertex and level, at `vertex * levelCount + level`. */
  readonly taps: Words;
  readonly patches: Words;
  /** Two words for each 32 inner vertices in a patch's span: a bit for each that has a row, and the rows before. */
  readonly rowMasks: Words;
  /** ln P for each patch, row by row. P itself underflows float32 after about 28 corridor widths. */
  readonly logKernel: Float32Array;
}

export const Vertex = { x: 0, z: 1, firstNeighbour: 2, neighbourCount: 3 } as const;
export const VERTEX_WORDS = 4;

export const Neighbour = {
  vertex: 0,
  /** Where there are areas, what the edge costs. */
  length: 1,
  /** The half-edge that leads to the neighbour, or the complement (~) of the `Link` record that does. Links come last. */
  edge: 2,
} as const;
export const NEIGHBOUR_WORDS = 4;

export const MOST_TAPS = 8;

export const Taps = {
  /** -1 at a level that the vertex's island does not have. */
  patch: 0,
  count: 1,
  /** At level 0, the wall vertex of the first tap. Where there are areas or links, that is the vertex itself. */
  wall: 2,
  /** Columns of the patch. Climbing the first leads into the patch of the level below, or beside `wall`. */
  columns: 4,
  /** They sum to 1. */
  weights: 4 + MOST_TAPS,
} as const;
export const TAPS_WORDS = 4 + 2 * MOST_TAPS;

export const Patch = {
  /** The span of inner vertices in which its rows lie. */
  firstVertex: 0,
  vertexSpan: 1,
  /** The word of `rowMasks` at which its masks start, or -1 if every vertex in the span has a row. */
  firstMask: 2,
  columnCount: 3,
  /** Where its rows start in `logKernel`. */
  firstEntry: 4,
  /** κ: how fast P is damped, for each unit of length. */
  damping: 5,
  /** The island's typical width, 2 · area / wall length. */
  width: 6,
} as const;
export const PATCH_WORDS = 8;
