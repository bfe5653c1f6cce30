import type { Laplacian } from "./laplacian.js";

/** One patch of the kernel before it is solved. */
export interface PatchPlan {
  readonly level: number;
  /** The inner vertices that have a row, in rising order. They are connected, and what lies beyond counts as wall. */
  readonly rows: Int32Array;
  /** The wall vertices that each column sums. At level 0 there is one. */
  readonly columns: readonly (readonly number[])[];
  /** The inner vertices whose taps are in this patch. */
  readonly members: Int32Array;
  /** Above level 0: for each member, the column of its own region in the level below. */
  readonly ownColumns?: Int32Array;
}

/** One patch for each island, with every wall vertex as a column: the paper's dense kernel. */
export function planDense(laplacian: Laplacian, islandCount: number): PatchPlan[] {
  const rows = Array.from({ length: islandCount }, (): number[] => []);
  const columns = Array.from({ length: islandCount }, (): number[][] => []);
  laplacian.islands.forEach((island, vertex) => {
    if (vertex < laplacian.innerCount) rows[island].push(vertex);
    else columns[island].push([vertex]);
  });
  return rows.map((list, island) => {
    const members = Int32Array.from(list);
    return { level: 0, rows: members, columns: columns[island], members };
  });
}
