import FlatQueue from "flatqueue";
import type { Laplacian } from "./laplacian.js";

/** Finds, at bake time, the walls and the rows that belong to a region's patch. */
export class Surroundings {
  /** For each inner vertex, the next vertex on the way to its nearest wall. */
  private readonly towardsWall: Int32Array;
  private readonly queue = new FlatQueue<number>();
  /** A vertex is in the set being built if its mark is the current one. */
  private readonly marks: Int32Array;
  private mark = 0;
  private readonly distances: Float64Array;

  constructor(private readonly laplacian: Laplacian) {
    const vertexCount = laplacian.islands.length;
    this.towardsWall = new Int32Array(vertexCount);
    this.marks = new Int32Array(vertexCount);
    this.distances = new Float64Array(vertexCount);
    const walls = Array.from({ length: vertexCount - laplacian.innerCount }, (_, i) => laplacian.innerCount + i);
    this.grow(walls, vertexCount, this.towardsWall);
  }

  /**
   * The walls of the inner vertices from `start` to `end`: those beside them, and the nearest to each.
   * Its `core` is connected, and holds the region and every inner neighbour of those walls.
   */
  survey(start: number, end: number): { walls: number[]; core: number[] } {
    const { first, neighbours, innerCount } = this.laplacian;
    const { marks } = this;
    const mark = ++this.mark;
    const walls: number[] = [];
    const core: number[] = [];
    const add = (vertex: number): boolean => {
      if (marks[vertex] === mark) return false;
      marks[vertex] = mark;
      (vertex < innerCount ? core : walls).push(vertex);
      return true;
    };
    for (let member = start; member < end; member++) {
      for (let vertex = member; add(vertex) && vertex < innerCount;) vertex = this.towardsWall[vertex];
      for (let entry = first[member]; entry < first[member + 1]; entry++) {
        if (neighbours[entry] >= innerCount) add(neighbours[entry]);
      }
    }
    for (const wall of walls) {
      for (let entry = first[wall]; entry < first[wall + 1]; entry++) {
        if (neighbours[entry] < innerCount) add(neighbours[entry]);
      }
    }
    return { walls: walls.sort((a, b) => a - b), core };
  }

  /**
   * The seeds, and then the inner vertices nearest to them, up to `count` in all. The shortest way from any of these
   * to the seeds stays among them. It may take links, unless `cameFrom` is asked for.
   */
  grow(seeds: number[], count: number, cameFrom?: Int32Array): Int32Array {
    const { first, neighbours, lengths, innerCount, terrain } = this.laplacian;
    const { marks, distances, queue } = this;
    const mark = ++this.mark;
    const found: number[] = [];
    const reach = (next: number, vertex: number, length: number): void => {
      const distance = distances[vertex] + length;
      if (next >= innerCount || (marks[next] === mark && distances[next] <= distance)) return;
      marks[next] = mark;
      distances[next] = distance;
      if (cameFrom !== undefined) cameFrom[next] = vertex;
      queue.push(next, distance);
    };
    queue.clear();
    for (const seed of seeds) {
      marks[seed] = mark;
      distances[seed] = 0;
      queue.push(seed, -1);
    }
    while (queue.length > 0 && found.length < Math.max(count, seeds.length)) {
      const isStale = queue.peekValue()! > distances[queue.peek()!];
      const vertex = queue.pop()!;
      if (isStale) continue;
      found.push(vertex);
      for (let entry = first[vertex]; entry < first[vertex + 1]; entry++)
        reach(neighbours[entry], vertex, lengths[entry]);
      if (terrain === undefined || cameFrom !== undefined) continue;
      for (const { from, length } of terrain.linksTo.get(vertex) ?? []) reach(from, vertex, length);
    }
    return Int32Array.from(found).sort();
  }
}
