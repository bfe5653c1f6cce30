import {
  advance,
  constant,
  HEAD_BYTES,
  type LogRows,
  REACH,
  rowsOfModule,
  simdAdd,
  square,
  SQUARINGS,
  toBytes,
} from "./logRows.js";
import { FAINT } from "./logSum.js";
import {
  type Code,
  doWhile,
  F32,
  f32x4,
  get,
  I32,
  i32,
  isAnyAbove,
  set,
  turn,
  V128,
  type WasmFunction,
  wasmMaker,
  when,
} from "./wasm.js";

/** Rows in WebAssembly's memory, with the loop in which reading the kernel spends its time. */
export interface ProductRows extends LogRows {
  /**
   * Sums the products of two rows of logarithms, with `count` as for `add`. Returns the sum as a multiple of its greatest term, and
   * leaves the logarithm of that term in `floats[0]`. It overwrites the first four floats.
   */
  dot(first: number, second: number, count: number): number;
}

const instantiate = /* @__PURE__ */ wasmMaker<Omit<ProductRows, "floats">>(() => ({ add: simdAdd(), dot: simdDot() }));

/** So many floats, unless SIMD is missing or forbidden. */
export function productRows(length: number): ProductRows | undefined {
  return rowsOfModule(instantiate, length);
}

/** One sweep finds the greatest term, and a second sums the terms as multiples of it. */
function simdDot(): WasmFunction {
  const [first, second, count, at, most, sum, power] = [0, 1, 2, 3, 4, 5, 6];
  const entries = (row: number): Code => f32x4.load(i32.add(get(row), get(at)), HEAD_BYTES);
  const terms = f32x4.add(entries(first), entries(second));
  const sweep = (...step: Code[]): Code[] => [
    set(at, i32.constant(0)),
    doWhile([...step, advance(at, i32.constant(16))], i32.isBelow(get(at), get(count))),
  ];
  const joinLanes = (local: number, join: typeof f32x4.add): Code[] =>
    [8, 4].map((bytes) => set(local, join(get(local), turn(get(local), bytes))));
  const body = [
    ...[first, second, count].map(toBytes),
    set(most, terms),
    ...sweep(set(most, f32x4.most(get(most), terms))),
    ...joinLanes(most, f32x4.most),
    ...sweep(
      set(power, f32x4.subtract(terms, get(most))),
      // Most terms are faint.
      when(isAnyAbove(get(power), constant(-FAINT)), [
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
