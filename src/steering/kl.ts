import type { ProductRows } from "../kernel/productRows.js";
import type { FieldTables } from "../kernel/tables.js";
import { Columns, FAR_LANE } from "./columns.js";
import { Memo } from "./memo.js";
import { costAt, nextSpoke, vertexAhead, vertexAt } from "./vertices.js";

/** What a vertex with no way to the target reads as. It is finite, because shaders need not have infinities. */
export const OUTSIDE = 1e29;
/** KL is infinite on a wall. A wall vertex reads this much above its best inner neighbour, plus the damping between. */
export const WALL_RISE = 1;

/** How the target's taps are summed. */
export const Sum = {
  /** Each apart, which is KL itself. */
  apart: 0,
  /** As one column: those of its tile's portals, by its row. It holds only outside that tile, where it is the Green's function. */
  far: 1,
  /** Only the first. */
  first: 2,
} as const;

const VALUES_OF_A_WALK = 64;

/**
 * Reads KL(target ‖ vertex) = Σ P_target(b) · (ln P_target(b) − ln P_vertex(b)) over the target's taps b.
 * It leaves out the first term, which is the same at every vertex.
 */
export class KlReader {
  /** The result of the last read. */
  value = NaN;
  sum: number = Sum.apart;
  private readonly columns: Columns;

  /** @param known What it remembers of its reads. A walk reads most vertices several times. */
  constructor(
    private readonly tables: FieldTables,
    private readonly known = new Memo(VALUES_OF_A_WALK),
    simd?: ProductRows,
  ) {
    this.columns = new Columns(tables, simd);
  }

  get home(): number {
    return this.columns.home;
  }

  /** Reads towards the inner vertex `home` from now on. */
  select(home: number, sum: number): void {
    this.columns.select(home);
    this.sum = sum;
  }

  readInner(vertex: number): void {
    const { known } = this;
    if (!known.claim(vertex, 4 * this.columns.home + this.sum)) {
      this.sumTaps(vertex);
      known.values[known.place] = Math.min(this.value, OUTSIDE);
    }
    this.value = known.values[known.place];
  }

  /** Reads at the wall vertex where a half-edge starts, and returns the spoke that gives its value. */
  readWall(edge: number): number {
    const { triangles, damping } = this.tables;
    let least = Infinity;
    let best = edge;
    let spoke = edge;
    do {
      const neighbour = vertexAhead(triangles, spoke);
      if (neighbour >= 0) {
        this.readInner(neighbour);
        const value = this.value + WALL_RISE + damping * triangles.floats[costAt(spoke)];
        if (value < least) best = spoke;
        least = Math.min(least, value);
      }
      spoke = nextSpoke(triangles, spoke);
    } while (spoke !== edge);
    this.value = Math.min(least, OUTSIDE);
    return best;
  }

  /** Reads at the start of a half-edge. */
  read(edge: number): void {
    const vertex = vertexAt(this.tables.triangles, edge);
    if (vertex >= 0) this.readInner(vertex);
    else this.readWall(edge);
  }

  private sumTaps(vertex: number): void {
    const { columns, sum } = this;
    if (sum !== Sum.apart) {
      columns.read(vertex, sum === Sum.far && !columns.tapsItself ? FAR_LANE : 0);
      this.value = -columns.log;
      return;
    }
    this.value = 0;
    for (let tap = 0; tap < columns.tapCount; tap++) {
      columns.read(vertex, tap);
      this.value -= columns.weights[tap] * columns.log;
    }
  }
}
