/** A term this far below another changes their sum by less than float32 can hold of its logarithm. */
export const FAINT = 12;
const STEPS_A_UNIT = 32;

/** ln(1 + e^−d) at even steps of d, each followed by its slope. Reading it is several times quicker than `Math.exp`. */
const SOFT_RISE = /* @__PURE__ */ tabulate();

function tabulate(): Float64Array {
  const rise = (step: number): number => Math.log1p(Math.exp(-step / STEPS_A_UNIT));
  return new Float64Array(2 * (FAINT * STEPS_A_UNIT + 1)).map((_, at) =>
    at % 2 === 0 ? rise(at / 2) : rise((at + 1) / 2) - rise((at - 1) / 2),
  );
}

/** ln(e^a + e^b), to within 3 · 10⁻⁵. It is small enough for V8 to inline, so its numbers are not boxed. */
export function logSum(a: number, b: number): number {
  const place = Math.abs(a - b) * STEPS_A_UNIT;
  const higher = a > b ? a : b;
  if (!(place < FAINT * STEPS_A_UNIT)) return higher;
  const step = place | 0;
  return higher + SOFT_RISE[2 * step] + (place - step) * SOFT_RISE[2 * step + 1];
}
