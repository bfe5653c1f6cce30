/** How agents follow orders, on both back ends. */
export const Orders = {
  /** An agent compares its targets after this many seconds, and each of 16 slots this much later than the last. */
  choicePeriod: 0.49,
  choiceStagger: 0.0101,
  /** It changes to a target whose way is under this share of the present one's. */
  clearlyNearer: 0.9,
  /**
   * Of more targets than this, a comparison takes so many that are nearest in a straight line, and as many by lot. A link or a
   * long wall may make one of those the best.
   */
  fewTargets: 16,
  /** Of a swarm it takes so many members. */
  fewMembers: 4,
  /** It traces the ways to at most so many targets, and to none whose estimate is this many times the length to beat. */
  shortlist: 4,
  hopeless: 1.5,
  /** One that keeps away from a pack looks for its nearest member once in so many steps. */
  watchSteps: 16,
  /** A way that has grown by this factor has been changed by the world, or by a shove. */
  setBack: 1.25,
  /** It begins to back off within this share of the distance that it keeps, and has arrived within this one. */
  tooNear: 0.9,
  nearEnough: 1.1,
  /** A fleeing agent aims again after this many seconds. */
  retreatPeriod: 0.24,
  /** It is cornered if by then it makes at most this share of its top speed. */
  cornered: 0.02,
  /**
   * It stands once it has turned by about so many radians, as summed in `clock`, and has neither gained this share of
   * its range nor seen the threat move as far. Any way that never ends and gains nothing turns for ever.
   */
  mostTurning: 12,
  gain: 0.05,
  /** Each second under this share of its top speed counts as a radian, so that a cornered crowd stops pushing. */
  heldUp: 0.25,
} as const;
