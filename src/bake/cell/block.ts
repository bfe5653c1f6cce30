import { Tile, TILE_WORDS, Vertex, VERTEX_WORDS } from "../../kernel/tables.js";
import { shiftBox } from "../../mesh/boxTree.js";
import type { Point } from "../../mesh/geometry.js";
import { BOX_WORDS, Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";

/** A baked cell: its span of the field's table, and what joins it to the rest. Numbers count from the span's start. */
export interface Block {
  /**
   * Its records, as they are at word `base` of a table, with their tiles' slots from `firstSlot` on. While a table holds
   * them, this is a view of it. These three are all that ever changes.
   */
  words: Int32Array;
  base: number;
  firstSlot: number;

  readonly layout: BlockLayout;
  readonly parts: readonly Part[];
  /** Portals are numbered within the cell. Those of tile t run from `firstPortals[t]` up to the next tile's. */
  readonly portalCount: number;
  readonly portals: readonly number[];
  readonly firstPortals: readonly number[];
  readonly schurs: Float32Array;
  readonly borders: readonly Border[];
  /** One for each of the job's anchors. */
  readonly moorings: readonly Mooring[];
  readonly frontages: readonly Frontage[];
}

/** Boxes come first. Then each kind of record runs up to the next. */
export interface BlockLayout {
  readonly boxCount: number;
  readonly firstFloor: number;
  readonly firstOutline: number;
  readonly firstDelaunay: number;
  readonly triangleEnd: number;
  readonly firstVertex: number;
  readonly vertexCount: number;
  readonly firstTile: number;
}

/** A connected floor within a cell. */
export interface Part {
  readonly box: number;
  /** One of its tiles. */
  readonly tile: number;
  readonly area: number;
  readonly wallLength: number;
  readonly leastCost: number;
  /** Whether any of its ground has another cost than 1, and whether any has another cost or speed. */
  readonly isUneven: boolean;
  readonly hasGrounds: boolean;
}

/** A span as it is baked. The neighbour's has as many of each, in the opposite order. */
export interface Border {
  /** The half-edges of the floor, of the outline and of the Delaunay mesh. */
  readonly edges: readonly (readonly number[])[];
  /** For each Delaunay vertex, its portal, or -1 at a wall. */
  readonly portals: readonly number[];
}

/** Where the end of a link stands, and the portal that stands for it. */
export interface Mooring extends Point {
  readonly triangle: number;
  readonly vertex: number;
  readonly portal: number;
  readonly part: number;
  /** The square of its distance from its anchor. */
  readonly gap: number;
}

/** The walls that one obstacle makes on one part. */
export interface Frontage {
  /** Its place among the job's obstacles. */
  readonly obstacle: number;
  readonly part: number;
  /** x, y and z of both ends of each. */
  readonly walls: number[];
}

/** Copies a block to a word of a table that is a multiple of `TRIANGLE_WORDS`. Its borders must then be joined anew. */
export function moveBlock(block: Block, table: Int32Array, base: number, firstSlot: number): void {
  const { layout } = block;
  table.set(block.words, base);
  const ints = table.subarray(base, base + block.words.length);
  const shift = base - block.base;
  const slotShift = firstSlot - block.firstSlot;
  const triangleShift = shift / TRIANGLE_WORDS;
  const shiftUnlessNone = (at: number, count: number, by: number): void => {
    for (let word = at; word < at + count; word++) if (ints[word] >= 0) ints[word] += by;
  };
  for (let box = 0; box < layout.boxCount; box++) shiftBox(ints, box * BOX_WORDS, shift / BOX_WORDS, triangleShift);
  for (let triangle = layout.firstFloor; triangle < layout.triangleEnd; triangle++) {
    const at = triangle * TRIANGLE_WORDS;
    shiftUnlessNone(at + Triangle.twins, 3, 4 * triangleShift);
    if (triangle >= layout.firstDelaunay) shiftUnlessNone(at + Triangle.vertices, 3, shift / VERTEX_WORDS);
    if (triangle >= layout.firstOutline) continue;
    ints[at + Triangle.slot] += slotShift;
    ints[at + Triangle.outline] += triangleShift;
    ints[at + Triangle.delaunay] += triangleShift;
    ints[at + Triangle.ground] += shift;
  }
  for (let vertex = layout.firstVertex; vertex < layout.firstVertex + layout.vertexCount; vertex++) {
    ints[vertex * VERTEX_WORDS + Vertex.edge] += 4 * triangleShift;
    ints[vertex * VERTEX_WORDS + Vertex.tile] += shift;
    shiftUnlessNone(vertex * VERTEX_WORDS + Vertex.wall, 1, 4 * triangleShift);
  }
  for (let tile = 0; tile < tileCountOf(block); tile++) {
    const at = layout.firstTile + tile * TILE_WORDS;
    ints[at + Tile.slot] += slotShift;
    ints[at + Tile.firstVertex] += shift / VERTEX_WORDS;
    ints[at + Tile.exits] += shift;
    ints[at + Tile.columns] += shift;
  }
  Object.assign(block, { words: ints, base, firstSlot });
}

export function tileCountOf({ firstPortals }: Block): number {
  return firstPortals.length - 1;
}
