import type { Bake, Cell } from "./bake.js";
import { runsUp } from "./cell/rim.js";
import type { Span } from "./cell/seams.js";

/** No more cells than this meet at a point. */
const MOST_CELLS = 4;

/**
 * Says of each of a cell's spans whether it ends at a *junction*, where cells meet and the floor goes on all round. One
 * cell cannot tell, since a wall of another may end at that very point.
 */
export function spansWithJunctions(cells: Bake["cells"], cell: Cell): Span[] {
  return cell.spans.map((span, index) => Object.assign({}, span, { endsAtJunction: leadsRound(cells, cell, index) }));
}

function leadsRound(cells: Bake["cells"], first: Cell, firstSpan: number): boolean {
  let [cell, span] = [first, firstSpan];
  for (let step = 0; step < MOST_CELLS; step++) {
    const here = cell;
    const end = vertexOf(here, here.spans[span], true);
    const next = here.spans.findIndex((each) => vertexOf(here, each, false) === end);
    if (next < 0) return false;
    const seam = here.seams.find(({ firstSpan, spanCount }) => next < firstSpan + spanCount)!;
    cell = cells.get(seam.neighbour)!;
    // The neighbour's half-edges run the other way, so its span ends here.
    span = cell.seams.find(({ neighbour }) => neighbour === here.leaf)!.firstSpan + next - seam.firstSpan;
    if (cell.leaf === first.leaf) return span === firstSpan;
  }
  return false;
}

/** Names the vertex at which a span's half-edges start or end. One within an edge of the rim has no number yet. */
function vertexOf({ rim }: Cell, { side, stops, edges }: Span, isEnd: boolean): number | string {
  const at = runsUp(side) === isEnd ? -1 : 0;
  const [stop, edge] = [stops.at(at)!, edges.at(at)!];
  const { from, to, fromVertex, toVertex } = rim.edges[edge];
  return stop === from ? fromVertex : stop === to ? toVertex : `${edge} ${stop}`;
}
