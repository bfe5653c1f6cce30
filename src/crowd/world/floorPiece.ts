import { checkTriangleCount } from "../../bake/bakeOptions.js";
import { preparePiece } from "../../bake/bakeSteps.js";
import type { Recipe } from "../../bake/plan/contents.js";
import type { Piece } from "../../bake/plan/piece.js";
import { checkOptions, checkString } from "../../mesh/checks.js";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { NavWarning } from "../../mesh/navWarning.js";
import { checkGeometry } from "../../mesh/repair/checkGeometry.js";
import { measureScale } from "../../mesh/repair/measureScale.js";
import { formatPoint } from "../../mesh/repair/repairLog.js";
import { Handle } from "./handle.js";

export interface FloorPieceOptions {
  /** For the game's own use. It is saved with the field. */
  name?: string;
}

/** The fewest steps of float32 along a typical edge of the floor, for no warning and for no error. */
const StepsPerEdge = { warned: 512, refused: 128 } as const;

/** A piece of navmesh, made by `crowd.addFloor`. It comes and goes with the next re-bake. */
export class FloorPiece extends Handle {
  /** @internal */
  declare part: Piece;

  get name(): string | undefined {
    return this.part.name;
  }

  /** What was repaired in it. */
  get warnings(): readonly NavWarning[] {
    return this.part.warnings;
  }
}

/** @internal */
export function completeAddedFloor(geometry: NavGeometry, options: FloorPieceOptions, recipe: Recipe): Piece {
  checkOptions("The floor's options", options);
  const { name } = options;
  if (name !== undefined) checkString("The floor's name", name);
  checkTriangleCount(geometry);
  checkGeometry(geometry);
  const far = checkDistance(geometry, recipe);
  const piece = preparePiece(geometry, recipe, name);
  return { ...piece, warnings: Object.freeze([...piece.warnings, ...far]) };
}

/** A field measures everything in float32 from the middle of its first floor. */
function checkDistance(geometry: NavGeometry, { origin }: Recipe): NavWarning[] {
  const { resolution, typicalEdge } = measureScale(geometry, undefined, origin);
  const own = measureScale(geometry);
  const steps = typicalEdge / resolution;
  // Triangles that are too small wherever they lie are for the repairs to report.
  if (!(steps < StepsPerEdge.warned) || typicalEdge / own.resolution < StepsPerEdge.warned || typicalEdge === 0)
    return [];
  const [distance, step, edge] = [
    Math.hypot(own.origin.x - origin.x, own.origin.z - origin.z),
    resolution,
    typicalEdge,
  ].map((length) => Number(length.toPrecision(3)));
  const message =
    `The floor around ${formatPoint(own.origin)} lies ${distance} from the field's origin, ${formatPoint(origin)}. ` +
    `There float32 moves in steps of about ${step}, and its triangles are about ${edge} long. ` +
    "Make a new crowd from floor that is nearer to it.";
  if (steps < StepsPerEdge.refused) throw new NavError(message);
  return [new NavWarning("far-floor", message, [own.origin])];
}
