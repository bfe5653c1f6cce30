import type { Body } from "cannon-es";
import type { Agent } from "../../crowd/agent.js";
import { NavError } from "../../mesh/navError.js";
import type { BodyDriverOptions, DrivingBehavior } from "../physics/driverInputs.js";
import { checkDriver } from "../physics/tie.js";
import { type BodyImpostor, bodyOf, isImpostor } from "./bodyInputs.js";
import { DrivenBody } from "./drivenBody.js";
import { WorldHooks } from "./worldHooks.js";

/** Has an agent steer a cannon-es body in the ground plane, in each step of its world. Gravity stays with the physics. */
export class BodyDriver {
  /** @internal */
  private readonly tie: DrivenBody;

  /**
   * @param agent An `Agent`, or an attached `NavAgentBehavior`. It becomes `steerOnly`, and goes to where the body is.
   * @param body A dynamic body in a world, or a `PhysicsImpostor` of `CannonJSPlugin`.
   */
  constructor(agent: Agent | DrivingBehavior, body: Body | BodyImpostor, options: BodyDriverOptions = {}) {
    checkDriver(agent, options);
    const coreBody = bodyOf(body);
    if (WorldHooks.riderOf(coreBody)?.checkAlive()) {
      throw new NavError("This body is already driven. Dispose of that BodyDriver first.");
    }
    this.tie = new DrivenBody(agent, coreBody, isImpostor(body) ? body : null, options);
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
