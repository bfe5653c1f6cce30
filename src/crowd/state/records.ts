/**
 * The records of agents and goals, shared by both back ends. Each entry gives a field's place in its record.
 * Positions are measured from the field's origin. The game writes the settings; the step writes the rest. What every step
 * reads comes first, so that it takes few lines of the processor's cache.
 */

export const AgentReal = {
  /** The seconds since the last aim. */
  aimAge: 0,
  /** The part of its velocity that is its own walking, and not a push. */
  strideX: 1,
  strideZ: 2,
  maxSpeed: 3,
  maxAcceleration: 4,
  reachRadius: 5,
  x: 6,
  y: 7,
  z: 8,
  /** How it really moved in the last step. */
  velocityX: 9,
  velocityZ: 10,
  radius: 11,
  /** The velocity that it would take if it were alone, and could change speed at once. */
  wishX: 12,
  wishZ: 13,
  /** Between surveys it accelerates towards this velocity, plus its wish unless it is `held`. */
  steerX: 14,
  steerZ: 15,
  /** The velocity with which overlapping neighbours push it. */
  pushX: 16,
  pushZ: 17,
  /** While it waits in a queue, how far it is from the front. Otherwise 0. The next value waits as `frustration`'s does. */
  depth: 18,
  nextDepth: 19,
  /** Where the goal was at the last aim. */
  aimedX: 20,
  aimedY: 21,
  aimedZ: 22,
  /** Of two in each other's way, the lower yields. */
  priority: 23,
  /** Seconds for which others have held it up. Neighbours read this; the next value waits until all have done so. */
  frustration: 24,
  nextFrustration: 25,
  /** How far it will next look for neighbours, over the two radii, and the share of its list's life that is left. */
  searchRange: 26,
  searchLeft: 27,
  /** How far it may walk on one list of neighbours. */
  searchRoom: 28,
  /** The waypoint, the unit direction in which it lay when chosen, and how far past it the agent may run. */
  wayX: 29,
  wayZ: 30,
  headingX: 31,
  headingZ: 32,
  runOut: 33,
  /** The least KL seen on this leg. */
  best: 34,
  /** Where the goal was when the arrival was reported. */
  metX: 35,
  metZ: 36,
  /** The share of a link that it has crossed. */
  crossed: 37,
  /** Seconds that it has waited at a stop, or since it last compared its targets; or how long it has backed away in vain. */
  clock: 38,
  /** The best range of its quarry since that last moved, and where it is: the least for `nearestOf`, else the greatest. */
  chosenRange: 39,
  chosenX: 40,
  chosenZ: 41,
  /** Where the body is of an agent that only steers, and the way from there to the floor. See also `keepCheckpoint`. */
  bodyX: 42,
  bodyY: 43,
  bodyZ: 44,
  offX: 45,
  offZ: 46,
  /** Its berth, while it is `berthing`. */
  berthX: 47,
  berthZ: 48,
  /** While it waits: the least depth at which that queue has room, as far as it has heard. */
  opening: 49,
  nextOpening: 50,
  /** How far the word of that opening has come. */
  hearsay: 51,
  nextHearsay: 52,
  /** How far it has fallen behind its best progress, and the seconds for which it has pushed in vain since. */
  shortfall: 53,
  vain: 54,
  /** Where the goal was when its settling was reported. */
  settledX: 55,
  settledZ: 56,
  /** Seconds for which it has waited in a queue without moving. */
  stillness: 57,
  /** Of a swarm's member: how large it is drawn. */
  scale: 58,
} as const;
export const AGENT_REALS = 59;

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
  /** The goal that it heads for: `goal` itself, or the target at this place in the chain of the order that `goal` holds. */
  quarry: 7,
  choice: 8,
  /** Bits of `AgentMode`. */
  modes: 9,
  /** The tier of the grid that holds those of its size and group. */
  tier: 10,
  /** 1 or 0. */
  immovable: 11,
  neighbourCount: 12,
  /** How many rows, its own among them, are backing off. Negative: how many are keeping to one hand, to form a lane. */
  backOff: 13,
  nextBackOff: 14,
  /** 1 or -1 while it goes left or right round someone who does not yield. Otherwise 0. */
  detour: 15,
  /** These six are the memory of a `Course`. */
  home: 16,
  sum: 17,
  strikes: 18,
  guide: 19,
  climbSteps: 20,
  stalls: 21,
  /** The `Link` records that it heads for, and that it last entered. */
  link: 22,
  lastLink: 23,
  /** How often it has entered or left a link, and the most that the game allows for now. */
  linkTurns: 24,
  linkGate: 25,
  berthTriangle: 26,
  /** How many swaps of field there had been when it entered `lastLink`. */
  linkSwaps: 27,
  avoidanceGroup: 28,
  avoidanceMask: 29,
  /** The layer of its profile, and the one on which it stands. They differ until the step after a change. */
  profile: 30,
  layer: 31,
  /** The id of the agent that its quarry follows, if that is of a pack, whose goals come and go. Otherwise 0. */
  prey: 32,
  /** The number of its swarm, or 0. */
  swarm: 33,
} as const;
export const AGENT_INTS = 34;

export const AgentMode = { paused: 1, manualLinks: 2, steerOnly: 4 } as const;

export const AGENT_SETTINGS = {
  reals: ["radius", "maxSpeed", "maxAcceleration", "reachRadius", "priority", "bodyX", "bodyY", "bodyZ", "scale"],
  ints: ["id", "goal", "profile", "immovable", "modes", "linkGate", "avoidanceGroup", "avoidanceMask", "tier", "swarm"],
} as const;

export const State = { idle: 0, moving: 1, arrived: 2, unreachable: 3 } as const;

export const AgentFlag = {
  /** This leg's arrival has been reported. */
  reported: 1,
  /** A wall stopped the last move. */
  blocked: 2,
  /** The goal is on another island, so the agent is heading for the shore. */
  stranded: 4,
  /** Neighbours have moved it off its line since the last aim. */
  jostled: 8,
  /** It has arrived, but others with the same target press on it from outside, so it moves further in. */
  crowded: 16,
  /** It has pushed in vain, so it waits wherever it is held up, until it gets further than before. */
  patient: 32,
  /** Its neighbours decide its velocity until the next survey. */
  held: 64,
  /** The field has no floor under it, so it waits where it is. Its way is `none`, and its triangle only the nearest. */
  offFloor: 128,
  /** Its target is inside something solid, so it heads for a berth at the wall of that, and not for the goal. */
  berthing: 256,
  /** A change of field may have altered its way. It walks on until its turn to aim, but enters no link. */
  outdated: 512,
  /** It last aimed among areas or links. */
  onTerrain: 1024,
  /** It stands still, at its target or as near as it can get; and this has been reported since the target last moved. */
  settled: 2048,
  settleReported: 4096,
  /** It walks straight on at full speed, with nothing to decide soon. So it keeps its wish until its next turn. */
  cruising: 8192,
} as const;

/** One that a wall has stopped, or that neighbours have moved off its line, decides in every step until it aims again. */
export const CRUISE_FLAGS = AgentFlag.cruising | AgentFlag.blocked | AgentFlag.jostled;

/** What the step tells the game, as bits. An agent that is watched tells of links by its `linkTurns` instead. */
export const News = { arrival: 1, settling: 2, entry: 4, exit: 8 } as const;

/** A goal is a target as the step sees it. One agent has it, or a whole swarm shares it. */
export const GoalReal = {
  /** Its place on the floor. */
  x: 0,
  y: 1,
  z: 2,
  velocityX: 3,
  velocityZ: 4,
  /** The radius of a followed agent, when agents keep apart. Otherwise 0. */
  radius: 5,
  /** The source position that was last located. */
  seenX: 6,
  seenY: 7,
  seenZ: 8,
  /** The target's own position, which may be off the floor. */
  sourceX: 9,
  sourceY: 10,
  sourceZ: 11,
  /** How high the target's pivot stands above its feet. */
  stature: 12,
  /** How high it was above the floor when all floors were last compared. */
  gap: 13,
  /** Of an order: its distance or seconds. */
  amount: 14,
  /** Of an order: an agent has arrived this near to its quarry, whatever its own reach. */
  standOff: 15,
  /** From its place to a followed agent who stands where this layer has no floor. Otherwise 0. */
  asideX: 16,
  asideZ: 17,
} as const;
export const GOAL_REALS = 18;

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
  /** An `OrderKind`. An order is no place itself: its targets are a chain of further goals, which ends in -1. */
  order: 5,
  next: 6,
  /** 1 once the target has moved on with its stature. Until then that may come of a floor which an obstacle had taken. */
  isStatureSure: 7,
  /** A `Standing`. */
  standing: 8,
  /** The layer on which it lies, which is that of all who have it. */
  layer: 9,
  /** The pack that it is of, or that it stands for in the chain of an order. Otherwise 0. */
  pack: 10,
} as const;
export const GOAL_INTS = 11;

export const GOAL_SETTINGS = {
  reals: ["sourceX", "sourceY", "sourceZ", "amount", "standOff"],
  ints: ["kind", "agent", "agentId", "leg", "order", "next", "layer", "pack"],
} as const;

export const OrderKind = { none: 0, flee: 1, keepDistance: 2, nearest: 3, patrol: 4, circuit: 5 } as const;

/** A `velocity` is no place: its source is the velocity at which its agent is driven. Nor is a `pack`. */
export const GoalKind = { none: 0, point: 1, agent: 2, velocity: 3, pack: 4 } as const;

/**
 * Where a followed agent stands. If not on the goal's floor, the goal is the nearest. One who is `aside` is in plain view
 * of that, and those whose reach is long enough arrive. Nobody arrives at one who is `off`.
 */
export const Standing = { on: 0, aside: 1, off: 2 } as const;
