import { Constants } from "@babylonjs/core/Engines/constants.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { deviceOf, resourceOf } from "./babylonInternals.js";
import { rowTexels } from "./limits.js";
import type { Binding } from "./prelude.js";

const TEXEL_BYTES = 16;
/** One write goes through a staging buffer, so it stays well under the 256 MB that a buffer may have. */
const ROWS_A_WRITE = 256;
/** A new texture has room for this share more than it needs, and for so many texels. */
const HEADROOM = 1 / 4;
const SPARE_TEXELS = 1024;

/** A texture that holds a run of words, four to a texel. */
export class TableTexture implements Binding {
  readonly space = "texture";
  readonly type = "texture_2d<i32>";
  texture: InternalTexture;
  private readonly row: number;

  constructor(
    private readonly engine: WebGPUEngine,
    readonly name: string,
    texels: number,
  ) {
    this.row = rowTexels(engine);
    this.texture = this.create(texels);
  }

  writeAll(words: Int32Array): void {
    this.refit(words.length / 4);
    this.write(words, 0);
  }

  /** Makes room, and may lose the content. A texture that is far too large makes way for a smaller one. */
  refit(texels: number): void {
    if (texels <= this.room && this.room <= 2 * this.roomFor(texels)) return;
    this.texture.dispose();
    this.texture = this.create(texels);
  }

  /** Makes room, and keeps the content by a copy on the GPU. */
  reserve(texels: number): void {
    if (texels <= this.room) return;
    const old = this.texture;
    this.texture = this.create(texels);
    const encoder = deviceOf(this.engine).createCommandEncoder();
    encoder.copyTextureToTexture({ texture: resourceOf(old) }, { texture: resourceOf(this.texture) }, [
      old.width,
      old.height,
    ]);
    deviceOf(this.engine).queue.submit([encoder.finish()]);
    old.dispose();
  }

  /** Sends words to the texels from `start` on. Babylon's own upload wants a padded copy of the whole, and keeps it. */
  write(words: Int32Array, start: number): void {
    const end = start + words.length / 4;
    for (let first = start; first < end;) {
      const x = first % this.row;
      const width = Math.min(end - first, this.row - x);
      const rows = width < this.row ? 1 : Math.min(Math.floor((end - first) / this.row), ROWS_A_WRITE);
      deviceOf(this.engine).queue.writeTexture(
        { texture: resourceOf(this.texture), origin: [x, (first - x) / this.row] },
        words.subarray(4 * (first - start), 4 * (first - start + width * rows)) as Int32Array<ArrayBuffer>,
        { bytesPerRow: width * TEXEL_BYTES },
        [width, rows],
      );
      first += width * rows;
    }
  }

  dispose(): void {
    this.texture.dispose();
  }

  private get room(): number {
    return this.texture.width * this.texture.height;
  }

  private create(texels: number): InternalTexture {
    const room = this.roomFor(texels);
    return this.engine.createRawTexture(
      null,
      Math.min(room, this.row),
      Math.ceil(room / this.row),
      Constants.TEXTUREFORMAT_RGBA_INTEGER,
      false,
      false,
      Constants.TEXTURE_NEAREST_SAMPLINGMODE,
      null,
      Constants.TEXTURETYPE_INT,
    );
  }

  private roomFor(texels: number): number {
    return Math.min(Math.ceil((1 + HEADROOM) * texels) + SPARE_TEXELS, this.row ** 2);
  }
}
