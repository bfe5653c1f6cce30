/** The words that tell a culler what to draw. Positions are measured from the field's origin. */
export const Sight = {
  /** An instance's axes are its scale times `cosine` × cos(yaw) + `sine` × sin(yaw) + `upright`. Each is three rows of four. */
  cosine: 0,
  sine: 12,
  upright: 24,
  /** As in `SwarmPose`. */
  toMesh: 36,
  /** x, y, z from which levels of detail are chosen, and then the seconds since the last frame. */
  eye: 52,
  sinceFrame: 55,
  /** A shadow runs along a member's position × w - (x, y, z). */
  light: 56,
  /** Planes that face inwards: first the picture's own, and then those of the space which a shadow must reach. */
  planes: 60,
  planeCount: 112,
  shadowPlaneCount: 113,
  /** The sphere that holds a member of scale 1, and the height of its centre above the feet. */
  radius: 114,
  centre: 115,
  heightOffset: 116,
  /** 1 if each member is written at its index, whether it is seen or not. */
  isByIndex: 117,
  /** 1 if the distances of levels grow with a member's scale. */
  isByCoverage: 118,
  /** As in `Layout`. */
  words: 119,
  previous: 120,
  color: 121,
  row: 122,
  /** The baked rows of the two loops. */
  idleRow: 123,
  idleRows: 124,
  walkRow: 125,
  walkRows: 126,
  /** The clock of the clips that are played once, in rows. It is an integer. */
  tick: 127,
} as const;
export const SIGHT_WORDS = 128;
export const MOST_PLANES = 13;
export const MOST_LEVELS = 32;

/**
 * A gait is the share of its loop that a member has played, plus `WALKING` while that loop is the walk. It walks from
 * `START_SHARE` of the clip's own speed until it is below `STOP_SHARE`, so that jostling does not make it flicker.
 */
export const Gait = { WALKING: 2, START_SHARE: 0.15, STOP_SHARE: 0.07 } as const;

/** Times an index, modulo 2¹⁶, this is a member's own phase. It is 2¹⁶ over the golden ratio, which spreads them evenly. */
export const PHASE_STEP = 40503;

/** What moves the gaits on in one update. */
export interface Pace {
  elapsed: number;
  idleSeconds: number;
  walkSeconds: number;
  /** The ground that one loop of the walk covers at scale 1. */
  stride: number;
}
