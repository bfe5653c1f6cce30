import { nextEdge, previousEdge } from "../floor.js";
import {
  areaOf,
  distanceBetween,
  dropTriangles,
  hasCorner,
  heightAt,
  lengthOf,
  reverseTriangle,
  triangleOf,
  type Draft,
} from "./draft.js";
import { findAdjacency, type Adjacency } from "./findAdjacency.js";
import type { RepairLog } from "./repairLog.js";
import { signedArea } from "./signedArea.js";

/** A larger patch is floor that really doubles back. */
const MAX_FOLD_TRIANGLES = 6;
/** How far a repair may move the floor, as a share of the longest edge that it touches. */
const MAX_SHIFT = 0.25;

/**
 * Removes small folds, where a vertex has strayed across an edge and the floor lies three deep.
 * Dropping the folded triangle would leave a hole, so an edge is flipped or collapsed instead.
 */
export function smoothFolds(draft: Draft, adjacency: Adjacency, log: RepairLog): Adjacency {
  // Every repair lessens the number of triangles or their total area, so this ends.
  for (;;) {
    const folded = findFolds(draft, adjacency);
    if (folded.size === 0 || !new FoldSmoother(draft, adjacency, folded).smooth(log)) return adjacency;
    adjacency = findAdjacency(draft);
  }
}

/** The triangles of small patches that have two creases or more with a larger patch, and no edge of three triangles. */
function findFolds(draft: Draft, { rings, crowded, patches }: Adjacency): Set<number> {
  const { labels, areas } = patches;
  const creases = new Int32Array(areas.length);
  const isForked = new Uint8Array(areas.length);
  const largestNeighbours = new Float64Array(areas.length);
  for (const edge of crowded) {
    const patch = labels[triangleOf(edge)];
    if (rings[rings[edge]] !== edge) isForked[patch] = 1;
    creases[patch]++;
    largestNeighbours[patch] = Math.max(largestNeighbours[patch], areas[labels[triangleOf(rings[edge])]]);
  }
  const folded = new Set<number>();
  for (let patch = 0; patch < areas.length; patch++) {
    // The two sides of a double-sided polygon also meet in creases, but have the same area.
    if (isForked[patch] || creases[patch] < 2 || areas[patch] > 0.9 * largestNeighbours[patch]) continue;
    const members = patches.membersOf(patch);
    if (members.length <= MAX_FOLD_TRIANGLES) members.forEach((triangle) => folded.add(triangle));
  }
  return folded;
}

/** One round of repairs. No two touch the same vertex, so the adjacency holds for each. */
class FoldSmoother {
  /** The half-edges that leave each corner of a folded triangle. */
  private readonly spokes = new Map<number, number[]>();
  private readonly touched = new Set<number>();
  private readonly dropped: Uint8Array;

  constructor(
    private readonly draft: Draft,
    private readonly adjacency: Adjacency,
    private readonly folded: Set<number>,
  ) {
    this.dropped = new Uint8Array(draft.windings.length);
    for (const triangle of folded) for (const vertex of this.cornersOf(triangle)) this.spokes.set(vertex, []);
    draft.corners.forEach((vertex, edge) => this.spokes.get(vertex)?.push(edge));
  }

  smooth(log: RepairLog): boolean {
    for (const triangle of this.folded) {
      if (this.cornersOf(triangle).some((vertex) => this.touched.has(vertex))) continue;
      const edges = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
      edges.sort((a, b) => lengthOf(this.draft, a) - lengthOf(this.draft, b));
      const repaired = edges.find((edge) => this.flip(edge)) ?? edges.find((edge) => this.collapse(edge));
      if (repaired !== undefined) log.atTriangle("folded-triangle", this.draft, triangle);
    }
    dropTriangles(this.draft, this.dropped);
    return this.touched.size > 0;
  }

  /** Where a folded triangle lies within its neighbour, replaces both by the rest of the neighbour. */
  private flip(edge: number): boolean {
    const { draft } = this;
    const { points, heights, corners, windings } = draft;
    const other = this.adjacency.rings[edge];
    if (other === edge || this.adjacency.rings[other] !== edge || corners[other] !== corners[edge]) return false;
    const [a, b] = [corners[edge], corners[nextEdge(edge)]];
    const [inner, outer] = [corners[previousEdge(edge)], corners[previousEdge(other)]];
    if (signedArea(points, a, inner, outer) <= 0 || signedArea(points, inner, b, outer) <= 0) return false;
    const below = heightAt(draft, triangleOf(other), points[2 * inner], points[2 * inner + 1]);
    if (!(Math.abs(heights[inner] - below) <= MAX_SHIFT * lengthOf(draft, edge))) return false;
    for (const vertex of [a, b, inner, outer]) this.touched.add(vertex);
    corners.set([a, inner, outer], 3 * triangleOf(edge));
    corners.set([inner, b, outer], 3 * triangleOf(other));
    windings[triangleOf(edge)] = windings[triangleOf(other)];
    return true;
  }

  private collapse(edge: number): boolean {
    const [a, b] = [this.draft.corners[edge], this.draft.corners[nextEdge(edge)]];
    const [from, to] = this.canMove(a, b) ? [a, b] : [b, a];
    if (!this.canMove(from, to)) return false;
    for (const spoke of this.spokes.get(from)!) {
      const triangle = triangleOf(spoke);
      for (const vertex of this.cornersOf(triangle)) this.touched.add(vertex);
      this.draft.corners[spoke] = to;
      const area = areaOf(this.draft, triangle);
      if (area === 0) this.dropped[triangle] = 1;
      if (area >= 0) continue;
      reverseTriangle(this.draft, triangle);
      this.draft.windings[triangle] *= -1;
    }
    return true;
  }

  /** A move must fold no sound triangle, and must keep the walls and the height nearly where they are. */
  private canMove(from: number, to: number): boolean {
    const { draft } = this;
    const { points, heights, corners } = draft;
    const { rings } = this.adjacency;
    let longest = 0;
    let isOnWall = false;
    for (const spoke of this.spokes.get(from)!) {
      longest = Math.max(longest, lengthOf(draft, spoke), lengthOf(draft, previousEdge(spoke)));
      isOnWall ||= rings[spoke] === spoke || rings[previousEdge(spoke)] === previousEdge(spoke);
      if (this.folded.has(triangleOf(spoke)) || hasCorner(draft, triangleOf(spoke), to)) continue;
      if (signedArea(points, to, corners[nextEdge(spoke)], corners[previousEdge(spoke)]) <= 0) return false;
    }
    const shift = Math.max(Math.abs(heights[from] - heights[to]), isOnWall ? distanceBetween(draft, from, to) : 0);
    return shift <= MAX_SHIFT * longest;
  }

  private cornersOf(triangle: number): Int32Array {
    return this.draft.corners.subarray(3 * triangle, 3 * triangle + 3);
  }
}
