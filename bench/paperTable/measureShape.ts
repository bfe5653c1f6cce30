import { paperShape, type ShapeName } from "../../examples/shared/paperShapes.js";
import { createDomain, type Domain } from "../../src/distances.js";
import { divergenceMeasure } from "../../src/distances/divergenceMeasure.js";
import { type Formula, KL, TV } from "../../src/distances/divergences.js";
import { systemOf } from "../../src/distances/island.js";
import { PlainSolver } from "../../src/distances/plainSolver.js";
import type { PoissonKernel } from "../../src/distances/poissonKernel.js";
import { mean, quantile } from "../statistics.js";
import type { PathTimes } from "./published.js";

const TRIPS = 24;
const ROUNDS = 7;
/** Dense sums over a whole field are slow, and take as long for any target. */
const DENSE_FIELD_TRIPS = 3;
const GOLDEN_RATIO = 0.618034;

export interface ShapeResult {
  vertices: number;
  walls: number;
  /** All times are in milliseconds. */
  factorising: number;
  kernel: number;
  sparsity: number;
  onPath: number;
  field: Omit<PathTimes, "tv">;
  /** The distances that a path needs, without the tracing. */
  path: PathTimes;
  /** `distanceTo(…).trace(…)`, as a user calls it. */
  call: Omit<PathTimes, "tv">;
  /** The share of sparse traces that reach their target. */
  sparseComplete: number;
  /** The share of trips on which the plain solve underflows to 0 at the source, and so gives no path. */
  underflowed: number;
}

/** Two inner vertices, and those at which a dense KL trace between them takes the distance. */
interface Trip {
  source: number;
  target: number;
  rows: number[];
}

export function measureShape(name: ShapeName, vertexCount: number): ShapeResult {
  const domain = createDomain(paperShape(name, vertexCount), { refine: false });
  const [island] = domain.islands;
  const solver = new PlainSolver(systemOf(island, "dirichlet"));
  const factorising = Math.min(...[0, 1, 2].map(() => time(() => new PlainSolver(systemOf(island, "dirichlet")))));
  const kernelTime = time(() => domain.kernelOf(0));
  const kernel = domain.kernelOf(0);
  if (!kernel.logs.usesSimd) throw new Error("This runtime has no WebAssembly SIMD.");
  const trips = planTrips(domain);

  const values = new Float64Array(domain.innerCount);
  const solve = ({ target }: Trip): Float64Array => {
    values.fill(0)[target] = 1;
    return solver.solve(values);
  };
  const everyRow = Array.from(values, (_, row) => row);
  const sums = (formula: Formula, sparse: boolean, rows?: number[]) => (trip: Trip) => {
    const { rankOf } = divergenceMeasure(kernel, formula, trip.target, sparse);
    const wanted = rows ?? trip.rows;
    for (let i = 0; i < wanted.length; i++) values[i] = rankOf(wanted[i]);
  };
  const trace = (distance: "green" | "kl", sparse: boolean) => (trip: Trip) =>
    domain
      .distanceTo(island.surface.pointOf(trip.target), distance, { sparse })
      .trace(island.surface.pointOf(trip.source));

  const [green, tv, dense, sparse, sparseField] = race(trips, [
    solve,
    sums(TV, false),
    sums(KL, false),
    sums(KL, true),
    sums(KL, true, everyRow),
  ]);
  const [denseField] = race(trips.slice(0, DENSE_FIELD_TRIPS), [sums(KL, false, everyRow)]);
  const calls = race(trips, [trace("green", false), trace("kl", false), trace("kl", true)]);
  return {
    vertices: domain.vertexCount,
    walls: domain.vertexCount - domain.innerCount,
    factorising,
    kernel: kernelTime,
    sparsity: sparsityOf(kernel),
    onPath: mean(trips.map(({ rows }) => rows.length)),
    field: { green, dense: denseField, sparse: sparseField },
    path: { green, tv, dense, sparse },
    call: { green: calls[0], dense: calls[1], sparse: calls[2] },
    underflowed: mean(trips.map((trip) => Number(solve(trip)[trip.source] === 0))),
    sparseComplete: mean(trips.map((trip) => Number(trace("kl", true)(trip).complete))),
  };
}

function planTrips(domain: Domain): Trip[] {
  const { surface, vertices } = domain.islands[0];
  const spread = (turns: number): number => Math.floor((turns % 1) * domain.innerCount);
  return Array.from({ length: TRIPS }, (_, i) => {
    const [source, target] = [spread((i + 1) * Math.SQRT2), spread((i + 1) * GOLDEN_RATIO)];
    const field = domain.distanceTo(surface.pointOf(target));
    field.trace(surface.pointOf(source));
    return { source, target, rows: vertices.filter((vertex) => field.ranks.isKnown(vertex)) };
  });
}

/** The median over rounds of the mean time for a trip. The runners take turns, so that they meet the same load. */
function race(trips: Trip[], runners: ((trip: Trip) => unknown)[]): number[] {
  const rounds = Array.from({ length: 1 + ROUNDS }, () => runners.map((run) => time(() => trips.forEach(run))));
  return runners.map((_, i) =>
    quantile(
      rounds.slice(1).map((round) => round[i] / trips.length),
      0.5,
    ),
  );
}

function time(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function sparsityOf(kernel: PoissonKernel): number {
  let dropped = 0;
  for (let row = 0; row < kernel.rowCount; row++) {
    const logs = kernel.logRow(row);
    for (let column = 0; column < logs.length; column++) if (logs[column] < kernel.sparseLog) dropped++;
  }
  return dropped / (kernel.rowCount * kernel.columnCount);
}
