import type { Laplacian } from "./laplacian.js";

/** Halving stops at this many inner vertices. */
export const SMALLEST_REGION = 8;

/** Each island's inner vertices, halved again and again into connected regions. */
export interface Regions {
  /** The inner vertices, so ordered that every region is one run. Islands keep their places. */
  readonly order: Int32Array;
  /** For each place in that order: the size of the region that was halved just before it, or 0. */
  readonly halved: Int32Array;
}

export function splitIntoRegions(laplacian: Laplacian): Regions {
  const { innerCount, islands } = laplacian;
  const order = new Int32Array(innerCount).map((_, vertex) => vertex);
  const halved = new Int32Array(innerCount);
  const spread = new Spread(laplacian);
  const runs: [start: number, end: number][] = [];
  for (let start = 0, end = 1; end <= innerCount; end++) {
    if (end === innerCount || islands[end] !== islands[start]) runs.push([start, (start = end)]);
  }
  while (runs.length > 0) {
    const [start, end] = runs.pop()!;
    if (end - start <= SMALLEST_REGION) continue;
    const middle = start + spread.halve(order.subarray(start, end));
    halved[middle] = end - start;
    runs.push([start, middle], [middle, end]);
  }
  return { order, halved };
}

/** Where the largest regions of at most `size` start, within a run of the order, and then its end. */
export function bordersOf({ halved }: Regions, start: number, end: number, size: number): number[] {
  const borders = [start];
  for (let place = start + 1; place < end; place++) if (halved[place] > size) borders.push(place);
  return [...borders, end];
}

/** Breadth-first spreading within one region. */
class Spread {
  /** The seed that reached each vertex, `UNREACHED` in the region being halved, and otherwise anything else. */
  private readonly seeds: Int8Array;
  private readonly queue: Int32Array;

  constructor(private readonly laplacian: Laplacian) {
    this.seeds = new Int8Array(laplacian.islands.length);
    this.queue = new Int32Array(laplacian.innerCount);
  }

  /** Parts a region between two far ends of it, which keeps both halves connected. Returns the size of the first. */
  halve(region: Int32Array): number {
    const first = this.spreadFrom(region, [region[0]]);
    const second = this.spreadFrom(region, [first]);
    this.spreadFrom(region, [first, second]);
    let front = 0;
    let back = region.length;
    for (let i = 0; i < region.length; i++) {
      const vertex = this.queue[i];
      region[this.seeds[vertex] === 0 ? front++ : --back] = vertex;
    }
    return front;
  }

  /** Returns the vertex that it reached last. */
  private spreadFrom(region: Int32Array, starts: number[]): number {
    const { seeds, queue } = this;
    const { first, neighbours } = this.laplacian;
    for (let i = 0; i < region.length; i++) seeds[region[i]] = UNREACHED;
    let count = 0;
    starts.forEach((vertex, seed) => (seeds[(queue[count++] = vertex)] = seed));
    for (let i = 0; i < count; i++) {
      for (let entry = first[queue[i]]; entry < first[queue[i] + 1]; entry++) {
        if (seeds[neighbours[entry]] !== UNREACHED) continue;
        seeds[neighbours[entry]] = seeds[queue[i]];
        queue[count++] = neighbours[entry];
      }
    }
    return queue[count - 1];
  }
}

const UNREACHED = -1;
