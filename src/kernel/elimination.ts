import type { Graph } from "./laplacian.js";

/** The order in which a sparse matrix's rows are eliminated, and where its factor then has entries. */
export interface Elimination {
  /** The row that is eliminated at each step, and the step at which each row is. */
  readonly order: Int32Array;
  readonly steps: Int32Array;
  /** Step k couples to the later steps `later[first[k]]` up to `later[first[k + 1]]`, in rising order. */
  readonly first: Int32Array;
  readonly later: Int32Array;
}

/** Eliminates by minimum degree, under which a navmesh's Laplacian gains almost no entries. */
export function planElimination(graph: Graph): Elimination {
  const count = graph.first.length - 1;
  const adjacent: number[][] = [];
  // A row is filed again whenever its degree changes; entries that are out of date are skipped.
  const byDegree: number[][] = [];
  for (let row = 0; row < count; row++) {
    const list: number[] = [];
    for (let entry = graph.first[row]; entry < graph.first[row + 1]; entry++) list.push(graph.neighbours[entry]);
    adjacent.push(list);
    (byDegree[list.length] ??= []).push(row);
  }

  const order = new Int32Array(count);
  const steps = new Int32Array(count).fill(-1);
  const first = new Int32Array(count + 1);
  const marks = new Int32Array(count).fill(-1);
  for (let step = 0, degree = 0; step < count;) {
    const row = byDegree[degree]?.pop();
    if (row === undefined) degree++;
    if (row === undefined || steps[row] >= 0 || adjacent[row].length !== degree) continue;
    first[step + 1] = first[step] + degree;
    order[step] = row;
    steps[row] = step++;
    for (const neighbour of adjacent[row]) {
      absorb(adjacent, neighbour, row, marks);
      (byDegree[adjacent[neighbour].length] ??= []).push(neighbour);
      degree = Math.min(degree, adjacent[neighbour].length);
    }
  }

  const later = new Int32Array(first[count]);
  order.forEach((row, step) => {
    const list = adjacent[row];
    for (let i = 0; i < list.length; i++) {
      let at = first[step] + i;
      for (; at > first[step] && later[at - 1] > steps[list[i]]; at--) later[at] = later[at - 1];
      later[at] = steps[list[i]];
    }
  });
  return { order, steps, first, later };
}

/** The place of the entry that couples a step to a later one. */
export function entryOf({ first, later }: Elimination, step: number, laterStep: number): number {
  let entry = first[step];
  while (later[entry] !== laterStep) entry++;
  return entry;
}

/** Gives `row` the neighbours of `gone` in place of `gone` itself. */
function absorb(adjacent: number[][], row: number, gone: number, marks: Int32Array): void {
  const list = adjacent[row];
  list[list.indexOf(gone)] = list[list.length - 1];
  list.pop();
  // A mark left from an earlier call is still true: a row loses a neighbour only when that one is eliminated.
  for (let i = 0; i < list.length; i++) marks[list[i]] = row;
  for (const other of adjacent[gone]) if (other !== row && marks[other] !== row) list.push(other);
}
