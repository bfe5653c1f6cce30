import { bakeKernel } from "../kernel/bakeKernel.js";
import { fitBudget } from "../kernel/fitBudget.js";
import { buildFloor } from "../mesh/buildFloor.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { measureIslands } from "../mesh/measures.js";
import { NavError } from "../mesh/navError.js";
import { buildOutline } from "../mesh/outline.js";
import { packMeshes } from "../mesh/packMeshes.js";
import { type BakeOptions, completeBakeOptions, defaultBudget, MOST_BYTES, MOST_TRIANGLES } from "./bakeOptions.js";
import { NavField } from "./navField.js";

export type { BakeOptions };

/** The share of a large bake that is done after each stage. The rest is the solve. */
const Progress = { floor: 0.05, outline: 0.1, layout: 0.4, packing: 0.5 } as const;

/** Turns a navmesh into a field. The navmesh is where an agent's centre may go. */
export function bakeField(geometry: NavGeometry, options: BakeOptions = {}): NavField {
  const steps = bakeSteps(geometry, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The bake in small steps. It yields the share of the work that is done. */
export function* bakeSteps(geometry: NavGeometry, given: BakeOptions): Generator<number, NavField> {
  const options = completeBakeOptions(given);
  checkTriangleCount(geometry);
  const { floor, warnings } = buildFloor(geometry, options);
  const budget = options.memoryBudget ?? defaultBudget(floor.islands.length);
  yield Progress.floor;

  const outline = buildOutline(floor);
  const sizes = measureIslands(outline, floor.islandCount);
  yield Progress.outline;
  const { delaunay, laplacian, patches, words } = yield* report(
    fitBudget(floor, outline, sizes, budget / 4),
    () => Progress.outline,
  );
  if (4 * words > budget) throw overBudget(4 * words, budget);
  yield Progress.layout;

  const mesh = packMeshes(floor, outline, delaunay, laplacian.vertexNumbers);
  const firstTriangle = mesh.floorCount + outline.islands.length;
  const solving = bakeKernel({ laplacian, patches, sizes, directness: options.directness, firstTriangle });
  const kernel = yield* report(solving, (share) => Progress.packing + (1 - Progress.packing) * share);
  return new NavField({ ...mesh, ...kernel }, warnings);
}

function* report<Step, Result>(
  steps: Generator<Step, Result>,
  shareOf: (step: Step) => number,
): Generator<number, Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield shareOf(step.value);
  }
}

export function checkTriangleCount(geometry: NavGeometry): void {
  const count = Math.floor(geometry?.indices?.length / 3);
  if (count > MOST_TRIANGLES || geometry?.positions?.length > 9 * MOST_TRIANGLES) {
    throw new NavError(
      `The navmesh has ${count} triangles and ${Math.floor(geometry.positions?.length / 3)} vertices, but a field takes at most ` +
        `${MOST_TRIANGLES} triangles and three times as many vertices. Simplify it, or bake it in parts.`,
    );
  }
}

function overBudget(bytes: number, budget: number): NavError {
  const remedy =
    bytes > MOST_BYTES ? "Simplify its walls, or bake it in parts." : "Raise memoryBudget, or simplify its walls.";
  return new NavError(`This navmesh needs at least ${bytes} bytes, but memoryBudget is ${budget}. ${remedy}`);
}
