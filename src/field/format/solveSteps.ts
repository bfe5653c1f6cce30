import { type Bake, layersOf } from "../../bake/bake.js";
import { MOST_BYTES } from "../../bake/bakeOptions.js";
import { budgetOf } from "../../bake/layerSteps.js";
import { rebakeSteps } from "../../bake/rebakeSteps.js";
import { layerBytes } from "../../bake/tables/sizes.js";
import type { Steps } from "../../bake/tasks.js";
import type { Saved } from "./saved.js";

/** A budget that has to be raised becomes this many times the field's size, so that re-bakes have room. */
const HEADROOM = 2;

/** Solves a saved field. The release that saved it may have had smaller tables, so its budget never refuses it. */
export function* solveSteps({ contents, recipe }: Saved): Steps<Bake> {
  const bake = yield* rebakeSteps(contents, recipe, null, true);
  const bytes = Math.max(...layersOf(bake).map(layerBytes));
  if (bytes <= budgetOf(contents, recipe)) return bake;
  return { ...bake, recipe: { ...bake.recipe, memoryBudget: Math.min(HEADROOM * bytes, MOST_BYTES) } };
}
