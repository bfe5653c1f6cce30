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
  /** Beyond this gap, a neighbour neither holds it up nor is queued behind. Once at rest, twice this. */
  touch: 0.25,
  /** How far it leans into someone whom it means to push aside. */
  lean: 0.2,
  /** An overlap deeper than `slop` is undone at this rate a second, but by no more than `mostPush` of it in a step. */
  slop: 0.03,
  pushRate: 15,
  mostPush: 0.5,
  /** A push of under this many radii a second is dropped, so that a crowd comes to a real stop. */
  leastPush: 0.02,
  /** The share of a sidestep or push that falls to the one who has the right of way. */
  rightOfWay: 0.2,
  /** An agent of over this many times another's radius is much the larger: it carries the other along, and has it go round. */
  unlike: 1.5,

  /** An agent is held up when it makes under this share of the speed that it wishes. */
  heldUp: 0.3,
  /** After being held up so long, it goes round someone who does not yield, leans on others, or joins a queue. */
  detourTime: 0.15,
  leanTime: 0.3,
  queueTime: 2.5,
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
  /** Pushes turn by this much of the overlap, so that a row along a wall buckles. */
  twist: 0.3,
  /** A squeeze takes away at most this much of the two radii. */
  mostSqueeze: 0.95,
  /** Within this many of its own widths of the target, an agent that has arrived is the centre of a queue. */
  centre: 1.3,
} as const;
