import { type FieldTables, Patch } from "../../kernel/tables.js";
import type { NavWarning } from "../../mesh/navWarning.js";
import { defaultBudget, MOST_BYTES, MOST_DIRECTNESS } from "../bakeOptions.js";
import { type Recipe, tableBytes } from "../navField.js";

/** Leaves a field that was baked with a raised budget some room for obstacles. */
const HEADROOM = 1.25;

/** A version 1 file does not state its bake options. Its damping gives the directness away, but not the rest. */
export function inferRecipe(tables: FieldTables, warnings: readonly NavWarning[]): Recipe {
  const { floats } = tables.patches;
  const directness = Math.min(Number((floats[Patch.damping] * floats[Patch.width]).toPrecision(6)), MOST_DIRECTNESS);
  const budget = Math.min(Math.max(defaultBudget(tables.floorCount), HEADROOM * tableBytes(tables)), MOST_BYTES);
  const none = Object.freeze([]);
  return { warnings, obstacles: none, links: none, directness, budget, clearance: 0, uncut: null };
}
