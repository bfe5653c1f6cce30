import type { PhysicsAggregate } from "@babylonjs/core/Physics/v2/physicsAggregate.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { Agent } from "../../crowd/agent.js";
import { checkPoint, describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import type { BodyDriverOptions, DrivingBehavior } from "../physics/driverInputs.js";
import { checkDriver } from "../physics/tie.js";
import { DYNAMIC, HavokBody } from "./havokBody.js";
import { SceneHooks } from "./sceneHooks.js";

/** Has an agent steer a Havok body in the ground plane, in each physics step of its scene. Gravity stays with the physics. */
export class HavokDriver {
  /** @internal */
  private readonly tie: HavokBody;

  /**
   * @param agent An attached `NavAgentBehavior`, or an `Agent`. It becomes `steerOnly`, and goes to where the body is.
   * @param body A dynamic body with a shape, or its aggregate.
   */
  constructor(agent: Agent | DrivingBehavior, body: PhysicsBody | PhysicsAggregate, options: BodyDriverOptions = {}) {
    checkDriver(agent, options);
    this.tie = new HavokBody(agent, bodyOf(body), options);
  }

  /** True after `dispose`, and once the agent has been removed or the body disposed of. */
  get isDisposed(): boolean {
    return !this.tie.checkAlive();
  }

  /** Stops driving. The body's friction, inertia and pre-step, and the agent's `steerOnly`, are as they were before. */
  dispose(): void {
    this.tie.release();
  }
}

function bodyOf(given: PhysicsBody | PhysicsAggregate): PhysicsBody {
  const body = (given as PhysicsAggregate | null)?.body ?? (given as PhysicsBody | null);
  if (typeof body?.getPrestepType !== "function") {
    throw new NavError(`A HavokDriver needs a PhysicsBody or a PhysicsAggregate, but it got ${describe(given)}.`);
  }
  const fault = findFault(body);
  if (fault !== null) throw new NavError(`The body of "${body.transformNode.name}" ${fault}`);
  checkPoint("The body's position", body.transformNode.position);
  return body;
}

function findFault(body: PhysicsBody): string | null {
  if (body.isDisposed) return "has been disposed of.";
  if (!body.transformNode.getScene().getPhysicsEngine()) return "is in a scene whose physics has been disabled.";
  if (body.numInstances > 0) return "has thin instances. Give each character a node and a body of its own.";
  if (!body.shape) return "has no shape. Set body.shape before driving it.";
  if (body.getMotionType() !== DYNAMIC) return "must be dynamic. Make it with a mass above 0.";
  if (SceneHooks.riderOf(body)?.checkAlive()) return "is already driven. Dispose of that HavokDriver first.";
  return null;
}
