import { Island, ISLAND_WORDS } from "../../kernel/tables.js";
import { BOUNDS_WORDS, BoxTree, firstInLeaf } from "../../mesh/boxTree.js";
import { Box, BOX_WORDS } from "../../mesh/meshTables.js";
import type { Words } from "../../mesh/words.js";

/**
 * Builds the top of the box tree, from box `firstBox` of the table on. Each island gets one subtree. It returns the root.
 *
 * @param roots For each island, the boxes of its parts.
 */
export function buildCrown(
  table: Words,
  firstBox: number,
  roots: readonly (readonly number[])[],
  islands: Words,
): number {
  const { ints, floats } = table;
  let next = firstBox;
  const copyBox = (from: number, to: number): void =>
    void ints.copyWithin(to * BOX_WORDS, from * BOX_WORDS, (from + 1) * BOX_WORDS);
  const join = (boxes: readonly number[]): number => {
    if (boxes.length === 1) return boxes[0];
    const bounds = new Float32Array(BOUNDS_WORDS * boxes.length);
    boxes.forEach((box, i) => {
      for (let axis = 0; axis < 3; axis++) {
        bounds[BOUNDS_WORDS * i + axis] = floats[box * BOX_WORDS + Box.min + axis];
        bounds[BOUNDS_WORDS * i + 3 + axis] = floats[box * BOX_WORDS + Box.max + axis];
      }
      bounds[BOUNDS_WORDS * i + 6] = floats[box * BOX_WORDS + Box.area];
    });
    const tree = new BoxTree(bounds, 1);
    const root = next;
    ints.set(tree.boxes.ints, root * BOX_WORDS);
    for (; next < root + 2 * boxes.length - 1; next++) {
      const content = ints[next * BOX_WORDS + Box.content];
      if (content < 0) copyBox(boxes[tree.order[firstInLeaf(content)]], next);
      else ints[next * BOX_WORDS + Box.content] += root;
    }
    return root;
  };
  const tops = roots.map(join);
  tops.forEach((box, island) => (islands.ints[island * ISLAND_WORDS + Island.box] = box));
  return join(tops);
}
