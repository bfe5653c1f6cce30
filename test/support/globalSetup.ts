import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { hasBundledChromium, unpackChromium } from "./bundledChromium.js";

export function swiftShaderManifest() {
  return join(unpackChromium(), "vk_swiftshader_icd.json");
}

/**
 * Points Dawn at a software driver, so shaders run with no GPU: the one whose Vulkan manifest `HARMONAV_VULKAN_DRIVER`
 * names, or else SwiftShader. On other platforms Dawn uses the machine's own.
 */
export default function setup() {
  const chosen = process.env.HARMONAV_VULKAN_DRIVER;
  if (chosen && !existsSync(chosen)) throw new Error(`HARMONAV_VULKAN_DRIVER names ${chosen}, which does not exist.`);
  if (hasBundledChromium) {
    process.env.VK_ICD_FILENAMES = swiftShaderManifest();
    // Vulkan's loader is there too.
    process.env.LD_LIBRARY_PATH = [dirname(swiftShaderManifest()), process.env.LD_LIBRARY_PATH]
      .filter(Boolean)
      .join(delimiter);
  }
  if (chosen) process.env.VK_ICD_FILENAMES = resolve(chosen);
  // The test files fill the cores, so threads of lavapipe's own would only wait for each other.
  if (process.env.VITEST) process.env.LP_NUM_THREADS ??= "0";
}
