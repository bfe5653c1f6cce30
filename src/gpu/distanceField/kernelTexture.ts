import { Constants } from "@babylonjs/core/Engines/constants.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import type { Domain } from "../../distances/domain.js";
import { NavError } from "../../mesh/navError.js";
import { deviceOf, resourceOf } from "../babylonInternals.js";
import { rowTexels } from "../limits.js";

/** Stands for ln 0, as between two islands, because shaders need not have infinities. */
export const LOG_OF_ZERO = -1e35;
const ROWS_A_WRITE = 64;

/**
 * ln P, four columns to a texel. Texel `group · innerCount + vertex` holds columns `4 · group` and on, so that
 * neighbouring threads read neighbouring texels.
 */
export function createKernelTexture(engine: WebGPUEngine, domain: Domain): InternalTexture {
  const { innerCount } = domain;
  const wallCount = domain.vertexCount - innerCount;
  const side = rowTexels(engine);
  const texels = innerCount * Math.ceil(wallCount / 4);
  if (texels > side ** 2) {
    throw new NavError(
      `The kernel of ${innerCount} inner and ${wallCount} wall vertices needs ${texels} texels, ` +
        `but a texture holds ${side ** 2}. Use a coarser mesh.`,
    );
  }
  const logKernel = domain.denseLogKernel();
  const [width, height] = [Math.min(texels, side), Math.ceil(texels / side)];
  const texture = engine.createRawTexture(
    null,
    width,
    height,
    Constants.TEXTUREFORMAT_RGBA,
    false,
    false,
    Constants.TEXTURE_NEAREST_SAMPLINGMODE,
    null,
    Constants.TEXTURETYPE_FLOAT,
  );
  // A band at a time, so that there is never a second copy of the whole kernel.
  const band = new Float32Array(4 * width * Math.min(height, ROWS_A_WRITE));
  for (let row = 0; row < height; row += ROWS_A_WRITE) {
    fillBand(band, row * width, logKernel, innerCount, wallCount);
    deviceOf(engine).queue.writeTexture(
      { texture: resourceOf(texture), origin: [0, row] },
      band,
      { bytesPerRow: 16 * width },
      [width, Math.min(ROWS_A_WRITE, height - row)],
    );
  }
  return texture;
}

function fillBand(band: Float32Array, first: number, logKernel: Float32Array, rows: number, columns: number): void {
  for (let at = 0; at < band.length; at++) {
    const texel = first + (at >> 2);
    const column = 4 * Math.floor(texel / rows) + (at & 3);
    band[at] = column < columns ? Math.max(logKernel[(texel % rows) * columns + column], LOG_OF_ZERO) : LOG_OF_ZERO;
  }
}
