import type { FieldTables } from "../kernel/tables.js";
import type { CompleteBakeOptions } from "../bake/bakeOptions.js";
import { NavField, type Recipe } from "./navField.js";

/** What a bake finds out. The rest of a field is in its options, which need not come back from a worker. */
export interface Baked extends Pick<Recipe, "warnings" | "budget" | "uncut"> {
  readonly tables: FieldTables;
}

export function fieldOf({ tables, ...found }: Baked, options: CompleteBakeOptions): NavField {
  const { obstacles, links, directness, clearance = 0 } = options;
  return new NavField(tables, { ...found, obstacles, links, directness, clearance });
}

export function finish<Result>(steps: Generator<number, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
