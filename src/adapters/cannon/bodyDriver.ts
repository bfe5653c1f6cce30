import type { Body } from "cannon-es";
import { Agent } from "../../crowd/agent.js";
import { NavError } from "../../mesh/navError.js";
import { DrivenBody } from "./drivenBody.js";
import {
  agentOf,
  type BodyDriverOptions,
  type BodyImpostor,
  bodyOf,
  checkDriverOptions,
  type DrivingBehavior,
  isImpostor,
} from "./driverInputs.js";
import { WorldHooks } from "./worldHooks.js";

const tiesByAgent = new WeakMap<Agent | DrivingBehavior, DrivenBody>();

/** Has an agent steer a cannon-es body in the ground plane, in each step of its world. Gravity stays with the physics. */
export class BodyDriver {
  /** @internal */
  private readonly tie: DrivenBody;

  /**
   * @param agent An `Agent`, or an attached `NavAgentBehavior`. It becomes `steerOnly`, and goes to where the body is.
   * @param body A dynamic body in a world, or a `PhysicsImpostor` of `CannonJSPlugin`.
   */
  constructor(agent: Agent | DrivingBehavior, body: Body | BodyImpostor, options: BodyDriverOptions = {}) {
    const coreAgent = agentOf(agent);
    const coreBody = bodyOf(body);
    checkDriverOptions(options);
    if (tiesByAgent.get(agent)?.checkAlive()) {
      throw new NavError("This agent already drives a body. Dispose of that BodyDriver first.");
    }
    if (WorldHooks.riderOf(coreBody)?.checkAlive()) {
      throw new NavError("This body is already driven. Dispose of that BodyDriver first.");
    }
    const behavior = agent instanceof Agent ? null : agent;
    this.tie = new DrivenBody(coreAgent, behavior, coreBody, isImpostor(body) ? body : null, { ...options });
    tiesByAgent.set(agent, this.tie);
  }

  /** True after `dispose`, and once the agent or the body has been removed. */
  get isDisposed(): boolean {
    return !this.tie.checkAlive();
  }

  /** Stops driving. The body's friction and rotation, and the agent's `steerOnly`, are as they were before. */
  dispose(): void {
    this.tie.release();
  }
}
