import {
  type Code,
  doWhile,
  F32,
  f32,
  f32x4,
  get,
  I32,
  i32,
  set,
  V128,
  type WasmFunction,
  wasmMaker,
} from "../kernel/wasm.js";

/** Rows are summed in blocks of this many floats: one cache line, or four SIMD vectors. */
export const BLOCK = 16;
/** Each WebAssembly memory reserves much address space, so small tables do without. */
const LEAST_SIMD_ENTRIES = 1 << 15;

/** A vector to sum rows against. It is 0 outside the listed blocks, of which there is at least one. */
export interface Probe {
  /** The byte offset of each block in a row. */
  readonly offsets: Int32Array;
  /** `BLOCK` weights for each listed block. */
  readonly weights: Float32Array;
}

/** All four arguments are byte addresses. The list of offsets ends at `end`. */
type Sum = (row: number, weights: number, offsets: number, end: number) => number;
type Sums = Record<"dot" | "overlap", Sum>;

/** A float32 matrix whose rows are summed against a probe: with SIMD, or in plain JavaScript where there is none. */
export class RowTable {
  readonly entries: Float32Array;
  /** The length of a row, with its padding. */
  readonly stride: number;
  readonly usesSimd: boolean;
  private readonly sums: Sums;
  /** The memory holds the loaded probe's weights, then the rows, then the probe's offsets. */
  private readonly weights: Float32Array;
  private readonly offsets: Int32Array;
  private readonly offsetsStart: number;
  private offsetsEnd = 0;
  private loaded: Probe | undefined;

  constructor(rowCount: number, columnCount: number) {
    const stride = (this.stride = BLOCK * Math.ceil(columnCount / BLOCK));
    this.offsetsStart = 4 * stride * (rowCount + 1);
    const bytes = this.offsetsStart + (4 * stride) / BLOCK;
    const simd = rowCount * stride >= LEAST_SIMD_ENTRIES ? instantiate(bytes) : undefined;
    const buffer = simd?.buffer ?? new ArrayBuffer(bytes);
    this.usesSimd = simd !== undefined;
    this.sums = simd?.exports ?? plainSums(buffer);
    this.weights = new Float32Array(buffer, 0, stride);
    this.entries = new Float32Array(buffer, 4 * stride, rowCount * stride);
    this.offsets = new Int32Array(buffer, this.offsetsStart, stride / BLOCK);
  }

  /** Σ weight · entry. */
  dot(row: number, probe: Probe): number {
    if (probe !== this.loaded) this.load(probe);
    return this.sums.dot(4 * this.stride * (row + 1), 0, this.offsetsStart, this.offsetsEnd);
  }

  /** Σ min(weight, entry). */
  overlap(row: number, probe: Probe): number {
    if (probe !== this.loaded) this.load(probe);
    return this.sums.overlap(4 * this.stride * (row + 1), 0, this.offsetsStart, this.offsetsEnd);
  }

  private load(probe: Probe): void {
    this.weights.set(probe.weights);
    this.offsets.set(probe.offsets);
    this.offsetsEnd = this.offsetsStart + probe.offsets.byteLength;
    this.loaded = probe;
  }
}

function simdSum(combine: (weights: Code, entries: Code) => Code): WasmFunction {
  const [row, weights, offsets, end, block, ...totals] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const advance = (local: number, bytes: number): Code => set(local, i32.add(get(local), i32.constant(bytes)));
  // Four totals, so that no addition waits for the one before.
  const addBlock = totals.map((total, i) =>
    set(total, f32x4.add(get(total), combine(f32x4.load(get(weights), 16 * i), f32x4.load(get(block), 16 * i)))),
  );
  const findBlock = set(block, i32.add(get(row), i32.load(get(offsets))));
  const body = [
    doWhile(
      [findBlock, ...addBlock, advance(weights, 4 * BLOCK), advance(offsets, 4)],
      i32.isBelow(get(offsets), get(end)),
    ),
    set(totals[0], totals.map(get).reduce(f32x4.add)),
    [0, 1, 2, 3].map((lane) => f32x4.lane(get(totals[0]), lane)).reduce(f32.add),
  ];
  return { parameters: [I32, I32, I32, I32], result: F32, locals: [I32, V128, V128, V128, V128], body };
}

const instantiate = /* @__PURE__ */ wasmMaker<Sums>(() => ({
  dot: simdSum(f32x4.multiply),
  overlap: simdSum(f32x4.least),
}));

function plainSums(buffer: ArrayBuffer): Sums {
  const floats = new Float32Array(buffer);
  const ints = new Int32Array(buffer);
  return {
    dot(row, weights, offsets, end) {
      let sum = 0;
      for (let at = offsets >> 2, weight = weights >> 2; at < end >> 2; at++) {
        const block = (row + ints[at]) >> 2;
        for (let i = 0; i < BLOCK; i++) sum += floats[weight++] * floats[block + i];
      }
      return sum;
    },
    overlap(row, weights, offsets, end) {
      let sum = 0;
      for (let at = offsets >> 2, weight = weights >> 2; at < end >> 2; at++) {
        const block = (row + ints[at]) >> 2;
        for (let i = 0; i < BLOCK; i++) sum += Math.min(floats[weight++], floats[block + i]);
      }
      return sum;
    },
  };
}
