import { NavError } from "../mesh/navError.js";
import type { Bake } from "./bake.js";
import { bakeCells } from "./bakeCells.js";
import { defaultBudget, MOST_BYTES } from "./bakeOptions.js";
import { SKIN } from "./cell/bakeCell.js";
import { joinCells } from "./joinCells.js";
import { changeTree, latticeOf } from "./plan/cellTree.js";
import type { Contents, Recipe } from "./plan/contents.js";
import { collectFeatures } from "./plan/features.js";
import { cellWeightOf, MOST_LEANNESS } from "./plan/style.js";
import { layerBytes } from "./tables/sizes.js";
import type { Steps } from "./tasks.js";

/** What a layer can take over from others, and so need not bake. */
export interface Family {
  /** The layer's own last bake, or null. */
  readonly own: Bake | null;
  /** The layers of the new field that are done, and all those of the field before, with that of no profile first. */
  readonly done: readonly Bake[];
  readonly before: readonly Bake[];
}

/**
 * Bakes the world of one kind of agent. One that outgrows the budget gets a leaner mesh.
 *
 * @param mayOverrun Whether the leanest will do even if it is over the budget.
 */
export function* layerSteps(contents: Contents, recipe: Recipe, family: Family, mayOverrun: boolean): Steps<Bake> {
  const budget = budgetOf(contents, recipe);
  let least = Infinity;
  for (let { leanness } = recipe; ; leanness++) {
    const bake = yield* bakeChange(contents, { ...recipe, leanness }, family);
    const bytes = layerBytes(bake);
    if (bytes <= budget || (mayOverrun && leanness === MOST_LEANNESS)) return bake;
    least = Math.min(least, bytes);
    if (leanness === MOST_LEANNESS) throw overBudget(least, budget);
  }
}

export function budgetOf({ pieces }: Contents, { memoryBudget }: Recipe): number {
  return memoryBudget ?? defaultBudget(pieces.reduce((sum, { corners }) => sum + corners.length / 3, 0));
}

export function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a === b || (a.length === b.length && a.every((item, index) => item === b[index]));
}

function* bakeChange(contents: Contents, recipe: Recipe, { own, done, before }: Family): Steps<Bake> {
  const lattice = latticeOf(contents.pieces, recipe.wallClearance, cellWeightOf(recipe));
  const isAkin = (other: Bake | null): other is Bake =>
    other?.lattice.reach === lattice.reach &&
    other.lattice.mostWeight === lattice.mostWeight &&
    other.recipe.clearance === recipe.clearance;
  const base = [own, ...done].find(isAkin) ?? null;
  const features = collectFeatures(contents, recipe, SKIN * lattice.resolution, base?.features);
  const change = {
    addedPieces: contents.pieces.filter((piece) => !base?.contents.pieces.includes(piece)),
    removedPieces: base?.contents.pieces.filter((piece) => !contents.pieces.includes(piece)) ?? [],
    added: [...features.values()].filter(({ key }) => !base?.features.has(key)),
    removed: [...(base?.features.values() ?? [])].filter(({ key }) => !features.has(key)),
  };
  const tree = changeTree(base?.tree ?? null, change, lattice);
  const plan = { contents, recipe, lattice, features, tree, profiled: [] };
  // Only layers of one style can share cells.
  const style = done.find((other) => isAkin(other) && other.recipe.leanness === recipe.leanness)?.style;
  const kin = [...new Set([...done, ...before])].filter((other) => other !== base && isAkin(other));
  const baked = Object.assign({}, plan, yield* bakeCells(plan, base, kin, style));
  const hasSameCells =
    baked.cells.size === base?.cells.size && [...baked.cells].every(([leaf, cell]) => base.cells.get(leaf) === cell);
  if (hasSameCells && isSameList(contents.links, base.contents.links)) return { ...base, ...plan };
  // Every layer numbers its ways from the same start, so that an agent can change profile on a link.
  return Object.assign({}, baked, yield* joinCells(baked, before[0]?.ways ?? []));
}

function overBudget(bytes: number, budget: number): NavError {
  const remedy =
    bytes > MOST_BYTES ? "Simplify its walls, or bake it in parts." : "Raise memoryBudget, or simplify its walls.";
  return new NavError(`This navmesh needs at least ${bytes} bytes, but memoryBudget is ${budget}. ${remedy}`);
}
