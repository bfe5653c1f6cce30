import { completeBakeOptions } from "../../bake/bakeOptions.js";
import type { Recipe } from "../../bake/plan/contents.js";
import { mostClearance } from "../../bake/plan/mostClearance.js";
import type { Piece } from "../../bake/plan/piece.js";
import { MOST_LEANNESS } from "../../bake/plan/style.js";
import { checkNotNegative, checkOptions, checkPoint, describe } from "../../mesh/checks.js";
import { copyPoint } from "../../mesh/geometry.js";
import { checkInteger, damaged, within } from "./damage.js";

/** Checks a recipe against the floor that it is for, and returns a plain copy. */
export function readRecipe(given: unknown, pieces: readonly Piece[]): Recipe {
  return within("its bake options", () => {
    checkOptions("the section", given);
    const {
      origin,
      directness,
      memoryBudget,
      clearance,
      wallClearance,
      weldDistance,
      stepHeight,
      width,
      span,
      leanness,
    } = given as Recipe;
    const options = { directness, memoryBudget, clearance, weldDistance, stepHeight };
    completeBakeOptions(options);
    for (const [name, value] of Object.entries({ directness, clearance, wallClearance })) checkNotNegative(name, value);
    checkPoint("origin", origin);
    checkInteger("leanness", leanness, 0, MOST_LEANNESS);
    // Any size will do, since the bake measures the floor anew when these are far off it.
    for (const [name, value] of Object.entries({ width, span })) {
      if (!(Number.isFinite(value) && value > 0))
        throw damaged(`${name} must be a length, but it is ${describe(value)}`);
    }
    if (wallClearance > 0 && wallClearance > mostClearance(pieces)) {
      throw damaged(`a wallClearance of ${wallClearance} leaves no floor`);
    }
    return { ...options, origin: copyPoint(origin), wallClearance, width, span, leanness };
  });
}
