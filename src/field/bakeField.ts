import { type BakeOptions, completeBakeOptions } from "../bake/bakeOptions.js";
import { bakeSteps } from "../bake/bakeSteps.js";
import { finish } from "../bake/tasks.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { laidOut, type NavField } from "./navField.js";

export type { BakeOptions };

/** Turns a navmesh into a field. The navmesh is where an agent's centre may go. */
export function bakeField(geometry: NavGeometry, options: BakeOptions = {}): NavField {
  return laidOut(finish(bakeSteps(geometry, completeBakeOptions(options))));
}
