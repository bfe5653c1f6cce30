import type { Floor } from "./floor.js";
import { Box, BOX_WORDS, Island, ISLAND_WORDS } from "./meshTables.js";
import { Words } from "./words.js";

/** Builds a tree of boxes over the floor's triangles, in which each island is one subtree. */
export function buildBoxTree(floor: Floor): { boxes: Words; islands: Words } {
  const count = floor.islands.length;
  const boxes = new Words((2 * count - 1) * BOX_WORDS);
  const islands = new Words(floor.islandCount * ISLAND_WORDS);
  const centres = new Float64Array(3 * count);
  for (let edge = 3 * count - 1; edge >= 0; edge--) {
    const first = edge - (edge % 3);
    centres[first] += floor.points[2 * floor.corners[edge]];
    centres[first + 1] += floor.heights[edge];
    centres[first + 2] += floor.points[2 * floor.corners[edge] + 1];
    if (edge !== first) continue;
    islands.ints[floor.islands[first / 3] * ISLAND_WORDS + Island.firstTriangle] = first / 3;
    islands.ints[floor.islands[first / 3] * ISLAND_WORDS + Island.triangleCount]++;
  }

  let boxCount = 1;
  const divide = (box: number, triangles: Int32Array, fillLeaf: (box: number, triangle: number) => void): void => {
    if (triangles.length === 1) return fillLeaf(box, triangles[0]);
    const half = triangles.length >> 1;
    partition(triangles, half, centres, widestAxis(triangles, centres));
    const child = boxCount;
    boxCount += 2;
    divide(child, triangles.subarray(0, half), fillLeaf);
    divide(child + 1, triangles.subarray(half), fillLeaf);
    enclose(boxes, box, child);
  };
  const fillTriangle = (box: number, triangle: number): void => encloseTriangle(boxes, box, floor, triangle);
  const fillIsland = (box: number, first: number): void => {
    const at = floor.islands[first] * ISLAND_WORDS;
    islands.ints[at + Island.box] = box;
    const triangles = new Int32Array(islands.ints[at + Island.triangleCount]).map((_, i) => first + i);
    divide(box, triangles, fillTriangle);
  };
  const firsts = new Int32Array(floor.islandCount).map((_, i) => islands.ints[i * ISLAND_WORDS + Island.firstTriangle]);
  divide(0, firsts, fillIsland);
  return { boxes, islands };
}

function widestAxis(triangles: Int32Array, centres: Float64Array): number {
  let widest = 0;
  let widestSpan = -1;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < triangles.length; i++) {
      low = Math.min(low, centres[3 * triangles[i] + axis]);
      high = Math.max(high, centres[3 * triangles[i] + axis]);
    }
    if (high - low <= widestSpan) continue;
    widest = axis;
    widestSpan = high - low;
  }
  return widest;
}

/** Quickselect: no triangle before `rank` lies further along the axis than one after it. */
function partition(triangles: Int32Array, rank: number, centres: Float64Array, axis: number): void {
  let low = 0;
  let high = triangles.length - 1;
  while (low < high) {
    const pivot = centres[3 * triangles[(low + high) >> 1] + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (centres[3 * triangles[i] + axis] < pivot) i++;
      while (centres[3 * triangles[j] + axis] > pivot) j--;
      if (i > j) break;
      const swapped = triangles[i];
      triangles[i++] = triangles[j];
      triangles[j--] = swapped;
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else return;
  }
}

function enclose({ ints, floats }: Words, box: number, child: number): void {
  const at = box * BOX_WORDS;
  const first = child * BOX_WORDS;
  const second = first + BOX_WORDS;
  ints[at + Box.content] = child;
  for (let axis = 0; axis < 3; axis++) {
    floats[at + Box.min + axis] = Math.min(floats[first + Box.min + axis], floats[second + Box.min + axis]);
    floats[at + Box.max + axis] = Math.max(floats[first + Box.max + axis], floats[second + Box.max + axis]);
  }
}

function encloseTriangle({ ints, floats }: Words, box: number, floor: Floor, triangle: number): void {
  const at = box * BOX_WORDS;
  ints[at + Box.content] = ~triangle;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const value = axis === 1 ? floor.heights[edge] : floor.points[2 * floor.corners[edge] + axis / 2];
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    floats[at + Box.min + axis] = low;
    floats[at + Box.max + axis] = high;
  }
}
