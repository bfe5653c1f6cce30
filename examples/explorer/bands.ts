import { type Floor, nextCorner } from "./floor.js";

export const BAND_COUNT = 20;
const TICK_COUNT = 5;

/** A field as nested regions. Values span many orders of magnitude, so the regions go by rank. */
export interface Bands {
  /** For each band, farthest first, the loops (x, z, x, z, …) round it and all nearer bands. */
  regions: Float32Array[][];
  /** The field's values at even steps of rank, from the target outwards. */
  ticks: number[];
}

export function bandsOf(floor: Floor, values: ArrayLike<number>, peaksAtTarget = false): Bands {
  const sign = peaksAtTarget ? -1 : 1;
  const heights = Float64Array.from(values, (value) => sign * value);
  const sorted = heights.slice(0, floor.innerCount).sort();
  const ranks = heights.map((height) => countBelow(sorted, height) / sorted.length);
  lowerWalls(floor, ranks);
  const levels = Array.from({ length: BAND_COUNT }, (_, i) => (i === 0 ? Infinity : 1 - i / BAND_COUNT));
  const tick = (i: number): number => sign * sorted[Math.round((i / (TICK_COUNT - 1)) * (sorted.length - 1))];
  return {
    regions: levels.map((level) => loopsBelow(floor, ranks, level)),
    ticks: Array.from({ length: TICK_COUNT }, (_, i) => tick(i)),
  };
}

export function outlineOf(floor: Floor): Float32Array[] {
  return loopsBelow(floor, new Float64Array(floor.positions.length / 3), Infinity);
}

function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Many distances are at their farthest on every wall. Drawn so, all contours would crowd into the last triangle. */
function lowerWalls({ indices, innerCount }: Floor, ranks: Float64Array): void {
  const highestNeighbour = new Float64Array(ranks.length).fill(-1);
  indices.forEach((vertex, corner) => {
    const next = indices[nextCorner(corner)];
    if (next < innerCount) highestNeighbour[vertex] = Math.max(highestNeighbour[vertex], ranks[next]);
  });
  for (let wall = innerCount; wall < ranks.length; wall++) {
    if (highestNeighbour[wall] >= 0) ranks[wall] = Math.min(ranks[wall], highestNeighbour[wall] + 1 / BAND_COUNT);
  }
}

/** The outline of the floor where `ranks` is under `level`: contours, joined by pieces of wall. */
function loopsBelow({ positions, indices, walls }: Floor, ranks: Float64Array, level: number): Float32Array[] {
  // A node is the crossing on the edge from a vertex below the level to one above it, or (v, v) for the wall vertex v.
  const count = ranks.length;
  const successors = new Map<number, number>();
  for (let first = 0; first < indices.length; first += 3) {
    let exit = -1;
    let entry = -1;
    for (let corner = first; corner < first + 3; corner++) {
      const from = indices[corner];
      const to = indices[nextCorner(corner)];
      if (ranks[from] < level && ranks[to] >= level) exit = from * count + to;
      if (ranks[to] < level && ranks[from] >= level) entry = to * count + from;
    }
    if (exit >= 0) successors.set(exit, entry);
  }
  for (const [from, to] of walls) {
    if (ranks[from] < level) successors.set(from * count + from, (ranks[to] < level ? to : from) * count + to);
    else if (ranks[to] < level) successors.set(to * count + from, to * count + to);
  }

  const loops: Float32Array[] = [];
  for (let node of successors.keys()) {
    const loop: number[] = [];
    for (let next; (next = successors.get(node)) !== undefined; node = next) {
      successors.delete(node);
      const below = Math.floor(node / count);
      const above = node % count;
      const share = below === above ? 0 : (level - ranks[below]) / (ranks[above] - ranks[below]);
      for (const axis of [0, 2]) {
        loop.push((1 - share) * positions[3 * below + axis] + share * positions[3 * above + axis]);
      }
    }
    loops.push(cornersOf(loop));
  }
  return loops;
}

/** Leaves out the points inside straight runs, which are most of a maze's and slow its drawing. */
function cornersOf(loop: number[]): Float32Array {
  const corners = loop.slice(0, 2);
  for (let at = 2; at < loop.length; at += 2) {
    const [lastX, lastZ] = corners.slice(-2);
    const next = (at + 2) % loop.length;
    const turn = (loop[at] - lastX) * (loop[next + 1] - lastZ) - (loop[at + 1] - lastZ) * (loop[next] - lastX);
    if (Math.abs(turn) > 1e-9) corners.push(loop[at], loop[at + 1]);
  }
  return Float32Array.from(corners);
}
