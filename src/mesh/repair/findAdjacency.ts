import { nextEdge } from "../floor.js";
import type { Draft } from "./draft.js";
import { findGroups, type Groups } from "./findGroups.js";
import { HashChains } from "./hashChains.js";

/** How a draft's triangles meet. It is void once they change. */
export interface Adjacency {
  /** The next half-edge between the same two vertices, round a circle. A lone half-edge is its own. */
  readonly rings: Int32Array;
  /** The opposite half-edge where an edge has exactly one triangle on each side, or else -1. */
  readonly twins: Int32Array;
  /** The half-edges of every edge that has more than one triangle on a side. */
  readonly crowded: number[];
  /** The pieces of floor between walls and crowded edges. */
  readonly patches: Groups;
}

export function findAdjacency(draft: Draft): Adjacency {
  const { corners } = draft;
  const rings = findRings(corners);
  const twins = new Int32Array(corners.length).fill(-1);
  const crowded: number[] = [];
  for (let edge = 0; edge < corners.length; edge++) {
    const other = rings[edge];
    if (other === edge) continue;
    if (rings[other] === edge && corners[other] !== corners[edge]) twins[edge] = other;
    else crowded.push(edge);
  }
  return { rings, twins, crowded, patches: findGroups(draft, twins) };
}

function findRings(corners: Int32Array): Int32Array {
  const rings = new Int32Array(corners.length);
  const seen = new HashChains(corners.length);
  for (let edge = 0; edge < corners.length; edge++) {
    const low = Math.min(corners[edge], corners[nextEdge(edge)]);
    const high = Math.max(corners[edge], corners[nextEdge(edge)]);
    let first = seen.first(low, high);
    while (first >= 0 && !joins(corners, first, low, high)) first = seen.next[first];
    if (first < 0) {
      seen.add(edge, low, high);
      rings[edge] = edge;
    } else {
      rings[edge] = rings[first];
      rings[first] = edge;
    }
  }
  return rings;
}

function joins(corners: Int32Array, edge: number, a: number, b: number): boolean {
  const end = corners[nextEdge(edge)];
  return corners[edge] === a ? end === b : corners[edge] === b && end === a;
}
