import type { Body } from "cannon-es";
import { completeLook, type Facing } from "../../babylon/look.js";
import { Agent } from "../../crowd/agent.js";
import { checkBoolean, checkFinite, checkOptions, checkPoint, describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";

export interface BodyDriverOptions {
  /** "velocity" holds the pace against other forces, and "force" gives way to them. Default "velocity". */
  drive?: "velocity" | "force";
  /** How far the body's position is above its feet. By default it is measured from the body's shapes. */
  heightOffset?: number;
  /** Whether to stand the body up, and keep the physics from turning it. Default true. */
  upright?: boolean;
  /** The side of an upright body that leads. By default the behavior's, or "+z". */
  facing?: Facing;
  /** Radians a second, or Infinity. By default the behavior's, or 10. */
  turnSpeed?: number;
}

/** A `NavAgentBehavior`, described by shape so that these types need no Babylon. */
export interface DrivingBehavior {
  steerOnly: boolean;
  readonly facing: Facing;
  readonly turnSpeed: number;
}

/** A `PhysicsImpostor` of `CannonJSPlugin`, described by shape so that these types need no Babylon. */
export interface BodyImpostor {
  readonly physicsBody: unknown;
  readonly isDisposed: boolean;
  registerBeforePhysicsStep(callback: () => void): void;
  unregisterBeforePhysicsStep(callback: () => void): void;
}

/** @internal `Body.DYNAMIC`. Importing it would load cannon-es, perhaps beside the game's own copy. */
export const DYNAMIC = 1;

/** @internal */
export function agentOf(given: Agent | DrivingBehavior): Agent {
  const agent = given instanceof Agent ? given : (given as { source?: { agent?: unknown } } | null)?.source?.agent;
  if (agent === null) {
    throw new NavError("The behavior is not attached. Call node.addBehavior(behavior, true) before driving a body.");
  }
  if (!(agent instanceof Agent)) {
    throw new NavError(`A BodyDriver needs an Agent or a NavAgentBehavior, but it got ${describe(given)}.`);
  }
  if (agent.isRemoved) throw new NavError("This agent has been removed from its crowd. Add a new one.");
  return agent;
}

/** @internal */
export function isImpostor(given: Body | BodyImpostor): given is BodyImpostor {
  return typeof (given as BodyImpostor | null)?.registerBeforePhysicsStep === "function";
}

/** @internal */
export function bodyOf(given: Body | BodyImpostor): Body {
  if (isImpostor(given) && given.isDisposed) throw new NavError("The impostor has been disposed of.");
  const body = (isImpostor(given) ? given.physicsBody : given) as Body | null;
  if (typeof body?.updateMassProperties !== "function") {
    throw new NavError(
      isImpostor(given)
        ? "The impostor has no cannon-es body. Use CannonJSPlugin, and a shape that it has: a capsule is not one."
        : `A BodyDriver needs a cannon-es Body or a PhysicsImpostor, but it got ${describe(given)}.`,
    );
  }
  if (!body.world) throw new NavError("The body is in no world. Call world.addBody(body) before driving it.");
  if (body.type !== DYNAMIC || !(body.mass > 0)) {
    throw new NavError("A driven body must be dynamic. Make it with a mass above 0.");
  }
  checkPoint("The body's position", body.position);
  return body;
}

/** @internal */
export function checkDriverOptions(options: BodyDriverOptions): void {
  checkOptions("The driver's options", options);
  const { drive = "velocity", upright = true, heightOffset = 0, facing, turnSpeed } = options;
  if (drive !== "velocity" && drive !== "force") {
    throw new NavError(`drive must be "velocity" or "force", but it is ${describe(drive)}.`);
  }
  checkBoolean("upright", upright);
  checkFinite("heightOffset", heightOffset);
  completeLook({ facing, turnSpeed });
  if (!upright && facing !== undefined && facing !== "none") {
    throw new NavError("Only an upright body is turned. Leave out facing, or upright: false.");
  }
}
