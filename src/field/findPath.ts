import type { FieldTables } from "../kernel/tables.js";
import { Link, LINK_WORDS } from "../kernel/terrainTables.js";
import type { Point } from "../mesh/geometry.js";
import { toWorld } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, slide } from "../mesh/walk.js";
import { Course, Way } from "../steering/course.js";
import type { Pilot } from "../steering/pilot.js";
import { findShore } from "../steering/shore.js";
import { canReach, takeLinkEnd } from "../steering/terrain.js";

export interface PathOptions {
  /** Adds a point wherever the slope changes, so that the lines between the points lie on the floor. Default false. */
  followGround?: boolean;
}

export interface NavPath {
  /** False if there is no way. The points then end where an agent would wait. */
  complete: boolean;
  /** The start, each corner, and the end, all on the floor. */
  points: Point[];
  /** Present if it takes links. Each is `field.links[link]`, crossed from `points[start]` to the next point. */
  crossings?: { start: number; link: number }[];
}

/** The path that an agent would walk if it could turn at once. */
export function findPath(tables: FieldTables, pilot: Pilot, from: Spot, to: Spot): NavPath {
  const at = new Spot();
  const end = new Spot();
  const waypoint = new Spot();
  at.copy(from);
  end.copy(to);
  const isReachable = canReach(tables, from.triangle, to.triangle);
  if (!isReachable) findShore(tables, from, to, end);

  const points = [toWorld(tables, at)];
  const path: NavPath = { complete: false, points };
  const course = new Course();
  // Even a path that climbs the whole way visits each vertex only a few times.
  for (let aims = 0; aims < tables.triangles.ints.length; aims++) {
    pilot.aim(at, end, true, course);
    if (course.way === Way.sight) return { ...path, complete: isReachable, points: [...points, toWorld(tables, end)] };
    if (course.way === Way.link) {
      const link = tables.links.ints[course.link * LINK_WORDS + Link.source];
      (path.crossings ??= []).push({ start: points.length, link });
      for (const linkEnd of [Link.entry, Link.exit]) {
        takeLinkEnd(tables, course.link, linkEnd, at);
        points.push(toWorld(tables, at));
      }
      course.guide = -1;
      continue;
    }
    waypoint.x = course.x;
    waypoint.z = course.z;
    slide(tables, at, waypoint, ANY_DISTANCE);
    points.push(toWorld(tables, at));
  }
  return path;
}
