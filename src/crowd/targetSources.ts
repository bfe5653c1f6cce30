import type { Point } from "../mesh/geometry.js";
import type { Order } from "./order.js";
import type { Roster } from "./state/roster.js";

/** What a source needs of the goal that watches it. */
export interface Watcher {
  readonly roster: Roster;
  moveTo(point: Point): void;
  readonly layer: number;
  followAgent(slot: number): void;
  followPack(pack: number): void;
  pause(): void;
  clear(): void;
}

/** What it takes to follow an agent. */
export interface Followable {
  readonly crowd: { readonly roster: Roster };
  readonly slot: number;
  readonly isRemoved: boolean;
  getPositionToRef(result: Point): Point;
}

const place = { x: NaN, y: NaN, z: NaN };

/** A target that is asked afresh before each update, such as a scene node. */
export abstract class TargetSource {
  /** Points the goal at where the target is now, through `moveTo`, `followAgent`, `followPack`, `pause` or `clear`. */
  abstract poll(goal: Watcher): void;
}

/** An agent, for as long as it is there. One of another crowd is followed as a point. */
export class AgentSource<Agent extends Followable> extends TargetSource {
  constructor(public agent: Agent | null = null) {
    super();
  }

  override poll(goal: Watcher): void {
    const { agent } = this;
    if (agent === null || agent.isRemoved) goal.pause();
    else if (agent.crowd.roster === goal.roster) goal.followAgent(agent.slot);
    else goal.moveTo(agent.getPositionToRef(place));
  }
}

/** An order whose targets have been checked, and made into what a goal can watch. */
export class OrderSource extends TargetSource {
  constructor(
    readonly order: Order<unknown>,
    readonly targets: readonly (Point | TargetSource)[],
  ) {
    super();
  }

  /** Each of its targets has a goal of its own, which is polled instead. */
  override poll(): void {}
}
