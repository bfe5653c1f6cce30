import type { Point } from "../../mesh/geometry.js";
import { Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { footingGap, UNDERFOOT } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { Words } from "../../mesh/words.js";
import type { NavLink } from "../links.js";
import type { Piece } from "./piece.js";

const footings = new WeakMap<Point, WeakMap<Piece, Point>>();
const scratch = new Words(TRIANGLE_WORDS);
const query = new Spot();
const found = new Spot();

/** Where the end of a link stands on the floor before anything is cut out of it, or null if no floor is near enough. */
export function anchorOf(end: Point, link: NavLink, pieces: readonly Piece[], origin: Point): Point | null {
  const { snapDistance = Infinity } = link;
  query.x = end.x - origin.x;
  query.y = end.y - origin.y;
  query.z = end.z - origin.z;
  let anchor: Point | null = null;
  let least = Infinity;
  for (const piece of pieces) {
    const gapX = Math.max(piece.minX - query.x, query.x - piece.maxX, 0);
    const gapZ = Math.max(piece.minZ - query.z, query.z - piece.maxZ, 0);
    if (gapX * gapX + gapZ * gapZ > Math.min(least, snapDistance ** 2)) continue;
    const footing = recall(end, piece);
    const gap = footingGap(query, footing);
    if (gap >= least || Math.hypot(footing.x - query.x, footing.z - query.z) > snapDistance) continue;
    least = gap;
    anchor = footing;
  }
  return anchor;
}

/** A piece has no tree of its own, so each end looks through it once. */
function recall(end: Point, piece: Piece): Point {
  const known = footings.get(end) ?? new WeakMap<Piece, Point>();
  footings.set(end, known);
  if (!known.has(piece)) known.set(piece, standOn(piece));
  return known.get(piece)!;
}

function standOn({ points, corners, heights }: Piece): Point {
  let footing = { x: NaN, y: NaN, z: NaN };
  let least = Infinity;
  found.triangle = 0;
  for (let edge = 0; edge < corners.length; edge += 3) {
    const a = 2 * corners[edge];
    const b = 2 * corners[edge + 1];
    const c = 2 * corners[edge + 2];
    const gapX = Math.max(
      Math.min(points[a], points[b], points[c]) - query.x,
      query.x - Math.max(points[a], points[b], points[c]),
      0,
    );
    if (gapX * gapX >= least) continue;
    const gapZ = Math.max(
      Math.min(points[a + 1], points[b + 1], points[c + 1]) - query.z,
      query.z - Math.max(points[a + 1], points[b + 1], points[c + 1]),
      0,
    );
    if (gapX * gapX + gapZ * gapZ >= least) continue;
    for (let corner = 0; corner < 3; corner++) {
      scratch.floats[Triangle.points + 2 * corner] = points[2 * corners[edge + corner]];
      scratch.floats[Triangle.points + 2 * corner + 1] = points[2 * corners[edge + corner] + 1];
      scratch.floats[Triangle.heights + corner] = heights[edge + corner];
    }
    UNDERFOOT.project(scratch, query, found);
    if (footingGap(query, found) >= least) continue;
    least = footingGap(query, found);
    footing = { x: found.x, y: found.y, z: found.z };
  }
  return footing;
}
