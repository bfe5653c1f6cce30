import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

// The private members of Babylon that have no public way round them, but for those of culling, in drawInternals.ts.
// test/babylon/internals.test.ts runs each on the oldest and the newest Babylon.

/** Error scopes, and copies and writes that are done at once, need the device. A restored engine has a new one. */
export function deviceOf(engine: WebGPUEngine): GPUDevice {
  return engine._device;
}

/** Where the engine records its passes. A copy among them keeps its place, and needs no submit of its own. */
export function encoderOf(engine: WebGPUEngine): GPUCommandEncoder {
  engine._endCurrentRenderPass();
  return engine._renderEncoder;
}

export function resourceOf(texture: InternalTexture): GPUTexture {
  return texture._hardwareTexture!.underlyingResource;
}

/** `thinInstanceGetWorldMatrices` keeps a cache that misses writes to this buffer. */
export function thinMatricesOf(mesh: Mesh): Float32Array | null {
  return mesh._thinInstanceDataStorage.matrixData;
}

/** Whether a physics plugin steps by its own `getTimeStep()`, whatever time Babylon gives it. */
export function hasFixedStep(plugin: object): boolean {
  return (plugin as { _useDeltaForWorldStep?: boolean })._useDeltaForWorldStep === false;
}
