import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Crowd } from "../crowd/crowd.js";
import { GpuBackend } from "../gpu/gpuBackend.js";
import { checkAimsAsync } from "../gpu/selfCheck.js";
import { prepareInstancesAsync } from "./swarm/gpuInstances.js";
import type { InstancesFactory } from "./swarm/swarmPose.js";

/**
 * Gives a new crowd the GPU back end, for as long as the device lasts and refuses it nothing.
 * This file is imported on demand, so a game on the CPU loads no shader.
 * @param insists Whether a later refusal is an error, and not just a warning.
 */
export async function moveToGpuAsync(crowd: Crowd, engine: WebGPUEngine, insists = false): Promise<InstancesFactory> {
  const backend = await GpuBackend.createAsync(engine, crowd.roster);
  const { health } = backend.state;
  let instances: InstancesFactory;
  try {
    instances = await prepareInstancesAsync(backend);
    await checkAimsAsync(backend, crowd.roster, crowd.field);
    health.check();
  } catch (error) {
    backend.dispose();
    throw error;
  }
  crowd.backend.dispose();
  crowd.backend = backend;
  health.onFailure = () => {
    Logger.Warn(`Harmonav has moved a crowd to the CPU. ${health.failure!.message}`);
    crowd.moveToCpu();
    if (insists && !health.isDeviceLost) failNextStep(crowd.backend, health.failure!);
  };
  return instances;
}

// These are loaded from here, so that bundlers know this file to be loaded already, and keep what they share with it in one chunk.
export const importFinder = (): Promise<typeof import("../gpu/memberFinder.js")> => import("../gpu/memberFinder.js");
export const importCuller = (): Promise<typeof import("./swarm/culled/gpuCuller.js")> =>
  import("./swarm/culled/gpuCuller.js");

/** A refusal comes between the game's calls, so the next update stands in for the one that met it. */
function failNextStep(backend: Crowd["backend"], error: Error): void {
  const { step } = backend;
  backend.step = () => {
    backend.step = step;
    throw error;
  };
}
