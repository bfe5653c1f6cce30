import type { Contents } from "../bake/plan/contents.js";
import { rebakeSteps } from "../bake/rebakeSteps.js";
import { doSteps, finish } from "../bake/tasks.js";
import { doStepsAsync } from "../bake/worker/doStepsAsync.js";
import { checkOptions, describe } from "../mesh/checks.js";
import { completeObstacles, type NavObstacle } from "../mesh/features/shapes.js";
import { NavError } from "../mesh/navError.js";
import { checkWatchers } from "./bakeFieldAsync.js";
import { checkWhole, NavField } from "./navField.js";

export interface RebakeOptions {
  /** Once aborted, the work stops, and the call rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * A field like the given one, with these obstacles in place of its own. The given field stays as it is.
 * Only the parts of the floor that the difference touches are baked again.
 */
export function rebakeField(field: NavField, obstacles: readonly NavObstacle[]): NavField {
  return changeField(field, withObstacles(field, obstacles));
}

/** Gives the same field as `rebakeField`. All but the smallest steps are done in a worker, or else in slices. */
export async function rebakeFieldAsync(
  field: NavField,
  obstacles: readonly NavObstacle[],
  options: RebakeOptions = {},
): Promise<NavField> {
  checkOptions("The re-bake options", options);
  const { signal } = options;
  checkWatchers({ signal });
  signal?.throwIfAborted();
  return changeFieldAsync(field, withObstacles(field, obstacles), signal);
}

/** @internal A field with the same options and other contents. */
export function changeField({ bake, store }: NavField, contents: Contents): NavField {
  return new NavField(finish(doSteps(rebakeSteps(contents, bake.recipe, bake))), store);
}

/** @internal */
export async function changeFieldAsync(field: NavField, contents: Contents, signal?: AbortSignal): Promise<NavField> {
  // The work starts after the call, so that an abort straight after it still counts.
  await undefined;
  signal?.throwIfAborted();
  return new NavField(await doStepsAsync(rebakeSteps(contents, field.bake.recipe, field.bake), signal), field.store);
}

function withObstacles(field: NavField, given: readonly NavObstacle[]): Contents {
  if (!(field instanceof NavField)) {
    throw new NavError(`field must be a NavField, but it is ${describe(field)}. Await it if need be.`);
  }
  checkWhole(field, "A re-bake");
  if (given === undefined) throw new NavError("obstacles must be an array, but it is undefined. Pass [] for none.");
  return { ...field.bake.contents, obstacles: completeObstacles(given) };
}
