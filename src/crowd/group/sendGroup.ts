import { checkPoint, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { Agent } from "../agent.js";
import type { GroupOptions } from "./formation.js";
import { Group } from "./group.js";

/** Gives each agent a place in a formation round a point or an agent, both followed live. */
export function sendGroup(agents: readonly Agent[], target: Point | Agent, options: GroupOptions = {}): Group {
  if (target instanceof Agent) {
    const locate = (): Point | undefined => (target.isRemoved ? undefined : target.position);
    return new Group(agents, checkAgent, { agent: target, locate }, options);
  }
  checkPoint("The group's target", target);
  return new Group(agents, checkAgent, { agent: null, locate: () => target }, options);
}

function checkAgent(agent: Agent): Agent {
  if (!(agent instanceof Agent)) throw new NavError(`A group's member must be an agent, but it is ${describe(agent)}.`);
  if (agent.isRemoved) throw new NavError("A member of the group has been removed from its crowd.");
  return agent;
}
