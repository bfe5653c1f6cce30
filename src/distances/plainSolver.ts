import { type Elimination, entryOf, planElimination } from "../kernel/elimination.js";
import type { PositiveSystem } from "../kernel/wideSolver.js";

/** Sparse LDLᵀ in float64. Unlike `WideSolver` it takes right-hand sides of either sign, and it can underflow. */
export class PlainSolver {
  private readonly plan: Elimination;
  private readonly pivots: Float64Array;
  /** −L, below its diagonal. */
  private readonly factor: Float64Array;
  private readonly work: Float64Array;

  constructor(system: PositiveSystem) {
    const plan = (this.plan = planElimination(system));
    this.pivots = Float64Array.from(plan.order, (row) => system.diagonal[row]);
    this.factor = factorise(system, plan, this.pivots);
    this.work = new Float64Array(plan.order.length);
  }

  /** Replaces a right-hand side by its solution. */
  solve(values: Float64Array): Float64Array {
    const { work, factor, pivots } = this;
    const { order, first, later } = this.plan;
    for (let step = 0; step < work.length; step++) work[step] = values[order[step]];
    for (let step = 0; step < work.length; step++) {
      const value = work[step];
      // A single source reaches few steps, so this sweep is then nearly free.
      if (value === 0) continue;
      for (let entry = first[step], end = first[step + 1]; entry < end; entry++) {
        work[later[entry]] += factor[entry] * value;
      }
      work[step] = value / pivots[step];
    }
    for (let step = work.length - 1; step >= 0; step--) {
      let sum = work[step];
      // From the far end, so that the term which waits for the step before is added last.
      for (let entry = first[step + 1] - 1, end = first[step]; entry >= end; entry--) {
        sum += factor[entry] * work[later[entry]];
      }
      values[order[step]] = work[step] = sum;
    }
    return values;
  }
}

/** Turns the diagonal in `pivots` into D, and returns −L. */
function factorise(system: PositiveSystem, plan: Elimination, pivots: Float64Array): Float64Array {
  const { first, later, steps } = plan;
  const factor = new Float64Array(later.length);
  steps.forEach((step, row) => {
    for (let entry = system.first[row]; entry < system.first[row + 1]; entry++) {
      const other = steps[system.neighbours[entry]];
      if (other > step) factor[entryOf(plan, step, other)] = Math.exp(system.logWeights[entry]);
    }
  });
  for (let step = 0; step < pivots.length; step++) {
    for (let entry = first[step], end = first[step + 1]; entry < end; entry++) {
      const share = factor[entry] / pivots[step];
      pivots[later[entry]] -= share * factor[entry];
      let filled = first[later[entry]];
      for (let other = entry + 1; other < end; other++) {
        while (later[filled] !== later[other]) filled++;
        factor[filled] += share * factor[other];
      }
      factor[entry] = share;
    }
  }
  return factor;
}
