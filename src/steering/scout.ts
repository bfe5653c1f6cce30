import { CostLine } from "../kernel/costLine.js";
import type { FieldTables } from "../kernel/tables.js";
import { Link, LINK_WORDS, Terrain } from "../kernel/terrainTables.js";
import { Ground, Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { groundOf, isSameSpot } from "../mesh/walk.js";
import type { Climb } from "./climb.js";
import { type Course, headStraight, Way } from "./course.js";
import type { Funnel } from "./funnel.js";
import type { KlReader } from "./kl.js";
import { takeLinkEnd } from "./terrain.js";
import { isBesideToll, isTolled, leadsIntoJam } from "./tolls.js";
import { takeVertex } from "./vertices.js";

/** One aim follows at most this many edges. It prices a line to each of the first few, and then to one in so many. */
export const SCOUT_EDGES = 32;
export const SCOUT_STRIDE = 4;
/** A line is priced through at most this many triangles. */
export const PRICED_TRIANGLES = 256;
/** An agent is at a vertex, and heads for a later one, within this share of an edge. */
export const AT_VERTEX = 0.2;
/** Costs that differ by this share are the same. */
export const COST_TOLERANCE = 1e-3;

/**
 * Aims where there are areas or links. It follows KL down edges, of which a link is one, and then takes the longest
 * shortcut that costs no more than the edges that it spares.
 */
export class Scout {
  private readonly line: CostLine;
  private readonly point = new Spot();
  private readonly end = new Spot();
  /** It is in no triangle, so the funnel never stops early for it. */
  private readonly nowhere = new Spot();
  /** What the way so far costs, and whether all its edges lie on ground like that under the agent. */
  private spent = NaN;
  private isEven = true;
  private isAtFirst = false;
  private ground = NaN;
  /** The best vertex to head for, how many edges along it is, and what the line to it costs. */
  private readonly best = new Spot();
  private bestStep = 0;
  private bestCost = NaN;
  /** A shortcut must cost less than this. */
  private detour = NaN;

  constructor(
    private readonly tables: FieldTables,
    private readonly kl: KlReader,
    private readonly climb: Climb,
    private readonly funnel: Funnel,
  ) {
    this.line = new CostLine(tables.triangles);
  }

  /** Whether the target is in sight, over ground as cheap as any. */
  isStraightBest(from: Spot, target: Spot, terrain: number): boolean {
    this.price(from, target);
    const length = Math.sqrt((target.x - from.x) ** 2 + (target.z - from.z) ** 2);
    const least = this.tables.terrains.floats[terrain + Terrain.leastCost] * length;
    return this.line.cost <= (1 + COST_TOLERANCE) * least && !isTolled(this.tables, from, target);
  }

  /**
   * The funnel must be open at the agent, and KL selected.
   *
   * @param start The agent in the Delaunay mesh.
   */
  aim(from: Spot, start: Spot, target: Spot, home: number, terrain: number, course: Course): void {
    const { tables, funnel, line, best } = this;
    const isUneven = tables.terrains.ints[terrain + Terrain.isUneven] === 1;
    this.ground = tables.triangles.floats[groundOf(tables.triangles, from.triangle) + Ground.cost];
    const hasEnded = this.followEdges(from, this.firstVertex(start), home, isUneven);
    if (hasEnded && this.headForEnd(from, target, course)) return;

    if (this.isEven && !(isUneven && funnel.seesTip)) {
      funnel.aim(target, course);
      if (leadsIntoJam(tables, from, course)) funnel.widen(course);
      if (!isUneven) return;
      this.end.x = course.x;
      this.end.z = course.z;
      line.measure(from, this.end, PRICED_TRIANGLES);
      const length = Math.sqrt((course.x - from.x) ** 2 + (course.z - from.z) ** 2);
      if (line.cost <= (1 + COST_TOLERANCE) * this.ground * length) return;
    }
    // From half way to a far vertex, a further one may be worth heading for.
    const share = this.bestStep > 1 ? 0.5 : 1;
    course.x = from.x + share * (best.x - from.x);
    course.z = from.z + share * (best.z - from.z);
    course.runOut = Math.sqrt((course.x - from.x) ** 2 + (course.z - from.z) ** 2);
  }

  private firstVertex(start: Spot): number {
    const { kl, point, tables } = this;
    const { floats } = tables.triangles;
    let least = Infinity;
    let first = 0;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = tables.triangles.ints[start.triangle * TRIANGLE_WORDS + Triangle.vertices + corner];
      if (vertex < 0) continue;
      kl.readInner(vertex);
      takeVertex(tables, vertex, point);
      const range = Math.sqrt((point.x - start.x) ** 2 + (point.z - start.z) ** 2);
      const value = kl.value + tables.damping * this.ground * range;
      if (value >= least) continue;
      least = value;
      first = vertex;
      const other = start.triangle * TRIANGLE_WORDS + 2 * ((corner + 1) % 3);
      const side = (floats[other] - point.x) ** 2 + (floats[other + 1] - point.z) ** 2;
      this.isAtFirst = range < AT_VERTEX * Math.sqrt(side);
    }
    return first;
  }

  /** Returns whether it came to the target's home or to a link. */
  private followEdges(from: Spot, first: number, home: number, isUneven: boolean): boolean {
    const { tables, funnel, climb, point } = this;
    this.spent = 0;
    this.isEven = true;
    this.bestStep = -1;
    takeVertex(tables, first, point);
    this.best.copy(point);
    for (let step = 0, vertex = first; step < SCOUT_EDGES; step++) {
      funnel.extend(point, this.nowhere);
      const last = vertex;
      vertex = climb.next(vertex, home);
      const isLast = vertex < 0 || climb.link >= 0;
      const isPriced = step === 0 ? !this.isAtFirst : step <= SCOUT_STRIDE || step % SCOUT_STRIDE === 0 || isLast;
      if (isUneven && isPriced && funnel.seesTip) this.consider(from, step);
      if (funnel.isSettled) return false;
      if (isLast) return true;
      const { x, z } = point;
      takeVertex(tables, vertex, point);
      const { cost } = climb;
      const evenCost = this.ground * Math.sqrt((point.x - x) ** 2 + (point.z - z) ** 2);
      // A toll chooses the way round obstacles, but does not bend a line as an area does.
      this.isEven &&=
        !isUneven ||
        Math.abs(cost - evenCost) <= COST_TOLERANCE * cost ||
        isBesideToll(tables, last) ||
        isBesideToll(tables, vertex);
      this.spent += cost;
    }
    return false;
  }

  private consider(from: Spot, step: number): void {
    const { line, best, point } = this;
    this.priceDetour(point);
    line.measure(from, point, PRICED_TRIANGLES);
    if (line.cost >= this.detour) return;
    best.copy(point);
    best.triangle = line.triangle;
    this.bestStep = step;
    this.spent = this.bestCost = line.cost;
  }

  /** Sets `detour` for a point that `spent` leads to. The edges zigzag, so a line from the best vertex may cost less. */
  private priceDetour(to: Spot): void {
    this.detour = Infinity;
    if (this.bestStep < 0) return;
    this.line.measure(this.best, to, PRICED_TRIANGLES);
    this.spent = Math.min(this.spent, this.bestCost + this.line.cost);
    this.detour = (1 + COST_TOLERANCE) * this.spent;
  }

  /** Heads straight for the target or the link at which the edges ended, if that is the best shortcut. */
  private headForEnd(from: Spot, target: Spot, course: Course): boolean {
    const { tables, line, end, point } = this;
    const { link } = this.climb;
    if (link < 0) end.copy(target);
    else takeLinkEnd(tables, link, Link.entry, end);
    const ground = tables.triangles.floats[groundOf(tables.triangles, end.triangle) + Ground.cost];
    this.spent += ground * Math.sqrt((end.x - point.x) ** 2 + (end.z - point.z) ** 2);
    this.priceDetour(end);
    this.price(from, end);
    const { cost } = line;
    // A line across a jam is no shortcut if the edges have gone another way round.
    if (cost >= this.detour || isTolled(tables, from, end)) {
      this.funnel.extend(end, this.nowhere);
      if (cost >= this.detour || !this.funnel.seesTip) return false;
    }
    // The vertex that stands for a link's entry may be well off it, so a target close by may be nearer than the link.
    if (link >= 0) this.price(from, target);
    if (
      link < 0 ||
      (line.cost <= cost + tables.links.floats[link * LINK_WORDS + Link.cost] && !isTolled(tables, from, target))
    ) {
      headStraight(target, course);
    } else {
      headStraight(end, course);
      course.way = Way.link;
      course.link = link;
    }
    return true;
  }

  /** A line that ends on another floor costs Infinity. */
  private price(from: Spot, to: Spot): void {
    this.line.measure(from, to, PRICED_TRIANGLES);
    if (!isSameSpot(this.tables.triangles, this.line.triangle, to)) this.line.cost = Infinity;
  }
}
