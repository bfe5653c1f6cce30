import { homeOf } from "../kernel/home.js";
import type { FieldTables } from "../kernel/tables.js";
import { Link } from "../kernel/terrainTables.js";
import { Triangle } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { look, REACHED, TOO_FAR, transfer, walk } from "../mesh/walk.js";
import { Climb } from "./climb.js";
import { type Course, headStraight, Way } from "./course.js";
import { Descent, Phase } from "./descent.js";
import { Funnel } from "./funnel.js";
import { KlReader, Sum } from "./kl.js";
import { Scout } from "./scout.js";
import { takeLinkEnd, terrainOf } from "./terrain.js";
import { isTolled, leadsIntoJam } from "./tolls.js";
import { identityOf, isInTile, takeVertex, tileOf, vertexAt } from "./vertices.js";

/** One aim follows the gradient for at most this many steps, however large the map. */
export const LOOK_AHEAD = 32;
/** A line of sight is followed through at most this many triangles of the floor, and then of the outline. */
export const NEAR_SIGHT = 12;
export const FAR_SIGHT = 64;
/** One aim looks at most this many vertices along the climb. */
export const CLIMB_AHEAD = 8;
/** An agent has stalled when it has used up this many waypoints, and KL has not fallen by `LEAST_PROGRESS`. */
export const MOST_STRIKES = 6;
export const LEAST_PROGRESS = 0.01;
/** The way out of a leg's first stall climbs this many vertices. Each further stall doubles it. */
export const FIRST_CLIMB = 8;
export const MOST_DOUBLINGS = 24;

/** Chooses where an agent heads next. Nothing is searched: it reads KL along one short walk. */
export class Pilot {
  private readonly descent: Descent;
  private readonly funnel: Funnel;
  private readonly climb: Climb;
  private readonly scout: Scout;
  /** The agent and the target, in the outline and in the Delaunay mesh. */
  private readonly eye = new Spot();
  private readonly mark = new Spot();
  private readonly start = new Spot();
  private readonly end = new Spot();

  constructor(
    private readonly tables: FieldTables,
    private readonly kl = new KlReader(tables),
  ) {
    this.descent = new Descent(tables, this.kl);
    this.funnel = new Funnel(tables);
    this.climb = new Climb(tables, this.kl);
    this.scout = new Scout(tables, this.kl, this.climb, this.funnel);
  }

  /**
   * Sets the course from one spot of the floor towards another that it can reach.
   *
   * @param isSpent Whether the last waypoint was reached, or proved out of reach.
   */
  aim(from: Spot, target: Spot, isSpent: boolean, course: Course): void {
    const { tables, eye, mark, start, end } = this;
    const terrain = terrainOf(tables, target.triangle);
    const isScouting = terrain >= 0 && course.climbSteps <= 0;
    if (isScouting && this.scout.isStraightBest(from, target, terrain)) return headStraight(target, course);
    const nearView = isScouting ? 0 : look(tables.triangles, from, target, NEAR_SIGHT);
    if (nearView === REACHED && !isTolled(tables, from, target)) return headStraight(target, course);
    transfer(tables.triangles, from, Triangle.outline, eye);
    transfer(tables.triangles, target, Triangle.outline, mark);
    let isInSight = nearView === REACHED;
    if (!isInSight && !isScouting && (nearView === TOO_FAR || eye.triangle === mark.triangle)) {
      isInSight = look(tables.triangles, eye, mark, FAR_SIGHT) === REACHED;
      if (isInSight && !isTolled(tables, from, target)) return headStraight(target, course);
    }

    transfer(tables.triangles, from, Triangle.delaunay, start);
    transfer(tables.triangles, target, Triangle.delaunay, end);
    const home = homeOf(tables.triangles, end);
    course.way = Way.waypoint;
    // Across a jam, the kernel decides between the straight line and a way round. Neither needs a climb.
    if (isInSight) course.climbSteps = 0;
    if (course.climbSteps <= 0) {
      this.kl.select(home, this.chooseSum(home, course));
      this.descent.start(start);
      if (this.isProgressing(home, isSpent, course)) {
        this.funnel.open(eye);
        if (isScouting) return this.scout.aim(from, start, target, home, terrain, course);
        if (this.followGradient(home, course) && !(isInSight && this.funnel.seesEnd(mark))) {
          if (leadsIntoJam(tables, from, course)) this.funnel.widen(course);
          return;
        }
      }
      if (isInSight) return headStraight(target, course);
      course.guide = -1;
      course.strikes = 0;
      course.climbSteps = FIRST_CLIMB << Math.min(course.stalls++, MOST_DOUBLINGS);
    }
    this.followClimb(home, isSpent, course);
  }

  /** Once the taps are summed apart they stay so. Otherwise the two sums could send an agent in and out of the tile. */
  private chooseSum(home: number, course: Course): number {
    const { triangles } = this.tables;
    const isNear = isInTile(triangles, this.start.triangle, tileOf(triangles, home));
    return isNear || (home === course.home && course.sum === Sum.apart) ? Sum.apart : Sum.far;
  }

  private isProgressing(home: number, isSpent: boolean, course: Course): boolean {
    const { sum } = this.kl;
    const value = this.descent.startValue;
    if (home === course.home) {
      const isLower = sum !== course.sum || value < course.best - LEAST_PROGRESS;
      if (!isLower) return !isSpent || ++course.strikes < MOST_STRIKES;
      course.strikes = 0;
    }
    course.home = home;
    course.sum = sum;
    course.best = value;
    return true;
  }

  /** Returns false if the gradient ends, in full view, at a minimum that is not the target's. */
  private followGradient(home: number, course: Course): boolean {
    const { descent, funnel, mark, kl } = this;
    const { triangles, hasTolls } = this.tables;
    const tile = tileOf(triangles, home);
    for (let step = 0; step < LOOK_AHEAD; step++) {
      const isNear = kl.sum !== Sum.far || descent.isBeside(tile);
      // Reads are dearest in the target's tile, and none could better a straight line, unless that crosses a jam.
      if (isNear && step > 0 && !hasTolls && look(triangles, funnel.tip, mark, FAR_SIGHT) === REACHED) {
        funnel.extend(mark, mark);
        break;
      }
      if (isNear && kl.sum === Sum.far) {
        kl.select(home, Sum.apart);
        descent.reread();
      }
      if (!descent.advance()) {
        if (!this.closeIn(home) && !funnel.hasCorner) return false;
        break;
      }
      if (funnel.extend(descent.point, mark)) break;
      if (funnel.isFull || (funnel.isSettled && descent.phase !== Phase.roundingWall)) break;
    }
    funnel.aim(mark, course);
    return true;
  }

  /** Damped KL is least beside the wall vertices that the target taps. This joins such a minimum to the target. */
  private closeIn(home: number): boolean {
    const { funnel, mark, end } = this;
    let vertex = this.descent.vertex;
    for (let step = 0; step < CLIMB_AHEAD && !funnel.isFull; step++) {
      if (look(this.tables.triangles, funnel.tip, mark, FAR_SIGHT) === REACHED) {
        funnel.extend(mark, mark);
        return true;
      }
      vertex = this.climb.nextNearHome(vertex, home);
      if (vertex < 0) return false;
      takeVertex(this.tables, vertex, end);
      if (funnel.extend(end, mark)) return true;
    }
    return true;
  }

  /** Heads for the furthest vertex of the climb that is in view, and stops there. */
  private followClimb(home: number, isSpent: boolean, course: Course): void {
    const isOnRoute = course.guide >= 0 && seesVertex(this.tables, this.start, course.guide);
    if (!isOnRoute) course.guide = homeOf(this.tables.triangles, this.start);
    course.runOut = 0;
    for (let step = 0; step < CLIMB_AHEAD; step++) {
      const next = this.climb.next(course.guide, home);
      const { link } = this.climb;
      if ((next < 0 || link >= 0) && step === 0 && isOnRoute && isSpent) return this.leaveRoute(link, course);
      if (next < 0 || link >= 0 || !seesVertex(this.tables, this.start, next)) break;
      course.guide = next;
      course.climbSteps--;
    }
    takeVertex(this.tables, course.guide, probe);
    course.x = probe.x;
    course.z = probe.z;
  }

  /** From the last vertex before the target or a link, either is in the same triangle. */
  private leaveRoute(link: number, course: Course): void {
    if (link >= 0) takeLinkEnd(this.tables, link, Link.entry, this.mark);
    course.x = this.mark.x;
    course.z = this.mark.z;
    course.link = link;
    if (link >= 0) course.way = Way.link;
  }
}

const probe = new Spot();

/** Whether an inner vertex is in view from a spot of the Delaunay mesh. */
export function seesVertex(tables: FieldTables, from: Spot, vertex: number): boolean {
  takeVertex(tables, vertex, probe);
  if (walk(tables.triangles, from, probe, FAR_SIGHT) !== REACHED) return false;
  for (let edge = 4 * probe.triangle; edge < 4 * probe.triangle + 3; edge++) {
    const corner = vertexAt(tables.triangles, edge);
    if (corner >= 0 && identityOf(tables, corner) === identityOf(tables, vertex)) return true;
  }
  return false;
}
