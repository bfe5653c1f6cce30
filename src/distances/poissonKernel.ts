import { WideSolver } from "../kernel/wideSolver.js";
import { NavError } from "../mesh/navError.js";
import { type Island, systemOf } from "./island.js";
import { BLOCK, type Probe, RowTable } from "./rowTable.js";

/** So that every byte address is a positive 32-bit integer. */
const MOST_ENTRIES = 500e6;
/** A smaller probability counts as 0 in a SIMD sum, as float32 is very slow just before it underflows. */
const LEAST_LOG = -70;

export function checkKernelSize(innerCount: number, wallCount: number): void {
  if (innerCount * (wallCount + BLOCK) <= MOST_ENTRIES) return;
  throw new NavError(
    `The dense kernel of ${innerCount} inner and ${wallCount} wall vertices would take over 2 GB. ` +
      "Use a coarser mesh or a greater spacing, or bakeField, which scales to large levels.",
  );
}

/** Equation 33 on one island: a row for each inner vertex, and a column for each wall vertex. */
export class PoissonKernel {
  readonly rowCount: number;
  readonly columnCount: number;
  /** ln P. */
  readonly logs: RowTable;
  /** ln of the least P that a sparse sum keeps: 1/√n of a row's mean, so that under 1/√n of its mass is dropped. */
  readonly sparseLog: number;
  /** The greatest ln P in each block of each row, so that a sparse probe need not read the whole row. */
  private readonly blockPeaks: Float32Array;
  private readonly scratch: Probe;
  private linear: RowTable | undefined;

  constructor(island: Island) {
    this.rowCount = island.innerCount;
    this.columnCount = island.vertices.length - island.innerCount;
    checkKernelSize(this.rowCount, this.columnCount);
    this.logs = new RowTable(this.rowCount, this.columnCount);
    this.sparseLog = -Math.log(this.columnCount * Math.sqrt(island.vertices.length));
    const blockCount = this.logs.stride / BLOCK;
    this.blockPeaks = new Float32Array(this.rowCount * blockCount);
    this.scratch = { offsets: new Int32Array(blockCount), weights: new Float32Array(BLOCK * blockCount) };
    this.solveColumns(island);
  }

  /** P itself. Only total variation needs it. */
  get probabilities(): RowTable {
    if (this.linear !== undefined) return this.linear;
    const table = new RowTable(this.rowCount, this.columnCount);
    const { entries, stride } = this.logs;
    for (let start = 0; start < entries.length; start += stride) {
      for (let at = start; at < start + this.columnCount; at++) {
        if (entries[at] >= LEAST_LOG) table.entries[at] = Math.exp(entries[at]);
      }
    }
    return (this.linear = table);
  }

  logRow(row: number): Float32Array {
    return this.logs.entries.subarray(row * this.logs.stride, row * this.logs.stride + this.columnCount);
  }

  /** A row of P, to sum other rows against. A dense probe lists every block. */
  probe(row: number, sparse: boolean): Probe {
    const logs = this.logRow(row);
    const least = sparse ? this.sparseLog : LEAST_LOG;
    const { offsets, weights } = this.scratch;
    let count = 0;
    for (let block = 0; block < offsets.length; block++) {
      const start = BLOCK * block;
      if (sparse && this.blockPeaks[row * offsets.length + block] < least) continue;
      for (let i = 0; i < BLOCK; i++) {
        const isKept = start + i < logs.length && logs[start + i] >= least;
        weights[BLOCK * count + i] = isKept ? Math.exp(logs[start + i]) : 0;
      }
      offsets[count++] = 4 * start;
    }
    return { offsets: offsets.slice(0, count), weights: weights.slice(0, BLOCK * count) };
  }

  private solveColumns(island: Island): void {
    const { rowCount, columnCount } = this;
    const { first, neighbours, weights, innerCount } = island.surface.laplacian;
    const { entries, stride } = this.logs;
    const solver = new WideSolver(systemOf(island, "dirichlet"));
    // Columns are gathered a block at a time, so that each cache line of the table is written once.
    const solved = new Float32Array(BLOCK * rowCount);
    for (let start = 0; start < columnCount; start += BLOCK) {
      const width = Math.min(BLOCK, columnCount - start);
      for (let i = 0; i < width; i++) {
        const wall = island.vertices[rowCount + start + i];
        for (let entry = first[wall]; entry < first[wall + 1]; entry++) {
          if (neighbours[entry] < innerCount)
            solver.addSource(island.rows[neighbours[entry]], Math.log(weights[entry]));
        }
        solver.solveInto(solved.subarray(i * rowCount, (i + 1) * rowCount));
      }
      for (let row = 0; row < rowCount; row++) {
        let peak = -Infinity;
        for (let i = 0; i < width; i++) peak = Math.max(peak, solved[i * rowCount + row]);
        this.blockPeaks[(row * stride + start) / BLOCK] = peak;
        // Only the tip of a sliver too thin to split is never reached. A finite logarithm keeps 0 · ln P at 0.
        for (let i = 0; i < width; i++) entries[row * stride + start + i] = Math.max(solved[i * rowCount + row], -1e30);
      }
    }
  }
}
