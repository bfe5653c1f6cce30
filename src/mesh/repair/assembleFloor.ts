import { nextEdge, previousEdge, type Floor } from "../floor.js";
import type { Point } from "../geometry.js";
import type { Draft } from "./draft.js";
import { findGroups } from "./findGroups.js";
import type { Joints } from "./joinSeams.js";
import type { RepairLog } from "./repairLog.js";

/** Sorts the triangles by island, largest first, and makes one vertex of each fan. */
export function assembleFloor(
  draft: Draft,
  { twins: draftTwins, forks }: Joints,
  origin: Point,
  log: RepairLog,
): Floor {
  const { sources, islands, islandCount } = sortByIsland(draft, draftTwins);
  const ranks = new Int32Array(sources.length);
  for (let edge = 0; edge < sources.length; edge++) ranks[sources[edge]] = edge;
  const twins = new Int32Array(sources.length);
  const vertices = new Int32Array(sources.length);
  const heights = new Float64Array(sources.length);
  for (let edge = 0; edge < sources.length; edge++) {
    const twin = draftTwins[sources[edge]];
    twins[edge] = twin < 0 ? -1 : ranks[twin];
    vertices[edge] = draft.corners[sources[edge]];
    heights[edge] = draft.heights[vertices[edge]];
  }
  const onPinch = (vertex: number): void => {
    if (!forks.has(vertex)) log.atVertex("pinched-vertex", draft, vertex);
  };
  return { ...numberFans(draft, vertices, twins, onPinch), twins, heights, islands, islandCount, origin };
}

/** `sources` gives the draft's half-edge for each of the floor's. */
function sortByIsland(
  draft: Draft,
  twins: Int32Array,
): { sources: Int32Array; islands: Int32Array; islandCount: number } {
  const { areas, membersOf } = findGroups(draft, twins);
  const order = areas.map((_, group) => group).sort((a, b) => areas[b] - areas[a]);
  const sources = new Int32Array(twins.length);
  const islands = new Int32Array(twins.length / 3);
  let count = 0;
  order.forEach((group, island) => {
    const members = membersOf(group);
    for (let i = 0; i < members.length; i++, count++) {
      islands[count] = island;
      for (let corner = 0; corner < 3; corner++) sources[3 * count + corner] = 3 * members[i] + corner;
    }
  });
  return { sources, islands, islandCount: areas.length };
}

function numberFans(
  draft: Draft,
  vertices: Int32Array,
  twins: Int32Array,
  onPinch: (vertex: number) => void,
): { points: Float64Array; corners: Int32Array } {
  const corners = new Int32Array(twins.length).fill(-1);
  const points = new Float64Array(2 * twins.length);
  const fanCounts = new Int32Array(draft.heights.length);
  let count = 0;
  for (let edge = 0; edge < corners.length; edge++) {
    if (corners[edge] >= 0) continue;
    const vertex = vertices[edge];
    if (++fanCounts[vertex] === 2) onPinch(vertex);
    points[2 * count] = draft.points[2 * vertex];
    points[2 * count + 1] = draft.points[2 * vertex + 1];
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
