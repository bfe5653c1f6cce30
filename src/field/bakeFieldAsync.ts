import { describe } from "../mesh/checks.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { checkTriangles } from "../mesh/repair/checkGeometry.js";
import { type BakeOptions, checkTriangleCount, completeBakeOptions } from "../bake/bakeOptions.js";
import type { Bake } from "../bake/bake.js";
import { laidOut, type NavField } from "./navField.js";
import { bakeInSlicesAsync } from "../bake/worker/bakeInSlices.js";
import { bakeInWorkerAsync, untilAborted } from "../bake/worker/bakeInWorker.js";
import { type BakeJob, reviveBake } from "../bake/worker/messages.js";

export interface AsyncBakeOptions extends BakeOptions {
  /** Told the share of the work that is done. It rises from 0 to 1. */
  onProgress?: (share: number) => void;
  /** Once aborted, the work stops, the call rejects with the signal's reason, and nothing is left behind. */
  signal?: AbortSignal;
}

/**
 * Gives the same field as `bakeField`, from a worker. Where no worker can start, it bakes on this thread in slices.
 * The arrays are copied at the call, so they may change while it waits.
 */
export async function bakeFieldAsync(geometry: NavGeometry, options: AsyncBakeOptions = {}): Promise<NavField> {
  const job = { options: completeBakeOptions(options), geometry: copyGeometry(geometry) };
  const { signal } = options;
  return watchAsync(options, async (report) => {
    const fromWorker = await untilAborted(bakeInWorkerAsync<Bake>(job, report, signal), signal);
    return fromWorker ? reviveBake(fromWorker, job) : bakeHereAsync(job, report, signal);
  });
}

/** @internal Makes a field of what `solve` gives, and tells of its progress. `report` throws once it is aborted. */
export async function watchAsync(
  options: Pick<AsyncBakeOptions, "onProgress" | "signal">,
  solve: (report: (share: number) => void) => Promise<Bake>,
): Promise<NavField> {
  checkWatchers(options);
  const { onProgress, signal } = options;
  let told = -1;
  const tell = (share: number): void => {
    signal?.throwIfAborted();
    if (share > told) onProgress?.((told = share));
  };
  // 1 is told only once the field is here.
  const report = (share: number): void => tell(share < 1 ? share : told);

  tell(0);
  const field = laidOut(await solve(report));
  tell(1);
  signal?.throwIfAborted();
  return field;
}

/** The worker has its own copy of the bake, so this thread loads one only if it must. */
async function bakeHereAsync(job: BakeJob, report: (share: number) => void, signal?: AbortSignal): Promise<Bake> {
  const { bakeSteps } = await untilAborted(import("../bake/bakeSteps.js"), signal);
  return bakeInSlicesAsync(bakeSteps(job.geometry, job.options), report, signal);
}

/** @internal */
export function checkWatchers({ onProgress, signal }: AsyncBakeOptions): void {
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new NavError(`onProgress must be a function, but it is ${describe(onProgress)}.`);
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new NavError(`signal must be the signal of an AbortController, but it is ${describe(signal)}.`);
  }
}

/** The checks come first, as a typed array would turn a bad value into a good one. */
function copyGeometry(geometry: NavGeometry): NavGeometry {
  checkTriangleCount(geometry);
  checkTriangles(geometry);
  return { positions: new Float64Array(geometry.positions), indices: new Uint32Array(geometry.indices) };
}
