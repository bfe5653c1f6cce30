import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import type { FieldTables } from "../kernel/tables.js";
import { NavError } from "../mesh/navError.js";
import { Words } from "../mesh/words.js";
import { type Binding, ROW_TEXELS, textureOfTable } from "./prelude.js";

const TEXEL_BYTES = 16;
/** One write goes through a staging buffer, so it stays well under the 256 MB that a buffer may have. */
const ROWS_A_WRITE = 256;

interface TextureBinding extends Binding {
  texture: InternalTexture;
}

type Content = Int32Array | Float32Array;

/** The tables of a field as three textures: ln P, the taps, and all the rest. */
export class FieldTextures {
  /** The name of each table of words, and its first texel. */
  readonly tables: string[] = [];
  readonly starts: number[] = [];
  readonly bindings: TextureBinding[];

  constructor(engine: WebGPUEngine, field: FieldTables) {
    const parts = { meshTexture: [] as Int32Array[], tapsTexture: [] as Int32Array[] };
    for (const [name, table] of Object.entries(field).sort(([a], [b]) => (a < b ? -1 : 1))) {
      if (!(table instanceof Words)) continue;
      const earlier = parts[textureOfTable(name)];
      this.tables.push(name);
      this.starts.push(texelCount(earlier));
      earlier.push(table.ints);
    }
    checkFit("mesh", parts.meshTexture);
    checkFit("taps", parts.tapsTexture);
    checkFit("kernel", [field.logKernel]);
    this.bindings = [
      createBinding(engine, "kernelTexture", field.logKernel),
      createBinding(engine, "tapsTexture", join(parts.tapsTexture)),
      createBinding(engine, "meshTexture", join(parts.meshTexture)),
    ];
  }

  dispose(): void {
    for (const { texture } of this.bindings) texture.dispose();
  }
}

function texelCount(parts: readonly Content[]): number {
  return parts.reduce((sum, part) => sum + Math.ceil(part.length / 4), 0);
}

function checkFit(name: string, parts: readonly Content[]): void {
  const texels = texelCount(parts);
  if (texels <= ROW_TEXELS ** 2) return;
  throw new NavError(
    `The field's ${name} needs ${texels} texels, but a texture holds ${ROW_TEXELS ** 2}. ` +
      'Bake a simpler navmesh, or use backend: "cpu".',
  );
}

/** Each part starts on a whole texel. */
function join(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1) return parts[0];
  const joined = new Int32Array(4 * texelCount(parts));
  parts.forEach((part, i) => joined.set(part, 4 * texelCount(parts.slice(0, i))));
  return joined;
}

function createBinding(engine: WebGPUEngine, name: string, content: Content): TextureBinding {
  const isFloat = content instanceof Float32Array;
  const texels = Math.max(texelCount([content]), 1);
  const texture = engine.createRawTexture(
    null,
    Math.min(texels, ROW_TEXELS),
    Math.ceil(texels / ROW_TEXELS),
    isFloat ? Constants.TEXTUREFORMAT_RGBA : Constants.TEXTUREFORMAT_RGBA_INTEGER,
    false,
    false,
    Constants.TEXTURE_NEAREST_SAMPLINGMODE,
    null,
    isFloat ? Constants.TEXTURETYPE_FLOAT : Constants.TEXTURETYPE_INT,
  );
  fill(engine, texture, new Uint8Array(content.buffer, content.byteOffset, content.byteLength));
  return { name, space: "texture", type: `texture_2d<${isFloat ? "f32" : "i32"}>`, texture };
}

/** Babylon's own upload wants a padded copy of the whole, and keeps it. */
function fill(engine: WebGPUEngine, texture: InternalTexture, bytes: Uint8Array): void {
  const bytesPerRow = texture.width * TEXEL_BYTES;
  for (let row = 0; row < texture.height; row += ROWS_A_WRITE) {
    const rows = Math.min(ROWS_A_WRITE, texture.height - row);
    const band = new Uint8Array(rows * bytesPerRow);
    band.set(bytes.subarray(row * bytesPerRow, (row + rows) * bytesPerRow));
    const destination = { texture: texture._hardwareTexture!.underlyingResource, origin: [0, row] };
    engine._device.queue.writeTexture(destination, band, { bytesPerRow }, [texture.width, rows]);
  }
}
