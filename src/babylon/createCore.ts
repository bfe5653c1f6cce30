import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Crowd } from "../crowd/crowd.js";
import { describe } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";
import { loadCoreAndFieldAsync, type NavCrowdOptions, type NavSource, splitOptions } from "./crowdOptions.js";
import type { InstancesFactory } from "./swarm/swarmPose.js";

/** What `onProgress` is told once the field is baked. The rest is the shaders. */
const BAKED_SHARE = 0.9;

/** What a `NavCrowd` is made of. */
export interface CrowdParts {
  core: Crowd;
  /** Null if the crowd starts on the CPU. */
  gpuInstances: InstancesFactory | null;
  autoUpdate: boolean;
}

/** Bakes the field and readies a back end. It calls `assemble` at once after its last check that the scene is alive. */
export async function createCoreAsync<Result>(
  scene: Scene,
  source: NavSource,
  options: NavCrowdOptions,
  assemble: (parts: CrowdParts) => Result,
): Promise<Result> {
  checkScene(scene);
  const { backend, avoidance, congestion, autoRebake, autoUpdate, onProgress, signal, bakeOptions } =
    splitOptions(options);
  const hasCompute = scene.getEngine().getCaps().supportComputeShaders;
  if (backend === "gpu" && !hasCompute) {
    throw new NavError('backend is "gpu", but the engine has no compute shaders. Use a WebGPUEngine, or "auto".');
  }
  const reach = (share: number): void => {
    signal?.throwIfAborted();
    checkScene(scene);
    onProgress?.(share);
  };
  const { Crowd, field } = await loadCoreAndFieldAsync(
    source,
    {
      ...bakeOptions,
      signal,
      onProgress: (share) => reach(BAKED_SHARE * share),
    },
    congestion,
  );
  signal?.throwIfAborted();
  checkScene(scene);
  const core = new Crowd(field, { avoidance, congestion, autoRebake });
  try {
    const gpuInstances = hasCompute && backend !== "cpu" ? await tryGpuAsync(core, scene, backend) : null;
    reach(1);
    return assemble({ core, gpuInstances, autoUpdate });
  } catch (error) {
    core.dispose();
    throw error;
  }
}

function checkScene(scene: Scene): void {
  if (typeof scene?.onBeforeRenderObservable?.add !== "function") {
    throw new NavError(`CreateAsync needs a Babylon scene first, but it got ${describe(scene)}.`);
  }
  if (scene.isDisposed) throw new NavError("The crowd's scene has been disposed of.");
}

/** Null if the GPU cannot run this crowd, and the CPU is allowed. */
async function tryGpuAsync(core: Crowd, scene: Scene, backend: "auto" | "gpu"): Promise<InstancesFactory | null> {
  const { moveToGpuAsync } = await import("./gpuSupport.js");
  checkScene(scene);
  try {
    return await moveToGpuAsync(core, scene.getEngine() as WebGPUEngine, backend === "gpu");
  } catch (error) {
    checkScene(scene);
    if (backend === "gpu" || !(error instanceof NavError)) throw error;
    Logger.Warn(`Harmonav runs this crowd on the CPU. ${error.message}`);
    return null;
  }
}
