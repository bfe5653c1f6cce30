import { buildFloor, type FloorOptions } from "../buildFloor.js";
import { cutFloor, type Cutter } from "../cut/cutFloor.js";
import { cutClearance } from "../cut/pullInWalls.js";
import type { Floor } from "../floor.js";
import type { NavGeometry } from "../geometry.js";
import { NavWarning } from "../navWarning.js";
import { measureScale } from "../repair/measureScale.js";
import { RepairLog } from "../repair/repairLog.js";
import { areaCutters } from "./areaCutters.js";
import type { NavArea } from "./areas.js";
import { type GroundedFloor, packUncut } from "./uncutFloor.js";

const NO_GROUNDS = new Float32Array(0);
/** In weld distances: how far welding can move a triangle's height, on a steep slope. */
const SLACK = 4;

/** Cleans a navmesh into a floor in which no triangle spans two areas. */
export function buildGroundedFloor(
  geometry: NavGeometry,
  options: FloorOptions,
  areas: readonly NavArea[],
): GroundedFloor & { warnings: NavWarning[] } {
  if (areas.length === 0) {
    const { floor, warnings } = buildFloor(geometry, options);
    return { floor: roundHeights(floor), grounds: NO_GROUNDS, warnings };
  }
  // Pulling the walls in merges triangles, so the areas must be known by then.
  const { floor: whole, warnings } = buildFloor(geometry, { ...options, clearance: 0 });
  const mesh = packUncut({ floor: whole, grounds: NO_GROUNDS });
  const slack = SLACK * Math.max(measureScale(geometry, options.weldDistance).weldDistance, mesh.skin);
  const cutters = areas.map((area, index) => areaCutters(`areas[${index}]`, area, mesh, geometry, slack));
  const areaOfCutter = cutters.flatMap((own, area) => own.map(() => area));
  const marked = cutFloor(whole, cutters.flat());
  let { floor } = marked;
  let areaOfTriangle = Int32Array.from(marked.covers, (cover) => areaOfCutter[cover[cover.length - 1]] ?? -1);

  if (options.clearance) {
    const log = new RepairLog(floor.origin);
    const cut = cutClearance(floor, options.clearance, marksOf(areaOfTriangle, areas.length), log);
    floor = cut.floor;
    areaOfTriangle = cut.sources.map((source) => areaOfTriangle[source]);
    warnings.push(...log.toWarnings());
  }
  const unused = [...areas.keys()].filter((area) => cutters[area].length === 0);
  if (unused.length > 0) warnings.push(unusedWarning(unused, areas));
  return { floor: roundHeights(floor), grounds: groundsOf(areaOfTriangle, areas), warnings };
}

/** A re-bake has only the float32 heights of the tables, and must give the field that a first bake would. */
function roundHeights(floor: Floor): Floor {
  return { ...floor, heights: floor.heights.map(Math.fround) };
}

function marksOf(areaOfTriangle: Int32Array, areaCount: number): Cutter[] {
  const lists = Array.from({ length: areaCount }, (): number[] => []);
  areaOfTriangle.forEach((area, triangle) => lists[area]?.push(triangle));
  return lists.map((triangles) => ({ sides: [], triangles, removes: false }));
}

function groundsOf(areaOfTriangle: Int32Array, areas: readonly NavArea[]): Float32Array {
  const grounds = new Float32Array(2 * areaOfTriangle.length);
  areaOfTriangle.forEach((area, triangle) => {
    grounds[2 * triangle] = areas[area]?.cost ?? 1;
    grounds[2 * triangle + 1] = areas[area]?.speedFactor ?? 1;
  });
  return grounds.every((value) => value === 1) ? NO_GROUNDS : grounds;
}

function unusedWarning(unused: number[], areas: readonly NavArea[]): NavWarning {
  const others = unused.length > 1 ? `, and so do ${unused.length - 1} more` : "";
  return new NavWarning(
    "unused-area",
    `areas[${unused[0]}] misses the floor${others}. An area that misses it has no effect: check its place and height.`,
    unused.map((index) => areas[index]).flatMap((area) => ("points" in area ? [area.points[0]] : [])),
  );
}
