import { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import type { StorageBuffer } from "@babylonjs/core/Buffers/storageBuffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { GpuBackend } from "../../gpu/gpuBackend.js";
import { SwarmPasses } from "../../gpu/swarmPasses.js";
import type { SwarmMembers } from "./swarmMembers.js";
import type { Instances, InstancesFactory, SwarmPose } from "./swarmPose.js";

export async function prepareInstancesAsync(backend: GpuBackend): Promise<InstancesFactory> {
  await SwarmPasses.prepareAsync(backend);
  return (mesh) => new GpuInstances(mesh, backend);
}

/** A swarm whose instance buffer a shader writes. The main thread never sees a matrix. */
export class GpuInstances implements Instances {
  readonly passes: SwarmPasses;
  private bound: StorageBuffer | null = null;

  constructor(
    private readonly mesh: Mesh,
    backend: GpuBackend,
  ) {
    this.passes = new SwarmPasses(backend);
  }

  setMembers({ slots, end, changed }: SwarmMembers): void {
    const { mesh, passes } = this;
    passes.setMembers(slots, end, changed);
    mesh.forcedInstanceCount = end;
    // GPUPicker numbers the instances up to this. Babylon's setter wants matrices on the main thread.
    Object.defineProperty(mesh, "thinInstanceCount", { value: end, writable: true, configurable: true });
    if (this.bound === passes.matrices.buffer.storage) return;
    this.bound = passes.matrices.buffer.storage;
    const buffer = new Buffer(mesh.getEngine(), this.bound.getBuffer(), false, 16, false, true);
    for (let row = 0; row < 4; row++) mesh.setVerticesBuffer(buffer.createVertexBuffer(`world${row}`, 4 * row, 4));
  }

  update(pose: SwarmPose, wantsMatrices: boolean): void {
    this.passes.writeMatrices(pose.pack(wantsMatrices));
  }

  readPositionsAsync(): Promise<Float32Array> {
    return this.passes.readPositionsAsync();
  }

  dispose(): void {
    this.mesh.forcedInstanceCount = 0;
    Reflect.deleteProperty(this.mesh, "thinInstanceCount");
    this.passes.dispose();
  }
}
