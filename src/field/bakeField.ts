import { bakeKernel } from "../kernel/bakeKernel.js";
import { buildLaplacian } from "../kernel/laplacian.js";
import { planDense } from "../kernel/patchPlan.js";
import { buildFloor, type FloorOptions } from "../mesh/buildFloor.js";
import { checkNotNegative, checkOptions } from "../mesh/checks.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { islandWidths } from "../mesh/measures.js";
import { NavError } from "../mesh/navError.js";
import { buildOutline } from "../mesh/outline.js";
import { packMeshes } from "../mesh/packMeshes.js";
import { refine } from "../mesh/refine.js";
import { NavField } from "./navField.js";

export interface BakeOptions extends FloorOptions {
  /** How strongly short ways are preferred to wide ones, from 0 (the plain Poisson kernel) to 1,000. Default 20. */
  directness?: number;
}

const MOST_REFINEMENT = 4000;
const DEFAULT_DIRECTNESS = 20;
/** Beyond this, paths gain nothing, and ln P outgrows float32's precision. */
const MOST_DIRECTNESS = 1000;

/** Turns a navmesh into a field. The navmesh is where an agent's centre may go. */
export function bakeField(geometry: NavGeometry, options: BakeOptions = {}): NavField {
  checkOptions("The bake options", options);
  const { directness = DEFAULT_DIRECTNESS } = options;
  checkNotNegative("directness", directness);
  if (directness > MOST_DIRECTNESS) throw new NavError(`directness must be at most 1,000, but it is ${directness}.`);

  const { floor, warnings } = buildFloor(geometry, options);
  const outline = buildOutline(floor);
  const widths = islandWidths(outline, floor.islandCount);
  const delaunay = refine(outline, widths, MOST_REFINEMENT) ?? refine(outline, widths, 0)!;
  const laplacian = buildLaplacian(delaunay);
  const patches = planDense(laplacian, floor.islandCount);
  const mesh = packMeshes(floor, outline, delaunay, laplacian.vertexNumbers);
  const firstTriangle = mesh.floorCount + outline.islands.length;
  const baking = bakeKernel({ laplacian, patches, widths, directness, firstTriangle });
  for (;;) {
    const step = baking.next();
    if (step.done) return new NavField({ ...mesh, ...step.value }, warnings);
  }
}
