import { FAINT, logSum } from "./logSum.js";
import {
  type Code,
  doWhile,
  F32,
  f32x4,
  get,
  I32,
  i32,
  set,
  V128,
  type WasmFunction,
  wasmMaker,
  when,
} from "./wasm.js";

/** Room for rows of logarithms, and the one loop in which solving the portals spends its time. */
export interface LogRows {
  /** What is in it at first is left over from an earlier use. */
  readonly floats: Float32Array;
  /** Adds e^share times one row to another, as logarithms. `count` is above 0, and may be rounded up to a multiple of 4. */
  add(to: number, from: number, count: number, share: number): void;
}

/** Rows in WebAssembly's memory, which also has the loop in which reading the kernel spends its time. */
export interface SimdRows extends LogRows {
  /**
   * Sums the products of two rows of logarithms, with `count` as for `add`. Returns the sum as a multiple of its greatest term, and
   * leaves the logarithm of that term in `floats[0]`. It overwrites the first four floats.
   */
  dot(first: number, second: number, count: number): number;
}

/** With y = d / 20, ln(1 + e^−d) is (1 − y)¹⁶ times a polynomial in y, to within 3 · 10⁻⁵. This is its minimax fit. */
const REACH = 20;
const POLYNOMIAL = [0.69311944, 1.10526247, -16.8851715, 33.7565467, 275.847899, -1278.14353, 1634.64762];
/** With u = 1 + x / 2⁷, e^x is (u² + 1) / 2 squared 7 times, to within 2 · 10⁻⁵ for x from −`REACH` to 0. */
const SQUARINGS = 7;
/** The memory begins with each of these four times over. */
const CONSTANTS = [...POLYNOMIAL, 1, 1 / REACH, -REACH, -FAINT, 0.5, 2 ** -SQUARINGS];
const HEAD_BYTES = 16 * CONSTANTS.length;

const instantiate = /* @__PURE__ */ wasmMaker<Omit<SimdRows, "floats">>(() => ({ add: simdAdd(), dot: simdDot() }));
/** Fresh memory is slow to touch, so the last is used again, unless it has been collected. */
let last: WeakRef<LogRows> | undefined;

/** At least so many floats. They are the caller's until the next call. */
export function logRowsOf(length: number): LogRows {
  const kept = last?.deref();
  if (kept !== undefined && kept.floats.length >= length) return kept;
  const rows = ownRowsOf(Math.ceil(1.125 * length));
  last = new WeakRef(rows);
  return rows;
}

/** So many floats, for a caller that keeps them. */
export function ownRowsOf(length: number): LogRows {
  return simdRows(length) ?? plainRows(length);
}

export function simdRows(length: number): SimdRows | undefined {
  const instance = instantiate(HEAD_BYTES + 4 * length);
  if (instance === undefined) return undefined;
  new Float32Array(instance.buffer).set(CONSTANTS.flatMap((value) => [value, value, value, value]));
  return { floats: new Float32Array(instance.buffer, HEAD_BYTES), ...instance.exports };
}

export function plainRows(length: number): LogRows {
  const floats = new Float32Array(length);
  const add = (to: number, from: number, count: number, share: number): void => {
    for (let i = 0; i < count; i++) {
      const term = share + floats[from + i];
      if (term > floats[to + i] - FAINT) floats[to + i] = logSum(floats[to + i], term);
    }
  };
  return { floats, add };
}

const constant = (value: number): Code => f32x4.load(i32.constant(0), 16 * CONSTANTS.indexOf(value));
const toBytes = (local: number): Code => set(local, i32.multiply(get(local), i32.constant(4)));
const advance = (local: number, by: Code): Code => set(local, i32.add(get(local), by));
const square = (local: number): Code => set(local, f32x4.multiply(get(local), get(local)));

function simdAdd(): WasmFunction {
  const [to, from, count, share, shares, sum, term, y, fall] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const gap = f32x4.abs(f32x4.subtract(get(sum), get(term)));
  const polynomial = POLYNOMIAL.map(constant).reduceRight((rest, own) => f32x4.add(f32x4.multiply(rest, get(y)), own));
  const step = [
    set(sum, f32x4.load(get(to), HEAD_BYTES)),
    set(term, f32x4.add(f32x4.load(get(from), HEAD_BYTES), get(shares))),
    set(y, f32x4.least(f32x4.multiply(gap, constant(1 / REACH)), constant(1))),
    set(fall, f32x4.subtract(constant(1), get(y))),
    ...[fall, fall, fall, fall].map(square),
    f32x4.store(get(to), HEAD_BYTES, f32x4.add(f32x4.most(get(sum), get(term)), f32x4.multiply(get(fall), polynomial))),
    advance(to, i32.constant(16)),
    advance(from, i32.constant(16)),
  ];
  const body = [
    ...[to, from, count].map(toBytes),
    advance(count, get(to)),
    set(shares, f32x4.splat(get(share))),
    doWhile(step, i32.isBelow(get(to), get(count))),
  ];
  return { parameters: [I32, I32, I32, F32], locals: [V128, V128, V128, V128, V128], body };
}

function simdDot(): WasmFunction {
  const [first, second, count, at, most, sum, power] = [0, 1, 2, 3, 4, 5, 6];
  const entries = (row: number): Code => f32x4.load(i32.add(get(row), get(at)), HEAD_BYTES);
  const terms = f32x4.add(entries(first), entries(second));
  const sweep = (...step: Code[]): Code[] => [
    set(at, i32.constant(0)),
    doWhile([...step, advance(at, i32.constant(16))], i32.isBelow(get(at), get(count))),
  ];
  const joinLanes = (local: number, join: typeof f32x4.add): Code[] =>
    [8, 4].map((bytes) => set(local, join(get(local), f32x4.turn(get(local), bytes))));
  const body = [
    ...[first, second, count].map(toBytes),
    set(most, terms),
    ...sweep(set(most, f32x4.most(get(most), terms))),
    ...joinLanes(most, f32x4.most),
    ...sweep(
      set(power, f32x4.subtract(terms, get(most))),
      // Most terms are faint.
      when(f32x4.isAnyAbove(get(power), constant(-FAINT)), [
        set(power, f32x4.most(get(power), constant(-REACH))),
        set(power, f32x4.add(f32x4.multiply(get(power), constant(2 ** -SQUARINGS)), constant(1))),
        square(power),
        set(power, f32x4.multiply(f32x4.add(get(power), constant(1)), constant(0.5))),
        ...Array<number>(SQUARINGS).fill(power).map(square),
        set(sum, f32x4.add(get(sum), get(power))),
      ]),
    ),
    ...joinLanes(sum, f32x4.add),
    f32x4.store(i32.constant(0), HEAD_BYTES, get(most)),
    f32x4.lane(get(sum), 0),
  ];
  return { parameters: [I32, I32, I32], result: F32, locals: [I32, V128, V128, V128], body };
}
