import { nextEdge, previousEdge, type Floor } from "../floor.js";
import type { Point } from "../geometry.js";
import { triangleOf, type Draft } from "./draft.js";
import { findGroups } from "./findGroups.js";
import type { Joints } from "./joinSeams.js";

/** Triangles that are joined as a floor's are, in any order. Those whose corners are -1 have no twins, and are left out. */
export interface LooseTriangles {
  readonly points: Float64Array;
  readonly corners: ArrayLike<number>;
  readonly twins: ArrayLike<number>;
  /** The height at the start of each half-edge. */
  readonly heights: ArrayLike<number>;
}

/** Also returns the draft's vertices at which floors touch and no more. */
export function assembleFloor(
  draft: Draft,
  { twins, forks }: Joints,
  origin: Point,
): { floor: Floor; pinches: number[] } {
  const pinches: number[] = [];
  const { floor } = formFloor(looseOf(draft, twins), origin, (vertex) => pinches.push(vertex));
  return { floor, pinches: pinches.filter((vertex) => !forks.has(vertex)) };
}

/** The pinches at which a floor that has been joined further still has several vertices. */
export function remainingPinches(draft: Draft, pinches: number[], { points }: Floor): number[] {
  const keyOf = (from: Float64Array, vertex: number): string => `${from[2 * vertex]} ${from[2 * vertex + 1]}`;
  const counts = new Map(pinches.map((vertex) => [keyOf(draft.points, vertex), 0]));
  for (let vertex = 0; counts.size > 0 && 2 * vertex < points.length; vertex++) {
    const key = keyOf(points, vertex);
    if (counts.has(key)) counts.set(key, counts.get(key)! + 1);
  }
  return pinches.filter((vertex) => counts.get(keyOf(draft.points, vertex))! > 1);
}

export function looseOf(draft: Draft, twins: Int32Array): LooseTriangles {
  const { points, corners } = draft;
  const heights = new Float64Array(corners.length);
  for (let edge = 0; edge < corners.length; edge++) heights[edge] = draft.heights[corners[edge]];
  return { points, corners, twins, heights };
}

/**
 * Sorts the triangles by island, largest first, and makes one vertex of each fan. `sources` gives the loose triangle
 * for each of the floor's.
 */
export function formFloor(
  loose: LooseTriangles,
  origin: Point,
  onPinch?: (vertex: number) => void,
): { floor: Floor; sources: Int32Array } {
  const { sources, islands, islandCount } = sortByIsland(loose);
  const ranks = new Int32Array(loose.twins.length / 3);
  sources.forEach((source, triangle) => (ranks[source] = triangle));
  const twins = new Int32Array(3 * sources.length);
  const vertices = new Int32Array(twins.length);
  const heights = new Float64Array(twins.length);
  for (let edge = 0; edge < twins.length; edge++) {
    const source = 3 * sources[triangleOf(edge)] + (edge % 3);
    const twin = loose.twins[source];
    twins[edge] = twin < 0 ? -1 : 3 * ranks[triangleOf(twin)] + (twin % 3);
    vertices[edge] = loose.corners[source];
    heights[edge] = loose.heights[source];
  }
  const fans = numberFans(loose.points, vertices, twins, onPinch);
  return { floor: { twins, heights, islands, islandCount, origin, ...fans }, sources };
}

function sortByIsland(loose: LooseTriangles): { sources: Int32Array; islands: Int32Array; islandCount: number } {
  const { areas, membersOf } = findGroups(loose, loose.twins);
  const order = areas.map((_, group) => group).sort((a, b) => areas[b] - areas[a]);
  const sources = new Int32Array(loose.twins.length / 3);
  const islands = new Int32Array(sources.length);
  let count = 0;
  order.forEach((group, island) => {
    const members = membersOf(group);
    sources.set(members, count);
    islands.fill(island, count, (count += members.length));
  });
  return { sources: sources.slice(0, count), islands: islands.slice(0, count), islandCount: areas.length };
}

function numberFans(
  given: Float64Array,
  vertices: Int32Array,
  twins: Int32Array,
  onPinch?: (vertex: number) => void,
): { points: Float64Array; corners: Int32Array } {
  const corners = new Int32Array(twins.length).fill(-1);
  const points = new Float64Array(2 * twins.length);
  const fanCounts = new Int32Array(given.length / 2);
  let count = 0;
  for (let edge = 0; edge < corners.length; edge++) {
    if (corners[edge] >= 0) continue;
    const vertex = vertices[edge];
    if (++fanCounts[vertex] === 2) onPinch?.(vertex);
    points[2 * count] = given[2 * vertex];
    points[2 * count + 1] = given[2 * vertex + 1];
    labelFan(corners, twins, edge, count++);
  }
  return { points: points.slice(0, 2 * count), corners };
}

function labelFan(corners: Int32Array, twins: Int32Array, start: number, label: number): void {
  for (let edge = start; edge >= 0 && corners[edge] < 0; edge = twins[previousEdge(edge)]) corners[edge] = label;
  for (let edge = twins[start]; edge >= 0 && corners[nextEdge(edge)] < 0; edge = twins[nextEdge(edge)]) {
    corners[nextEdge(edge)] = label;
  }
}
