import { nextEdge } from "../floor.js";
import type { Draft } from "./draft.js";
import { mix, type Seam } from "./findSeams.js";
import { signedArea } from "./signedArea.js";

/** A vertex that lies on a half-edge, `share` of the way along. */
export interface Cut {
  vertex: number;
  readonly share: number;
}

/** For each half-edge of the seams, the other side's vertices that lie between its ends, in order. */
export function findCuts(draft: Draft, seams: Seam[]): Map<number, Cut[]> {
  const cuts = new Map<number, Cut[]>();
  const addCuts = (edge: number, other: number): void => {
    for (const vertex of [draft.corners[other], draft.corners[nextEdge(other)]]) {
      const share = shareAlong(draft, edge, vertex);
      if (share <= 0 || share >= 1) continue;
      if (!cuts.has(edge)) cuts.set(edge, []);
      cuts.get(edge)!.push({ vertex, share });
    }
  };
  for (const { edge, other } of seams) {
    addCuts(edge, other);
    addCuts(other, edge);
  }
  for (const [edge, all] of cuts) {
    all.sort((a, b) => a.share - b.share);
    cuts.set(
      edge,
      all.filter((cut, i) => i === 0 || cut.share > all[i - 1].share),
    );
  }
  return cuts;
}

/** Exactly 0 and 1 at the edge's own ends. */
function shareAlong({ points, corners }: Draft, edge: number, vertex: number): number {
  const a = 2 * corners[edge];
  const b = 2 * corners[nextEdge(edge)];
  const x = points[b] - points[a];
  const z = points[b + 1] - points[a + 1];
  return ((points[2 * vertex] - points[a]) * x + (points[2 * vertex + 1] - points[a + 1]) * z) / (x * x + z * z);
}

/**
 * Splits triangles at their cuts, and leaves out those with no area. Each keeps its own height. Returns the triangle
 * from which each new one comes.
 */
export function splitEdges(draft: Draft, cuts: Map<number, Cut[]>, weldDistance: number): Int32Array {
  addCutVertices(draft, cuts, weldDistance);
  const { points, corners } = draft;
  const pieces: number[] = [];
  const sources: number[] = [];
  const none: Cut[] = [];

  const split = (a: number, b: number, c: number, ab: Cut[], bc: Cut[], ca: Cut[]): void => {
    // A cut can lie just beyond a sliver. The piece that it turns over is left out, which opens the neighbour's edge
    // to the same cut in the next round.
    if (signedArea(points, a, b, c) <= 0) return;
    if (ab.length > 0) {
      const middle = ab.length >> 1;
      split(a, ab[middle].vertex, c, ab.slice(0, middle), none, ca);
      split(ab[middle].vertex, b, c, ab.slice(middle + 1), bc, none);
    } else if (bc.length + ca.length > 0) split(b, c, a, bc, ca, ab);
    else pieces.push(a, b, c);
  };

  for (let e = 0; e < corners.length; e += 3) {
    split(
      corners[e],
      corners[e + 1],
      corners[e + 2],
      cuts.get(e) ?? none,
      cuts.get(e + 1) ?? none,
      cuts.get(e + 2) ?? none,
    );
    while (3 * sources.length < pieces.length) sources.push(e / 3);
  }
  draft.corners = new Int32Array(pieces);
  draft.windings = new Int8Array(sources.length);
  return new Int32Array(sources);
}

/** Gives a cut its own vertex where the edge passes above or below the vertex that cuts it. */
function addCutVertices(draft: Draft, cuts: Map<number, Cut[]>, weldDistance: number): void {
  const { corners } = draft;
  let count = draft.heights.length;
  let room = count;
  for (const edgeCuts of cuts.values()) room += edgeCuts.length;
  const points = new Float64Array(2 * room);
  const heights = new Float64Array(room);
  points.set(draft.points);
  heights.set(draft.heights);
  for (const [edge, edgeCuts] of cuts) {
    for (const cut of edgeCuts) {
      const height = mix(heights[corners[edge]], heights[corners[nextEdge(edge)]], cut.share);
      if (Math.abs(height - heights[cut.vertex]) <= weldDistance) continue;
      points[2 * count] = points[2 * cut.vertex];
      points[2 * count + 1] = points[2 * cut.vertex + 1];
      heights[count] = height;
      cut.vertex = count++;
    }
  }
  draft.points = points.subarray(0, 2 * count);
  draft.heights = heights.subarray(0, count);
}
