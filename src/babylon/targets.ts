import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Node } from "@babylonjs/core/node.js";
import { Order } from "../crowd/orders.js";
import { AgentSource, OrderSource, TargetSource, type Watcher } from "../crowd/targetSources.js";
import { checkPoint, describe } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { freshWorldMatrix } from "./behavior/nodePose.js";

// A behavior names its crowd, and the crowd's swarms name their targets, so the public types must name each other.
type NavAgentBehavior = import("./behavior/navAgentBehavior.js").NavAgentBehavior;

/** What an agent can go to. With null it stands still. */
export type NavTarget = Point | Node | NavAgentBehavior | Order<Point | Node | NavAgentBehavior> | null;

class NodeSource extends TargetSource {
  private readonly position = new Vector3();
  private readIn = 0;

  constructor(
    private readonly node: Node,
    private readonly targets: Targets,
  ) {
    super();
  }

  override poll(goal: Watcher): void {
    if (this.node.isDisposed()) return goal.clear();
    if (this.readIn !== this.targets.round) this.read();
    goal.moveTo(this.position);
  }

  read(): void {
    if (this.node.isDisposed()) return;
    freshWorldMatrix(this.node).getTranslationToRef(this.position);
    if (!Number.isFinite(this.position.lengthSquared())) checkPoint(`The target "${this.node.name}"`, this.position);
    this.readIn = this.targets.round;
  }
}

/** @internal Turns a game's targets into what a goal can watch. A node is read once a round, however many chase it. */
export class Targets {
  round = 1;
  private readonly nodeSources = new WeakMap<Node, NodeSource>();
  private readonly orderSources = new WeakMap<Order<unknown>, OrderSource>();

  /** Checks a target. The same target always gives the same result. */
  resolve(target: NavTarget): Point | TargetSource | null {
    if (target === null) return null;
    if (target instanceof Node) return this.sourceOf(target);
    if (target instanceof Order) return this.sourceOfOrder(target);
    if (isBehavior(target)) return target.source;
    if (typeof target !== "object" || !("x" in target)) {
      throw new NavError(
        `A target must be a point, a node, a NavAgentBehavior, an order or null, but it is ${describe(target)}.`,
      );
    }
    checkPoint("The target", target);
    return target;
  }

  /** Where a checked target is now, if it is anywhere. */
  placeOf(target: NavTarget): Point | undefined {
    if (target instanceof Order) return this.placeOf(target.targets[0]);
    if (target instanceof Node) return target.isDisposed() ? undefined : freshWorldMatrix(target).getTranslation();
    return target !== null && isBehavior(target) ? target.source.agent?.position : (target ?? undefined);
  }

  private sourceOfOrder(order: Order<NavTarget>): OrderSource {
    const targets = order.targets.map((target) => this.resolve(target)!);
    if (!this.orderSources.has(order)) this.orderSources.set(order, new OrderSource(order, targets));
    return this.orderSources.get(order)!;
  }

  private sourceOf(node: Node): NodeSource {
    const source = this.nodeSources.get(node) ?? new NodeSource(node, this);
    source.read();
    this.nodeSources.set(node, source);
    return source;
  }
}

/** @internal A node that has been disposed of reads as no target. */
export function unlessDisposed(target: NavTarget): NavTarget {
  return target instanceof Node && target.isDisposed() ? null : target;
}

function isBehavior(target: Point | NavAgentBehavior): target is NavAgentBehavior {
  return (target as NavAgentBehavior | undefined)?.source instanceof AgentSource;
}
