import type { Words } from "../mesh/words.js";

/** What areas and links add to a field. Without them, every one of these tables is empty. */
export interface TerrainTables {
  /** A `Ground` record for each floor triangle. */
  readonly grounds: Words;
  /** A `Link` record for each way in which a link can be crossed. A re-bake keeps their order. */
  readonly links: Words;
  /** A `Terrain` record for each island that has an area or an end of a link. `Island.terrain` leads to it. */
  readonly terrains: Words;
}

export const Ground = { cost: 0, speedFactor: 1 } as const;
export const GROUND_WORDS = 2;

export const Link = {
  /** x, y, z and floor triangle of each end. */
  entry: 0,
  exit: 4,
  cost: 8,
  /** Seconds, or -1 to cross at the agent's speed. */
  duration: 9,
  motion: 10,
  /** Its place in `field.links`. */
  source: 11,
} as const;
export const LINK_WORDS = 12;

export const Motion = { straight: 0, jump: 1, teleport: 2 } as const;

export const Terrain = {
  /** The place of this record among them all. */
  rank: 0,
  /** No way to this island costs less than this for each unit of its straight length. */
  leastCost: 1,
  /** 1 if a way to it may cross an area. */
  isUneven: 2,
  /** From here on, a bit for each rank: whether there is a way from that island to this one. */
  sources: 3,
} as const;
