import type { DetourPoly } from "recast-navigation";
import { AREA_COUNT, areaOf } from "../detourFeatures.js";

/** The flags and the area of a polygon or a connection, as one number. It is all that a filter sees of either. */
export type Surface = number;

export function surfaceOf(polygon: DetourPoly): Surface {
  return polygon.flags() * AREA_COUNT + areaOf(polygon);
}

export function flagsIn(surface: Surface): number {
  return Math.floor(surface / AREA_COUNT);
}

export function areaIn(surface: Surface): number {
  return surface % AREA_COUNT;
}

/** The name of the field's areas that stand for it. */
export function nameOf(surface: Surface): string {
  return `Detour's area ${areaIn(surface)} with flags ${flagsIn(surface)}`;
}
