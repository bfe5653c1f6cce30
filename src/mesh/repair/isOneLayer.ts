import { nextEdge, type Triangles } from "../floor.js";
import { signedArea } from "./signedArea.js";
import { sortByPlace } from "./sortByPlace.js";

/**
 * Proves from the walls alone that no two triangles cover the same ground, which is far cheaper than comparing them.
 * A line that sweeps along x must meet walls that lead onto the floor and off it by turns, and no two walls may cross.
 * It errs towards false, where a wall touches the middle of another.
 */
export function isOneLayer({ points, corners, twins }: Triangles): boolean {
  const nexts = new Int32Array(points.length / 2);
  const previous = new Int32Array(nexts.length);
  const walls: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] >= 0) continue;
    nexts[corners[edge]] = corners[nextEdge(edge)];
    previous[corners[nextEdge(edge)]] = corners[edge];
    walls.push(corners[edge]);
  }
  const vertices = sortByPlace(points, walls);
  const line = new SweepLine(points);
  for (let i = 0; i < vertices.length;) {
    const place = vertices[i];
    for (; i < vertices.length && compare(points, vertices[i], place) === 0; i++) {
      const vertex = vertices[i];
      if (compare(points, vertex, nexts[vertex]) < 0) line.begin(vertex, vertex, nexts[vertex]);
      if (compare(points, vertex, previous[vertex]) < 0) line.begin(previous[vertex], vertex, previous[vertex]);
    }
    if (!line.pass(place)) return false;
  }
  return true;
}

function compare(points: Float64Array, a: number, b: number): number {
  return points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1];
}

/** A wall goes by the number of the vertex at which its half-edge starts. */
class SweepLine {
  /** The ends of each wall, in the order in which the line comes to them. */
  private readonly firsts: Int32Array;
  private readonly lasts: Int32Array;
  /** The walls that the line meets, and those that begin at the next place, each in order along z. */
  private readonly met: Int32Array;
  private readonly begun: Int32Array;
  private metCount = 0;
  private begunCount = 0;

  constructor(private readonly points: Float64Array) {
    [this.firsts, this.lasts, this.met, this.begun] = [0, 1, 2, 3].map(() => new Int32Array(points.length / 2));
  }

  begin(wall: number, first: number, last: number): void {
    const { begun } = this;
    this.firsts[wall] = first;
    this.lasts[wall] = last;
    let at = this.begunCount++;
    for (; at > 0 && this.sideOf(begun[at - 1], last) < 0; at--) begun[at] = begun[at - 1];
    begun[at] = wall;
  }

  /** Swaps the walls that end at a vertex for those that begin there. Tells whether the floor is still one layer. */
  pass(place: number): boolean {
    const { met, begun, begunCount, metCount, firsts, lasts } = this;
    const start = this.countBelow(place);
    let end = start;
    while (end < metCount && compare(this.points, lasts[met[end]], place) === 0) end++;
    if (end < metCount && this.sideOf(met[end], place) === 0) return false;
    if (start + begunCount !== end) met.copyWithin(start + begunCount, end, metCount);
    for (let i = 0; i < begunCount; i++) {
      const leadsOnto = firsts[begun[i]] === begun[i];
      if (leadsOnto !== ((start + i) % 2 === 0)) return false;
      if (i > 0 && this.sideOf(begun[i - 1], lasts[begun[i]]) === 0) return false;
      met[start + i] = begun[i];
    }
    this.metCount += start + begunCount - end;
    this.begunCount = 0;
    return !this.crossesNext(start - 1) && !this.crossesNext(start + begunCount - 1);
  }

  private countBelow(vertex: number): number {
    let count = 0;
    for (let end = this.metCount; count < end;) {
      const middle = (count + end) >> 1;
      if (this.sideOf(this.met[middle], vertex) > 0) count = middle + 1;
      else end = middle;
    }
    return count;
  }

  private crossesNext(at: number): boolean {
    const { met } = this;
    if (at < 0 || at + 1 >= this.metCount) return false;
    return this.straddles(met[at], met[at + 1]) && this.straddles(met[at + 1], met[at]);
  }

  private straddles(wall: number, other: number): boolean {
    return this.sideOf(wall, this.firsts[other]) * this.sideOf(wall, this.lasts[other]) < 0;
  }

  private sideOf(wall: number, vertex: number): number {
    return signedArea(this.points, this.firsts[wall], this.lasts[wall], vertex);
  }
}
