import { checkPoint } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import type { Goal } from "./goal.js";
import { Order } from "./order.js";
import { AgentSource, type Followable, OrderSource, TargetSource } from "./targetSources.js";

type Target<Agent> = Point | Agent | Order<Point | Agent> | null;

/** What one agent has been told to go to. It checks each new target, and points the agent's goal at it. */
export class Pursuit<Agent extends Followable & { readonly goal: Goal }> {
  /** Whether the agent's arrival event is running. */
  isAnnouncing = false;
  private named: Target<Agent> | TargetSource = null;

  constructor(
    private readonly agent: Agent,
    private readonly isAgent: (target: unknown) => target is Agent,
  ) {}

  get target(): Target<Agent> {
    const { named } = this;
    return named instanceof TargetSource || (this.isAgent(named) && named.isRemoved) ? null : named;
  }

  follow(target: Target<Agent> | TargetSource): void {
    const { goal } = this.agent;
    let isSame = target === this.named;
    if (this.isAgent(target)) {
      this.checkFollowable(target);
      goal.watch(null);
      goal.followAgent(target.slot);
    } else if (target instanceof Order) {
      if (!isSame) goal.watch(this.sourceOfOrder(target));
    } else if (target === null) {
      goal.clear();
    } else {
      if (!(target instanceof TargetSource)) {
        checkPoint("The target", target);
        isSame ||= goal.isAt(target);
      }
      goal.watch(target);
    }
    this.named = target;
    // Naming the same target every frame changes nothing, but a patrol may name the same place twice.
    if (!isSame || this.isAnnouncing) goal.beginLeg();
  }

  drive(velocity: Point): void {
    checkPoint("The velocity", velocity);
    if (this.named !== null) this.follow(null);
    this.agent.goal.drive(velocity);
  }

  dispose(): void {
    this.named = null;
    this.agent.goal.dispose();
  }

  private sourceOfOrder(order: Order<Point | Agent>): OrderSource {
    const sources = order.targets.map((target) => {
      if (this.isAgent(target)) this.checkFollowable(target);
      else checkPoint("An order's target", target);
      return this.isAgent(target) ? new AgentSource(target) : target;
    });
    return new OrderSource(order, sources);
  }

  private checkFollowable(target: Agent): void {
    if (target === this.agent) throw new NavError("An agent cannot be its own target.");
    if (target.isRemoved) throw new NavError("The target agent has been removed from its crowd.");
    if (target.crowd !== this.agent.crowd) {
      throw new NavError("The target agent belongs to another crowd. Follow a point that holds its position instead.");
    }
  }
}
