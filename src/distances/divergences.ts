import { checkFinite, describe } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";
import type { Growth } from "./measure.js";

/** @internal How to sum Σ p · f(q / p), where p is the target's row of the kernel and q is a vertex's. */
export interface Formula {
  readonly growth: Growth;
  /** Whether columns in which p is tiny can still count for much, so that a sparse sum must not simply drop them. */
  readonly needsRest: boolean;
  /** Takes ln p and ln q, and may overwrite the second. */
  rankOf(logP: Float64Array, logQ: Float64Array): number;
  valueOf(rank: number): number;
}

/** An f-divergence, from `alphaDivergence`, `powerDivergence` or `fDivergence`. */
export class Divergence {
  /** For labels, such as "alpha(0.5)". */
  readonly name: string;
  /** @internal */
  readonly formula: Formula;

  /** @internal */
  constructor(name: string, formula: Formula) {
    this.name = name;
    this.formula = formula;
  }
}

/** @internal f(x) = −ln x. */
export const KL: Formula = {
  growth: "linear",
  needsRest: false,
  rankOf: (logP, logQ) => relativeEntropy(logP, logQ),
  valueOf: (rank) => rank,
};

/** f(x) = x ln x. */
const REVERSE_KL: Formula = { ...KL, needsRest: true, rankOf: (logP, logQ) => relativeEntropy(logQ, logP) };

/** @internal Σ |p − q| = 2 − 2 Σ min(p, q). The second sum keeps its precision far away, where the first rounds to 2. */
export const TV: Formula = {
  growth: "fading",
  needsRest: false,
  rankOf(logP, logQ) {
    for (let i = 0; i < logP.length; i++) if (logP[i] < logQ[i]) logQ[i] = logP[i];
    return -logOfSum(logQ);
  },
  valueOf: (rank) => -2 * Math.expm1(-rank),
};

/** @internal f(x) = scale · (x^power − 1), with the sign that makes it convex. */
export function moment(power: number, scale: number): Formula {
  const sign = power > 0 && power < 1 ? -1 : 1;
  return {
    growth: sign < 0 ? "fading" : "soaring",
    needsRest: power > 1,
    rankOf(logP, logQ) {
      for (let i = 0; i < logP.length; i++) logQ[i] = logP[i] + power * (logQ[i] - logP[i]);
      return sign * logOfSum(logQ);
    },
    valueOf: (rank) => sign * scale * Math.expm1(sign * rank),
  };
}

/** f(x) = 4 (1 − x^((1 + α) / 2)) / (1 − α²). At α = −1 it is KL, and at α = 1 KL with the two points swapped. */
export function alphaDivergence(alpha: number): Divergence {
  checkFinite("alpha", alpha);
  const name = `alpha(${alpha})`;
  if (Math.abs(alpha) === 1) return new Divergence(name, alpha < 0 ? KL : REVERSE_KL);
  return new Divergence(name, moment((1 + alpha) / 2, 4 / Math.abs(1 - alpha * alpha)));
}

/** f(x) = |1 − x|^p, for p from 1 up. At p = 1 it is total variation, and at p = 2 it is χ². */
export function powerDivergence(p: number): Divergence {
  checkFinite("p", p);
  if (p < 1) throw new NavError(`p must be at least 1, or |1 − x|^p is not convex, but it is ${p}.`);
  const rankOf = (logP: Float64Array, logQ: Float64Array): number => {
    for (let i = 0; i < logP.length; i++) {
      const logRatio = logQ[i] - logP[i];
      logQ[i] = logP[i] + p * (Math.max(logRatio, 0) + Math.log(-Math.expm1(-Math.abs(logRatio))));
    }
    return logOfSum(logQ);
  };
  return new Divergence(
    `power(${p})`,
    p === 1 ? TV : { growth: "soaring", needsRest: true, rankOf, valueOf: Math.exp },
  );
}

/** The divergence of a convex f with f(1) = 0. Convexity is checked on samples from 2⁻¹⁰ to 2¹⁰. */
export function fDivergence(f: (x: number) => number): Divergence {
  checkGenerator(f);
  // On a wall q is 0, where a formula such as x ln x gives NaN and means its limit.
  const atZero = Number.isNaN(f(0)) ? f(Number.MIN_VALUE) : f(0);
  const rankOf = (logP: Float64Array, logQ: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < logP.length; i++) {
      if (logQ[i] === -Infinity && atZero === Infinity) return Infinity;
      const term = Math.exp(logP[i]) * (logQ[i] === -Infinity ? atZero : f(Math.exp(logQ[i] - logP[i])));
      if (!Number.isFinite(term)) throw outOfRangeError(logQ[i] - logP[i]);
      sum += term;
    }
    return sum;
  };
  return new Divergence("f", { growth: "linear", needsRest: true, rankOf, valueOf: (rank) => rank });
}

function outOfRangeError(logRatio: number): NavError {
  return new NavError(
    `f(x) is not finite at x = e^${logRatio.toFixed(1)}, a ratio that this domain needs. ` +
      "The named divergences, alphaDivergence and powerDivergence work in logarithms, and have no such limit.",
  );
}

function checkGenerator(f: (x: number) => number): void {
  if (typeof f !== "function") throw new NavError(`f must be a function, but it is ${describe(f)}.`);
  const xs = Array.from({ length: 161 }, (_, i) => 2 ** (i / 8 - 10));
  const ys = xs.map((x) => {
    const y = f(x);
    if (!Number.isFinite(y)) throw new NavError(`f must give finite numbers, but f(${x}) is ${describe(y)}.`);
    return y;
  });
  if (Math.abs(f(1)) > 1e-12) throw new NavError(`f(1) must be 0, but it is ${f(1)}. Subtract that from f.`);
  let isBent = false;
  for (let i = 1; i < xs.length - 1; i++) {
    const chord = ys[i - 1] + ((ys[i + 1] - ys[i - 1]) * (xs[i] - xs[i - 1])) / (xs[i + 1] - xs[i - 1]);
    const rounding = 1e-10 * (Math.abs(ys[i - 1]) + Math.abs(ys[i + 1]));
    if (ys[i] > chord + rounding) {
      throw new NavError(`f must be convex, but it bends downwards near x = ${Number(xs[i].toPrecision(3))}.`);
    }
    isBent ||= ys[i] < chord - rounding;
  }
  if (!isBent) throw new NavError("f is a straight line, so its divergence is 0 everywhere. It must bend upwards.");
}

function relativeEntropy(logA: Float64Array, logB: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < logA.length; i++) {
    if (logA[i] === -Infinity) continue;
    if (logB[i] === -Infinity) return Infinity;
    sum += Math.exp(logA[i]) * (logA[i] - logB[i]);
  }
  return sum;
}

/** A term this far below the greatest, as a logarithm, is lost in a double. */
const NEGLIGIBLE = 40;

/** ln Σ e^log. */
export function logOfSum(logs: Float64Array): number {
  let most = -Infinity;
  for (let i = 0; i < logs.length; i++) if (logs[i] > most) most = logs[i];
  if (!Number.isFinite(most)) return most;
  let sum = 0;
  for (let i = 0; i < logs.length; i++) if (logs[i] > most - NEGLIGIBLE) sum += Math.exp(logs[i] - most);
  return most + Math.log(sum);
}
