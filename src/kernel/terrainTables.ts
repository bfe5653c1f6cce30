import type { Words } from "../mesh/words.js";

/** What areas, links and doors add to a field. */
export interface TerrainTables {
  /** Whether any ground differs from plain floor. */
  readonly hasGrounds: boolean;
  /** Whether any link has a capacity. */
  readonly hasCapacities: boolean;
  /** A `Link` record for each way in which a link can be crossed. It keeps its place for as long as the link is there. */
  readonly links: Words;
  /** A `Terrain` record for each island that has an area or an end of an open link. `Island.terrain` leads to it. */
  readonly terrains: Words;
  /** A `Gate` record for each wall of an obstacle that stands between islands, and then the rows of tolls. */
  readonly gates: Words;
  readonly gateCount: number;
}

export const Link = {
  /** x, y, z and floor triangle of each end. */
  entry: 0,
  exit: 4,
  cost: 8,
  /** Seconds, or -1 to cross at the agent's speed. */
  duration: 9,
  motion: 10,
  /** Its place in `field.links`, or -1 if the link or the floor at an end has gone. The triangles are then void. */
  source: 11,
  /** While it is open: the vertex at its exit, its length as an edge, and the next that leaves the same portal or -1. */
  vertex: 12,
  length: 13,
  next: 14,
  /** As a float: the most agents on all the ways of its source, or 0 for any number. */
  capacity: 15,
} as const;
export const LINK_WORDS = 16;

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

export const Gate = {
  /** x, y and z of each end. */
  start: 0,
  island: 3,
  end: 4,
  /** Where its row starts, which gives for each island the least toll of a way there through this obstacle. */
  tolls: 7,
} as const;
export const GATE_WORDS = 8;

/** What it counts to wait for something to open. A way through many doors is likelier than one through any wall. */
export const Toll = { door: 1, obstacle: 1024 } as const;
export const NO_TOLL = 0x7fffffff;
