import { StorageBuffer } from "@babylonjs/core/Buffers/storageBuffer.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { WebGPUDataBuffer } from "@babylonjs/core/Meshes/WebGPU/webgpuDataBuffer.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { deviceOf } from "./babylonInternals.js";
import { mostWords } from "./limits.js";
import { attempt, type Health, type Verdict } from "./refusals.js";

/** No binding may be smaller than its struct with one array element. */
const LEAST_WORDS = 256;

const USE_FLAGS = {
  storage: 0,
  uniform: Constants.BUFFER_CREATIONFLAG_UNIFORM,
  vertex: Constants.BUFFER_CREATIONFLAG_VERTEX,
};

let zeros = new Int32Array(0);

/** A buffer of 32-bit words that can grow. */
export class GpuBuffer {
  storage!: StorageBuffer;
  /** On the present `storage`, and those whose content it has taken over. */
  verdict: Verdict = Promise.resolve(null);
  /** That of the shaders that bind it. */
  health: Health | null = null;

  constructor(
    private readonly engine: WebGPUEngine,
    private readonly label: string,
    private words = 0,
    private readonly use: keyof typeof USE_FLAGS = "storage",
  ) {
    this.words = Math.max(words, LEAST_WORDS);
    this.replace(null);
  }

  get resource(): GPUBuffer {
    return this.storage.getBuffer().underlyingResource;
  }

  /** Makes room. The content is copied on the GPU, so every pass that writes it must have been submitted. */
  reserve(words: number): void {
    if (words <= this.words) return;
    const { storage, resource } = this;
    this.words = Math.max(words, Math.min(2 * this.words, mostWords(this.engine)));
    this.replace(resource);
    storage.dispose();
  }

  /** Takes effect before every pass that has not been submitted yet. */
  write(content: Int32Array | Float32Array, words = content.length): void {
    this.reserve(words);
    if (words > 0) this.storage.update(content, 0, 4 * words);
  }

  /** As `write`, of so many zeros. */
  clear(words: number): void {
    if (zeros.length < words) zeros = new Int32Array(words);
    this.write(zeros, words);
  }

  /** As `write`, into a buffer that has the room already. */
  writeAt(firstWord: number, content: Int32Array): void {
    this.storage.update(content, 4 * firstWord, content.byteLength);
  }

  dispose(): void {
    this.storage.dispose();
  }

  private replace(old: GPUBuffer | null): void {
    const device = deviceOf(this.engine);
    const verdict = attempt(this.engine, `${4 * this.words} bytes for the buffer "${this.label}"`, () => {
      this.storage = this.create(device);
      if (old === null) return;
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(old, 0, this.resource, 0, old.size);
      device.queue.submit([encoder.finish()]);
    });
    this.verdict = this.verdict.then((earlier) => earlier ?? verdict);
    this.health?.heed(verdict);
  }

  /** Babylon uploads zeros to fill a new buffer. WebGPU clears it anyway, so a full-sized one replaces a token one. */
  private create(device: GPUDevice): StorageBuffer {
    const flags = Constants.BUFFER_CREATIONFLAG_READWRITE | USE_FLAGS[this.use];
    const storage = new StorageBuffer(this.engine, 4, flags, `harmonav ${this.label}`);
    const data = storage.getBuffer() as WebGPUDataBuffer;
    const token: GPUBuffer = data.underlyingResource;
    data.capacity = 4 * this.words;
    data.buffer = device.createBuffer({ label: token.label, size: data.capacity, usage: token.usage });
    token.destroy();
    return storage;
  }
}
