import { ISLAND_WORDS, SLOT_WORDS } from "../../kernel/tables.js";
import { LINK_WORDS } from "../../kernel/terrainTables.js";
import { BOX_WORDS, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { type Bake, bakeBytes, blocksOf, layersOf } from "../bake.js";
import { planGates } from "./gates.js";
import { surveyIslands, terrainWords } from "./islands.js";

/** The boxes above the parts: a tree over the islands, and one over the parts of each. */
export function crownWords(layer: Bake): number {
  const partCount = blocksOf(layer).reduce((sum, { parts }) => sum + parts.length, 0);
  return inTriangles((2 * partCount + layer.islandCount) * BOX_WORDS);
}

/** Every span of the table starts where a triangle could. */
export function inTriangles(words: number): number {
  return Math.ceil(words / TRIANGLE_WORDS) * TRIANGLE_WORDS;
}

/** What a field takes, with all its profiles, and with its tables packed tight. */
export function fieldBytes(bake: Bake): number {
  return bytesOf([...new Set(layersOf(bake))]);
}

/** What one layer would take as a field by itself. */
export function layerBytes(layer: Bake): number {
  return bytesOf([layer]);
}

function bytesOf(layers: readonly Bake[]): number {
  let words = 0;
  for (const layer of layers) {
    const { islandOfTile, islandCount, ways } = layer;
    words += islandOfTile.length * SLOT_WORDS + islandCount * ISLAND_WORDS + ways.length * LINK_WORDS;
    words += terrainWords(surveyIslands(layer)) + planGates(layer).table.ints.length + crownWords(layer);
  }
  return bakeBytes(layers) + 4 * words;
}
