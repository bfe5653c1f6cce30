import { checkNotNegative, checkOptions } from "./checks.js";
import { pullInWalls } from "./cut/pullInWalls.js";
import type { Floor } from "./floor.js";
import type { NavGeometry, Point } from "./geometry.js";
import { NavError } from "./navError.js";
import type { NavWarning } from "./navWarning.js";
import { assembleFloor, remainingPinches } from "./repair/assembleFloor.js";
import { checkGeometry } from "./repair/checkGeometry.js";
import { dropDegenerate, dropLooseSlivers } from "./repair/dropDegenerate.js";
import { dropDuplicates } from "./repair/dropDuplicates.js";
import { dropSparePatches } from "./repair/dropSparePatches.js";
import { findAdjacency } from "./repair/findAdjacency.js";
import { joinOverlaps } from "./repair/joinOverlaps.js";
import { ruleWithin } from "./repair/joinRule.js";
import { joinSeams } from "./repair/joinSeams.js";
import { measureScale, type Scale } from "./repair/measureScale.js";
import { formatPoint, RepairLog } from "./repair/repairLog.js";
import { smoothFolds } from "./repair/smoothFolds.js";
import { tolerancesAt, type Tolerances } from "./repair/tolerances.js";
import { weldVertices } from "./repair/weldVertices.js";
import { reportMixedWinding } from "./repair/winding.js";

export interface FloorOptions {
  /** Vertices and edges this close become one, in world units. By default it follows the size of the level. */
  weldDistance?: number;
  /**
   * The greatest difference in height, in world units, at which two edges that coincide in the ground plane are
   * joined. By default it follows the size of the level and of its triangles.
   */
  stepHeight?: number;
  /**
   * How far to pull the walls in, in world units, for a navmesh that runs right up to the level's walls. Gaps up to
   * twice as wide close. Default 0.
   */
  clearance?: number;
}

/**
 * Cleans a navmesh into a floor, with one warning for each kind of repair. The input is left as it is. The floor is
 * measured from `origin`, or else from its own centre.
 */
export function buildFloor(
  geometry: NavGeometry,
  options: FloorOptions = {},
  origin?: Point,
): { floor: Floor; warnings: NavWarning[]; tolerances: Tolerances } {
  checkFloorOptions(options);
  checkGeometry(geometry);
  const scale = measureScale(geometry, options.weldDistance, origin);
  const tolerances = tolerancesAt(scale, options.stepHeight);
  const log = new RepairLog(scale.origin);

  const draft = weldVertices(geometry, scale, log);
  const risers = dropDegenerate(draft, scale, log);
  dropDuplicates(draft, log);
  let adjacency = findAdjacency(draft);
  adjacency = dropLooseSlivers(draft, adjacency, scale, log);
  adjacency = smoothFolds(draft, adjacency, log);
  adjacency = dropSparePatches(draft, adjacency, scale, log);
  reportMixedWinding(draft, log);
  const joints = joinSeams(draft, adjacency, { scale, risers, stepHeight: options.stepHeight }, log);

  let { floor, pinches } = assembleFloor(draft, joints, scale.origin);
  const joined = joinOverlaps(floor, ruleWithin(tolerances), log);
  if (joined) [floor, pinches] = [joined.floor, remainingPinches(draft, pinches, joined.floor)];
  if (floor.corners.length === 0) throw noFloorError(geometry, scale, risers.length / 3);
  for (const vertex of pinches) log.atVertex("pinched-vertex", draft, vertex);

  if (options.clearance) floor = pullInWalls(floor, options.clearance, log);
  return { floor, warnings: log.toWarnings(), tolerances };
}

function checkFloorOptions(options: FloorOptions): void {
  checkOptions("options", options);
  if (options.weldDistance !== undefined) checkNotNegative("weldDistance", options.weldDistance);
  if (options.stepHeight !== undefined) checkNotNegative("stepHeight", options.stepHeight);
  if (options.clearance !== undefined) checkNotNegative("clearance", options.clearance);
}

function noFloorError(geometry: NavGeometry, { weldDistance }: Scale, verticalCount: number): NavError {
  const count = geometry.indices.length / 3;
  const centre = measureScale(geometry).origin;
  const cause =
    verticalCount > 0
      ? `${verticalCount} of its ${count} triangles are vertical, and none is floor. Is it Z up? Y must be up.`
      : `none of its ${count} triangles is wider than weldDistance (${Number(weldDistance.toPrecision(3))}). ` +
        "Check the mesh's scale and indices, or lower weldDistance.";
  return new NavError(`The navmesh around ${formatPoint(centre)} has no area to stand on: ${cause}`);
}
