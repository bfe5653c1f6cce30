import { homeOf } from "../kernel/home.js";
import type { FieldTables } from "../kernel/tables.js";
import { Terrain } from "../kernel/terrainTables.js";
import { Triangle } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { transfer } from "../mesh/walk.js";
import { Descent } from "./descent.js";
import { KlReader } from "./kl.js";
import { canReach, terrainOf } from "./terrain.js";

/** Without damping, KL is taken to rise by at least this much over one width of the island. */
const LEAST_SLOPE = 0.01;

/** Measures KL between two spots of the floor. */
export class Gauge {
  private readonly kl: KlReader;
  private readonly descent: Descent;
  private readonly start = new Spot();
  private readonly end = new Spot();

  constructor(private readonly tables: FieldTables) {
    this.kl = new KlReader(tables);
    this.descent = new Descent(tables, this.kl);
  }

  distance(from: Spot, to: Spot): number {
    const { tables, kl, descent, start, end } = this;
    if (!canReach(tables, from.triangle, to.triangle)) return Infinity;
    transfer(tables.triangles, from, Triangle.delaunay, start);
    transfer(tables.triangles, to, Triangle.delaunay, end);
    const home = homeOf(tables, end);
    let divergence = 0;
    // Both ends must be read at the same level.
    for (let level = 0; level < tables.levelCount; level = kl.level) {
      descent.start(start, home, level);
      const [fromLevel, fromValue] = [kl.level, descent.startValue];
      descent.start(end, home, fromLevel);
      divergence = fromValue - descent.startValue;
      if (kl.level === fromLevel) break;
    }
    // A sum over a few taps dips below zero between the target and the walls that it taps. The straight line does not.
    const slope = Math.max(kl.damping, LEAST_SLOPE / kl.width);
    const terrain = terrainOf(tables, to.triangle);
    const leastCost = terrain < 0 ? 1 : tables.terrains.floats[terrain + Terrain.leastCost];
    return Math.max(divergence, slope * leastCost * Math.hypot(from.x - to.x, from.z - to.z));
  }
}
