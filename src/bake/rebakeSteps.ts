import { NavError } from "../mesh/navError.js";
import { type Bake, layersOf } from "./bake.js";
import { type Family, isSameList, layerSteps } from "./layerSteps.js";
import type { Contents, Recipe } from "./plan/contents.js";
import { mostClearance } from "./plan/mostClearance.js";
import { contentsFor, recipeFor } from "./plan/profileView.js";
import { remeasure } from "./plan/style.js";
import { type CompleteProfile, labelOf } from "./profiles.js";
import { inShare, type Steps } from "./tasks.js";

/** The work of a profile that has the field's clearance, as a share of a whole bake. It only paces progress. */
const SHARED_EFFORT = 0.1;

/**
 * Bakes some contents for each kind of agent, and redoes only what they change in an earlier bake.
 *
 * @param mayOverrun Whether the leanest field will do even if it is over the budget.
 */
export function* rebakeSteps(contents: Contents, given: Recipe, earlier: Bake | null, mayOverrun = false): Steps<Bake> {
  if (contents.pieces.length === 0) {
    throw new NavError("No floor is left. Add the next piece of floor before you remove the last.");
  }
  const recipe = remeasure(given, contents);
  const efforts = contents.profiles.map((each): number =>
    each && recipeFor(each, recipe) !== recipe ? 1 : SHARED_EFFORT,
  );
  const whole = efforts.reduce((sum, effort) => sum + effort, 1);
  const before = earlier === null ? [] : layersOf(earlier);
  const plainSteps = layerSteps(contents, recipe, { own: earlier, done: [], before }, mayOverrun);
  const plain = yield* inShare(plainSteps, 0, 1 / whole);

  const [done, profiled] = [[plain], [] as (Bake | null)[]];
  let spent = 1;
  for (const [index, profile] of contents.profiles.entries()) {
    const family = { own: earlier?.profiled[index] ?? null, done, before };
    const steps = profile && profileSteps(profile, family, mayOverrun);
    const layer = steps && (yield* inShare(steps, spent / whole, efforts[index] / whole));
    spent += efforts[index];
    profiled.push(layer);
    if (layer !== null) done.push(layer);
  }
  return { ...plain, profiled };
}

/** Null if the world is no different for the profile. */
function* profileSteps(profile: CompleteProfile, family: Family, mayOverrun: boolean): Steps<Bake | null> {
  const [plain] = family.done;
  const contents = contentsFor(profile, plain.contents, plain.recipe);
  const recipe = recipeFor(profile, plain.recipe);
  const isSame = (name: "obstacles" | "areas" | "links"): boolean => isSameList(contents[name], plain.contents[name]);
  if (recipe === plain.recipe && isSame("obstacles") && isSame("areas") && isSame("links")) return null;
  try {
    const own = family.own?.recipe.clearance === recipe.clearance ? family.own : null;
    if (own === null && recipe !== plain.recipe && recipe.wallClearance > mostClearance(contents.pieces)) {
      throw new NavError(`A clearance of ${recipe.clearance} leaves no floor to stand on. It is in world units.`);
    }
    const leanness = Math.max(recipe.leanness, own?.recipe.leanness ?? 0);
    return yield* layerSteps(contents, { ...recipe, leanness }, family, mayOverrun);
  } catch (cause) {
    if (!(cause instanceof NavError)) throw cause;
    throw new NavError(`${labelOf(profile)} cannot be baked. ${cause.message}`, { cause });
  }
}
