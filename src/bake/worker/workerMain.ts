import { NavError } from "../../mesh/navError.js";
import type { Baked } from "../../field/baked.js";
import { type Job, stepsOf } from "./jobs.js";
import { buffersOf, type Reply, reviveJob } from "./messages.js";
import { nodeThreads } from "./nodeThreads.js";

/** The bake yields far more often than a progress bar can show. */
const LEAST_PROGRESS = 0.005;

const port = nodeThreads()?.parentPort ?? (globalThis as unknown as MessagePort);
port.addEventListener("message", (event) => answer(event.data));

function answer(job: Job): void {
  try {
    const baked = bake(reviveJob(job));
    reply({ kind: "baked", baked }, buffersOf(baked));
  } catch (error) {
    reply(error instanceof NavError ? { kind: "refused", message: error.message } : { kind: "failed", error });
  }
}

function bake(job: Job): Baked {
  let share = 0;
  reply({ kind: "progress", share });
  const steps = stepsOf(job);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    // Nobody watches a re-bake, and each message costs the game's thread a task.
    if ("uncut" in job || step.value < share + LEAST_PROGRESS) continue;
    share = step.value;
    reply({ kind: "progress", share });
  }
}

function reply(message: Reply, buffers: ArrayBuffer[] = []): void {
  port.postMessage(message, buffers);
}
