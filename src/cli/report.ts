import type { NavField } from "../field/navField.js";
import type { Point } from "../mesh/geometry.js";
import { Island, ISLAND_WORDS, type MeshTables, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { toWorld } from "../mesh/nearestFloor.js";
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
    `${counted(tables.floorCount, "triangle")} in ${counted(islandCount, "island")}`,
    ...shorten(islands).map((line) => `  ${line}`),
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
function measureIsland(mesh: MeshTables, island: number): { area: number; place: Point } {
  const first = mesh.islands.ints[island * ISLAND_WORDS + Island.firstTriangle];
  const end = first + mesh.islands.ints[island * ISLAND_WORDS + Island.triangleCount];
  let area = 0;
  for (let at = first * TRIANGLE_WORDS; at < end * TRIANGLE_WORDS; at += TRIANGLE_WORDS) {
    const [ax, az, bx, bz, cx, cz] = mesh.triangles.floats.subarray(at, at + 6);
    area += ((bx - ax) * (cz - az) - (bz - az) * (cx - ax)) / 2;
  }
  const spot = new Spot();
  takeCentroid(mesh.triangles, first, spot);
  takeHeight(mesh.triangles, spot);
  return { area, place: toWorld(mesh, spot) };
}
