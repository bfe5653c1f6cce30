import { completeLook, type Facing } from "../../babylon/look.js";
import { Agent } from "../../crowd/agent.js";
import { checkBoolean, checkFinite, checkOptions, describe } from "../../mesh/checks.js";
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

/** @internal */
export function agentOf(given: Agent | DrivingBehavior): Agent {
  const agent = given instanceof Agent ? given : (given as { source?: { agent?: unknown } } | null)?.source?.agent;
  if (agent === null) {
    throw new NavError("The behavior is not attached. Call node.addBehavior(behavior, true) before driving a body.");
  }
  if (!(agent instanceof Agent)) {
    throw new NavError(`A driver needs an Agent or a NavAgentBehavior, but it got ${describe(given)}.`);
  }
  if (agent.isRemoved) throw new NavError("This agent has been removed from its crowd. Add a new one.");
  return agent;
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
