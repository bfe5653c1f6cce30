import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";

/** In a larger texture, the number of a word would not fit an i32. */
const LONGEST_ROW = 2 ** 14;

/** The most words that a shader can see in one buffer. */
export function mostWords({ currentLimits }: WebGPUEngine): number {
  return Math.floor(Math.min(currentLimits.maxStorageBufferBindingSize, currentLimits.maxBufferSize) / 4);
}

/** The texels in a row of a table's texture, and the most rows. It is a power of 2. */
export function rowTexels({ currentLimits }: WebGPUEngine): number {
  return Math.min(2 ** (31 - Math.clz32(currentLimits.maxTextureDimension2D)), LONGEST_ROW);
}
