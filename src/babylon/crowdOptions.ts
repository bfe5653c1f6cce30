import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { CrowdOptions } from "../crowd/crowd.js";
import { bakeField, type BakeOptions } from "../field/bakeField.js";
import { NavField } from "../field/navField.js";
import { checkBoolean, checkOptions, describe } from "../mesh/checks.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { geometryFromMeshes, isMeshOrList } from "./meshGeometry.js";

/** Where agents may walk: meshes or flat arrays, which are baked, or a field that is baked already. */
export type NavSource = AbstractMesh | readonly AbstractMesh[] | NavGeometry | NavField;

export interface NavCrowdOptions extends CrowdOptions, BakeOptions {
  /** Default "auto": the GPU where the engine has compute shaders and the field fits, and else the CPU. */
  backend?: "auto" | "gpu" | "cpu";
  /** Whether the crowd advances before each render of its scene. Default true. */
  autoUpdate?: boolean;
  /** Told the share of the work that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
  /** Once aborted, `CreateAsync` rejects with its reason, and leaves nothing behind. */
  signal?: AbortSignal;
}

/** @internal Checks the crowd's own options, and sets those of the bake apart. */
export function splitOptions(options: NavCrowdOptions) {
  checkOptions("The crowd's options", options);
  const { backend = "auto", avoidance = true, autoUpdate = true, onProgress, signal, ...bakeOptions } = options;
  if (backend !== "auto" && backend !== "gpu" && backend !== "cpu") {
    throw new NavError(`backend must be "auto", "gpu" or "cpu", but it is ${describe(backend)}.`);
  }
  checkBoolean("avoidance", avoidance);
  checkBoolean("autoUpdate", autoUpdate);
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new NavError(`onProgress must be a function, but it is ${describe(onProgress)}.`);
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new NavError(`signal must be the signal of an AbortController, but it is ${describe(signal)}.`);
  }
  return { backend, avoidance, autoUpdate, onProgress, signal, bakeOptions };
}

/** @internal Reads meshes at once, so that the game may move or dispose of them while it waits. */
export function prepareBake(source: NavSource, options: BakeOptions): () => NavField {
  if (source instanceof NavField) {
    const stray = Object.entries(options).find(([, value]) => value !== undefined);
    if (stray) throw new NavError(`The field is baked already, so the option ${stray[0]} can have no effect. Drop it.`);
    return () => source;
  }
  const geometry = isMeshOrList(source) ? geometryFromMeshes(source) : source;
  return () => bakeField(geometry, options);
}
