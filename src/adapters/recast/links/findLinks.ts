import type { NavLink } from "../../../bake/links.js";
import type { NavField } from "../../../field/navField.js";
import { boxOfIsland, islandOf } from "../../../kernel/tables.js";
import { copyPoint, type NavGeometry, type Point } from "../../../mesh/geometry.js";
import { Box, BOX_WORDS } from "../../../mesh/meshTables.js";
import { standOnFloor } from "../../../mesh/nearestFloor.js";
import { Spot } from "../../../mesh/spot.js";
import type { Body } from "../level/levelOptions.js";
import { TriangleGrid } from "../triangleGrid.js";
import { Airway } from "./airway.js";
import type { Leaps } from "./autoLinkOptions.js";
import { type Leap, leapsFrom } from "./landings.js";
import { takeOffsOf } from "./takeOffs.js";

/** In radii: the side of a square in which triangles are looked up. */
const SQUARE = 8;
/** A walk of up to this many times a leap's length is about as short. */
const DETOUR = 2;
/** In radii: the side of the least island that gets links. Clearance leaves a row of specks of a narrow ledge. */
const LEAST_ISLAND = 1 / 3;
/** The share of the work that the search for landings takes. */
const SEARCH_SHARE = 0.7;

/** The drops and jumps of a level, given its field without links. It yields the share of the work that is done. */
export function* findLinks(
  field: NavField,
  level: NavGeometry,
  body: Body,
  leaps: Leaps,
): Generator<number, NavLink[]> {
  const side = SQUARE * body.radius;
  const airway = new Airway(yield* TriangleGrid.build(level, side, 0, 0), body);
  const navMesh = yield* TriangleGrid.build(field.triangulation(), side, 0, 0);
  const takeOffs = takeOffsOf(field.tables, body.radius);
  const survey = { navMesh, airway, body, leaps };
  const isRoomy = (point: Point): boolean => islandArea(field, point) > (LEAST_ISLAND * body.radius) ** 2;
  const candidates: Leap[] = [];
  for (const [done, from] of takeOffs.entries()) {
    yield (SEARCH_SHARE * done) / takeOffs.length;
    if (isRoomy(from)) candidates.push(...leapsFrom(from, survey).filter(({ to }) => isRoomy(to)));
  }
  // The shortest go first, and among those that are alike, the ones that are furthest from a corner.
  const rank = ({ from, to }: Leap): number => Math.round(groundGap(from, to) / (2 * body.radius));
  candidates.sort((a, b) => rank(a) - rank(b) || b.from.room - a.from.room);
  const kept: Leap[] = [];
  for (const [done, leap] of candidates.entries()) {
    yield SEARCH_SHARE + ((1 - SEARCH_SHARE) * done) / candidates.length;
    const isServed = kept.some((other) => serves(other, leap, field, leaps.spacing));
    if (!isServed && !canWalk(field, leap.from, leap.to, DETOUR * gap(leap.from, leap.to) + leaps.spacing)) {
      kept.push(leap);
    }
  }
  return kept.map(({ from, to, name, bidirectional }) => ({
    from: copyPoint(from),
    to,
    name,
    bidirectional,
    motion: "jump",
    snapDistance: body.radius,
  }));
}

/** Whether one leap makes another needless, as each of its ends is a short walk from the other's. */
function serves(kept: Leap, leap: Leap, field: NavField, spacing: number): boolean {
  const joins = (from: Point, to: Point): boolean =>
    gap(from, leap.from) < spacing &&
    gap(to, leap.to) < DETOUR * spacing &&
    canWalk(field, leap.from, from, spacing) &&
    canWalk(field, to, leap.to, DETOUR * spacing);
  if (!kept.bidirectional) return !leap.bidirectional && joins(kept.from, kept.to);
  return joins(kept.from, kept.to) || joins(kept.to, kept.from);
}

function islandArea({ tables }: NavField, point: Point): number {
  const spot = new Spot();
  standOnFloor(tables, point, spot);
  return tables.triangles.floats[boxOfIsland(tables, islandOf(tables, spot.triangle)) * BOX_WORDS + Box.area];
}

function canWalk(field: NavField, from: Point, to: Point, most: number): boolean {
  if (field.distance(from, to) === Infinity) return false;
  const { points } = field.findPath(from, to);
  return points.slice(1).reduce((sum, point, i) => sum + gap(point, points[i]), 0) < most;
}

function gap(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

function groundGap(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.z - b.z) ** 2);
}
