import { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { GpuBackend } from "../gpu/gpuBackend.js";
import { SwarmPasses } from "../gpu/swarmPasses.js";
import type { Instances, SwarmPose } from "./swarmPose.js";

/** A swarm whose instance buffer a shader writes. The main thread never sees a matrix. */
export class GpuInstances implements Instances {
  private readonly passes: SwarmPasses;

  constructor(
    private readonly mesh: Mesh,
    slots: Int32Array,
    backend: GpuBackend,
  ) {
    this.passes = new SwarmPasses(backend, slots);
    const buffer = new Buffer(mesh.getEngine(), this.passes.matrices.storage.getBuffer(), false, 16, false, true);
    for (let row = 0; row < 4; row++) mesh.setVerticesBuffer(buffer.createVertexBuffer(`world${row}`, 4 * row, 4));
    mesh.forcedInstanceCount = slots.length;
  }

  update(pose: SwarmPose): void {
    this.passes.writeMatrices(pose.pack());
  }

  readPositionsAsync(): Promise<Float32Array> {
    return this.passes.readPositionsAsync();
  }

  dispose(): void {
    this.mesh.forcedInstanceCount = 0;
    this.passes.dispose();
  }
}
