import type { Point } from "./geometry.js";

/** One kind of fault that the bake found in a navmesh, and what it did about it. */
export class NavWarning {
  constructor(
    /** A stable name for the fault, such as "duplicate-triangle". */
    readonly kind: string,
    /** What was found, how often, where first, and what was done. */
    readonly message: string,
    /** Every place where it was found, in world space. */
    readonly places: readonly Point[],
  ) {}

  toString(): string {
    return this.message;
  }
}
