import { delimiter, join } from "node:path";
import { hasBundledChromium, unpackChromium } from "./bundledChromium.js";

/** Points Dawn at SwiftShader, so shaders run with no GPU. On other platforms Dawn uses the machine's own. */
export default function setup() {
  if (!hasBundledChromium) return;
  const folder = unpackChromium();
  process.env.VK_ICD_FILENAMES = join(folder, "vk_swiftshader_icd.json");
  process.env.LD_LIBRARY_PATH = [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
}
