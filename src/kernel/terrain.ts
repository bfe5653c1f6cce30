import type { Floor } from "../mesh/floor.js";
import { Island, ISLAND_WORDS, type MeshTables } from "../mesh/meshTables.js";
import type { Spot } from "../mesh/spot.js";
import { Words } from "../mesh/words.js";
import { Ground, GROUND_WORDS, Terrain } from "./terrainTables.js";

/** One way across a link, between two spots of the floor. */
export interface Passage {
  readonly entry: Spot;
  readonly exit: Spot;
  readonly cost: number;
  /** False while an obstacle stands on an end. */
  readonly isOpen: boolean;
}

/** What areas and links mean for the islands of a floor. */
export class TerrainPlan {
  /** For each island that has an area or an open link: the islands with a way to it, itself among them, in order. */
  readonly upstreams = new Map<number, number[]>();
  /** For each island that has an area. */
  readonly leastGroundCosts = new Map<number, number>();

  /** @param mesh Holds the floor and its outline. */
  constructor(
    readonly floor: Floor,
    readonly mesh: MeshTables,
    readonly grounds: Float32Array,
    readonly passages: readonly Passage[],
  ) {
    this.surveyGrounds();
    const feeders = new Map<number, Set<number>>();
    for (const island of this.leastGroundCosts.keys()) feeders.set(island, new Set());
    for (const { entry, exit } of passages.filter(({ isOpen }) => isOpen)) {
      const [from, to] = [floor.islands[entry.triangle], floor.islands[exit.triangle]];
      for (const island of [from, to]) if (!feeders.has(island)) feeders.set(island, new Set());
      feeders.get(to)!.add(from);
    }
    for (const island of feeders.keys()) {
      const upstream = new Set([island]);
      for (const member of upstream) for (const feeder of feeders.get(member)!) upstream.add(feeder);
      this.upstreams.set(island, Array.from(Int32Array.from(upstream).sort()));
    }
  }

  costOf(triangle: number): number {
    return this.grounds.length === 0 ? 1 : this.grounds[triangle * GROUND_WORDS + Ground.cost];
  }

  /** The size of the table that `pack` gives. */
  get words(): number {
    return 4 * Math.ceil((this.upstreams.size * this.recordWords) / 4);
  }

  /** The `Terrain` records. It also points the `Island` records at them. */
  pack(islands: Words): Words {
    const terrains = new Words(this.words);
    const ranks = new Map(Array.from(this.upstreams.keys(), (island, rank) => [island, rank]));
    const leastCosts = this.leastCosts();
    for (const [island, upstream] of this.upstreams) {
      const at = ranks.get(island)! * this.recordWords;
      islands.ints[island * ISLAND_WORDS + Island.terrain] = at + 1;
      terrains.ints[at + Terrain.rank] = ranks.get(island)!;
      terrains.floats[at + Terrain.leastCost] = upstream.reduce((a, b) => Math.min(a, leastCosts[b]), Infinity);
      terrains.ints[at + Terrain.isUneven] = Number(upstream.some((source) => this.leastGroundCosts.has(source)));
      for (const source of upstream) {
        terrains.ints[at + Terrain.sources + (ranks.get(source)! >> 5)] |= 1 << (ranks.get(source)! & 31);
      }
    }
    return terrains;
  }

  private get recordWords(): number {
    return Terrain.sources + Math.ceil(this.upstreams.size / 32);
  }

  private surveyGrounds(): void {
    const { islands } = this.floor;
    const least = this.leastGroundCosts;
    islands.forEach((island, triangle) => this.costOf(triangle) !== 1 && least.set(island, Infinity));
    islands.forEach((island, triangle) => {
      if (least.has(island)) least.set(island, Math.min(least.get(island)!, this.costOf(triangle)));
    });
  }

  /** For each island, the least cost of a unit of length on it, or on a link that leads to it. */
  private leastCosts(): number[] {
    const { islands, islandCount } = this.floor;
    const costs = Array.from({ length: islandCount }, (_, island) => this.leastGroundCosts.get(island) ?? 1);
    for (const { entry, exit, cost, isOpen } of this.passages) {
      const span = Math.hypot(exit.x - entry.x, exit.z - entry.z);
      if (isOpen && span > 0) costs[islands[exit.triangle]] = Math.min(costs[islands[exit.triangle]], cost / span);
    }
    return costs;
  }
}
