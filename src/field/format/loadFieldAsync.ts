import type { Steps } from "../../bake/tasks.js";
import { doStepsAsync } from "../../bake/worker/doStepsAsync.js";
import { checkOptions } from "../../mesh/checks.js";
import { type AsyncBakeOptions, watchAsync } from "../bakeFieldAsync.js";
import type { NavField } from "../navField.js";
import { readFile } from "./readFile.js";
import { solveSteps } from "./solveSteps.js";

export type LoadOptions = Pick<AsyncBakeOptions, "onProgress" | "signal">;

/** In triangles' worth of work. This thread copies a batch to a worker and back within a frame or so. */
const BATCH_SIZE = 5000;

/**
 * Gives the same field as `loadField`, and solves it in a worker, or in slices where none can start.
 * The bytes are read at the call, so they may change while it waits.
 */
export async function loadFieldAsync(bytes: Uint8Array | ArrayBuffer, options: LoadOptions = {}): Promise<NavField> {
  checkOptions("The load options", options);
  return watchAsync(options, (report) => doStepsAsync(inBatches(solveSteps(readFile(bytes)), report), options.signal));
}

/** Hands each task out a few jobs at a time, and tells the share that is done after each batch. */
function* inBatches<Result>(steps: Steps<Result>, report: (share: number) => void): Steps<Result> {
  let step = steps.next([]);
  while (!step.done) {
    const { kind, jobs, size, progress } = step.value;
    const [before, after] = progress;
    const count = Math.ceil((jobs.length * BATCH_SIZE) / Math.max(size, BATCH_SIZE));
    const results: unknown[] = [];
    while (results.length < jobs.length) {
      const batch = jobs.slice(results.length, results.length + count);
      results.push(...(yield { kind, progress, jobs: batch, size: (size * batch.length) / jobs.length }));
      report(before + ((after - before) * results.length) / jobs.length);
    }
    step = steps.next(results);
  }
  return step.value;
}
