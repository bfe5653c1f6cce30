import { type Elimination, entryOf, planElimination } from "./elimination.js";
import type { Graph } from "./laplacian.js";

/** A matrix D − W, where W has no negative entry and no row of it outweighs the diagonal D. */
export interface PositiveSystem extends Graph {
  readonly diagonal: Float64Array;
  /** ln W for each entry of the graph. */
  readonly logWeights: Float64Array;
  /** Default true. The graph is symmetric in any case. */
  readonly isSymmetric?: boolean;
}

/** A wide number is mantissa · 2^(−256 · shifts), so it never underflows. */
const SHIFT = 2 ** -256;
const LOG_SHIFT = Math.log(SHIFT);
const SHIFTED = Float64Array.of(1, SHIFT, SHIFT * SHIFT, 0);
const SHIFTS_OF_ZERO = 1 << 29;

interface WideArray {
  readonly mantissas: Float64Array;
  readonly shifts: Int32Array;
}

/**
 * Solves a `PositiveSystem` for right-hand sides with no negative entry, and gives the logarithm of the solution.
 * Every term is positive, so nothing cancels, and even a result of e^-100,000 has nearly a double's precision.
 */
export class WideSolver {
  private readonly plan: Elimination;
  private readonly pivots: Float64Array;
  private readonly lower: WideArray;
  private readonly upper: WideArray;
  private readonly mantissas: Float64Array;
  private readonly shifts: Int32Array;

  constructor(system: PositiveSystem) {
    const plan = (this.plan = planElimination(system));
    this.pivots = new Float64Array(plan.order.length).map((_, step) => system.diagonal[plan.order[step]]);
    const { lower, upper } = factorise(system, plan, this.pivots);
    this.upper = widen(upper);
    this.lower = lower === upper ? this.upper : widen(lower);
    this.mantissas = new Float64Array(plan.order.length);
    this.shifts = new Int32Array(plan.order.length).fill(SHIFTS_OF_ZERO);
  }

  /** Adds e^`log` to one row of the next right-hand side. */
  addSource(row: number, log: number): void {
    const shifts = shiftsOf(log);
    this.add(this.plan.steps[row], Math.exp(log - shifts * LOG_SHIFT), shifts);
  }

  /** Writes ln x for each row, and clears the right-hand side. */
  solveInto(result: Float32Array | Float64Array): void {
    this.sweepForward();
    this.sweepBack();
    const { mantissas, shifts } = this;
    const { steps } = this.plan;
    for (let row = 0; row < steps.length; row++) {
      result[row] = Math.log(mantissas[steps[row]]) + shifts[steps[row]] * LOG_SHIFT;
    }
    mantissas.fill(0);
    shifts.fill(SHIFTS_OF_ZERO);
  }

  private sweepForward(): void {
    const { mantissas, shifts, pivots } = this;
    const { mantissas: factorMantissas, shifts: factorShifts } = this.lower;
    const { first, later } = this.plan;
    for (let step = 0; step < pivots.length; step++) {
      if (mantissas[step] === 0) continue;
      for (let entry = first[step]; entry < first[step + 1]; entry++) {
        this.add(later[entry], factorMantissas[entry] * mantissas[step], factorShifts[entry] + shifts[step]);
      }
      mantissas[step] /= pivots[step];
    }
  }

  /** Nearly all of a bake's time is spent here, so `add` is written out to keep the sum in registers. */
  private sweepBack(): void {
    const { mantissas, shifts } = this;
    const { mantissas: factorMantissas, shifts: factorShifts } = this.upper;
    const { first, later } = this.plan;
    for (let step = mantissas.length - 1; step >= 0; step--) {
      let sum = mantissas[step];
      let sumShifts = shifts[step];
      for (let entry = first[step], end = first[step + 1]; entry < end; entry++) {
        const term = factorMantissas[entry] * mantissas[later[entry]];
        const gap = factorShifts[entry] + shifts[later[entry]] - sumShifts;
        if (gap >= 0) {
          sum += term * SHIFTED[Math.min(gap, 3)];
        } else {
          sum = sum * SHIFTED[Math.min(-gap, 3)] + term;
          sumShifts += gap;
        }
      }
      const isSmall = sum < SHIFT;
      mantissas[step] = isSmall ? sum / SHIFT : sum;
      shifts[step] = isSmall ? sumShifts + 1 : sumShifts;
    }
  }

  private add(step: number, term: number, termShifts: number): void {
    const { mantissas, shifts } = this;
    const least = Math.min(shifts[step], termShifts);
    const sum =
      mantissas[step] * SHIFTED[Math.min(shifts[step] - least, 3)] + term * SHIFTED[Math.min(termShifts - least, 3)];
    mantissas[step] = sum < SHIFT ? sum / SHIFT : sum;
    shifts[step] = sum < SHIFT ? least + 1 : least;
  }
}

function shiftsOf(log: number): number {
  return Math.min(Math.max(Math.floor(log / LOG_SHIFT), 0), SHIFTS_OF_ZERO);
}

function widen(logs: Float64Array): WideArray {
  const shifts = new Int32Array(logs.length).map((_, entry) => shiftsOf(logs[entry]));
  return { mantissas: logs.map((log, entry) => Math.exp(log - shifts[entry] * LOG_SHIFT)), shifts };
}

function logOfSum(a: number, b: number): number {
  return b === -Infinity ? a : Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/**
 * LDU, which needs no pivoting here. Turns the diagonal in `pivots` into D, and returns ln(−L) and ln(−U): one array if
 * the system is symmetric. It is done once, so plain logarithms serve.
 */
function factorise(
  system: PositiveSystem,
  plan: Elimination,
  pivots: Float64Array,
): { lower: Float64Array; upper: Float64Array } {
  const { first, later, steps } = plan;
  const upper = new Float64Array(later.length).fill(-Infinity);
  const lower = system.isSymmetric === false ? upper.slice() : upper;
  steps.forEach((step, row) => {
    for (let entry = system.first[row]; entry < system.first[row + 1]; entry++) {
      const other = steps[system.neighbours[entry]];
      if (other > step) upper[entryOf(plan, step, other)] = system.logWeights[entry];
      else if (lower !== upper) lower[entryOf(plan, other, step)] = system.logWeights[entry];
    }
  });
  for (let step = 0; step < pivots.length; step++) {
    const logPivot = Math.log(pivots[step]);
    for (let entry = first[step]; entry < first[step + 1]; entry++) {
      const lowerShare = lower[entry] - logPivot;
      const upperShare = upper[entry] - logPivot;
      pivots[later[entry]] -= Math.exp(lowerShare + upper[entry]);
      let filled = first[later[entry]];
      for (let other = entry + 1; other < first[step + 1]; other++) {
        while (later[filled] !== later[other]) filled++;
        upper[filled] = logOfSum(upper[filled], lowerShare + upper[other]);
        if (lower !== upper) lower[filled] = logOfSum(lower[filled], upperShare + lower[other]);
      }
      lower[entry] = lowerShare;
      upper[entry] = upperShare;
    }
  }
  return { lower, upper };
}
