import { type PositiveSystem, WideSolver } from "../kernel/wideSolver.js";
import { type Boundary, type Island, systemOf } from "./island.js";
import type { Measure } from "./measure.js";
import { PlainSolver } from "./plainSolver.js";

/** Below this, terms of a float64 solve may have underflowed. */
const LEAST_PLAIN_VALUE = 1e-280;

/** Columns of the inverse of decay · A − Lᶜ: the Dirichlet Green's function without decay, and else a heat kernel. */
export class PointSources {
  private readonly system: PositiveSystem;
  private readonly plain: PlainSolver;
  private wide: WideSolver | undefined;

  constructor(
    island: Island,
    boundary: Boundary,
    readonly decay = 0,
  ) {
    this.system = systemOf(island, boundary, decay);
    this.plain = new PlainSolver(this.system);
  }

  measure(target: number): Measure {
    const count = this.system.diagonal.length;
    const values = new Float64Array(count);
    const isLogarithm = !this.solvePlainly(target, values);
    if (isLogarithm) {
      // An island that underflows once would do so for most targets, so the plain solve is not tried again.
      this.wide ??= new WideSolver(this.system);
      this.wide.addSource(target, 0);
      this.wide.solveInto(values);
    }
    // (A − t Lᶜ) H = δ is this system times t.
    const scale = this.decay > 0 ? this.decay : 1;
    return {
      growth: "fading",
      unreachable: 0,
      rankOf: (row) => (row >= count ? Infinity : isLogarithm ? -values[row] : -Math.log(values[row])),
      valueOf: (rank) => scale * Math.exp(-rank),
    };
  }

  private solvePlainly(target: number, values: Float64Array): boolean {
    if (this.wide !== undefined) return false;
    values[target] = 1;
    this.plain.solve(values);
    for (let row = 0; row < values.length; row++) if (!(values[row] >= LEAST_PLAIN_VALUE)) return false;
    return true;
  }
}

/** The distances that come from the Neumann function N, where −Lᶜ N = δ − a / area and N has a mean of 0. */
export class NeumannDistances {
  private readonly solver: PlainSolver;
  /** For each row, the diagonals of N and of S = N A N. Each takes a solve, so they are NaN until needed. */
  private readonly ownValues: Float64Array;
  private readonly ownSquares: Float64Array;
  private readonly column: Float64Array;

  constructor(private readonly island: Island) {
    const system = systemOf(island, "neumann");
    // Grounding one vertex makes the matrix regular. No current flows there while the sources sum to 0.
    system.diagonal[0] *= 2;
    this.solver = new PlainSolver(system);
    this.column = new Float64Array(island.areas.length);
    this.ownValues = this.column.map(() => NaN);
    this.ownSquares = this.column.map(() => NaN);
  }

  neumann(target: number): Measure {
    const values = this.solveColumn(target).slice();
    return { growth: "linear", unreachable: -Infinity, rankOf: (row) => -values[row], valueOf: (rank) => -rank };
  }

  /** Equation 30. */
  resistance(target: number): Measure {
    return this.spectral(target, this.solveColumn(target).slice(), this.ownValues);
  }

  /** Equation 31. */
  biharmonic(target: number): Measure {
    const sources = this.solveColumn(target).map((value, row) => value * this.island.areas[row]);
    return this.spectral(target, this.solve(sources), this.ownSquares);
  }

  private spectral(target: number, across: Float64Array, own: Float64Array): Measure {
    const rankOf = (row: number): number => {
      if (Number.isNaN(own[row])) this.solveColumn(row);
      return row === target ? 0 : own[target] + own[row] - 2 * across[row];
    };
    return { growth: "linear", unreachable: Infinity, rankOf, valueOf: (rank) => rank };
  }

  private solveColumn(source: number): Float64Array {
    const { column } = this;
    const { areas, area } = this.island;
    for (let row = 0; row < column.length; row++) column[row] = -areas[row] / area;
    column[source] += 1;
    this.solve(column);
    let square = 0;
    for (let row = 0; row < column.length; row++) square += areas[row] * column[row] * column[row];
    this.ownValues[source] = column[source];
    this.ownSquares[source] = square;
    return column;
  }

  private solve(values: Float64Array): Float64Array {
    const { areas, area } = this.island;
    this.solver.solve(values);
    let mean = 0;
    for (let row = 0; row < values.length; row++) mean += areas[row] * values[row];
    mean /= area;
    for (let row = 0; row < values.length; row++) values[row] -= mean;
    return values;
  }
}
