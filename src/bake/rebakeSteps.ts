import { NavError } from "../mesh/navError.js";
import type { Bake } from "./bake.js";
import { bakeCells } from "./bakeCells.js";
import { defaultBudget, MOST_BYTES } from "./bakeOptions.js";
import { SKIN } from "./cell/bakeCell.js";
import { joinCells } from "./joinCells.js";
import { changeTree, latticeOf } from "./plan/cellTree.js";
import type { Contents, Recipe } from "./plan/contents.js";
import { collectFeatures } from "./plan/features.js";
import { cellWeightOf, MOST_LEANNESS, remeasure } from "./plan/style.js";
import { fieldBytes } from "./tables/sizes.js";
import type { Steps } from "./tasks.js";

/**
 * Bakes some contents, and redoes only what they change in an earlier bake. A field that outgrows its budget gets a
 * leaner mesh.
 *
 * @param mayOverrun Whether the leanest field will do even if it is over the budget.
 */
export function* rebakeSteps(contents: Contents, given: Recipe, earlier: Bake | null, mayOverrun = false): Steps<Bake> {
  if (contents.pieces.length === 0) {
    throw new NavError("No floor is left. Add the next piece of floor before you remove the last.");
  }
  const recipe = remeasure(given, contents);
  const triangleCount = contents.pieces.reduce((sum, { corners }) => sum + corners.length / 3, 0);
  const budget = recipe.memoryBudget ?? defaultBudget(triangleCount);
  let least = Infinity;
  for (let { leanness } = recipe; ; leanness++) {
    const bake = yield* bakeChange(contents, { ...recipe, leanness }, earlier);
    const bytes = fieldBytes(bake);
    if (bytes <= budget || (mayOverrun && leanness === MOST_LEANNESS)) return bake;
    least = Math.min(least, bytes);
    if (leanness === MOST_LEANNESS) throw overBudget(least, budget);
  }
}

function* bakeChange(contents: Contents, recipe: Recipe, earlier: Bake | null): Steps<Bake> {
  const lattice = latticeOf(contents.pieces, recipe.wallClearance, cellWeightOf(recipe));
  const base =
    earlier?.lattice.reach === lattice.reach && earlier.lattice.mostWeight === lattice.mostWeight ? earlier : null;
  const features = collectFeatures(contents, recipe, SKIN * lattice.resolution, base?.features);
  const change = {
    addedPieces: contents.pieces.filter((piece) => !base?.contents.pieces.includes(piece)),
    removedPieces: base?.contents.pieces.filter((piece) => !contents.pieces.includes(piece)) ?? [],
    added: [...features.values()].filter(({ key }) => !base?.features.has(key)),
    removed: [...(base?.features.values() ?? [])].filter(({ key }) => !features.has(key)),
  };
  const plan = { contents, recipe, lattice, features, tree: changeTree(base?.tree ?? null, change, lattice) };
  const baked = Object.assign({}, plan, yield* bakeCells(plan, base));
  const hasSameCells =
    baked.cells.size === base?.cells.size && [...baked.cells].every(([leaf, cell]) => base.cells.get(leaf) === cell);
  if (hasSameCells && contents.links === base.contents.links) return { ...base, ...plan };
  return Object.assign({}, baked, yield* joinCells(baked, earlier));
}

function overBudget(bytes: number, budget: number): NavError {
  const remedy =
    bytes > MOST_BYTES ? "Simplify its walls, or bake it in parts." : "Raise memoryBudget, or simplify its walls.";
  return new NavError(`This navmesh needs at least ${bytes} bytes, but memoryBudget is ${budget}. ${remedy}`);
}
