import { FAINT, logSum } from "./logSum.js";
import { type Code, doWhile, F32, f32x4, get, I32, i32, set, V128, type WasmFunction, wasmMaker } from "./wasm.js";

/** Room for rows of logarithms, and the one loop in which solving the portals spends its time. */
export interface LogRows {
  /** What is in it at first is left over from an earlier use. */
  readonly floats: Float32Array;
  /** Adds e^share times one row to another, as logarithms. `count` is above 0, and may be rounded up to a multiple of 4. */
  add(to: number, from: number, count: number, share: number): void;
}

/** With y = d / 20, ln(1 + e^−d) is (1 − y)¹⁶ times a polynomial in y, to within 3 · 10⁻⁵. This is its minimax fit. */
export const REACH = 20;
const POLYNOMIAL = [0.69311944, 1.10526247, -16.8851715, 33.7565467, 275.847899, -1278.14353, 1634.64762];
/** With u = 1 + x / 2⁷, e^x is (u² + 1) / 2 squared 7 times, to within 2 · 10⁻⁵ for x from −`REACH` to 0. */
export const SQUARINGS = 7;
/** The memory begins with each of these four times over. */
const CONSTANTS = [...POLYNOMIAL, 1, 1 / REACH, -REACH, -FAINT, 0.5, 2 ** -SQUARINGS];
export const HEAD_BYTES = 16 * CONSTANTS.length;

const instantiate = /* @__PURE__ */ wasmMaker<Pick<LogRows, "add">>(() => ({ add: simdAdd() }));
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

export function simdRows(length: number): LogRows | undefined {
  return rowsOfModule(instantiate, length);
}

/** So many floats in a new instance of a module, with its functions. */
export function rowsOfModule<Exports>(
  make: ReturnType<typeof wasmMaker<Exports>>,
  length: number,
): (Exports & Pick<LogRows, "floats">) | undefined {
  const instance = make(HEAD_BYTES + 4 * length);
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

export const constant = (value: number): Code => f32x4.load(i32.constant(0), 16 * CONSTANTS.indexOf(value));
export const toBytes = (local: number): Code => set(local, i32.multiply(get(local), i32.constant(4)));
export const advance = (local: number, by: Code): Code => set(local, i32.add(get(local), by));
export const square = (local: number): Code => set(local, f32x4.multiply(get(local), get(local)));

export function simdAdd(): WasmFunction {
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
