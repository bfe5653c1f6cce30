import { bakeKernel } from "../kernel/bakeKernel.js";
import { fitBudget } from "../kernel/fitBudget.js";
import type { FieldTables } from "../kernel/tables.js";
import { TerrainPlan } from "../kernel/terrain.js";
import type { IslandTriangles } from "../mesh/editableMesh.js";
import type { Floor } from "../mesh/floor.js";
import type { Point } from "../mesh/geometry.js";
import { measureIslands } from "../mesh/measures.js";
import { NavError } from "../mesh/navError.js";
import { buildOutline } from "../mesh/outline.js";
import { packMeshes } from "../mesh/packMeshes.js";
import { Words } from "../mesh/words.js";
import { MOST_BYTES } from "./bakeOptions.js";
import type { NavLink } from "./links.js";
import { placeLinks } from "./placeLinks.js";

/** A clean floor, with its obstacles cut out, and what else shapes its field. */
export interface FloorPlan {
  readonly floor: Floor;
  /** A `Ground` record for each triangle of the floor, or nothing if there are no areas. */
  readonly grounds: Float32Array;
  readonly links: readonly NavLink[];
  /** Whether an obstacle stands on a world point. A link with such an end is shut. */
  readonly isCovered: (point: Point) => boolean;
  readonly directness: number;
  /** In bytes: the most for the whole field, and what it holds beside its tables. */
  readonly budget: number;
  readonly reserved: number;
  /** Whether a running game may be waiting for it. */
  readonly isHurried: boolean;
}

/** The share of a large bake that is done after each stage. The rest is the solve. */
const Progress = { outline: 0.1, layout: 0.4, packing: 0.5 } as const;

/** Bakes the tables in small steps. It yields the share of a whole bake that is done. */
export function* bakeFloor(plan: FloorPlan): Generator<number, FieldTables> {
  const { floor, directness, budget } = plan;
  const outline = buildOutline(floor);
  const sizes = measureIslands(outline, floor.islandCount);
  const { terrain, links } = planTerrain(plan, outline);
  const grounds = new Words(plan.grounds.length);
  grounds.floats.set(plan.grounds);
  const otherWords = plan.reserved / 4 + grounds.ints.length + links.ints.length + (terrain?.words ?? 0);
  yield Progress.outline;
  const { delaunay, laplacian, patches, words } = yield* report(
    fitBudget(floor, outline, sizes, { budget: budget / 4 - otherWords, terrain, isHurried: plan.isHurried }),
    () => Progress.outline,
  );
  if (4 * (words + otherWords) > budget) throw overBudget(4 * (words + otherWords), budget);
  yield Progress.layout;

  const mesh = packMeshes(floor, outline, delaunay, laplacian.vertexNumbers);
  const firstTriangle = mesh.floorCount + outline.islands.length;
  const solving = bakeKernel({ laplacian, patches, sizes, directness, firstTriangle });
  const kernel = yield* report(solving, (share) => Progress.packing + (1 - Progress.packing) * share);
  return { ...mesh, ...kernel, grounds, links, terrains: terrain?.pack(mesh.islands) ?? new Words(0) };
}

/** The terrain is null if it changes no way. */
function planTerrain(plan: FloorPlan, outline: IslandTriangles): { terrain: TerrainPlan | null; links: Words } {
  if (plan.links.length === 0 && plan.grounds.length === 0) return { terrain: null, links: new Words(0) };
  const mesh = packMeshes(plan.floor, outline, outline, new Int32Array(outline.points.length / 2));
  const { passages, records } = placeLinks(plan.links, mesh, plan.isCovered);
  const terrain = new TerrainPlan(plan.floor, mesh, plan.grounds, passages);
  return { terrain: terrain.upstreams.size > 0 ? terrain : null, links: records };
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

function overBudget(bytes: number, budget: number): NavError {
  const remedy =
    bytes > MOST_BYTES ? "Simplify its walls, or bake it in parts." : "Raise memoryBudget, or simplify its walls.";
  return new NavError(`This navmesh needs at least ${bytes} bytes, but memoryBudget is ${budget}. ${remedy}`);
}
