import { NavError } from "../../mesh/navError.js";
import { type Bake, blocksOf, layersOf } from "../bake.js";
import { bakeSteps } from "../bakeSteps.js";
import { doTask, finish } from "../tasks.js";
import type { BakeJob, Job, Reply } from "./messages.js";
import { nodeThreads } from "./nodeThreads.js";

/** The bake yields far more often than a progress bar can show. */
const LEAST_PROGRESS = 0.005;

const port = nodeThreads()?.parentPort ?? (globalThis as unknown as MessagePort);
port.addEventListener("message", (event) => answer(event.data));

function answer(job: Job): void {
  try {
    reply({ kind: "progress", share: 0 });
    // Nobody watches a re-bake, and each message costs the game's thread a task.
    const result = "jobs" in job ? finish(doTask(job)) : bake(job);
    reply({ kind: "done", result }, buffersOf(result));
  } catch (error) {
    reply(error instanceof NavError ? { kind: "refused", message: error.message } : { kind: "failed", error });
  }
}

function bake({ geometry, options }: BakeJob): Bake {
  const steps = bakeSteps(geometry, options);
  for (let share = 0; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (step.value >= share + LEAST_PROGRESS) reply({ kind: "progress", share: (share = step.value) });
  }
}

/** The tables of blocks and of the joint are handed over instead of copied. */
function buffersOf(result: Bake | unknown[]): ArrayBuffer[] {
  const parts = Array.isArray(result) ? result : layersOf(result).flatMap((layer) => [...blocksOf(layer), layer.joint]);
  return [...new Set(parts as { words?: Int32Array }[])].flatMap(({ words }) => (words?.buffer as ArrayBuffer) ?? []);
}

function reply(message: Reply, buffers: ArrayBuffer[] = []): void {
  port.postMessage(message, buffers);
}
