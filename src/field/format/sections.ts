import { NEIGHBOUR_WORDS, PATCH_WORDS, TAPS_WORDS, VERTEX_WORDS } from "../../kernel/tables.js";
import { GROUND_WORDS, LINK_WORDS } from "../../kernel/terrainTables.js";
import { BOX_WORDS, ISLAND_WORDS, TRIANGLE_WORDS } from "../../mesh/meshTables.js";

export const FACTS_TAG = "FACT";
/** Where each of the field's single numbers is in its section, in bytes. */
export const Facts = { x: 0, y: 8, z: 16, skin: 24, floorCount: 32, innerCount: 36, levelCount: 40 } as const;
export const FACTS_BYTES = 44;

export const WARNINGS_TAG = "WARN";
export const RECIPE_TAG = "BAKE";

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
  grounds: { tag: "GRND", recordWords: GROUND_WORDS },
  links: { tag: "LINK", recordWords: LINK_WORDS },
  terrains: { tag: "TERR", recordWords: 4 },
} as const;

/** The floor as it is with no obstacles. These are empty unless an obstacle has cut it. */
export const UNCUT_SECTIONS = {
  triangles: { tag: "UTRI", recordWords: TRIANGLE_WORDS },
  boxes: { tag: "UBOX", recordWords: BOX_WORDS },
  islands: { tag: "UISL", recordWords: ISLAND_WORDS },
  grounds: { tag: "UGRD", recordWords: GROUND_WORDS },
} as const;

export interface TableSection {
  readonly tag: string;
  readonly recordWords: number;
}

const VERSION_1_TAGS = ["FACT", "WARN", "TRIS", "BOXS", "ISLE", "VERT", "NBRS", "TAPS", "PTCH", "MASK", "KERN"];
const TABLE_TAGS = [...Object.values(TABLE_SECTIONS), ...Object.values(UNCUT_SECTIONS)].map(({ tag }) => tag);

export function tagsOf(version: number): readonly string[] {
  return version === 1 ? VERSION_1_TAGS : [FACTS_TAG, WARNINGS_TAG, RECIPE_TAG, ...TABLE_TAGS];
}
