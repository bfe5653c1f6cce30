import { doTask, finish, type Steps } from "../tasks.js";
import { bakeInSlicesAsync } from "./bakeInSlices.js";
import { bakeInWorkerAsync, untilAborted } from "./bakeInWorker.js";

/** Tasks of this size in all take a few milliseconds, and sending them to a worker would cost this thread much of that. */
const MOST_HERE = 4000;

/** Does the small tasks of a bake on this thread, and the others in a worker, or in slices where none can start. */
export async function doStepsAsync<Result>(steps: Steps<Result>, signal?: AbortSignal): Promise<Result> {
  const report = (): void => signal?.throwIfAborted();
  let doneHere = 0;
  let step = steps.next([]);
  while (!step.done) {
    const task = step.value;
    if (doneHere + task.size <= MOST_HERE) {
      doneHere += task.size;
      step = steps.next(finish(doTask(task)));
      continue;
    }
    const fromWorker = await untilAborted(bakeInWorkerAsync<unknown[]>(task, report, signal), signal);
    const results = fromWorker ?? (await bakeInSlicesAsync(doTask(task), report, signal));
    report();
    step = steps.next(results);
  }
  return step.value;
}
