import { doStepsAsync } from "../../bake/worker/doStepsAsync.js";
import { checkOptions } from "../../mesh/checks.js";
import { type AsyncBakeOptions, watchAsync } from "../bakeFieldAsync.js";
import type { NavField } from "../navField.js";
import { readFile } from "./readFile.js";
import { solveSteps } from "./solveSteps.js";

export type LoadOptions = Pick<AsyncBakeOptions, "onProgress" | "signal">;

/**
 * Gives the same field as `loadField`, from a worker. Where no worker can start, it solves on this thread in slices.
 * The bytes are read at the call, so they may change while it waits.
 */
export async function loadFieldAsync(bytes: Uint8Array | ArrayBuffer, options: LoadOptions = {}): Promise<NavField> {
  checkOptions("The load options", options);
  return watchAsync(options, () => doStepsAsync(solveSteps(readFile(bytes)), options.signal));
}
