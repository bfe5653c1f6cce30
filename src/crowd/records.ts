/**
 * The records of agents and goals, shared by both back ends. Each entry gives a field's place in its record.
 * Positions are measured from the field's origin. The game writes the settings; the step writes the rest.
 */

export const AgentReal = {
  x: 0,
  y: 1,
  z: 2,
  velocityX: 3,
  velocityZ: 4,
  /** The velocity that the agent would take if it could change speed at once. */
  wishX: 5,
  wishZ: 6,
  radius: 7,
  maxSpeed: 8,
  maxAcceleration: 9,
  reachRadius: 10,
  /** The waypoint, the unit direction in which it lay when chosen, and how far past it the agent may run. */
  wayX: 11,
  wayZ: 12,
  headingX: 13,
  headingZ: 14,
  runOut: 15,
  /** Where the goal was at the last aim, and the seconds since. */
  aimedX: 16,
  aimedY: 17,
  aimedZ: 18,
  aimAge: 19,
  /** The least KL seen on this leg. */
  best: 20,
  /** Where the goal was when the arrival was reported. */
  metX: 21,
  metZ: 22,
} as const;
export const AGENT_REALS = 23;

export const AgentInt = {
  /** Tells this agent from earlier ones in its slot. 0 marks a free slot. */
  id: 0,
  goal: 1,
  /** The floor triangle underfoot. */
  triangle: 2,
  state: 3,
  /** The goal's leg that `state` speaks of. */
  leg: 4,
  /** A `Way`. */
  way: 5,
  /** Bits of `AgentFlag`. */
  flags: 6,
  /** These six are the memory of a `Course`. */
  home: 7,
  bestLevel: 8,
  strikes: 9,
  guide: 10,
  climbSteps: 11,
  stalls: 12,
} as const;
export const AGENT_INTS = 13;

export const AGENT_SETTINGS = {
  reals: ["radius", "maxSpeed", "maxAcceleration", "reachRadius"],
  ints: ["id", "goal"],
} as const;

export const State = { idle: 0, moving: 1, arrived: 2, unreachable: 3 } as const;

export const AgentFlag = {
  /** This leg's arrival has been reported. */
  reported: 1,
  /** A wall stopped the last move. */
  blocked: 2,
  /** The goal is on another island, so the agent is heading for the shore. */
  stranded: 4,
} as const;

/** A goal is a target as the step sees it. One agent has it, or a whole swarm shares it. */
export const GoalReal = {
  /** The target's own position, which may be off the floor. */
  sourceX: 0,
  sourceY: 1,
  sourceZ: 2,
  /** Its place on the floor. */
  x: 3,
  y: 4,
  z: 5,
  velocityX: 6,
  velocityZ: 7,
  /** The source position that was last located. */
  seenX: 8,
  seenY: 9,
  seenZ: 10,
  /** How high the target's pivot stands above its feet. */
  stature: 11,
  /** How high it was above the floor when all floors were last compared. */
  gap: 12,
} as const;
export const GOAL_REALS = 13;

export const GoalInt = {
  /** A `GoalKind`. */
  kind: 0,
  /** The slot and id of the agent that is followed. */
  agent: 1,
  agentId: 2,
  /** Changes each time the game names a new target. */
  leg: 3,
  /** The floor triangle, or -1 while there is nothing to go to. */
  triangle: 4,
} as const;
export const GOAL_INTS = 5;

export const GOAL_SETTINGS = {
  reals: ["sourceX", "sourceY", "sourceZ"],
  ints: ["kind", "agent", "agentId", "leg"],
} as const;

export const GoalKind = { none: 0, point: 1, agent: 2 } as const;
