import type { Draft } from "./draft.js";

const BRANCHES = 4;
/** Leaves 26 of a double's bits for an item's number in its sort key. */
const CURVE_BITS = 13;
const MAX_ITEMS = 2 ** (52 - 2 * CURVE_BITS);

/**
 * Finds the edges or triangles near a place in the ground plane. Unlike a grid, it does not mind that a navmesh mixes
 * huge triangles with tiny ones.
 */
export class BoxTree {
  /** Least x, least z, greatest x, greatest z for each node: the items along a Z curve, then each level above them. */
  private readonly boxes: Float32Array;
  private readonly items: Int32Array;
  /** The first node of each level, and the end of the last. */
  private readonly levels = [0];

  /** Each item is `arity` successive numbers of `vertices`. */
  constructor({ points }: Draft, vertices: ArrayLike<number>, arity: number) {
    this.items = sortAlongCurve(points, vertices, arity);
    let count = this.items.length;
    this.levels.push(count);
    do {
      count = Math.ceil(count / BRANCHES);
      this.levels.push(this.levels[this.levels.length - 1] + count);
    } while (count > 1);
    this.boxes = new Float32Array(4 * this.levels[this.levels.length - 1]);
    this.fitItems(points, vertices, arity);
    for (let level = 1; level < this.levels.length - 1; level++) this.fitLevel(level);
  }

  /** Whether `test` holds for any item whose box is within `reach` of (x, z). */
  someNear(x: number, z: number, reach: number, test: (item: number) => boolean): boolean {
    const { boxes, levels } = this;
    const search = (level: number, node: number): boolean => {
      const box = 4 * (levels[level] + node);
      if (x + reach < boxes[box] || z + reach < boxes[box + 1]) return false;
      if (x - reach > boxes[box + 2] || z - reach > boxes[box + 3]) return false;
      if (level === 0) return test(this.items[node]);
      for (let child = BRANCHES * node, end = this.childrenEnd(level, node); child < end; child++) {
        if (search(level - 1, child)) return true;
      }
      return false;
    };
    return this.items.length > 0 && search(levels.length - 2, 0);
  }

  /** Visits, once, each pair of items whose boxes are within `reach` of each other. */
  forEachPair(reach: number, visit: (a: number, b: number) => void): void {
    const { levels, items } = this;
    const descend = (level: number, first: number, second: number): void => {
      const below = levels[level - 1];
      const firstEnd = this.childrenEnd(level, first);
      const secondEnd = this.childrenEnd(level, second);
      for (let a = BRANCHES * first; a < firstEnd; a++) {
        for (let b = first === second ? a : BRANCHES * second; b < secondEnd; b++) {
          if (!this.areNear(4 * (below + a), 4 * (below + b), reach)) continue;
          if (level > 1) descend(level - 1, a, b);
          else if (a !== b) visit(items[a], items[b]);
        }
      }
    };
    descend(levels.length - 2, 0, 0);
  }

  private areNear(a: number, b: number, reach: number): boolean {
    const { boxes } = this;
    return (
      boxes[a] - boxes[b + 2] <= reach &&
      boxes[b] - boxes[a + 2] <= reach &&
      boxes[a + 1] - boxes[b + 3] <= reach &&
      boxes[b + 1] - boxes[a + 3] <= reach
    );
  }

  private childrenEnd(level: number, node: number): number {
    return Math.min(BRANCHES * (node + 1), this.levels[level] - this.levels[level - 1]);
  }

  private fitItems(points: Float64Array, vertices: ArrayLike<number>, arity: number): void {
    for (let node = 0; node < this.items.length; node++) {
      for (let i = 0; i < arity; i++) {
        const at = 2 * vertices[arity * this.items[node] + i];
        this.include(4 * node, i === 0, points[at], points[at + 1]);
      }
    }
  }

  private fitLevel(level: number): void {
    const { boxes, levels } = this;
    for (let child = 0; child < levels[level] - levels[level - 1]; child++) {
      const from = 4 * (levels[level - 1] + child);
      const box = 4 * (levels[level] + Math.floor(child / BRANCHES));
      this.include(box, child % BRANCHES === 0, boxes[from], boxes[from + 1]);
      this.include(box, false, boxes[from + 2], boxes[from + 3]);
    }
  }

  private include(box: number, isFirst: boolean, x: number, z: number): void {
    const { boxes } = this;
    if (isFirst || x < boxes[box]) boxes[box] = x;
    if (isFirst || z < boxes[box + 1]) boxes[box + 1] = z;
    if (isFirst || x > boxes[box + 2]) boxes[box + 2] = x;
    if (isFirst || z > boxes[box + 3]) boxes[box + 3] = z;
  }
}

function sortAlongCurve(points: Float64Array, vertices: ArrayLike<number>, arity: number): Int32Array {
  let radius = Number.MIN_VALUE;
  for (let i = 0; i < points.length; i++) radius = Math.max(radius, Math.abs(points[i]));
  const middle = (2 ** CURVE_BITS - 1) / 2;
  const keys = new Float64Array(vertices.length / arity);
  for (let item = 0; item < keys.length; item++) {
    const at = 2 * vertices[arity * item];
    const x = spreadBits((points[at] / radius + 1) * middle);
    const z = spreadBits((points[at + 1] / radius + 1) * middle);
    keys[item] = (2 * x + z) * MAX_ITEMS + item;
  }
  keys.sort();
  const items = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) items[i] = keys[i] & (MAX_ITEMS - 1);
  return items;
}

/** Puts a zero between the bits of a 16-bit number. */
function spreadBits(value: number): number {
  value = (value | (value << 8)) & 0x00ff00ff;
  value = (value | (value << 4)) & 0x0f0f0f0f;
  value = (value | (value << 2)) & 0x33333333;
  return (value | (value << 1)) & 0x55555555;
}
