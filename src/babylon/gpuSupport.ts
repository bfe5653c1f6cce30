import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Crowd } from "../crowd/crowd.js";
import { lostDevice } from "../gpu/deviceLoss.js";
import { GpuBackend } from "../gpu/gpuBackend.js";
import { prepareInstancesAsync } from "./swarm/gpuInstances.js";
import type { InstancesFactory } from "./swarm/swarmMesh.js";

/**
 * Gives a new crowd the GPU back end, for as long as the device lasts.
 * This file is imported on demand, so a game on the CPU loads no shader.
 */
export async function moveToGpuAsync(crowd: Crowd, engine: WebGPUEngine): Promise<InstancesFactory> {
  const backend = await GpuBackend.createAsync(engine, crowd.roster);
  let instances: InstancesFactory;
  try {
    instances = await prepareInstancesAsync(backend);
    if (backend.state.isLost) throw lostDevice();
  } catch (error) {
    backend.dispose();
    throw error;
  }
  crowd.backend.dispose();
  crowd.backend = backend;
  backend.state.onLost = () => {
    crowd.moveToCpu();
    Logger.Warn("Harmonav has moved a crowd to the CPU, because the GPU's device was lost.");
  };
  return instances;
}
