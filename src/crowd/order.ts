import { describe } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";

/** An order names at most this many targets, so that a checkpoint has room for the index of one. */
const MOST_TARGETS = 1024;

/** A target that says how to treat other targets. Make one with `flee`, `keepDistance`, `nearestOf` or `patrol`. */
export class Order<Target> {
  readonly targets: readonly Target[];
  /** @internal An `OrderKind`. */
  readonly kind: number;
  /** @internal The distance to keep, or the seconds to wait at each stop. */
  readonly amount: number;
  /** @internal The index of the target that comes first. */
  readonly start: number;

  /** @internal As in `Roster.createOrderPhase`. */
  readonly createPhase: () => unknown;

  /** @internal */
  constructor(createPhase: () => unknown, kind: number, targets: readonly Target[], amount: number, start = 0) {
    if (!Array.isArray(targets)) throw new NavError(`The targets must be an array, but they are ${describe(targets)}.`);
    if (targets.length === 0 || targets.length > MOST_TARGETS) {
      throw new NavError(`An order takes from 1 to ${MOST_TARGETS} targets, but it got ${targets.length}.`);
    }
    for (const target of targets) {
      if (typeof target === "object" && target !== null && !(target instanceof Order)) continue;
      const kind = target instanceof Order ? "another order" : describe(target);
      throw new NavError(`An order's target must be a point or something that moves, but it is ${kind}.`);
    }
    if (!Number.isInteger(start) || start < 0 || start >= targets.length) {
      throw new NavError(
        `start must be the index of one of the ${targets.length} stops, but it is ${describe(start)}.`,
      );
    }
    this.createPhase = createPhase;
    this.start = start;
    this.kind = kind;
    this.targets = Object.freeze([...targets]);
    this.amount = amount;
  }
}

/** @internal */
export function isSwarm(target: unknown): boolean {
  return "indexEnd" in Object(target);
}
