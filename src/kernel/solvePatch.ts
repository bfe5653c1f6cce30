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
  rows.forEach((vertex, row) => {
    for (let entry = laplacian.first[vertex]; entry < laplacian.first[vertex + 1]; entry++) {
      diagonal[row] += laplacian.weights[entry];
      if (rowOf[laplacian.neighbours[entry]] < 0) continue;
      neighbours.push(rowOf[laplacian.neighbours[entry]]);
      logWeights.push(Math.log(laplacian.weights[entry]) - damping * laplacian.lengths[entry]);
    }
    first[row + 1] = neighbours.length;
  });
  return { first, diagonal, neighbours: Int32Array.from(neighbours), logWeights: Float64Array.from(logWeights) };
}

/**
 * By the maximum principle, each row that is not beside the column's wall has a higher neighbour. Rounding to float32
 * can level the two, so such a row is lowered by a step until that is true again.
 */
function tiltPlateaus({ first, neighbours }: PositiveSystem, column: Float32Array, isSource: Uint8Array): void {
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (let row = 0; row < column.length; row++) {
      let highest = -Infinity;
      for (let entry = first[row]; entry < first[row + 1] && highest <= column[row]; entry++) {
        if (column[neighbours[entry]] > highest) highest = column[neighbours[entry]];
      }
      if (highest > column[row] || isSource[row]) continue;
      column[row] = highest - Math.max(Math.abs(highest), 1) * 2 ** -23;
      isSettled = false;
    }
  }
}
