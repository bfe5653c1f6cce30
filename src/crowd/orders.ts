import {
  checkBoolean,
  checkNotNegative,
  checkOptions,
  checkPositive,
  describe,
  MAX_MAGNITUDE,
} from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";
import { OrderKind } from "./state/records.js";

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

  /** @internal */
  constructor(kind: number, targets: readonly Target[], amount: number, start = 0) {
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
    this.start = start;
    this.kind = kind;
    this.targets = Object.freeze([...targets]);
    this.amount = amount;
  }
}

/** Runs from a threat while it is nearer than `safeDistance`, in a straight line. By default no distance is safe. */
export function flee<Target>(threat: Target, safeDistance = Infinity): Order<Target> {
  if (safeDistance !== Infinity) checkPositive("safeDistance", safeDistance);
  return new Order(OrderKind.flee, [threat], Math.min(safeDistance, MAX_MAGNITUDE));
}

/** Closes in until the target is in sight at about `distance`, and backs off when it comes nearer. */
export function keepDistance<Target>(target: Target, distance: number): Order<Target> {
  checkPositive("distance", distance);
  return new Order(OrderKind.keepDistance, [target], distance);
}

/** Chases whichever target is nearest by way of travel, and changes to one that becomes clearly nearer. */
export function nearestOf<Target>(targets: readonly Target[]): Order<Target>;
/** The same for the members of one swarm. */
export function nearestOf<Swarm extends { readonly indexEnd: number }>(swarm: Swarm): Order<Swarm>;
export function nearestOf(targets: object): Order<unknown> {
  return new Order(OrderKind.nearest, isSwarm(targets) ? [targets] : (targets as unknown[]), 0);
}

/** @internal */
export function isSwarm(target: unknown): boolean {
  return "indexEnd" in Object(target);
}

export interface PatrolOptions {
  /** Whether the first stop follows the last. Default true. */
  loop?: boolean;
  /** Seconds to stay at each stop. Default 0. */
  wait?: number;
  /** The index of the stop to go to first. Default 0. */
  start?: number;
}

/** Visits the stops in turn, with an arrival event at each. */
export function patrol<Target>(stops: readonly Target[], options: PatrolOptions = {}): Order<Target> {
  checkOptions("The patrol's options", options);
  const { loop = true, wait = 0, start = 0 } = options;
  checkBoolean("loop", loop);
  checkNotNegative("wait", wait);
  return new Order(loop && stops?.length > 1 ? OrderKind.circuit : OrderKind.patrol, stops, wait, start);
}
