import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Node } from "@babylonjs/core/node.js";
import type { Agent } from "../crowd/agent.js";
import type { GroupOptions } from "../crowd/group/formation.js";
import { Group } from "../crowd/group/group.js";
import { checkPoint, describe } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { NavAgentBehavior } from "./behavior/navAgentBehavior.js";

/** Behaviors that `sendGroup` has sent somewhere together. */
export class NavGroup extends Group<NavAgentBehavior> {
  /** Fires once when all members have settled, and again after the target has moved on. */
  readonly onSettleObservable = new Observable<NavGroup>();

  /** @internal */
  protected override announce(): void {
    super.announce();
    this.onSettleObservable.notifyObservers(this);
  }
}

/** Gives each behavior a place in a formation round a point, a node or a behavior, all followed live. */
export function sendGroup(
  behaviors: readonly NavAgentBehavior[],
  target: Point | Node | NavAgentBehavior,
  options: GroupOptions = {},
): NavGroup {
  if (!(target instanceof Node || target instanceof NavAgentBehavior)) checkPoint("The group's target", target);
  const first = behaviors?.[0];
  const locate = (): Point | undefined => first.crowd.targets.placeOf(target);
  return new NavGroup(behaviors, agentOf, { agent: leaderOf(target), locate }, options);
}

function agentOf(behavior: NavAgentBehavior): Agent {
  if (!(behavior instanceof NavAgentBehavior)) {
    throw new NavError(`A group's member must be a NavAgentBehavior, but it is ${describe(behavior)}.`);
  }
  if (behavior.source.agent !== null) return behavior.source.agent;
  throw new NavError(
    "A member of the group is not attached to a node. While a scene loads, Babylon attaches behaviors late.",
  );
}

/** A node that a behavior moves has that agent's body. */
function leaderOf(target: Point | Node | NavAgentBehavior): Agent | null {
  const behavior = target instanceof Node ? target.behaviors.find((each) => each instanceof NavAgentBehavior) : target;
  return behavior instanceof NavAgentBehavior ? behavior.source.agent : null;
}
