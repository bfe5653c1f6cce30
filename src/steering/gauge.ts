import { homeOf } from "../kernel/home.js";
import type { FieldTables } from "../kernel/tables.js";
import { Terrain } from "../kernel/terrainTables.js";
import { Triangle } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { transfer } from "../mesh/walk.js";
import { Descent } from "./descent.js";
import { KlReader, Sum } from "./kl.js";
import { canReach, terrainOf, widthAt } from "./terrain.js";

/** Without damping, KL is taken to rise by at least this much over one width of the island. */
const LEAST_SLOPE = 0.01;

/** Measures KL between two spots of the floor. */
export class Gauge {
  private readonly kl: KlReader;
  private readonly descent: Descent;
  private readonly start = new Spot();
  private readonly end = new Spot();

  constructor(readonly tables: FieldTables) {
    this.kl = new KlReader(tables);
    this.descent = new Descent(tables, this.kl);
  }

  distance(from: Spot, to: Spot): number {
    const { tables, kl, descent, start, end } = this;
    if (!canReach(tables, from.triangle, to.triangle)) return Infinity;
    transfer(tables.triangles, from, Triangle.delaunay, start);
    transfer(tables.triangles, to, Triangle.delaunay, end);
    kl.select(homeOf(tables.triangles, end), Sum.apart);
    descent.start(end);
    const atTarget = descent.startValue;
    descent.start(start);
    // A sum over a few taps dips below zero between the target and the walls that it taps. The straight line does not.
    const slope = Math.max(tables.damping, LEAST_SLOPE / tables.islands.floats[widthAt(tables, to.triangle)]);
    const terrain = terrainOf(tables, to.triangle);
    const leastCost = terrain < 0 ? 1 : tables.terrains.floats[terrain + Terrain.leastCost];
    return Math.max(descent.startValue - atTarget, slope * leastCost * Math.hypot(from.x - to.x, from.z - to.z));
  }
}
