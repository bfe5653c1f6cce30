import { checkBoolean, checkFinite, checkNotNegative, checkOptions, checkPositive, describe } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";

/** How an agent moves. Lengths are in world units and times in seconds; speeds are in the ground plane. */
export interface AgentParameters {
  /** Keeps agents apart. The navmesh already says where the centre may go. Default 0.5. */
  radius: number;
  /** Default 3.5. */
  maxSpeed: number;
  /** Default 20. */
  maxAcceleration: number;
  /** The agent has arrived once it is this near to its target, and in sight of it. Default 0.5. */
  reachRadius: number;
  /** Of two agents in each other's way, the one with the lower priority yields. Default 0. */
  priority: number;
  /** Whether others cannot push it, and must go round. It still walks to its own target. Default false. */
  immovable: boolean;
  /** The groups that it belongs to, as a set of 32 bits. Default 1. */
  avoidanceGroup?: number;
  /** The groups that it keeps clear of, as a set of 32 bits. It walks through all other agents. Default -1, which is all. */
  avoidanceMask?: number;
}

export type AllParameters = Required<AgentParameters>;

/** Whether a record holds the parameter among its integers. */
export function isIntParameter(name: keyof AgentParameters): name is "immovable" | "avoidanceGroup" | "avoidanceMask" {
  return name === "immovable" || name === "avoidanceGroup" || name === "avoidanceMask";
}

function checkBits(name: string, value: unknown): void {
  if (typeof value === "number" && (value === (value | 0) || value === value >>> 0)) return;
  throw new NavError(`${name} must be a whole number of 32 bits, such as 1 | 4 or ~2, but it is ${describe(value)}.`);
}

export const DEFAULT_PARAMETERS: Readonly<AllParameters> = {
  radius: 0.5,
  maxSpeed: 3.5,
  maxAcceleration: 20,
  reachRadius: 0.5,
  priority: 0,
  immovable: false,
  avoidanceGroup: 1,
  avoidanceMask: -1,
};

const CHECKS: Record<keyof AgentParameters, (name: string, value: unknown) => void> = {
  radius: checkNotNegative,
  maxSpeed: checkNotNegative,
  maxAcceleration: checkPositive,
  reachRadius: checkNotNegative,
  priority: checkFinite,
  immovable: checkBoolean,
  avoidanceGroup: checkBits,
  avoidanceMask: checkBits,
};

export const PARAMETER_NAMES = Object.keys(CHECKS) as (keyof AgentParameters)[];

export function checkParameter(name: keyof AgentParameters, value: unknown): void {
  CHECKS[name](name, value);
}

/** Checks the given parameters, and fills in the rest. */
export function completeParameters(given: Partial<AgentParameters>): AllParameters {
  checkOptions("The agent's parameters", given);
  const parameters = { ...DEFAULT_PARAMETERS };
  for (const name of PARAMETER_NAMES) {
    if (given[name] === undefined) continue;
    checkParameter(name, given[name]);
    Object.assign(parameters, { [name]: given[name] });
  }
  return parameters;
}

/** How an agent works with the game. A swarm's members have none of these. */
export interface AgentModes {
  /** Whether the game animates each link: the agent waits at its entry until `link.finish()`. Default false. */
  manualLinks: boolean;
  /** Whether something else moves the character, such as physics, and the agent gives it `desiredVelocity`. Default false. */
  steerOnly: boolean;
}

export function completeModes({ manualLinks = false, steerOnly = false }: Partial<AgentModes>): AgentModes {
  checkBoolean("manualLinks", manualLinks);
  checkBoolean("steerOnly", steerOnly);
  return { manualLinks, steerOnly };
}
