import { NavError } from "../../mesh/navError.js";
import type { Job, Reply } from "./messages.js";
import type { Thread } from "./thread.js";
import { endThread, keepThread, takeThreadAsync } from "./threadPool.js";

type Outcome = Exclude<Reply, { kind: "progress" }>;

/** Null if no worker starts. The job is copied and not transferred, so that it can then be done elsewhere. */
export async function bakeInWorkerAsync<Result>(
  job: Job,
  report: (share: number) => void,
  signal?: AbortSignal,
): Promise<Result | null> {
  const thread = await takeThreadAsync(signal);
  if (thread === null) return null;
  let outcome: Outcome | null = null;
  try {
    signal?.throwIfAborted();
    outcome = await untilAborted(runAsync(thread, job, report), signal);
  } finally {
    if (outcome === null || outcome.kind === "failed") endThread(thread);
    else keepThread(thread, "jobs" in job);
  }
  if (outcome?.kind === "refused") throw new NavError(outcome.message);
  if (outcome?.kind !== "failed") return outcome && (outcome.result as Result);
  // A bundler may make the bake call helpers of its own, which the worker's copy of the text then lacks.
  if ((outcome.error as Error | null)?.name === "ReferenceError") return null;
  throw outcome.error;
}

/** Settles as `work` does, or rejects with the signal's reason as soon as there is one. */
export function untilAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  if (signal === undefined) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.finally(() => signal.removeEventListener("abort", abort)).then(resolve, reject);
  });
}

function runAsync(thread: Thread, job: Job, report: (share: number) => void): Promise<Outcome | null> {
  return new Promise((resolve, reject) => {
    let hasStarted = false;
    // What killed a worker in the middle of a bake, such as a lack of memory, would kill the page too.
    thread.onCrash = (error) => (hasStarted ? reject(error) : resolve(null));
    thread.onReply = (reply) => {
      hasStarted = true;
      if (reply.kind !== "progress") return resolve(reply);
      try {
        report(reply.share);
      } catch (error) {
        reject(error);
      }
    };
    thread.post(job);
  });
}
