import { REMOVED, type Cells } from "./cells.js";
import { countUpTo } from "../lists.js";
import { distanceToSegment } from "./plane.js";

/**
 * Undoes every split that the result does not need: cells of one triangle and one cover become one ring, which reaches
 * any hole along a bridge. Half-edges that go get the start -1, and cells are no longer convex.
 */
export function mergeCells(cells: Cells, givenVertices: number): void {
  const previous = new Int32Array(cells.nexts.length);
  cells.nexts.forEach((next, edge) => (previous[next] = edge));
  wallOffRemoved(cells);
  joinAlike(cells, previous);
  for (let edge = 0; edge < previous.length; edge++) pruneSpur(cells, previous, edge);
  for (let edge = 0; edge < previous.length; edge++) {
    if (cells.starts[edge] >= givenVertices) dropIfStraight(cells, previous, edge);
  }
}

function wallOffRemoved({ starts, twins, owners, covers }: Cells): void {
  for (let edge = 0; edge < starts.length; edge++) {
    if (covers[owners[edge]] !== REMOVED) continue;
    if (twins[edge] >= 0) twins[twins[edge]] = -1;
    starts[edge] = twins[edge] = -1;
  }
}

function joinAlike(cells: Cells, previous: Int32Array): void {
  const { twins, owners, sources, covers } = cells;
  const parents = countUpTo(sources.length);
  const rootOf = (cell: number): number => {
    while (parents[cell] !== cell) cell = parents[cell] = parents[parents[cell]];
    return cell;
  };
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] < edge) continue;
    const a = rootOf(owners[edge]);
    const b = rootOf(owners[twins[edge]]);
    if (a === b || sources[a] !== sources[b] || covers[a] !== covers[b]) continue;
    parents[b] = a;
    removeEdge(cells, previous, edge);
  }
}

/** Removes an edge that ends in the middle of a ring, and then those that led only to it. */
function pruneSpur(cells: Cells, previous: Int32Array, edge: number): void {
  while (cells.starts[edge] >= 0 && cells.nexts[edge] === cells.twins[edge]) {
    const before = previous[edge];
    removeEdge(cells, previous, edge);
    edge = before;
  }
}

function removeEdge({ starts, twins, nexts }: Cells, previous: Int32Array, edge: number): void {
  const twin = twins[edge];
  link(nexts, previous, previous[edge], nexts[twin]);
  link(nexts, previous, previous[twin], nexts[edge]);
  starts[edge] = starts[twin] = -1;
}

/** Drops the vertex at which a half-edge starts, if it only parts a straight edge in two. */
function dropIfStraight({ points, starts, twins, nexts, tolerance }: Cells, previous: Int32Array, edge: number): void {
  const before = previous[edge];
  const twin = twins[edge];
  const twinAfter = twins[before];
  if (twin < 0 ? twinAfter >= 0 : nexts[twin] !== twinAfter) return;
  if (nexts[nexts[edge]] === before || (twin >= 0 && nexts[nexts[twinAfter]] === twin)) return;
  if (distanceToSegment(points, starts[before], starts[nexts[edge]], starts[edge]) > tolerance) return;
  link(nexts, previous, before, nexts[edge]);
  starts[edge] = -1;
  if (twin < 0) return;
  link(nexts, previous, twin, nexts[twinAfter]);
  starts[twinAfter] = -1;
  twins[before] = twin;
  twins[twin] = before;
}

function link(nexts: number[], previous: Int32Array, edge: number, next: number): void {
  nexts[edge] = next;
  previous[next] = edge;
}
