import type { Laplacian } from "./laplacian.js";
import type { PatchPlan } from "./patchPlan.js";
import { type PositiveSystem, WideSolver } from "./wideSolver.js";

/**
 * Solves for a patch's ln P, a column at a time, and yields after each.
 *
 * @param damping κ. Each weight is multiplied by e^(−κ · length) while the diagonal stays.
 * @param rowOf The row of each vertex in this patch, or -1.
 */
export function* solvePatch(
  laplacian: Laplacian,
  plan: PatchPlan,
  damping: number,
  rowOf: Int32Array,
  logKernel: Float32Array,
): Generator<void> {
  const { first, neighbours, weights, lengths } = laplacian;
  const system = restrict(laplacian, plan.rows, damping, rowOf);
  const solver = new WideSolver(system);
  const column = new Float32Array(plan.rows.length);
  const isSource = new Uint8Array(plan.rows.length);
  const columnCount = plan.columns.length;
  for (let index = 0; index < columnCount; index++) {
    for (const wall of plan.columns[index]) {
      if (wall < laplacian.innerCount) {
        solver.addSource(rowOf[wall], 0);
        isSource[rowOf[wall]] = 1;
        continue;
      }
      for (let entry = first[wall]; entry < first[wall + 1]; entry++) {
        const row = rowOf[neighbours[entry]];
        if (row < 0) continue;
        solver.addSource(row, Math.log(weights[entry]) - damping * lengths[entry]);
        isSource[row] = 1;
      }
    }
    solver.solveInto(column);
    tiltPlateaus(system, column, isSource);
    spread(column, logKernel, index, columnCount);
    isSource.fill(0);
    yield;
  }
}

function spread(column: Float32Array, logKernel: Float32Array, start: number, stride: number): void {
  for (let row = 0; row < column.length; row++) logKernel[start + row * stride] = column[row];
}

function restrict(laplacian: Laplacian, rows: Int32Array, damping: number, rowOf: Int32Array): PositiveSystem {
  const first = new Int32Array(rows.length + 1);
  const diagonal = new Float64Array(rows.length);
  const neighbours: number[] = [];
  const logWeights: number[] = [];
  let isSymmetric = true;
  rows.forEach((vertex, row) => {
    for (let entry = laplacian.first[vertex]; entry < laplacian.first[vertex + 1]; entry++) {
      diagonal[row] += laplacian.weights[entry];
      if (rowOf[laplacian.neighbours[entry]] < 0) continue;
      neighbours.push(rowOf[laplacian.neighbours[entry]]);
      logWeights.push(Math.log(laplacian.weights[entry]) - damping * laplacian.lengths[entry]);
    }
    const addLink = (other: number, logWeight: number): void => {
      const entry = neighbours.indexOf(other, first[row]);
      if (entry >= 0) logWeights[entry] = Math.max(logWeights[entry], logWeight);
      else logWeights[neighbours.push(other) - 1] = logWeight;
      isSymmetric = false;
    };
    for (const { to, length } of laplacian.terrain?.linksFrom.get(vertex) ?? []) {
      if (rowOf[to] < 0) continue;
      diagonal[row] += 1;
      addLink(rowOf[to], -damping * length);
    }
    // The way back has an entry too, of no weight, so that the elimination sees one graph.
    for (const { from } of laplacian.terrain?.linksTo.get(vertex) ?? []) {
      if (rowOf[from] >= 0) addLink(rowOf[from], -Infinity);
    }
    first[row + 1] = neighbours.length;
  });
  const graph = { first, neighbours: Int32Array.from(neighbours) };
  return { ...graph, diagonal, logWeights: Float64Array.from(logWeights), isSymmetric };
}

/**
 * By the maximum principle, each row that is not beside the column's wall has a higher neighbour. Rounding to float32
 * can level the two, so such a row is lowered by a step until that is true again.
 */
function tiltPlateaus(
  { first, neighbours, logWeights }: PositiveSystem,
  column: Float32Array,
  isSource: Uint8Array,
): void {
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (let row = 0; row < column.length; row++) {
      let highest = -Infinity;
      for (let entry = first[row]; entry < first[row + 1] && highest <= column[row]; entry++) {
        if (column[neighbours[entry]] > highest && logWeights[entry] > -Infinity) highest = column[neighbours[entry]];
      }
      if (highest > column[row] || isSource[row]) continue;
      column[row] = highest - Math.max(Math.abs(highest), 1) * 2 ** -23;
      isSettled = false;
    }
  }
}
