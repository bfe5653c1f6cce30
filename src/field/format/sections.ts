import { NEIGHBOUR_WORDS, PATCH_WORDS, TAPS_WORDS, VERTEX_WORDS } from "../../kernel/tables.js";
import { BOX_WORDS, ISLAND_WORDS, TRIANGLE_WORDS } from "../../mesh/meshTables.js";

export const FACTS_TAG = "FACT";
/** Where each of the field's single numbers is in its section, in bytes. */
export const Facts = { x: 0, y: 8, z: 16, skin: 24, floorCount: 32, innerCount: 36, levelCount: 40 } as const;
export const FACTS_BYTES = 44;

export const WARNINGS_TAG = "WARN";

/** The tables in the order of the file. Saved files hold their records as they are, so a new layout is a new version. */
export const TABLE_SECTIONS = {
  triangles: { tag: "TRIS", recordWords: TRIANGLE_WORDS },
  boxes: { tag: "BOXS", recordWords: BOX_WORDS },
  islands: { tag: "ISLE", recordWords: ISLAND_WORDS },
  vertices: { tag: "VERT", recordWords: VERTEX_WORDS },
  neighbours: { tag: "NBRS", recordWords: NEIGHBOUR_WORDS },
  taps: { tag: "TAPS", recordWords: TAPS_WORDS },
  patches: { tag: "PTCH", recordWords: PATCH_WORDS },
  rowMasks: { tag: "MASK", recordWords: 2 },
  logKernel: { tag: "KERN", recordWords: 1 },
} as const;

export type TableName = keyof typeof TABLE_SECTIONS;

export const TAGS = [FACTS_TAG, WARNINGS_TAG, ...Object.values(TABLE_SECTIONS).map(({ tag }) => tag)];
