import type { Floor } from "../floor.js";
import { tolerancesBetween, type Tolerances } from "./tolerances.js";

/** A floor made from another. */
export interface Remade {
  readonly floor: Floor;
  /** The other floor's triangle from which each one comes. */
  readonly sources: Int32Array;
}

/** Which of a floor's triangles may be joined, and how. */
export interface JoinRule {
  /** The greatest weld distance between any two triangles. */
  readonly reach: number;
  /** False for a window on a level, in which islands and their areas mean nothing. */
  readonly isWholeLevel: boolean;
  mayJoin(a: number, b: number): boolean;
  tolerancesBetween(a: number, b: number): Tolerances;
  /** Where two triangles disagree, that of the greater rank gives way. */
  rankOf(triangle: number): number;
}

/** Any triangle may join any other. The earlier has its way, which in a floor is that of the larger island. */
export function ruleWithin(tolerances: Tolerances): JoinRule {
  const limits = tolerancesBetween(tolerances, tolerances);
  return {
    reach: limits.weldDistance,
    isWholeLevel: true,
    mayJoin: () => true,
    tolerancesBetween: () => limits,
    rankOf: (triangle) => triangle,
  };
}

/** The same rule for triangles that have come from the rule's own. */
export function ruleThrough(rule: JoinRule, sources: Int32Array): JoinRule {
  return {
    ...rule,
    mayJoin: (a, b) => rule.mayJoin(sources[a], sources[b]),
    tolerancesBetween: (a, b) => rule.tolerancesBetween(sources[a], sources[b]),
    rankOf: (triangle) => rule.rankOf(sources[triangle]),
  };
}

/** The result of two changes, with the sources from before the first. */
export function chain(first: Remade, { floor, sources }: Remade): Remade {
  return { floor, sources: sources.map((source) => first.sources[source]) };
}
