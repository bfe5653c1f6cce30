import type { FieldTables } from "../kernel/tables.js";
import type { Point } from "../mesh/geometry.js";
import { findShore, toWorld } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, islandOf, slide } from "../mesh/walk.js";
import { Course, Way } from "./course.js";
import type { Pilot } from "./pilot.js";

export interface NavPath {
  /** False if there is no way. The points then end at the shore nearest to the target. */
  complete: boolean;
  /** The start, each corner, and the end, all on the floor. */
  points: Point[];
}

/** The path that an agent would walk if it could turn at once. */
export function findPath(tables: FieldTables, pilot: Pilot, from: Spot, to: Spot): NavPath {
  const at = new Spot();
  const end = new Spot();
  const waypoint = new Spot();
  at.copy(from);
  end.copy(to);
  const isReachable = islandOf(tables.triangles, from.triangle) === islandOf(tables.triangles, to.triangle);
  if (!isReachable) findShore(tables, from, to, end);

  const points = [toWorld(tables, at)];
  const course = new Course();
  // Even a path that climbs the whole way visits each vertex only a few times.
  for (let aims = 0; aims < 16 * tables.vertices.ints.length; aims++) {
    pilot.aim(at, end, true, course);
    if (course.way === Way.sight) return { complete: isReachable, points: [...points, toWorld(tables, end)] };
    waypoint.x = course.x;
    waypoint.z = course.z;
    slide(tables, at, waypoint, ANY_DISTANCE);
    points.push(toWorld(tables, at));
  }
  return { complete: false, points };
}
