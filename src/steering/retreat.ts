import { homeOf } from "../kernel/home.js";
import type { FieldTables } from "../kernel/tables.js";
import { Triangle } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { look, REACHED, slide, transfer } from "../mesh/walk.js";
import { type Course, Way } from "./course.js";
import { type KlReader, Sum } from "./kl.js";
import { FAR_SIGHT, seesVertex } from "./pilot.js";
import { CORRIDOR_RISE } from "./rangeFinder.js";
import { canReach, widthAt } from "./terrain.js";
import { costAt, nextSpoke, spokeOf, takeVertex, vertexAhead } from "./vertices.js";

/** One aim looks at most this many vertices up KL. */
export const RETREAT_AHEAD = 6;
/** The outer corner of a bend is safer than all beside it, so from there an agent looks so many widths off, in so many directions. */
export const PROBE_WIDTHS = 3;
export const PROBES = 8;
/** One that backs off in sight looks this share of its stride to each side. */
export const VEER = 0.5;

/** Chooses where an agent flees to: straight away while it can, and otherwise up KL, along the floor's edges. */
export class Retreat {
  private readonly start = new Spot();
  private readonly away = new Spot();
  private readonly point = new Spot();
  /** The threat's home, or -1 if KL does not join the two. */
  private home = -1;
  /** The result of the last `rate`. */
  private safety = NaN;
  private width = NaN;

  constructor(
    private readonly tables: FieldTables,
    private readonly kl: KlReader,
  ) {}

  aim(from: Spot, threat: Spot, course: Course): void {
    const { tables, start, away, point } = this;
    transfer(tables.triangles, from, Triangle.delaunay, start);
    const first = homeOf(tables.triangles, start);
    this.width = tables.islands.floats[widthAt(tables, from.triangle)];
    const stride = this.width / 2;
    const range = Math.sqrt((from.x - threat.x) ** 2 + (from.z - threat.z) ** 2);
    away.x = from.x + (range > 0 ? (stride * (from.x - threat.x)) / range : stride);
    away.z = from.z + (range > 0 ? (stride * (from.z - threat.z)) / range : 0);
    point.copy(from);
    const isFree = slide(tables, point, away, FAR_SIGHT) < 0;
    const isSeen = look(tables.triangles, from, threat, FAR_SIGHT) === REACHED;
    course.way = Way.away;
    course.x = point.x;
    course.z = point.z;
    course.runOut = isFree ? stride : 0;
    if (isSeen && isFree) return;

    const vertex = this.ascend(first, threat, from, isSeen);
    takeVertex(tables, vertex, point);
    // A cornered agent backs right up to the wall, beyond the last vertex.
    if (
      isSeen &&
      (point.x - threat.x) ** 2 + (point.z - threat.z) ** 2 <= (course.x - threat.x) ** 2 + (course.z - threat.z) ** 2
    )
      return;
    course.x = point.x;
    course.z = point.z;
    course.runOut = vertex === first ? 0 : stride;
  }

  /** Steps straight back, or to one side if only that keeps the threat in sight. Returns false if no step does. */
  backOff(from: Spot, threat: Spot, course: Course): boolean {
    const { tables, away, point } = this;
    const range = Math.sqrt((from.x - threat.x) ** 2 + (from.z - threat.z) ** 2);
    const stride = tables.islands.floats[widthAt(tables, from.triangle)] / 4;
    const backX = range > 0 ? (stride * (from.x - threat.x)) / range : stride;
    const backZ = range > 0 ? (stride * (from.z - threat.z)) / range : 0;
    let turn = 0;
    let isInSight = false;
    // The left, the right, and then the choice between them.
    for (let i = 0; i < 3; i++) {
      const side = i < 2 ? 2 * i - 1 : turn;
      away.x = from.x + backX - side * VEER * backZ;
      away.z = from.z + backZ + side * VEER * backX;
      point.copy(from);
      const isFree = slide(tables, point, away, FAR_SIGHT) < 0;
      isInSight = look(tables.triangles, point, threat, FAR_SIGHT) === REACHED;
      if (isFree && isInSight) turn += side;
      course.runOut = isFree ? stride : 0;
    }
    course.way = Way.away;
    course.x = point.x;
    course.z = point.z;
    return isInSight;
  }

  /** Returns the last vertex in view on the steepest way up. */
  private ascend(first: number, threat: Spot, from: Spot, isSeen: boolean): number {
    const { tables, kl, point } = this;
    const { triangles } = tables;
    transfer(tables.triangles, threat, Triangle.delaunay, point);
    this.home = canReach(tables, from.triangle, threat.triangle) ? homeOf(tables.triangles, point) : -1;
    if (this.home >= 0) kl.select(this.home, Sum.first);
    let vertex = first;
    for (let step = 0; step < RETREAT_AHEAD; step++) {
      this.rate(vertex, threat);
      const here = this.safety;
      const last = spokeOf(triangles, vertex);
      let steepest = 0;
      let next = -1;
      let spoke = last;
      do {
        spoke = nextSpoke(triangles, spoke);
        const neighbour = vertexAhead(triangles, spoke);
        if (neighbour < 0) continue;
        this.rate(neighbour, threat);
        const slope = (this.safety - here) / triangles.floats[costAt(spoke)];
        if (slope <= steepest) continue;
        steepest = slope;
        next = neighbour;
      } while (spoke !== last);
      // The way to a far place could lead past a threat that is in sight.
      if (next < 0 && !isSeen) next = this.probe(vertex, here, threat);
      if (next < 0 || !seesVertex(tables, this.start, next)) break;
      vertex = next;
    }
    return vertex;
  }

  /** The safest vertex in view some way off, or -1 if none is safer than `here`. */
  private probe(vertex: number, here: number, threat: Spot): number {
    const { tables, point, away } = this;
    let most = here;
    let best = -1;
    for (let probe = 0; probe < PROBES; probe++) {
      takeVertex(tables, vertex, point);
      point.triangle = spokeOf(tables.triangles, vertex) >> 2;
      const angle = (2 * Math.PI * (probe + 0.5)) / PROBES;
      away.x = point.x + PROBE_WIDTHS * this.width * Math.cos(angle);
      away.z = point.z + PROBE_WIDTHS * this.width * Math.sin(angle);
      slide(tables, point, away, FAR_SIGHT);
      const found = homeOf(tables.triangles, point);
      this.rate(found, threat);
      if (this.safety <= most || !seesVertex(tables, this.start, found)) continue;
      most = this.safety;
      best = found;
    }
    return best;
  }

  /** KL as a length, plus the straight line, which makes up for KL being least at the wall beside the threat. */
  private rate(vertex: number, threat: Spot): void {
    const { tables, kl, point } = this;
    takeVertex(tables, vertex, point);
    this.safety = Math.sqrt((point.x - threat.x) ** 2 + (point.z - threat.z) ** 2);
    if (this.home < 0) return;
    kl.readInner(vertex);
    this.safety += (2 * kl.value) / (tables.damping + CORRIDOR_RISE / this.width);
  }
}
