import type { FieldTables } from "../../kernel/tables.js";
import { Spot } from "../../mesh/spot.js";
import { REACHED, takeHeight, walk } from "../../mesh/walk.js";

/** Two layers have the same ground where their heights are within this many skins. */
export const SAME_GROUND_SKINS = 256;

/** Where the last `walksTo` ended. */
export const walked = new Spot();

/** Whether a straight walk over one layer comes to a spot that may be of another. Both spots need their heights. */
export function walksTo(tables: FieldTables, from: Spot, to: Spot, mostSteps: number): boolean {
  walked.x = to.x;
  walked.z = to.z;
  if (walk(tables.triangles, from, walked, mostSteps) !== REACHED) return false;
  if (walked.triangle === to.triangle) return true;
  takeHeight(tables.triangles, walked);
  return Math.abs(walked.y - to.y) <= SAME_GROUND_SKINS * tables.skin;
}
