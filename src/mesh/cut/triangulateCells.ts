import { signedArea } from "../repair/signedArea.js";
import type { Cells } from "./cells.js";
import { Pieces } from "./pieces.js";
import { distance, signedWidth } from "./plane.js";

/** Clips ears off each ring, which uses the cells up. A triangle that was not cut keeps the order of its corners. */
export function triangulateCells(cells: Cells, givenVertices: number): Pieces {
  const { nexts, starts } = cells;
  const pieces = new Pieces(cells.points, givenVertices);
  /** The pieces' half-edge for each of the cells'. */
  const placed = new Array<number>(starts.length).fill(-1);
  const emit = (first: number, second: number, third: number): void => {
    for (const edge of [first, second, third]) {
      placed[edge] = pieces.corners.push(starts[edge]) - 1;
      pieces.heights.push(cells.heights[edge]);
      pieces.twins.push(-1);
      if (cells.twins[edge] >= 0 && placed[cells.twins[edge]] >= 0)
        pieces.pair(placed[edge], placed[cells.twins[edge]]);
    }
    pieces.sources.push(cells.sources[cells.owners[first]]);
    pieces.covers.push(cells.covers[cells.owners[first]]);
  };
  for (let first = 0, count = starts.length; first < count; first++) {
    if (starts[first] < 0 || placed[first] >= 0) continue;
    let edge = first;
    while (nexts[nexts[nexts[edge]]] !== edge) {
      const before = findEar(cells, edge);
      const ear = nexts[before];
      const [inner, outer] = [copyEdge(cells, nexts[nexts[ear]]), copyEdge(cells, ear)];
      placed.push(-1, -1);
      cells.twins.push(outer, inner);
      nexts.push(ear, nexts[nexts[ear]]);
      nexts[before] = outer;
      emit(ear, nexts[ear], inner);
      edge = outer;
    }
    emit(edge, nexts[edge], nexts[nexts[edge]]);
  }
  return pieces;
}

function copyEdge({ starts, heights, owners }: Cells, edge: number): number {
  heights.push(heights[edge]);
  owners.push(owners[edge]);
  return starts.push(starts[edge]) - 1;
}

/** The half-edge before an ear's two. A ring too thin to have a sound ear gives any, and `mendFlats` sees to it. */
function findEar(cells: Cells, first: number): number {
  for (let margin = 4 * cells.tolerance, lap = 0; lap < 2; lap++, margin = 0) {
    let edge = first;
    do {
      if (isEar(cells, cells.nexts[edge], margin)) return edge;
      edge = cells.nexts[edge];
    } while (edge !== first);
  }
  return first;
}

function isEar({ points, starts, nexts }: Cells, edge: number, margin: number): boolean {
  const third = nexts[nexts[edge]];
  const a = starts[edge];
  const b = starts[nexts[edge]];
  const c = starts[third];
  if (signedWidth(points, a, b, c) <= margin) return false;
  const slack = margin * distance(points, a, c);
  const left = Math.min(points[2 * a], points[2 * b], points[2 * c]) - margin;
  const right = Math.max(points[2 * a], points[2 * b], points[2 * c]) + margin;
  for (let other = nexts[third]; other !== edge; other = nexts[other]) {
    const vertex = starts[other];
    if (points[2 * vertex] < left || points[2 * vertex] > right) continue;
    if (vertex === a || vertex === b || vertex === c || signedArea(points, c, a, vertex) < -slack) continue;
    if (signedArea(points, a, b, vertex) >= 0 && signedArea(points, b, c, vertex) >= 0) return false;
  }
  return true;
}
