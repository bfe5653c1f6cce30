import type { FieldTables } from "../kernel/tables.js";
import { checkOptions, describe } from "../mesh/checks.js";
import { completeObstacles, type NavObstacle } from "../mesh/features/shapes.js";
import { NavError } from "../mesh/navError.js";
import { finish } from "./baked.js";
import { checkWatchers } from "./bakeFieldAsync.js";
import { NavField } from "./navField.js";
import { lineageOf, lineages } from "./rebakeBase.js";
import { type RebakeJob, rebakeSteps } from "../bake/rebakeSteps.js";
import { bakeInSlicesAsync } from "../bake/worker/bakeInSlices.js";
import { bakeInWorkerAsync, untilAborted } from "../bake/worker/bakeInWorker.js";

export interface RebakeOptions {
  /** Once aborted, the work stops, and the call rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * A field like the given one, with these obstacles in place of its own. The given field stays as it is.
 * Nothing is baked if the obstacles that touch the floor are the field's own, or those of a recent re-bake.
 */
export function rebakeField(field: NavField, obstacles: readonly NavObstacle[]): NavField {
  const { known, job, adopt } = planRebake(field, obstacles);
  return adopt(known ?? finish(rebakeSteps(job)));
}

/** Gives the same field as `rebakeField`, from a worker. Where none can start, it bakes on this thread in slices. */
export async function rebakeFieldAsync(
  field: NavField,
  obstacles: readonly NavObstacle[],
  options: RebakeOptions = {},
): Promise<NavField> {
  checkOptions("The re-bake options", options);
  const { signal } = options;
  checkWatchers({ signal });
  signal?.throwIfAborted();
  const { known, job, adopt } = planRebake(field, obstacles);
  if (known) return adopt(known);
  const report = (): void => signal?.throwIfAborted();
  const fromWorker = await untilAborted(bakeInWorkerAsync(job, report, signal), signal);
  const tables = fromWorker?.tables ?? (await bakeInSlicesAsync(rebakeSteps(job), report, signal));
  signal?.throwIfAborted();
  return adopt(tables);
}

interface RebakePlan {
  /** The result, if it has been baked before. */
  readonly known: FieldTables | undefined;
  readonly job: RebakeJob;
  adopt(tables: FieldTables): NavField;
}

function planRebake(field: NavField, given: readonly NavObstacle[]): RebakePlan {
  if (!(field instanceof NavField)) {
    throw new NavError(`field must be a NavField, but it is ${describe(field)}. Await it if need be.`);
  }
  if (given === undefined) throw new NavError("obstacles must be an array, but it is undefined. Pass [] for none.");
  const obstacles = completeObstacles(given);
  const { base, key: oldKey } = lineageOf(field);
  const { key, prisms } = base.sieve.sift(obstacles);
  const { links, directness, budget } = field.recipe;
  return {
    known: key === oldKey ? field.tables : base.recall(key),
    job: { uncut: base.uncut, prisms, links, directness, budget },
    adopt(tables) {
      if (oldKey !== null) base.remember(oldKey, field.tables);
      base.remember(key, tables);
      const rebaked = new NavField(tables, { ...field.recipe, obstacles, uncut: key === "" ? null : base.uncut });
      lineages.set(rebaked, { base, key });
      return rebaked;
    },
  };
}
