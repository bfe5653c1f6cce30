import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Node } from "@babylonjs/core/node.js";
import { Order } from "../crowd/order.js";
import { OrderKind } from "../crowd/state/records.js";
import { AgentSource, OrderSource, TargetSource, type Watcher } from "../crowd/targetSources.js";
import { checkPoint, describe } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { freshWorldMatrix } from "./behavior/nodePose.js";
import { SwarmSource } from "./swarm/swarmSource.js";

// A behavior names its crowd, and the crowd's swarms name their targets, so the public types must name each other.
type NavAgentBehavior = import("./behavior/navAgentBehavior.js").NavAgentBehavior;
type NavSwarm = import("./swarm/navSwarm.js").NavSwarm;
type SwarmMember = import("./swarm/swarmMember.js").SwarmMember;

/** What an agent can go to. With null it stands still. */
export type NavTarget =
  | Point
  | Node
  | NavAgentBehavior
  | SwarmMember
  | Order<Point | Node | NavAgentBehavior | SwarmMember | NavSwarm>
  | null;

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
    if (isAgent(target)) return target.source;
    if (isSwarm(target)) throw new NavError("A whole swarm is no target. Use nearestOf(swarm), or one of its members.");
    if (typeof target !== "object" || !("x" in target)) {
      throw new NavError(
        `A target must be a point, a node, a NavAgentBehavior, a member of a swarm, an order or null, but it is ${describe(target)}.`,
      );
    }
    checkPoint("The target", target);
    return target;
  }

  /** Where a checked target is now, if it is anywhere. */
  placeOf(target: NavTarget): Point | undefined {
    if (target instanceof Order) return isSwarm(target.targets[0]) ? undefined : this.placeOf(target.targets[0]);
    if (target instanceof Node) return target.isDisposed() ? undefined : freshWorldMatrix(target).getTranslation();
    return target !== null && isAgent(target) ? target.source.agent?.position : (target ?? undefined);
  }

  private sourceOfOrder(order: Order<NavTarget | NavSwarm>): OrderSource {
    const targets = order.targets.map((target) =>
      isSwarm(target) ? this.sourceOfSwarm(target, order) : this.resolve(target)!,
    );
    if (!this.orderSources.has(order)) this.orderSources.set(order, new OrderSource(order, targets));
    return this.orderSources.get(order)!;
  }

  private sourceOfSwarm({ source, swarms }: NavSwarm, { kind }: Order<unknown>): SwarmSource {
    if (kind === OrderKind.patrol || kind === OrderKind.circuit) {
      throw new NavError("A whole swarm cannot be a stop of a patrol. Name one of its members.");
    }
    if (swarms.targets !== this) throw new NavError("An order cannot name a swarm of another crowd.");
    return source;
  }

  private sourceOf(node: Node): NodeSource {
    const source = this.nodeSources.get(node) ?? new NodeSource(node, this);
    source.read();
    this.nodeSources.set(node, source);
    return source;
  }
}

/** @internal A node that has been disposed of reads as no target, and so does a member that has been removed. */
export function unlessDisposed(target: NavTarget): NavTarget {
  const isGone = target instanceof Node ? target.isDisposed() : isAgent(target) && target.source.agent?.isRemoved;
  return isGone ? null : target;
}

function isAgent(target: unknown): target is NavAgentBehavior | SwarmMember {
  return (target as SwarmMember | null)?.source instanceof AgentSource;
}

/** @internal */
export function isSwarm(target: unknown): target is NavSwarm {
  return (target as NavSwarm | null)?.source instanceof SwarmSource;
}
