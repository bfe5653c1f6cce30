import type { FieldTables } from "../kernel/tables.js";
import { Link, LINK_WORDS } from "../kernel/terrainTables.js";
import type { Point } from "../mesh/geometry.js";
import { toWorld } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { Way } from "../steering/course.js";
import { findShore } from "../steering/shore.js";
import { canReach } from "../steering/terrain.js";
import type { Tracer } from "../steering/tracer.js";

export interface PathOptions {
  /** Adds a point wherever the slope changes, so that the lines between the points lie on the floor. Default false. */
  followGround?: boolean;
}

export interface NavPath {
  /** False if there is no way. The points then end where an agent would wait. */
  complete: boolean;
  /** The start, each corner, and the end, all on the floor. */
  points: Point[];
  /** From the first point to the last, in the ground plane. A link counts as its straight length, and a teleport as 0. */
  length: number;
  /** Present if it takes links. Each is `field.links[link]`, crossed from `points[start]` to the next point. */
  crossings?: { start: number; link: number }[];
}

/** The path that an agent would walk if it could turn at once. */
export function findPath(tables: FieldTables, tracer: Tracer, from: Spot, to: Spot): NavPath {
  const end = new Spot();
  end.copy(to);
  const isReachable = canReach(tables, from.triangle, to.triangle);
  if (!isReachable) findShore(tables, from, to, end);

  const { course } = tracer;
  const points = [toWorld(tables, from)];
  const path: NavPath = { complete: false, points, length: 0 };
  tracer.begin(from);
  for (let hasMore = true; hasMore;) {
    hasMore = tracer.advance(end);
    points.push(toWorld(tables, tracer.stretchEnd));
    if (course.way !== Way.link) continue;
    const link = tables.links.ints[course.link * LINK_WORDS + Link.source];
    (path.crossings ??= []).push({ start: points.length - 1, link });
    points.push(toWorld(tables, tracer.at));
  }
  path.complete = isReachable && course.way === Way.sight;
  path.length = tracer.length;
  return path;
}
