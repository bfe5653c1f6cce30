import type { NavGeometry } from "../../mesh/geometry.js";
import type { Baked } from "../../field/baked.js";
import { bakeSteps } from "../../field/bakeField.js";
import type { CompleteBakeOptions } from "../bakeOptions.js";
import { type RebakeJob, rebakeSteps } from "../rebakeSteps.js";

export interface BakeJob {
  readonly geometry: NavGeometry;
  readonly options: CompleteBakeOptions;
}

export type Job = BakeJob | RebakeJob;

/** Of a re-bake, only the tables are news. */
export function* stepsOf(job: Job): Generator<number, Baked> {
  if (!("uncut" in job)) return yield* bakeSteps(job.geometry, job.options);
  return { tables: yield* rebakeSteps(job), warnings: [], budget: job.budget, uncut: null };
}
