import { ISLAND_WORDS, SLOT_WORDS } from "../../kernel/tables.js";
import { LINK_WORDS } from "../../kernel/terrainTables.js";
import { BOX_WORDS, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { type Bake, bakeBytes, blocksOf } from "../bake.js";
import { planGates } from "./gates.js";
import { surveyIslands, terrainWords } from "./islands.js";

/** The table begins with the root of the box tree. */
export const HEAD_WORDS = TRIANGLE_WORDS;

/** The boxes above the parts: a tree over the islands, and one over the parts of each. */
export function crownWords(bake: Bake): number {
  const partCount = blocksOf(bake).reduce((sum, { parts }) => sum + parts.length, 0);
  return Math.ceil(((2 * partCount + bake.islandCount) * BOX_WORDS) / TRIANGLE_WORDS) * TRIANGLE_WORDS;
}

/** What a field takes, with its tables packed tight. */
export function fieldBytes(bake: Bake): number {
  const { islandOfTile, islandCount, ways } = bake;
  const records = islandOfTile.length * SLOT_WORDS + islandCount * ISLAND_WORDS + ways.length * LINK_WORDS;
  const indexWords = records + terrainWords(surveyIslands(bake)) + planGates(bake).table.ints.length;
  return bakeBytes(bake) + 4 * (HEAD_WORDS + crownWords(bake) + indexWords);
}
