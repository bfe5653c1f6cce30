import { checkBoolean, checkFinite, checkNotNegative, checkOptions, checkPositive } from "../mesh/checks.js";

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
}

export const DEFAULT_PARAMETERS: Readonly<AgentParameters> = {
  radius: 0.5,
  maxSpeed: 3.5,
  maxAcceleration: 20,
  reachRadius: 0.5,
  priority: 0,
  immovable: false,
};

const CHECKS: Record<keyof AgentParameters, (name: string, value: unknown) => void> = {
  radius: checkNotNegative,
  maxSpeed: checkNotNegative,
  maxAcceleration: checkPositive,
  reachRadius: checkNotNegative,
  priority: checkFinite,
  immovable: checkBoolean,
};

export const PARAMETER_NAMES = Object.keys(CHECKS) as (keyof AgentParameters)[];

export function checkParameter(name: keyof AgentParameters, value: unknown): void {
  CHECKS[name](name, value);
}

/** Checks the given parameters, and fills in the rest. */
export function completeParameters(given: Partial<AgentParameters>): AgentParameters {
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
