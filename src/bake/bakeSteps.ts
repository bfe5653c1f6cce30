import { BoxTree } from "../mesh/boxTree.js";
import { buildFloor } from "../mesh/buildFloor.js";
import type { NavArea } from "../mesh/features/areas.js";
import { heirsOf } from "../mesh/features/areaTriangles.js";
import { trianglesUnder } from "../mesh/features/underPrism.js";
import type { Floor } from "../mesh/floor.js";
import type { NavGeometry, Point } from "../mesh/geometry.js";
import { skinOf } from "../mesh/measures.js";
import { NavWarning } from "../mesh/navWarning.js";
import { pullInWalls } from "../mesh/cut/pullInWalls.js";
import { RepairLog } from "../mesh/repair/repairLog.js";
import type { Bake } from "./bake.js";
import { checkTriangleCount, type CompleteBakeOptions } from "./bakeOptions.js";
import type { Recipe } from "./plan/contents.js";
import { prismsOfArea } from "./plan/features.js";
import { type Piece, pieceOf } from "./plan/piece.js";
import { measure } from "./plan/style.js";
import { rebakeSteps } from "./rebakeSteps.js";
import { doSteps } from "./tasks.js";

/** In weld distances: how far welding can move a triangle's height, on a steep slope. */
const SLACK = 4;

/** A first bake, in small steps. It yields the share of the work that is done. */
export function* bakeSteps(geometry: NavGeometry, options: CompleteBakeOptions): Generator<number, Bake> {
  const { directness, memoryBudget, clearance = 0, weldDistance, stepHeight, obstacles, areas, links } = options;
  checkTriangleCount(geometry);
  const { floor, warnings, tolerances } = buildFloor(geometry, { weldDistance, stepHeight });
  yield 0.1;
  if (clearance > 0) {
    // Each cell pulls its own walls in, but only the whole floor shows what that cuts off.
    const log = new RepairLog(floor.origin);
    pullInWalls(floor, clearance, log);
    warnings.push(...log.toWarnings());
  }
  const heirs = findHeirs(areas, geometry, floor, SLACK * Math.max(tolerances.weldDistance, skinOf(floor)));
  const unused = [...areas.keys()].filter((index) => !(heirs[index]?.length ?? isOverFloor(areas[index], floor)));
  if (unused.length > 0) warnings.push(unusedWarning(unused, areas));

  const piece = pieceOf(floor, { tolerances, warnings });
  const placed = areas.map((area, i) => ({ area, patch: heirs[i] && { piece, triangles: heirs[i] } }));
  const recipe: Recipe = {
    ...{
      origin: floor.origin,
      directness,
      memoryBudget,
      clearance,
      wallClearance: clearance,
      weldDistance,
      stepHeight,
    },
    ...measure([piece]),
    leanness: 0,
  };
  const contents = { pieces: [piece], obstacles, areas: placed, links, profiles: options.profiles };
  return yield* doSteps(rebakeSteps(contents, recipe, null));
}

/** Checks and repairs one more piece of floor for a field. */
export function preparePiece(
  geometry: NavGeometry,
  { origin, weldDistance, stepHeight }: Recipe,
  name?: string,
): Piece {
  checkTriangleCount(geometry);
  const { floor, warnings, tolerances } = buildFloor(geometry, { weldDistance, stepHeight }, origin);
  return pieceOf(floor, { tolerances, warnings, ...(name !== undefined && { name }) });
}

function findHeirs(
  areas: readonly NavArea[],
  given: NavGeometry,
  floor: Floor,
  slack: number,
): (Int32Array | undefined)[] {
  let tree: BoxTree | undefined;
  return areas.map((area, index) => {
    if (!("triangles" in area)) return undefined;
    tree ??= BoxTree.over(floor, floor.corners, 3);
    return heirsOf(`areas[${index}].triangles`, area.triangles, given, { floor, tree, slack });
  });
}

function isOverFloor(area: NavArea, floor: Floor): boolean {
  return "points" in area && prismsOfArea(area, floor.origin).some((prism) => trianglesUnder(floor, prism).length > 0);
}

function unusedWarning(unused: number[], areas: readonly NavArea[]): NavWarning {
  const others = unused.length > 1 ? `, and so do ${unused.length - 1} more` : "";
  return new NavWarning(
    "unused-area",
    `areas[${unused[0]}] misses the floor${others}. An area that misses it has no effect: check its place and height.`,
    unused.map((index) => areas[index]).flatMap((area): Point[] => ("points" in area ? [area.points[0]] : [])),
  );
}
