import { nextEdge, type Floor } from "../floor.js";
import { toList } from "../lists.js";

/** The cover of a cell that is no longer floor. */
export const REMOVED = -1;

/**
 * A floor as convex cells, in double precision, each within one of its triangles. A cell is a ring of half-edges.
 * Splitting an edge splits its twin too, so no rounding can open a crack. The floor's own numbers stay valid.
 */
export class Cells {
  readonly points: number[];
  /** For each half-edge: its first vertex, the height there, its twin or -1, its successor, and its cell. */
  readonly starts: number[] = [];
  readonly heights: number[] = [];
  readonly twins: number[] = [];
  readonly nexts: number[] = [];
  readonly owners: number[] = [];
  /** For each cell: one of its half-edges, its triangle, its cover, and that triangle's next cell or -1. */
  readonly firsts: number[] = [];
  readonly sources: number[] = [];
  readonly covers: number[] = [];
  readonly siblings: number[] = [];

  /** @param tolerance A vertex this near to a line counts as on it. */
  constructor(
    floor: Floor,
    readonly tolerance: number,
  ) {
    this.points = toList(floor.points);
    floor.corners.forEach((vertex, edge) => {
      this.addEdge(vertex, floor.heights[edge], nextEdge(edge), Math.floor(edge / 3));
      this.twins[edge] = floor.twins[edge];
      if (edge % 3 === 0) this.addCell(edge, edge / 3, 0, -1);
    });
  }

  /** Trims a cell to a convex polygon, making its other parts new cells. Tells whether it now lies in the polygon. */
  trim(cell: number, sides: readonly number[]): boolean {
    for (let side = 0; side < sides.length; side += 3) if (this.isOutside(cell, sides, side)) return false;
    for (let side = 0; side < sides.length; side += 3) {
      const farthest = this.farthestEdge(cell, sides, side);
      if (this.beyond(farthest, sides, side) <= this.tolerance) continue;
      if (this.isOutside(cell, sides, side)) return false;
      this.cutOff(farthest, sides, side);
    }
    return true;
  }

  /** A hairline along the side counts as inside, so that nothing is left between two polygons that touch. */
  private isOutside(cell: number, sides: readonly number[], side: number): boolean {
    const first = this.firsts[cell];
    let isClear = false;
    let edge = first;
    do {
      const distance = this.beyond(edge, sides, side);
      if (distance < -this.tolerance) return false;
      isClear ||= distance > this.tolerance;
      edge = this.nexts[edge];
    } while (edge !== first);
    return isClear;
  }

  /** How far outside a side the start of a half-edge lies. */
  private beyond(edge: number, sides: readonly number[], side: number): number {
    const at = 2 * this.starts[edge];
    return sides[side] * this.points[at] + sides[side + 1] * this.points[at + 1] - sides[side + 2];
  }

  private farthestEdge(cell: number, sides: readonly number[], side: number): number {
    const first = this.firsts[cell];
    let best = first;
    let most = this.beyond(first, sides, side);
    for (let edge = this.nexts[first]; edge !== first; edge = this.nexts[edge]) {
      const distance = this.beyond(edge, sides, side);
      if (distance <= most) continue;
      most = distance;
      best = edge;
    }
    return best;
  }

  /** Parts a cell along a side that crosses it. `outer` starts outside, and goes to the new cell. */
  private cutOff(outer: number, sides: readonly number[], side: number): void {
    const { nexts, starts, heights, owners, tolerance } = this;
    const cell = owners[outer];
    let lastOuter = outer;
    while (this.beyond(nexts[lastOuter], sides, side) > tolerance) lastOuter = nexts[lastOuter];
    if (this.beyond(nexts[lastOuter], sides, side) < -tolerance) this.splitEdge(lastOuter, sides, side);
    const firstInner = nexts[lastOuter];

    let leaving = firstInner;
    let lastInner = firstInner;
    for (let edge = firstInner, before = edge; edge !== outer; before = edge, edge = nexts[edge]) {
      if (this.beyond(edge, sides, side) > tolerance) continue;
      leaving = edge;
      lastInner = before;
    }
    if (this.beyond(leaving, sides, side) < -tolerance) {
      this.splitEdge(leaving, sides, side);
      lastInner = leaving;
    }
    const firstOuter = nexts[lastInner];

    const rest = this.addCell(firstOuter, this.sources[cell], this.covers[cell], this.siblings[cell]);
    this.siblings[cell] = rest;
    this.firsts[cell] = firstInner;
    nexts[lastInner] = this.addEdge(starts[firstOuter], heights[firstOuter], firstInner, cell);
    nexts[lastOuter] = this.addEdge(starts[firstInner], heights[firstInner], firstOuter, rest);
    this.pair(nexts[lastInner], nexts[lastOuter]);
    for (let edge = firstOuter; owners[edge] !== rest; edge = nexts[edge]) owners[edge] = rest;
  }

  private splitEdge(edge: number, sides: readonly number[], side: number): void {
    const { points, starts, nexts } = this;
    const from = this.beyond(edge, sides, side);
    const share = from / (from - this.beyond(nexts[edge], sides, side));
    const a = 2 * starts[edge];
    const b = 2 * starts[nexts[edge]];
    const vertex = points.length / 2;
    points.push(points[a] + share * (points[b] - points[a]), points[a + 1] + share * (points[b + 1] - points[a + 1]));
    const twin = this.twins[edge];
    this.splitHalf(edge, vertex, share);
    if (twin < 0) return;
    this.splitHalf(twin, vertex, 1 - share);
    this.pair(edge, nexts[twin]);
    this.pair(twin, nexts[edge]);
  }

  private splitHalf(edge: number, vertex: number, share: number): void {
    const { heights, nexts } = this;
    const height = heights[edge] + share * (heights[nexts[edge]] - heights[edge]);
    nexts[edge] = this.addEdge(vertex, height, nexts[edge], this.owners[edge]);
  }

  private pair(edge: number, twin: number): void {
    this.twins[edge] = twin;
    this.twins[twin] = edge;
  }

  private addEdge(start: number, height: number, next: number, owner: number): number {
    this.heights.push(height);
    this.twins.push(-1);
    this.nexts.push(next);
    this.owners.push(owner);
    return this.starts.push(start) - 1;
  }

  private addCell(first: number, source: number, cover: number, sibling: number): number {
    this.sources.push(source);
    this.covers.push(cover);
    this.siblings.push(sibling);
    return this.firsts.push(first) - 1;
  }
}
