import { checkBoolean, checkNotNegative, checkOptions, checkPositive, MAX_MAGNITUDE } from "../mesh/checks.js";
import { isSwarm, Order } from "./order.js";
import { OrderKind } from "./state/records.js";
import { createOrderPhase } from "./step/followOrders.js";

// Each order brings the phase of the CPU's step that follows it, so a game that imports none of these does without that code.

/** Runs from a threat while it is nearer than `safeDistance`, in a straight line. By default no distance is safe. */
export function flee<Target>(threat: Target, safeDistance = Infinity): Order<Target> {
  if (safeDistance !== Infinity) checkPositive("safeDistance", safeDistance);
  return new Order(createOrderPhase, OrderKind.flee, [threat], Math.min(safeDistance, MAX_MAGNITUDE));
}

/** Closes in until the target is in sight at about `distance`, and backs off when it comes nearer. */
export function keepDistance<Target>(target: Target, distance: number): Order<Target> {
  checkPositive("distance", distance);
  return new Order(createOrderPhase, OrderKind.keepDistance, [target], distance);
}

/** Chases whichever target is nearest by way of travel, and changes to one that becomes clearly nearer. */
export function nearestOf<Target>(targets: readonly Target[]): Order<Target>;
/** The same for the members of one swarm. */
export function nearestOf<Swarm extends { readonly indexEnd: number }>(swarm: Swarm): Order<Swarm>;
export function nearestOf(targets: object): Order<unknown> {
  return new Order(createOrderPhase, OrderKind.nearest, isSwarm(targets) ? [targets] : (targets as unknown[]), 0);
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
  return new Order(
    createOrderPhase,
    loop && stops?.length > 1 ? OrderKind.circuit : OrderKind.patrol,
    stops,
    wait,
    start,
  );
}
