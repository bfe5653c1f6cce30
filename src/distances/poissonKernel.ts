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
  private linear: RowTable | undefined;

  constructor(island: Island) {
    this.rowCount = island.innerCount;
    this.columnCount = island.vertices.length - island.innerCount;
    checkKernelSize(this.rowCount, this.columnCount);
    this.logs = new RowTable(this.rowCount, this.columnCount);
    this.sparseLog = -Math.log(this.columnCount * Math.sqrt(island.vertices.length));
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
    const starts: number[] = [];
    for (let start = 0; start < logs.length; start += BLOCK) {
      const end = Math.min(start + BLOCK, logs.length);
      let column = start;
      while (sparse && column < end && logs[column] < least) column++;
      if (column < end) starts.push(start);
    }
    const offsets = new Int32Array(starts.length);
    const weights = new Float32Array(BLOCK * starts.length);
    starts.forEach((start, block) => {
      offsets[block] = 4 * start;
      for (let i = 0; i < BLOCK && start + i < logs.length; i++) {
        if (logs[start + i] >= least) weights[BLOCK * block + i] = Math.exp(logs[start + i]);
      }
    });
    return { offsets, weights };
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
        // Only the tip of a sliver too thin to split is never reached. A finite logarithm keeps 0 · ln P at 0.
        for (let i = 0; i < width; i++) entries[row * stride + start + i] = Math.max(solved[i * rowCount + row], -1e30);
      }
    }
  }
}
