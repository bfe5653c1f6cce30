import { labelOf } from "../bake/profiles.js";
import type { NavField } from "../field/navField.js";
import { boxOfIsland, type FieldTables } from "../kernel/tables.js";
import type { Point } from "../mesh/geometry.js";
import { Box, BOX_WORDS } from "../mesh/meshTables.js";
import { floorTriangles, toWorld } from "../mesh/nearestFloor.js";
import { formatPoint } from "../mesh/repair/repairLog.js";
import { Spot } from "../mesh/spot.js";
import { takeCentroid, takeHeight } from "../mesh/walk.js";

const SHORT_LIST = 5;

/** The islands, largest first, the warnings with their places, and the size. */
export function describeField(field: NavField, allPlaces: boolean): string {
  const { tables, islandCount, warnings, byteLength } = field;
  const shorten = (lines: string[]): string[] =>
    allPlaces || lines.length <= SHORT_LIST + 1
      ? lines
      : [...lines.slice(0, SHORT_LIST), `and ${lines.length - SHORT_LIST} more (--all-places lists them)`];
  const islands = Array.from({ length: islandCount }, (_, island) => measureIsland(tables, island))
    .sort((a, b) => b.area - a.area)
    .map(({ area, place }) => `area ${Number(area.toPrecision(4))} at ${formatPoint(place)}`);
  return [
    `${counted(field.bake.contents.pieces[0].corners.length / 3, "triangle")} in ${counted(islandCount, "island")}`,
    ...shorten(islands).map((line) => `  ${line}`),
    ...field.profiles.map(
      (profile) => `${labelOf(profile)} has ${counted(field.forProfile(profile).islandCount, "island")}.`,
    ),
    counted(warnings.length, "warning"),
    ...warnings.flatMap(({ kind, message, places }) => [
      `  ${kind}: ${message}`,
      ...shorten(places.map((place) => `at ${formatPoint(place)}`)).map((line) => `    ${line}`),
    ]),
    `The field takes ${counted(byteLength, "byte")}.`,
  ].join("\n");
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Its area in the ground plane, and a place that is on it. */
function measureIsland(mesh: FieldTables, island: number): { area: number; place: Point } {
  const root = boxOfIsland(mesh, island);
  const area = mesh.triangles.floats[root * BOX_WORDS + Box.area];
  const [first] = floorTriangles(mesh, root);
  const spot = new Spot();
  takeCentroid(mesh.triangles, first, spot);
  takeHeight(mesh.triangles, spot);
  return { area, place: toWorld(mesh, spot) };
}
