/**
 * How agents treat each other, on both back ends. Gaps are shares of the smaller agent's width, and times are seconds.
 */
export const Manners = {
  /** An agent steps aside for a collision that is at most this far off, and takes at least `dodgeTime` over it. */
  horizon: 1.5,
  dodgeTime: 0.25,
  /** It aims to pass this far from the other. */
  berth: 0.1,
  /** Each of two takes more than its share of a sidestep, because each also sees the other's. */
  dodgeGain: 1.4,
  /** Head on, both keep to the same hand. */
  handedness: 0.05,

  /** It closes a gap in no less than this time, and so never pushes by mistake. */
  headway: 0.12,
  /** Beyond this gap, a neighbour neither holds it up nor is queued behind. */
  touch: 0.25,
  /** How far it leans into someone whom it means to push aside. */
  lean: 0.2,
  /** An overlap deeper than `slop` is undone at this rate a second, but by no more than `mostPush` of it in a step. */
  slop: 0.03,
  pushRate: 15,
  mostPush: 0.5,
  /** A push of under this many radii a second is dropped, so that a crowd comes to a real stop. */
  leastPush: 0.02,
  /** It takes this many times as much to move one that stands. */
  sticking: 10,
  /** One that is pushed at a wall does not begin to slide, or turn back, at under this share of the push. */
  wallGrip: 0.4,
  /** The share of a sidestep or push that falls to the one who has the right of way. */
  rightOfWay: 0.2,
  /** An agent of over this many times another's radius is much the larger: it carries the other along, and has it go round. */
  unlike: 1.5,

  /** An agent is held up when it makes under this share of the speed that it wishes. */
  heldUp: 0.3,
  /** After being held up so long, it goes round someone who does not yield, or leans on others. */
  detourTime: 0.15,
  leanTime: 0.3,
  /** From the first of these times to the second, two who block each other shrink, until they can squeeze past. */
  squeezeTime: 3,
  mostFrustration: 7,
  /** Held up by someone who comes the other way, it turns to one hand by up to this tangent, within `leanTime`. */
  veer: 2,
  /** Slowed to this share of its speed by those who share its target, it turns from each by up to this tangent. So a crowd spreads round. */
  slowed: 0.9,
  spread: 2,
  /** Of two streams that have blocked each other this long, so many rows of one back off, at this share of their speed. */
  backOffTime: 0.2,
  backOffRows: 8,
  backOff: 0.8,
  /** If they face each other by this cosine, they first try to form lanes for so long. */
  laneFacing: 0.8,
  laneTime: 1.8,
  /** So many rows of each then walk on at this share of their speed, and to one hand at this one. */
  laneRows: 12,
  lanePace: 0.1,
  laneVeer: 1,
  /** Pushes turn by this much of the overlap, so that a row along a wall buckles. */
  twist: 0.3,
  /** A squeeze takes away at most this much of the two radii. */
  mostSqueeze: 0.95,
} as const;

/** How agents queue for a target, on both back ends. Lengths are in an agent's widths, and times are seconds. */
export const Queue = {
  /** Within this distance of the target, an agent that has arrived is the front of a queue. */
  centre: 1.3,
  /** After being held up so long, an agent may wait behind one that lies ahead of it by this cosine. */
  joinTime: 0.3,
  cone: 0.6,
  /** It is deeper than that one by at least this. */
  leastStep: 0.01,
  /** Nobody waits over this much deeper than the queue's opening… */
  margin: 2,
  /** …or begins to over this much, unless at the queue's edge, where it hinders nobody. */
  joinMargin: 0.1,
  /**
   * It gives way at this many times the speed of one who presses from behind, and of one from ahead. Under 1 from behind,
   * a crowd could not be pressed through a door, and much over 1 it would churn. Speeds under `leastCarry` a second do not count.
   */
  carryOn: 1.15,
  carryBack: 0.5,
  leastCarry: 0.04,
  /** Two who wait both undo in full any overlap beyond this. */
  deep: 0.12,
  /** An opening counts as this much deeper with each agent that passes the word, so that the shortest way wins. */
  doubt: 0.01,
  /** The word is dropped once it has come this many times as far as by way of the front. */
  roundabout: 1.5,
  /** One side of an agent is open if no neighbour lies that way by this cosine. */
  openSide: 0.2,
  /** One that waits has settled once it has not moved for so long, by when it has heard of any room. */
  settleTime: 1,
  /** Two are kin if their targets are within this distance, or this share of the way that is left. */
  kinRange: 12,
  kinShare: 0.5,
  /** An agent turns patient after pushing among kin so long with no more than this gain. */
  vainTime: 4,
  gain: 0.25,
  /** Out of sight of its target and with others behind, as at a door, a queue moves slowly, and time counts by this share. */
  blindShare: 0.4,
  /** Setting out round someone immovable counts as so long, and so does turning back. */
  vainDetour: 0.5,
  vainReversal: 0.7,
  /** While it is alone, or patient on its way, it forgets at this rate. */
  forget: 0.2,
} as const;
