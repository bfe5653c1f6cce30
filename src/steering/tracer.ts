import { CostLine } from "../kernel/costLine.js";
import type { FieldTables } from "../kernel/tables.js";
import { Link, LINK_WORDS, Motion } from "../kernel/terrainTables.js";
import { Ground } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, groundOf, slide } from "../mesh/walk.js";
import { Course, Way } from "./course.js";
import type { Pilot } from "./pilot.js";
import { takeLinkEnd } from "./terrain.js";

/** Where in `triangles` the cost of the ground at a spot is. */
export function costUnder({ triangles }: FieldTables, spot: Spot): number {
  return groundOf(triangles, spot.triangle) + Ground.cost;
}

/** Walks the way that an agent would take if it could turn at once, one aim at a time, and adds up its length. */
export class Tracer {
  /** How far it has come, and where the last straight stretch began and ended. After a link, that is at its entry. */
  readonly at = new Spot();
  readonly stretchStart = new Spot();
  readonly stretchEnd = new Spot();
  length = NaN;
  readonly course = new Course();
  private readonly waypoint = new Spot();
  private readonly line: CostLine;
  private aimsLeft = 0;

  /** @param countsCosts Whether the length is weighted by what areas and links cost. */
  constructor(
    private readonly tables: FieldTables,
    private readonly pilot: Pilot,
    private readonly countsCosts = false,
  ) {
    this.line = new CostLine(tables.triangles);
  }

  begin(from: Spot): void {
    const { course } = this;
    this.at.copy(from);
    this.length = course.strikes = course.climbSteps = course.stalls = 0;
    course.home = course.guide = -1;
    // Even a way that climbs throughout visits each vertex only a few times.
    this.aimsLeft = this.tables.triangles.ints.length;
  }

  /** Goes one stretch towards a spot that it can reach, and over the link at its end. Returns whether there is more. */
  advance(to: Spot): boolean {
    const { tables, at, stretchStart, waypoint, course, line } = this;
    stretchStart.copy(at);
    this.pilot.aim(at, to, true, course);
    waypoint.x = course.x;
    waypoint.z = course.z;
    if (course.way === Way.sight) at.copy(to);
    else if (course.way === Way.link) takeLinkEnd(tables, course.link, Link.entry, at);
    else slide(tables, at, waypoint, ANY_DISTANCE);
    this.stretchEnd.copy(at);
    let length = Math.sqrt((at.x - stretchStart.x) ** 2 + (at.z - stretchStart.z) ** 2);
    if (this.countsCosts && tables.hasGrounds) {
      line.measure(stretchStart, at, ANY_DISTANCE);
      // A line that grazes a wall has no price.
      length = line.cost < Infinity ? line.cost : length * tables.triangles.floats[costUnder(tables, at)];
    }
    this.length += length;
    if (course.way === Way.link) this.cross(course.link);
    return course.way !== Way.sight && --this.aimsLeft > 0;
  }

  /** Goes over a link, from anywhere along it. */
  cross(link: number): void {
    const { at, tables } = this;
    const { x, y, z } = at;
    takeLinkEnd(tables, link, Link.exit, at);
    this.course.guide = -1;
    if (this.countsCosts) this.length += tables.links.floats[link * LINK_WORDS + Link.cost];
    else if (tables.links.ints[link * LINK_WORDS + Link.motion] !== Motion.teleport)
      this.length += Math.sqrt((at.x - x) ** 2 + (at.y - y) ** 2 + (at.z - z) ** 2);
  }
}
