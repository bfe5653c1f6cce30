import type { Rect } from "./geometry.js";
import { countUpTo } from "./lists.js";
import { Box, BOX_WORDS } from "./meshTables.js";
import { Words } from "./words.js";

/** Least x, y, z and greatest x, y, z of an item, and its area. */
export const BOUNDS_WORDS = 7;
export const MOST_IN_LEAF = 4;

/** A balanced tree of boxes. Unlike a grid, it does not mind that a navmesh mixes huge triangles with tiny ones. */
export class BoxTree {
  /** The items, in the order in which the leaves hold them. */
  readonly order: Int32Array;
  /** `Box` records, with the root first. There are none if there are no items. */
  readonly boxes: Words;
  private count = 1;

  /** Over edges or triangles in the ground plane. Each item is `arity` successive numbers of `vertices`. */
  static over({ points }: { points: ArrayLike<number> }, vertices: ArrayLike<number>, arity: number): BoxTree {
    const bounds = new Float32Array((BOUNDS_WORDS * vertices.length) / arity);
    for (let i = 0; i < vertices.length; i++) {
      const at = BOUNDS_WORDS * Math.floor(i / arity);
      include(bounds, at, i % arity === 0, points[2 * vertices[i]], 0, points[2 * vertices[i] + 1]);
    }
    return new BoxTree(bounds, MOST_IN_LEAF);
  }

  constructor(
    private readonly bounds: Float32Array,
    private readonly leafSize: number,
  ) {
    const itemCount = bounds.length / BOUNDS_WORDS;
    this.order = countUpTo(itemCount);
    this.boxes = new Words(Math.max(2 * Math.ceil(itemCount / leafSize) - 1, 0) * BOX_WORDS);
    if (itemCount > 0) this.divide(0, 0, itemCount);
  }

  /** Whether `test` holds for any item whose box is within `reach` of (x, z). */
  someNear(x: number, z: number, reach: number, test: (item: number) => boolean | void): boolean {
    return this.someIn({ minX: x - reach, maxX: x + reach, minZ: z - reach, maxZ: z + reach }, test);
  }

  someIn({ minX, maxX, minZ, maxZ }: Rect, test: (item: number) => boolean | void): boolean {
    const { ints, floats } = this.boxes;
    const misses = (values: Float32Array, min: number, max: number): boolean =>
      values[min] > maxX || values[min + 2] > maxZ || values[max] < minX || values[max + 2] < minZ;
    const search = (box: number): boolean => {
      if (misses(floats, box * BOX_WORDS + Box.min, box * BOX_WORDS + Box.max)) return false;
      const content = ints[box * BOX_WORDS + Box.content];
      if (content >= 0) return search(content) || search(content + 1);
      for (let rank = firstInLeaf(content); rank <= lastInLeaf(content); rank++) {
        const at = BOUNDS_WORDS * this.order[rank];
        if (!misses(this.bounds, at, at + 3) && test(this.order[rank]) === true) return true;
      }
      return false;
    };
    return ints.length > 0 && search(0);
  }

  /** Visits, once, each pair of items whose boxes are within `reach` of each other in the ground plane. */
  forEachPair(reach: number, visit: (a: number, b: number) => void): void {
    const { order, bounds } = this;
    const { ints, floats } = this.boxes;
    const descend = (a: number, b: number): void => {
      if (!areNear(floats, a * BOX_WORDS, b * BOX_WORDS, Box.max, reach)) return;
      const inA = ints[a * BOX_WORDS + Box.content];
      const inB = ints[b * BOX_WORDS + Box.content];
      if (inA >= 0 && inB >= 0) {
        descend(inA, inB);
        descend(inA, inB + 1);
        if (a !== b) descend(inA + 1, inB);
        descend(inA + 1, inB + 1);
      } else if (inA >= 0 || inB >= 0) {
        descend(Math.max(inA, inB), inA >= 0 ? b : a);
        descend(Math.max(inA, inB) + 1, inA >= 0 ? b : a);
      } else {
        for (let i = firstInLeaf(inA); i <= lastInLeaf(inA); i++) {
          for (let j = a === b ? i + 1 : firstInLeaf(inB); j <= lastInLeaf(inB); j++) {
            if (areNear(bounds, BOUNDS_WORDS * order[i], BOUNDS_WORDS * order[j], 3, reach)) visit(order[i], order[j]);
          }
        }
      }
    };
    if (ints.length > 0) descend(0, 0);
  }

  private divide(box: number, start: number, end: number): void {
    const { leafSize } = this;
    const { ints } = this.boxes;
    const at = box * BOX_WORDS;
    const axis = this.enclose(at, start, end);
    if (end - start <= leafSize) {
      ints[at + Box.content] = ~(4 * start + end - start - 1);
      return;
    }
    const middle = start + leafSize * (Math.ceil((end - start) / leafSize) >> 1);
    this.partition(start, end - 1, middle, axis);
    const child = (ints[at + Box.content] = this.count);
    this.count += 2;
    this.divide(child, start, middle);
    this.divide(child + 1, middle, end);
  }

  /** Fits a box to a run of items, and returns its longest axis. */
  private enclose(at: number, start: number, end: number): number {
    const { bounds, order } = this;
    const { floats } = this.boxes;
    let longest = 0;
    let longestSpan = -1;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      let area = 0;
      for (let rank = start; rank < end; rank++) {
        const item = BOUNDS_WORDS * order[rank];
        if (bounds[item + axis] < low) low = bounds[item + axis];
        if (bounds[item + axis + 3] > high) high = bounds[item + axis + 3];
        area += bounds[item + 6];
      }
      floats[at + Box.min + axis] = low;
      floats[at + Box.max + axis] = high;
      floats[at + Box.area] = area;
      if (high - low > longestSpan) longest = axis;
      longestSpan = Math.max(longestSpan, high - low);
    }
    return longest;
  }

  /** Quickselect: no item before `rank` lies further along the axis than one after it. */
  private partition(low: number, high: number, rank: number, axis: number): void {
    const { bounds, order } = this;
    const placeOf = (i: number): number =>
      bounds[BOUNDS_WORDS * order[i] + axis] + bounds[BOUNDS_WORDS * order[i] + axis + 3];
    while (low < high) {
      const pivot = placeOf((low + high) >> 1);
      let i = low;
      let j = high;
      while (i <= j) {
        while (placeOf(i) < pivot) i++;
        while (placeOf(j) > pivot) j--;
        if (i > j) break;
        const swapped = order[i];
        order[i++] = order[j];
        order[j--] = swapped;
      }
      if (rank <= j) high = j;
      else if (rank >= i) low = i;
      else return;
    }
  }
}

export function firstInLeaf(content: number): number {
  return ~content >> 2;
}

export function lastInLeaf(content: number): number {
  return (~content >> 2) + (~content & 3);
}

/** Grows the bounds that start at `at` to hold a point. */
export function include(bounds: Float32Array, at: number, isFirst: boolean, x: number, y: number, z: number): void {
  if (isFirst || x < bounds[at]) bounds[at] = x;
  if (isFirst || y < bounds[at + 1]) bounds[at + 1] = y;
  if (isFirst || z < bounds[at + 2]) bounds[at + 2] = z;
  if (isFirst || x > bounds[at + 3]) bounds[at + 3] = x;
  if (isFirst || y > bounds[at + 4]) bounds[at + 4] = y;
  if (isFirst || z > bounds[at + 5]) bounds[at + 5] = z;
}

/** Moves a box's references, for when its tree and its items move within a table. */
export function shiftBox(ints: Int32Array, at: number, boxShift: number, itemShift: number): void {
  ints[at + Box.content] += ints[at + Box.content] >= 0 ? boxShift : -4 * itemShift;
}

function areNear(values: Float32Array, a: number, b: number, max: number, reach: number): boolean {
  return (
    values[a] - values[b + max] <= reach &&
    values[b] - values[a + max] <= reach &&
    values[a + 2] - values[b + max + 2] <= reach &&
    values[b + 2] - values[a + max + 2] <= reach
  );
}

/** The items under a box of a table, in the order of its leaves. */
export function itemsUnder(ints: Int32Array, box: number, items: number[] = []): number[] {
  const content = ints[box * BOX_WORDS + Box.content];
  if (content >= 0) return itemsUnder(ints, content + 1, itemsUnder(ints, content, items));
  for (let item = firstInLeaf(content); item <= lastInLeaf(content); item++) items.push(item);
  return items;
}
