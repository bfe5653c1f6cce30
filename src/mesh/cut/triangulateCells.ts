import { triangulatePolygon, type EarTaker } from "../triangulatePolygon.js";
import type { Cells } from "./cells.js";
import { Pieces } from "./pieces.js";

/**
 * Triangulates each ring, which uses the cells up. A triangle that was not cut keeps the order of its corners. A ring
 * too thin to have a sound ear gives flat triangles, and `mendFlats` sees to them.
 */
export function triangulateCells(cells: Cells, givenVertices: number): Pieces {
  const { nexts, starts } = cells;
  const pieces = new Pieces(cells.points, givenVertices);
  /** The pieces' half-edge for each of the cells'. */
  const placed = new Array<number>(starts.length).fill(-1);
  const place = (edge: number): void => {
    placed[edge] = pieces.corners.push(starts[edge]) - 1;
    pieces.heights.push(cells.heights[edge]);
    pieces.twins.push(-1);
    if (cells.twins[edge] >= 0 && placed[cells.twins[edge]] >= 0) pieces.pair(placed[edge], placed[cells.twins[edge]]);
  };
  const emit = (first: number, second: number, third: number): void => {
    place(first);
    place(second);
    place(third);
    pieces.sources.push(cells.sources[cells.owners[first]]);
    pieces.covers.push(cells.covers[cells.owners[first]]);
  };

  /** The half-edge that now leaves each place in the ring. */
  let edges: number[] = [];
  const takeEar: EarTaker = (a, b, c, isLast) => {
    if (isLast) return emit(edges[a], edges[b], edges[c]);
    const inner = copyEdge(cells, edges[c]);
    const outer = copyEdge(cells, edges[a]);
    placed.push(-1, -1);
    cells.twins.push(outer, inner);
    emit(edges[a], edges[b], inner);
    edges[a] = outer;
  };
  for (let first = 0, count = starts.length; first < count; first++) {
    if (starts[first] < 0 || placed[first] >= 0) continue;
    if (nexts[nexts[nexts[first]]] === first) {
      emit(first, nexts[first], nexts[nexts[first]]);
      continue;
    }
    edges = [];
    const ring: number[] = [];
    let edge = first;
    do {
      edge = nexts[edge];
      edges.push(edge);
      ring.push(starts[edge]);
    } while (edge !== first);
    triangulatePolygon(cells.points, ring, 4 * cells.tolerance, takeEar);
  }
  return pieces;
}

function copyEdge({ starts, heights, owners }: Cells, edge: number): number {
  heights.push(heights[edge]);
  owners.push(owners[edge]);
  return starts.push(starts[edge]) - 1;
}
