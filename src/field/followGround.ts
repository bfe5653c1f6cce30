import type { Point } from "../mesh/geometry.js";
import type { MeshTables } from "../mesh/meshTables.js";
import { standOnFloor, toLocal, toWorld } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, exitOf, meetEdge, takeHeight, twinOf } from "../mesh/walk.js";
import type { NavPath } from "./findPath.js";

/** The same path, with a further point wherever the slope changes. Links stay single steps. */
export function followGround(tables: MeshTables, path: NavPath): NavPath {
  const links = new Map(path.crossings?.map(({ start, link }) => [start, link]));
  const points = [path.points[0]];
  const crossings: NavPath["crossings"] = [];
  for (let i = 1; i < path.points.length; i++) {
    const link = links.get(i - 1);
    if (link === undefined) {
      drape(tables, path.points[i - 1], path.points[i], points);
    } else {
      crossings.push({ start: points.length - 1, link });
      points.push(path.points[i]);
    }
  }
  return crossings.length > 0 ? { ...path, points, crossings } : { ...path, points };
}

/** Adds the end of a straight walk to `points`, after each place where the slope changes on the way. */
function drape(tables: MeshTables, from: Point, to: Point, points: Point[]): void {
  const { triangles } = tables;
  const [start, end, crossing] = [new Spot(), new Spot(), new Spot()];
  standOnFloor(tables, from, start);
  toLocal(tables, to, end);
  const floor = [from];
  let edge = exitOf(triangles, start.triangle, -1, start, end);
  while (edge >= 0 && twinOf(triangles, edge) >= 0 && floor.length <= ANY_DISTANCE) {
    meetEdge(triangles, edge, start, end, crossing);
    crossing.triangle = edge >> 2;
    takeHeight(triangles, crossing);
    floor.push(toWorld(tables, crossing));
    const entry = twinOf(triangles, edge);
    edge = exitOf(triangles, entry >> 2, entry, start, end);
  }
  floor.push(to);
  for (let i = 1; i < floor.length - 1; i++) {
    if (heightAbove(points[points.length - 1], floor[i + 1], floor[i]) > 4 * tables.skin) points.push(floor[i]);
  }
  points.push(to);
}

/** How far a point is above or below the line between two others, over which it lies. */
function heightAbove(a: Point, b: Point, point: Point): number {
  const share = Math.hypot(point.x - a.x, point.z - a.z) / Math.hypot(b.x - a.x, b.z - a.z);
  return Math.abs(point.y - a.y - share * (b.y - a.y));
}
