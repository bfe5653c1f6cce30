import { type Formula, KL, logOfSum, TV } from "./divergences.js";
import type { Measure } from "./measure.js";
import type { PoissonKernel } from "./poissonKernel.js";

type RankOf = (row: number) => number;

/** A smaller overlap may have lost terms to float32's range, so it is summed again in logarithms. */
const LEAST_PLAIN_OVERLAP = 1e-20;
/** A smaller rest is summed, because 1 less the kept columns would be mostly rounding. */
const LEAST_INFERRED_REST = 0.01;

/** Each rank is one sum over the columns, made when it is asked for. */
export function divergenceMeasure(kernel: PoissonKernel, formula: Formula, target: number, sparse: boolean): Measure {
  let sum: RankOf;
  if (formula === KL) sum = crossEntropy(kernel, target, sparse);
  else if (formula === TV) sum = logOverlap(kernel, target, sparse);
  else sum = sumByFormula(kernel, formula, target, sparse);
  // Measuring from the target's own sum makes its distance exactly 0, in spite of rounding and dropped columns.
  const own = sum(target);
  const offset = Number.isFinite(own) ? own : 0;
  return {
    growth: formula.growth,
    unreachable: Infinity,
    rankOf: (row) => sum(row) - offset,
    valueOf: formula.valueOf,
  };
}

/** −Σ p ln q. */
function crossEntropy(kernel: PoissonKernel, target: number, sparse: boolean): RankOf {
  const { logs, rowCount } = kernel;
  const probe = kernel.probe(target, sparse);
  return (row) => (row < rowCount ? -logs.dot(row, probe) : Infinity);
}

/** −ln Σ min(p, q). */
function logOverlap(kernel: PoissonKernel, target: number, sparse: boolean): RankOf {
  const { probabilities, rowCount } = kernel;
  const probe = kernel.probe(target, sparse);
  const targetLogs = kernel.logRow(target);
  let inLogarithms: RankOf | undefined;
  return (row) => {
    if (row >= rowCount) {
      const log = targetLogs[row - rowCount];
      return sparse && log < kernel.sparseLog ? Infinity : -log;
    }
    const overlap = probabilities.overlap(row, probe);
    if (overlap >= LEAST_PLAIN_OVERLAP) return -Math.log(overlap);
    return (inLogarithms ??= sumByFormula(kernel, TV, target, sparse))(row);
  };
}

/** Where a formula needs them, the columns that a sparse sum drops are merged into one more, the *rest*. */
function sumByFormula(kernel: PoissonKernel, formula: Formula, target: number, sparse: boolean): RankOf {
  const kept: number[] = [];
  const dropped: number[] = [];
  kernel.logRow(target).forEach((log, column) => (sparse && log < kernel.sparseLog ? dropped : kept).push(column));
  const hasRest = formula.needsRest && dropped.length > 0;
  const restLogs = new Float64Array(hasRest ? dropped.length : 0);
  const gather = (row: number, logs: Float64Array): Float64Array => {
    gatherColumns(kernel, row, kept, logs);
    if (!hasRest) return logs;
    let rest = 1;
    for (let i = 0; i < kept.length; i++) rest -= Math.exp(logs[i]);
    if (rest < LEAST_INFERRED_REST) gatherColumns(kernel, row, dropped, restLogs);
    logs[kept.length] = rest < LEAST_INFERRED_REST ? logOfSum(restLogs) : Math.log(rest);
    return logs;
  };
  const logP = gather(target, new Float64Array(kept.length + (hasRest ? 1 : 0)));
  const logQ = new Float64Array(logP.length);
  return (row) => formula.rankOf(logP, gather(row, logQ));
}

/** A wall vertex's row is 1 in its own column, and 0 in the others. */
function gatherColumns({ logs, rowCount }: PoissonKernel, row: number, columns: number[], result: Float64Array): void {
  const { entries, stride } = logs;
  if (row < rowCount) for (let i = 0; i < columns.length; i++) result[i] = entries[row * stride + columns[i]];
  else for (let i = 0; i < columns.length; i++) result[i] = columns[i] === row - rowCount ? 0 : -Infinity;
}
