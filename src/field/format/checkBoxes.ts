import {
  Box,
  BOX_STACK,
  BOX_WORDS,
  Island,
  ISLAND_WORDS,
  type MeshTables,
  Triangle,
  TRIANGLE_WORDS,
} from "../../mesh/meshTables.js";
import { damaged, demand, isIn } from "./damage.js";

/** Checks that the boxes are a shallow tree that holds each floor triangle once, with a subtree for each island. */
export function checkBoxes(mesh: MeshTables): void {
  const { boxes, islands, floorCount } = mesh;
  const count = boxes.ints.length / BOX_WORDS;
  if (count !== 2 * floorCount - 1) throw damaged(`it has ${count} boxes for ${floorCount} floor triangles`);
  const isHeld = new Uint8Array(floorCount);
  const lowest = new Int32Array(count);
  const highest = new Int32Array(count);

  // A box that is reached twice repeats a leaf or runs past the depth, so this ends on any table.
  const countLeaves = (box: number, depth: number): number => {
    demand(depth < BOX_STACK, "box", box, "lies too deep in the tree");
    const content = boxes.ints[box * BOX_WORDS + Box.content];
    if (content < 0) {
      demand(isHeld[~content] === 0, "box", box, "holds a triangle that is repeated or out of range");
      isHeld[~content] = 1;
      lowest[box] = highest[box] = ~content;
      checkLeaf(mesh, box, ~content);
      return 1;
    }
    demand(content + 1 < count, "box", box, "has children out of range");
    const leaves = countLeaves(content, depth + 1) + countLeaves(content + 1, depth + 1);
    checkParent(boxes.floats, box, content);
    lowest[box] = Math.min(lowest[content], lowest[content + 1]);
    highest[box] = Math.max(highest[content], highest[content + 1]);
    return leaves;
  };
  demand(countLeaves(0, 0) === floorCount, "box", 0, "does not hold the whole floor");

  for (let at = 0; at < islands.ints.length; at += ISLAND_WORDS) {
    const box = islands.ints[at + Island.box];
    const first = islands.ints[at + Island.firstTriangle];
    const last = first + islands.ints[at + Island.triangleCount] - 1;
    const isOwn = isIn(box, 0, count) && lowest[box] === first && highest[box] === last;
    demand(isOwn, "island", at / ISLAND_WORDS, "has the wrong box");
  }
}

function checkLeaf({ boxes, triangles: { floats } }: MeshTables, box: number, triangle: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const at = triangle * TRIANGLE_WORDS + (axis === 1 ? Triangle.heights : Triangle.points + axis / 2);
    const step = axis === 1 ? 1 : 2;
    const fits =
      boxes.floats[box * BOX_WORDS + Box.min + axis] ===
        Math.min(floats[at], floats[at + step], floats[at + 2 * step]) &&
      boxes.floats[box * BOX_WORDS + Box.max + axis] === Math.max(floats[at], floats[at + step], floats[at + 2 * step]);
    demand(fits, "box", box, "does not fit its triangle");
  }
}

function checkParent(floats: Float32Array, box: number, child: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const at = box * BOX_WORDS + axis;
    const first = child * BOX_WORDS + axis;
    const second = first + BOX_WORDS;
    const fits =
      floats[at + Box.min] === Math.min(floats[first + Box.min], floats[second + Box.min]) &&
      floats[at + Box.max] === Math.max(floats[first + Box.max], floats[second + Box.max]);
    demand(fits, "box", box, "does not fit its children");
  }
}
