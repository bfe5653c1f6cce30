import type { Triangles } from "../mesh/floor.js";
import { countUpTo, toList } from "../mesh/lists.js";
import { MOST_COLUMNS, MOST_TILE_PORTALS } from "./tables.js";

/** A tile's factors grow with the square of this, and the system that joins the tiles as it shrinks. */
const MOST_TILE_VERTICES = 64;
/** A cut leaves at least this share of the triangles on each side. */
const LEAST_SIDE = 0.35;

/** What a vertex is to the kernel. */
export const Role = { wall: 0, inner: 1, portal: 2 } as const;

/**
 * Cuts a mesh, at narrow places, into connected tiles, and returns the triangles of each, in rising order.
 *
 * @param roles For each vertex. Inner vertices on the cuts become portals.
 */
export function cutIntoTiles(mesh: Triangles, roles: Uint8Array): number[][] {
  const tiler = new Tiler(mesh, roles);
  tiler.divide(toList(countUpTo(mesh.corners.length / 3)));
  return tiler.tiles;
}

class Tiler {
  readonly tiles: number[][] = [];
  /** A triangle or vertex belongs to the set at hand if it has that set's mark. */
  private readonly triangleMarks: Int32Array;
  private readonly vertexMarks: Int32Array;
  private mark = 0;
  /** For each vertex, the ranks of the first and last of its triangles along an axis. */
  private readonly firsts: Int32Array;
  private readonly lasts: Int32Array;

  constructor(
    private readonly mesh: Triangles,
    private readonly roles: Uint8Array,
  ) {
    this.triangleMarks = new Int32Array(mesh.corners.length / 3);
    this.vertexMarks = new Int32Array(roles.length);
    this.firsts = new Int32Array(roles.length);
    this.lasts = new Int32Array(roles.length);
  }

  divide(triangles: number[]): void {
    const parts = this.connectedParts(triangles);
    this.markShared(parts);
    for (const part of parts) {
      if (this.fits(part)) {
        this.tiles.push(part.sort((a, b) => a - b));
        continue;
      }
      const [alongX, alongZ] = [this.narrowestCut(part, 0), this.narrowestCut(part, 1)];
      const { halves } = alongX.width <= alongZ.width ? alongX : alongZ;
      this.markShared(halves);
      for (const half of halves) this.divide(half);
    }
  }

  private connectedParts(triangles: number[]): number[][] {
    const { triangleMarks: marks, mesh } = this;
    const unreached = ++this.mark;
    for (const triangle of triangles) marks[triangle] = unreached;
    const parts: number[][] = [];
    for (const seed of triangles) {
      if (marks[seed] !== unreached) continue;
      marks[seed] = 0;
      const part = [seed];
      for (let i = 0; i < part.length; i++) {
        for (let edge = 3 * part[i]; edge < 3 * part[i] + 3; edge++) {
          const next = Math.floor(mesh.twins[edge] / 3);
          if (next < 0 || marks[next] !== unreached) continue;
          marks[next] = 0;
          part.push(next);
        }
      }
      parts.push(part);
    }
    return parts;
  }

  private markShared(parts: number[][]): void {
    const { vertexMarks: marks, roles, mesh } = this;
    const firstMark = this.mark + 1;
    for (const part of parts.length > 1 ? parts : []) {
      const mark = ++this.mark;
      for (const triangle of part) {
        for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
          const vertex = mesh.corners[edge];
          if (marks[vertex] >= firstMark && marks[vertex] !== mark && roles[vertex] === Role.inner) {
            roles[vertex] = Role.portal;
          }
          marks[vertex] = mark;
        }
      }
    }
  }

  private fits(triangles: number[]): boolean {
    const { vertexMarks: marks, roles, mesh } = this;
    const mark = ++this.mark;
    const counts = [0, 0, 0];
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (marks[mesh.corners[edge]] !== mark) counts[roles[mesh.corners[edge]]]++;
        marks[mesh.corners[edge]] = mark;
      }
    }
    return (
      counts[Role.inner] <= MOST_TILE_VERTICES &&
      counts[Role.portal] <= MOST_TILE_PORTALS &&
      counts[Role.wall] + counts[Role.portal] <= MOST_COLUMNS
    );
  }

  /** Of the cuts across an axis, the one through the fewest vertices that are not walls. */
  private narrowestCut(triangles: number[], axis: number): { halves: number[][]; width: number } {
    const { vertexMarks: marks, firsts, lasts, roles } = this;
    const { corners } = this.mesh;
    const sorted = this.sortAlong(triangles, axis);
    const mark = ++this.mark;
    const vertices: number[] = [];
    for (let rank = 0; rank < sorted.length; rank++) {
      for (let edge = 3 * sorted[rank]; edge < 3 * sorted[rank] + 3; edge++) {
        const vertex = corners[edge];
        lasts[vertex] = rank;
        if (marks[vertex] === mark || roles[vertex] === Role.wall) continue;
        marks[vertex] = mark;
        firsts[vertex] = rank;
        vertices.push(vertex);
      }
    }
    const changes = new Int32Array(sorted.length + 1);
    for (const vertex of vertices) {
      changes[firsts[vertex] + 1]++;
      changes[lasts[vertex] + 1]--;
    }
    const margin = Math.max(Math.floor(LEAST_SIDE * sorted.length), 1);
    let [best, width] = [0, Infinity];
    for (let rank = 1, cut = 0; rank <= sorted.length - margin; rank++) {
      cut += changes[rank];
      // Of equal cuts, the most even wins.
      const rated = cut + Math.abs(rank / sorted.length - 0.5);
      if (rank < margin || rated >= width) continue;
      best = rank;
      width = rated;
    }
    return { halves: [sorted.slice(0, best), sorted.slice(best)], width };
  }

  /** A typed array of keys, each a place and an index in one, sorts several times as fast as a list with a comparer. */
  private sortAlong(triangles: number[], axis: number): number[] {
    const { points, corners } = this.mesh;
    const keys = new Float64Array(triangles.length);
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < keys.length; i++) {
      for (let edge = 3 * triangles[i]; edge < 3 * triangles[i] + 3; edge++)
        keys[i] += points[2 * corners[edge] + axis];
      low = Math.min(low, keys[i]);
      high = Math.max(high, keys[i]);
    }
    const scale = high > low ? 2 ** 20 / (high - low) : 0;
    for (let i = 0; i < keys.length; i++) keys[i] = Math.round((keys[i] - low) * scale) * keys.length + i;
    keys.sort();
    return triangles.map((_, rank) => triangles[keys[rank] % keys.length]);
  }
}
