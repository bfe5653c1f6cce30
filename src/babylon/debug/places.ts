import { isCoordinate } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import type { NavCrowd } from "../navCrowd.js";
import type { NavTarget } from "../targets.js";

/** What the field, and the paths, may each take of a frame. The rest of their work waits for the next. */
export const MILLISECONDS_PER_FRAME = 3;

/** Where a target is now. One that has gone or turned NaN is nowhere: a debug view must not stop the game. */
export function placeOf(crowd: NavCrowd, target: NavTarget): Point | null {
  const place = crowd.targets.placeOf(target);
  return place !== undefined && isPlace(place) ? place : null;
}

export function isPlace({ x, y, z }: Point): boolean {
  return isCoordinate(x) && isCoordinate(y) && isCoordinate(z);
}
