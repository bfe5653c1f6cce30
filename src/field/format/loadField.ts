import { doSteps, finish } from "../../bake/tasks.js";
import { laidOut, type NavField } from "../navField.js";
import { readFile } from "./readFile.js";
import { solveSteps } from "./solveSteps.js";

/**
 * Opens what `saveField` or `npx harmonav bake` wrote, and solves the field on this thread. The field keeps no
 * reference to the bytes. A file that is truncated, damaged, newer or of another kind gets a `NavError` that says which.
 */
export function loadField(bytes: Uint8Array | ArrayBuffer): NavField {
  return laidOut(finish(doSteps(solveSteps(readFile(bytes)))));
}
