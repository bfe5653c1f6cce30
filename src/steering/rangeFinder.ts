import { homeOf } from "../kernel/home.js";
import type { FieldTables } from "../kernel/tables.js";
import { Terrain } from "../kernel/terrainTables.js";
import { Triangle } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { look, REACHED, transfer } from "../mesh/walk.js";
import { type KlReader, Sum } from "./kl.js";
import { Odometer } from "./odometer.js";
import { FAR_SIGHT } from "./pilot.js";
import { canReach, terrainOf, widthAt } from "./terrain.js";
import { tileOf } from "./vertices.js";

/** Beside its damping, KL rises by about this much over one width of an island. */
export const CORRIDOR_RISE = 3.5;
/** What a target counts as when there is no way to it. It is finite, because shaders need not have infinities. */
export const OUT_OF_RANGE = 1e29;

/** Tells how long a way is, weighted by what its areas and links cost. */
export class RangeFinder {
  /** The result of the last `estimate` or `trace`. */
  range = NaN;
  private readonly start = new Spot();
  private readonly end = new Spot();
  private readonly odometer: Odometer;

  constructor(
    private readonly tables: FieldTables,
    private readonly kl: KlReader,
  ) {
    this.odometer = new Odometer(tables, kl, true);
  }

  /** There must be a way. */
  trace(from: Spot, to: Spot): void {
    this.odometer.measure(from, to);
    this.range = this.odometer.length;
  }

  /** From two reads of KL. It is mostly a fifth too long, and among links may be far too short. */
  estimate(from: Spot, to: Spot): void {
    const { tables, kl, start, end } = this;
    this.range = OUT_OF_RANGE;
    if (!canReach(tables, from.triangle, to.triangle)) return;
    const terrain = terrainOf(tables, to.triangle);
    this.range = Math.sqrt((to.x - from.x) ** 2 + (to.z - from.z) ** 2);
    if (terrain < 0 && look(tables.triangles, from, to, FAR_SIGHT) === REACHED) return;
    if (terrain >= 0) this.range *= tables.terrains.floats[terrain + Terrain.leastCost];

    transfer(tables.triangles, from, Triangle.delaunay, start);
    transfer(tables.triangles, to, Triangle.delaunay, end);
    const own = homeOf(tables.triangles, start);
    const home = homeOf(tables.triangles, end);
    const isNear = tileOf(tables.triangles, own) === tileOf(tables.triangles, home);
    kl.select(home, isNear ? Sum.apart : Sum.far);
    if (isNear) kl.readInner(home);
    const atHome = isNear ? kl.value : 0;
    kl.readInner(own);
    const slope = tables.damping + CORRIDOR_RISE / tables.islands.floats[widthAt(tables, to.triangle)];
    this.range = Math.max(this.range, (kl.value - atHome) / slope);
  }
}
