import type { IslandTriangles } from "../mesh/editableMesh.js";
import type { Floor } from "../mesh/floor.js";
import { areaOf, type IslandSize, skinOf } from "../mesh/measures.js";
import { meshWordsOf, packMeshes } from "../mesh/packMeshes.js";
import { refine } from "../mesh/refine.js";
import { kernelWordsOf } from "./bakeKernel.js";
import { addBorderVertices } from "./borderVertices.js";
import { buildLaplacian, type Laplacian } from "./laplacian.js";
import { chooseRegionSizes, entriesOf, islandSpans, type PatchPlan, PatchPlanner, planDense } from "./patchPlan.js";
import { splitIntoRegions } from "./regions.js";
import { TAPS_WORDS } from "./tables.js";
import type { TerrainPlan } from "./terrain.js";
import { applyTerrain } from "./terrainLaplacian.js";

/**
 * From the best choice to the leanest. `detail` is the finest that is followed, as a share of an island's width.
 * The first shortens paths by under 1%, so it is kept to meshes that stay small.
 * `spacing` scales the gaps between the vertices that areas and links need.
 */
const REFINEMENTS = [
  { leastAngle: 30, detail: 0.05, mostTriangles: 3500, spacing: 1 },
  { leastAngle: 20, detail: 0.05, mostTriangles: Infinity, spacing: 1 },
  { leastAngle: 20, detail: 0.3, mostTriangles: Infinity, spacing: 3 },
  null,
];
/** The solve grows with the square of the mesh, so a re-bake takes the best choice only for a smaller one. */
const HURRIED_SHARE = 0.4;
/** So that a sliver of an island cannot use up the refinement, or outrun float32: pieces of a mean wall edge, and skins. */
const MOST_WALL_PIECES = 32;
const LEAST_DETAIL = 64;
/** About what an inner vertex takes, in all tables, when the kernel has regions of a useful size. */
const WORDS_FOR_REFINED_VERTEX = 300;
/** With areas or links, no triangle's circumradius is above this share of the floor's span, the root of its area. */
const TERRAIN_RADIUS = 1 / 26;
/** Along the border of an area, vertices are at most this share of their island's width apart, or that radius. */
const BORDER_SPACING = 0.5;
const LEANEST_SPACING = 8;
/** Planning by estimate can miss the budget. It then aims lower, this many times. */
const MOST_ATTEMPTS = 6;

/** The mesh and patches of a field, before any of its tables is allocated. */
export interface Layout {
  readonly delaunay: IslandTriangles;
  readonly laplacian: Laplacian;
  readonly patches: readonly PatchPlan[];
  /** Exactly what the field will take. */
  readonly words: number;
}

export interface Wishes {
  /** In words. */
  readonly budget: number;
  readonly terrain: TerrainPlan | null;
  readonly isHurried: boolean;
}

/**
 * Chooses the finest mesh, and then the fewest levels, that fit in a number of words. If none does, it returns the
 * leanest that it found. It yields between its long steps.
 */
export function* fitBudget(
  floor: Floor,
  outline: IslandTriangles,
  sizes: readonly IslandSize[],
  { budget, terrain, isHurried }: Wishes,
): Generator<void, Layout> {
  const radius = terrain === null ? Infinity : TERRAIN_RADIUS * spanOf(outline);
  const spare = budget - meshWordsOf(floor, 2 * outline.islands.length);
  // Even without refinement, a mesh gets about one inner vertex for two triangles.
  const mostAdded = spare / WORDS_FOR_REFINED_VERTEX - outline.islands.length / 4;
  const leastDetail = LEAST_DETAIL * skinOf(floor);
  let leanest: Layout | undefined;
  for (const choice of REFINEMENTS) {
    const refinement = choice && {
      leastAngle: choice.leastAngle,
      finest: sizes.map(({ width, wallEdge }) =>
        Math.max(choice.detail * width, wallEdge / MOST_WALL_PIECES, leastDetail),
      ),
      mostAdded: Math.min(
        mostAdded,
        ((isHurried ? HURRIED_SHARE : 1) * choice.mostTriangles - outline.islands.length) / 2,
      ),
      greatestRadius: choice.spacing * radius,
    };
    if (refinement !== null && refinement.mostAdded <= 0) continue;
    const spacings = sizes.map(
      ({ width }) => (choice?.spacing ?? LEANEST_SPACING) * Math.min(BORDER_SPACING * width, radius),
    );
    const seeded = terrain?.leastGroundCosts.size ? addBorderVertices(outline, terrain, spacings) : outline;
    if (refinement !== null) refinement.mostAdded -= (seeded.points.length - outline.points.length) / 2;
    const delaunay = refine(seeded, refinement);
    yield;
    if (delaunay === null) continue;
    const build = (order?: Int32Array): Laplacian => {
      const laplacian = buildLaplacian(delaunay, order);
      if (terrain === null) return laplacian;
      return applyTerrain(laplacian, packMeshes(floor, outline, delaunay, laplacian.vertexNumbers), terrain);
    };
    const meshWords = meshWordsOf(floor, outline.islands.length + delaunay.islands.length);
    const layout = yield* fitKernel(delaunay, build, meshWords, budget);
    if (layout.words <= budget) return layout;
    if (leanest === undefined || layout.words < leanest.words) leanest = layout;
  }
  return leanest!;
}

function spanOf(mesh: IslandTriangles): number {
  return Math.sqrt(mesh.islands.reduce((sum, _, triangle) => sum + areaOf(mesh, triangle), 0));
}

function* fitKernel(
  delaunay: IslandTriangles,
  build: (innerOrder?: Int32Array) => Laplacian,
  meshWords: number,
  budget: number,
): Generator<void, Layout> {
  const measure = (laplacian: Laplacian, patches: PatchPlan[]): Layout => {
    return { delaunay, laplacian, patches, words: meshWords + kernelWordsOf(laplacian, patches) };
  };
  const plain = build();
  const spans = islandSpans(plain);
  let leanest = measure(plain, spans.map(planDense));
  if (leanest.words <= budget) return leanest;

  yield;
  const regions = splitIntoRegions(plain);
  const laplacian = build(meshVerticesOf(plain, regions.order));
  const planner = new PatchPlanner(laplacian, regions);
  const fixedWords = leanest.words - leanest.patches.reduce((sum, plan) => sum + entriesOf(plan), 0);
  let allowance = (budget - fixedWords) / laplacian.innerCount;
  for (let attempt = 1; attempt <= MOST_ATTEMPTS && leanest.words > budget; attempt++) {
    yield;
    if (attempt === MOST_ATTEMPTS) allowance = 0;
    const patches = spans.flatMap((span) => {
      const sizes = chooseRegionSizes(span, allowance, TAPS_WORDS);
      return sizes.length === 0 ? planDense(span) : planner.plan(span, sizes);
    });
    const layout = measure(laplacian, patches);
    if (layout.words < leanest.words) leanest = layout;
    if (allowance <= 0) break;
    allowance *= (0.9 * (budget - fixedWords)) / (layout.words - fixedWords);
  }
  return leanest;
}

function meshVerticesOf({ vertexNumbers }: Laplacian, order: Int32Array): Int32Array {
  const meshVertices = new Int32Array(vertexNumbers.length);
  vertexNumbers.forEach((number, vertex) => {
    if (number >= 0) meshVertices[number] = vertex;
  });
  return order.map((number) => meshVertices[number]);
}
