import { NavError } from "../../mesh/navError.js";
import { bakeSteps } from "../bakeField.js";
import type { NavField } from "../navField.js";
import { type BakeJob, packField, type Reply } from "./messages.js";
import { nodeThreads } from "./nodeThreads.js";

/** The bake yields far more often than a progress bar can show. */
const LEAST_PROGRESS = 0.005;

const port = nodeThreads()?.parentPort ?? (globalThis as unknown as MessagePort);
port.addEventListener("message", (event) => answer(event.data));

function answer(job: BakeJob): void {
  try {
    const { parcel, buffers } = packField(bake(job));
    reply({ kind: "baked", parcel }, buffers);
  } catch (error) {
    reply(error instanceof NavError ? { kind: "refused", message: error.message } : { kind: "failed", error });
  }
}

function bake({ geometry, options }: BakeJob): NavField {
  let share = 0;
  reply({ kind: "progress", share });
  const steps = bakeSteps(geometry, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (step.value < share + LEAST_PROGRESS) continue;
    share = step.value;
    reply({ kind: "progress", share });
  }
}

function reply(message: Reply, buffers: ArrayBuffer[] = []): void {
  port.postMessage(message, buffers);
}
