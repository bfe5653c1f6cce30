import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { CrowdOptions } from "../crowd/crowdOptions.js";
import { type AsyncBakeOptions, bakeFieldAsync, checkWatchers } from "../field/bakeFieldAsync.js";
import { NavField } from "../field/navField.js";
import { checkBoolean, checkOptions, describe } from "../mesh/checks.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { levelWarning } from "./levelWarning.js";
import { geometryFromMeshes, isMeshOrList } from "./meshGeometry.js";

/** Where agents may walk: meshes or flat arrays, which are baked, or a field that is baked already. */
export type NavSource = AbstractMesh | readonly AbstractMesh[] | NavGeometry | NavField;

export interface NavCrowdOptions extends CrowdOptions, AsyncBakeOptions {
  /** Default "auto": the GPU where the engine has compute shaders and the field fits, and else the CPU. */
  backend?: "auto" | "gpu" | "cpu";
  /** Whether the crowd advances before each render of its scene. Default true. */
  autoUpdate?: boolean;
}

/** @internal Checks the crowd's own options, and sets those of the bake apart. */
export function splitOptions(options: NavCrowdOptions) {
  checkOptions("The crowd's options", options);
  const {
    backend = "auto",
    avoidance = true,
    congestion = false,
    autoRebake = true,
    autoUpdate = true,
    onProgress,
    signal,
    ...bakeOptions
  } = options;
  if (backend !== "auto" && backend !== "gpu" && backend !== "cpu") {
    throw new NavError(`backend must be "auto", "gpu" or "cpu", but it is ${describe(backend)}.`);
  }
  checkBoolean("avoidance", avoidance);
  checkBoolean("congestion", congestion);
  checkBoolean("autoRebake", autoRebake);
  checkBoolean("autoUpdate", autoUpdate);
  checkWatchers(options);
  return { backend, avoidance, congestion, autoRebake, autoUpdate, onProgress, signal, bakeOptions };
}

/**
 * @internal The steering and the re-bake are most of the code, and nothing needs them before the field is here. So they
 * load beside the bake, and not with the page.
 */
export async function loadCoreAndFieldAsync(source: NavSource, options: AsyncBakeOptions, congestion: boolean) {
  const loading = congestion
    ? import("../crowd/crowd.js").then(({ Crowd }) => Crowd)
    : import("../crowd/baseCrowd.js").then(({ BaseCrowd }) => BaseCrowd);
  const [field, Crowd] = await Promise.all([fieldOfAsync(source, options), loading]);
  return { Crowd, field };
}

/** Reads meshes at once, so that the game may move or dispose of them while it waits. */
async function fieldOfAsync(source: NavSource, options: AsyncBakeOptions): Promise<NavField> {
  if (!(source instanceof NavField)) {
    const geometry = isMeshOrList(source) ? geometryFromMeshes(source) : source;
    const field = await bakeFieldAsync(geometry, options);
    const warning = levelWarning(geometry, field);
    if (warning !== null) Logger.Warn(warning);
    return field;
  }
  const { onProgress, signal, ...bakeOptions } = options;
  const stray = Object.entries(bakeOptions).find(([, value]) => value !== undefined);
  if (stray) throw new NavError(`The field is baked already, so the option ${stray[0]} can have no effect. Drop it.`);
  onProgress?.(0);
  onProgress?.(1);
  return source;
}
