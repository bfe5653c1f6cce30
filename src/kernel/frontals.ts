import type { LogRows } from "./logRows.js";
import { FAINT, logSum } from "./logSum.js";
import type { Front } from "./orderPortals.js";
import { NOTHING } from "./tables.js";

/**
 * The dense matrix of each front, over its portals in the order of the hubs: ln of each weight, by rows that are padded
 * to a multiple of 4. Of a symmetric matrix, only the lower triangle is kept up.
 */
export class Frontals {
  /** The labels come first in it, then one spare row, and then the matrices. */
  private readonly rows: LogRows;
  /** For each front: where its matrix starts, and where its portals and their diagonal entries do. */
  private readonly matrices: Int32Array;
  private readonly firsts: Int32Array;
  private readonly portals: Int32Array;
  private readonly diagonals: Float64Array;
  /** For each portal, its row in the front that was opened last. */
  private readonly rowOf: Int32Array;

  constructor(
    private readonly fronts: readonly Front[],
    private readonly hubs: Int32Array,
    private readonly labelsEnd: number,
    private readonly isSymmetric: boolean,
    rowsOf: (length: number) => LogRows,
  ) {
    const firsts = (this.firsts = new Int32Array(fronts.length + 1));
    const matrices = (this.matrices = new Int32Array(fronts.length + 1));
    matrices[0] = labelsEnd + strideOf(hubs.length);
    for (let front = 0; front < fronts.length; front++) {
      const size = fronts[front].open.length + fronts[front].closed.length;
      firsts[front + 1] = firsts[front] + size;
      matrices[front + 1] = matrices[front] + size * strideOf(size);
    }
    this.portals = new Int32Array(firsts[fronts.length]);
    this.diagonals = new Float64Array(firsts[fronts.length]);
    this.rowOf = new Int32Array(hubs.length);
    this.rows = rowsOf(matrices[fronts.length]);
  }

  /** They begin with the labels. */
  get floats(): Float32Array {
    return this.rows.floats;
  }

  /** Empties a front, before anything is added to it. The order of the hubs is the same in every front. */
  open(front: number): void {
    const { portals, hubs } = this;
    const { open, closed } = this.fronts[front];
    const first = this.firsts[front];
    this.rows.floats.fill(NOTHING, this.matrices[front], this.matrices[front + 1]);
    this.diagonals.fill(0, first, this.firsts[front + 1]);
    for (let i = 0; i < open.length; i++) {
      let at = first + i;
      for (; at > first && hubs[portals[at - 1]] > hubs[open[i]]; at--) portals[at] = portals[at - 1];
      portals[at] = open[i];
    }
    for (let i = 0; i < closed.length; i++) portals[first + open.length + i] = closed[i];
    for (let row = 0; row < open.length + closed.length; row++) this.rowOf[portals[first + row]] = row;
  }

  /** @param at Where the tile's Schur complement starts. */
  addTile(front: number, portals: Int32Array, schurs: Float32Array, at: number): void {
    const { rowOf, diagonals } = this;
    const { floats } = this.rows;
    const [first, matrix, stride] = [this.firsts[front], this.matrices[front], this.strideOf(front)];
    for (let i = 0; i < portals.length; i++) {
      const row = rowOf[portals[i]];
      for (let j = 0; j < i; j++, at++) {
        const column = rowOf[portals[j]];
        const entry = matrix + row * stride + column;
        // A tile can meet a portal on both of its sides, as round a cut that ends on open floor.
        if (column === row) diagonals[first + row] -= 2 * Math.exp(schurs[at]);
        else floats[matrix + column * stride + row] = floats[entry] = logSum(floats[entry], schurs[at]);
      }
      diagonals[first + row] += schurs[at++];
    }
  }

  addLink(front: number, { from, to, logWeight }: { from: number; to: number; logWeight: number }): void {
    const { rowOf } = this;
    this.diagonals[this.firsts[front] + rowOf[from]] += 1;
    this.rows.floats[this.matrices[front] + rowOf[from] * this.strideOf(front) + rowOf[to]] = logWeight;
  }

  addChild(front: number, child: number): void {
    const { rowOf, portals, diagonals, firsts, matrices, isSymmetric } = this;
    const { floats } = this.rows;
    const count = this.fronts[child].open.length;
    const first = firsts[child];
    for (let i = 0; i < count; i++) {
      const row = rowOf[portals[first + i]];
      const to = matrices[front] + row * this.strideOf(front);
      const from = matrices[child] + i * this.strideOf(child);
      diagonals[firsts[front] + row] += diagonals[first + i];
      for (let j = 0, end = isSymmetric ? i : count; j < end; j++) {
        const at = to + rowOf[portals[first + j]];
        floats[at] = logSum(floats[at], floats[from + j]);
      }
    }
  }

  /** Eliminates the portals that a front closes, last first. */
  eliminate(front: number): void {
    const { diagonals, isSymmetric, labelsEnd: spare } = this;
    const { floats, add } = this.rows;
    const [first, matrix, stride] = [this.firsts[front], this.matrices[front], this.strideOf(front)];
    for (let pivot = this.firsts[front + 1] - first - 1; pivot >= this.fronts[front].open.length; pivot--) {
      const logPivot = Math.log(diagonals[first + pivot]);
      // A sum runs on into the padding, which must leave the columns that have been eliminated as they are.
      for (let i = 0; i < strideOf(pivot); i++)
        floats[spare + i] = i < pivot ? floats[matrix + pivot * stride + i] : NOTHING;
      for (let row = 0; row < pivot; row++) {
        const share = floats[isSymmetric ? spare + row : matrix + row * stride + pivot] - logPivot;
        if (share < NOTHING / 2) continue;
        const lost = share + floats[spare + row];
        if (lost > -2 * FAINT) diagonals[first + row] -= Math.exp(lost);
        add(matrix + row * stride, spare, isSymmetric ? row + 1 : pivot, share);
      }
    }
  }

  /** Writes the labels of the portals that a front closes. Those of the fronts above it must be there. */
  writeLabels(front: number, labels: Int32Array, shift: number): void {
    for (let row = this.fronts[front].open.length; row < this.firsts[front + 1] - this.firsts[front]; row++) {
      this.writeLabel(front, row, labels, 0);
      if (!this.isSymmetric) this.writeLabel(front, row, labels, shift);
    }
  }

  /** A label is the sum of the labels of the portals that are eliminated later, weighted by its row or its column. */
  private writeLabel(front: number, row: number, labels: Int32Array, shift: number): void {
    const { portals, hubs } = this;
    const { floats, add } = this.rows;
    const first = this.firsts[front];
    const stride = this.strideOf(front);
    const weights = this.matrices[front] + (shift === 0 ? row * stride : row);
    const step = shift === 0 ? 1 : stride;
    const logPivot = Math.log(this.diagonals[first + row]);
    const own = labels[portals[first + row]] + shift;
    floats.fill(NOTHING, own, own + strideOf(hubs[portals[first + row]] + 1));
    floats[own + hubs[portals[first + row]]] = -logPivot / 2;
    for (let other = row - 1; other >= 0; other--) {
      const share = floats[weights + other * step] - logPivot;
      const label = labels[portals[first + other]] + shift;
      const last = hubs[portals[first + other]];
      // If other portals lead to this one far better than the direct way does, so they do to all that lies beyond it.
      if (share + floats[label + last] > floats[own + last] - FAINT) add(own, label, last + 1, share);
    }
  }

  private strideOf(front: number): number {
    return strideOf(this.firsts[front + 1] - this.firsts[front]);
  }
}

function strideOf(size: number): number {
  return (size + 3) & ~3;
}
