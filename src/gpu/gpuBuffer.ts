import { StorageBuffer } from "@babylonjs/core/Buffers/storageBuffer.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { WebGPUDataBuffer } from "@babylonjs/core/Meshes/WebGPU/webgpuDataBuffer.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { deviceOf, encoderOf } from "./babylonInternals.js";
import { mostWords } from "./limits.js";
import { attempt, type Health, type Verdict } from "./refusals.js";

/** No binding may be smaller than its struct with one array element. */
const LEAST_WORDS = 256;

const USE_FLAGS = {
  storage: 0,
  uniform: Constants.BUFFER_CREATIONFLAG_UNIFORM,
  vertex: Constants.BUFFER_CREATIONFLAG_VERTEX,
};

type Commands = import("./commands.js").Commands;

/** A buffer of 32-bit words that can grow. */
export class GpuBuffer {
  storage!: StorageBuffer;
  /** On the present `storage`, and those whose content it has taken over. */
  verdict: Verdict = Promise.resolve(null);
  /** That of the shaders that bind it. */
  health: Health | null = null;
  /** The commands that last used it, and in which of their rounds. */
  user: Commands | null = null;
  usedIn = 0;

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

  private get isInUse(): boolean {
    return this.user?.round === this.usedIn;
  }

  /** Makes room. The content is copied on the GPU. */
  reserve(words: number): void {
    if (words <= this.words) return;
    if (this.isInUse) this.user!.flush();
    const { storage, resource } = this;
    this.words = Math.max(words, Math.min(2 * this.words, mostWords(this.engine)));
    this.replace(resource);
    storage.dispose();
  }

  /** The passes recorded so far see the old content, and later ones the new. */
  write(content: Int32Array | Float32Array, words = content.length): void {
    this.reserve(words);
    if (words > 0) this.writeAt(0, content, words);
  }

  /** As `write`, into a buffer that has the room already. */
  writeAt(first: number, content: ArrayBufferView, words = content.byteLength / 4): void {
    if (this.isInUse) this.user!.writeAfter(this, first, content, words);
    else this.storage.update(content, 4 * first, 4 * words);
  }

  /** Records the zeroing of some words, for which it has the room. */
  clear(commands: Commands, words: number, first = 0): void {
    encoderOf(this.engine).clearBuffer(this.resource, 4 * first, 4 * words);
    commands.use(this);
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
