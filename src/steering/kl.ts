import {
  type FieldTables,
  Neighbour,
  NEIGHBOUR_WORDS,
  Patch,
  PATCH_WORDS,
  Taps,
  TAPS_WORDS,
  Vertex,
  VERTEX_WORDS,
} from "../kernel/tables.js";
import type { Spot } from "../mesh/spot.js";

/** What a vertex outside the patch reads as. It is finite, because shaders need not have infinities. */
export const OUTSIDE = 1e30;
/** KL is infinite on a wall. A wall vertex reads this much above its best inner neighbour, plus the damping between. */
export const WALL_RISE = 1;

/**
 * Reads KL(target ‖ vertex) = Σ P_target(b) · (ln P_target(b) − ln P_vertex(b)) over the target's taps b.
 * It leaves out the first term, which is the same at every vertex.
 */
export class KlReader {
  /** The result of the last read. */
  value = NaN;
  level = 0;
  damping = NaN;
  /** The typical width of the selected patch's island. */
  width = NaN;
  /** Where the selected `Taps` and `Patch` records start. */
  tapsAt = 0;
  patchAt = 0;

  constructor(private readonly tables: FieldTables) {}

  /** Reads towards the inner vertex `home` from now on, at one level. */
  select(home: number, level: number): void {
    const { taps, patches, levelCount } = this.tables;
    this.level = level;
    this.tapsAt = (home * levelCount + level) * TAPS_WORDS;
    this.patchAt = taps.ints[this.tapsAt + Taps.patch] * PATCH_WORDS;
    this.damping = patches.floats[this.patchAt + Patch.damping];
    this.width = patches.floats[this.patchAt + Patch.width];
  }

  /** Selects the lowest level whose patch has a row for an inner vertex on the home's island. */
  selectFinest(home: number, vertex: number): void {
    this.select(home, 0);
    while (this.rowOf(vertex) < 0 && this.level + 1 < this.tables.levelCount) this.select(home, this.level + 1);
  }

  /** Where an inner vertex's row starts in `logKernel`, or -1 if the patch has none for it. */
  rowOf(vertex: number): number {
    const { ints } = this.tables.patches;
    const at = this.patchAt;
    let row = vertex - ints[at + Patch.firstVertex];
    if (row < 0 || row >= ints[at + Patch.vertexSpan]) return -1;
    if (ints[at + Patch.firstMask] >= 0) {
      const masks = this.tables.rowMasks.ints;
      const word = ints[at + Patch.firstMask] + 2 * (row >> 5);
      const bit = row & 31;
      if (((masks[word] >> bit) & 1) === 0) return -1;
      row = masks[word + 1] + countOnes(masks[word] & ~(-1 << bit));
    }
    return ints[at + Patch.firstEntry] + row * ints[at + Patch.columnCount];
  }

  readInner(vertex: number): void {
    const row = this.rowOf(vertex);
    if (row < 0) {
      this.value = OUTSIDE;
      return;
    }
    const { logKernel, taps } = this.tables;
    const { ints, floats } = taps;
    let sum = 0;
    for (let at = this.tapsAt, end = at + ints[at + Taps.count]; at < end; at++) {
      sum -= floats[at + Taps.weights] * logKernel[row + ints[at + Taps.columns]];
    }
    this.value = sum;
  }

  /** Reads at a wall vertex, and returns the `Neighbour` record that gives its value. */
  readWall(vertex: number): number {
    const { vertices, neighbours } = this.tables;
    const first = vertices.ints[vertex * VERTEX_WORDS + Vertex.firstNeighbour];
    const end = first + vertices.ints[vertex * VERTEX_WORDS + Vertex.neighbourCount];
    let least = OUTSIDE;
    let best = first;
    for (let record = first; record < end; record++) {
      this.readInner(neighbours.ints[record * NEIGHBOUR_WORDS + Neighbour.vertex]);
      const value =
        this.value + WALL_RISE + this.damping * neighbours.floats[record * NEIGHBOUR_WORDS + Neighbour.length];
      if (value >= least) continue;
      least = value;
      best = record;
    }
    this.value = least;
    return best;
  }

  read(vertex: number): void {
    if (vertex < this.tables.innerCount) this.readInner(vertex);
    else this.readWall(vertex);
  }
}

export function takeVertex({ vertices }: FieldTables, vertex: number, spot: Spot): void {
  spot.x = vertices.floats[vertex * VERTEX_WORDS + Vertex.x];
  spot.z = vertices.floats[vertex * VERTEX_WORDS + Vertex.z];
}

/** The `Neighbour` record by which `vertex` lists an inner vertex, or -1. */
export function recordOf({ vertices, neighbours }: FieldTables, vertex: number, neighbour: number): number {
  const first = vertices.ints[vertex * VERTEX_WORDS + Vertex.firstNeighbour];
  const end = first + vertices.ints[vertex * VERTEX_WORDS + Vertex.neighbourCount];
  for (let record = first; record < end; record++) {
    if (neighbours.ints[record * NEIGHBOUR_WORDS + Neighbour.vertex] === neighbour) return record;
  }
  return -1;
}

function countOnes(bits: number): number {
  const pairs = (bits - ((bits >> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24;
}
