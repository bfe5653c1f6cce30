import { Words } from "../mesh/words.js";
import { deviceOf } from "./babylonInternals.js";
import type { Commands } from "./commands.js";
import type { GpuBuffer } from "./gpuBuffer.js";
import { attempt, type Verdict } from "./refusals.js";

// From the WebGPU specification: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST, and GPUMapMode.READ.
const STAGING_USAGE = 0x1 | 0x8;
const MAP_READ = 0x1;

/**
 * Reads buffers back, one read at a time, through memory that it reuses. `StorageBuffer.read` makes a buffer for each
 * read, and frees it only when a frame ends, which without a render loop is never.
 */
export class Staging {
  private buffer: GPUBuffer | null = null;
  private verdict: Verdict | null = null;
  private content = new Words(0);

  constructor(private readonly commands: Commands) {}

  /**
   * Some words of each source, end to end, as the passes recorded so far leave them. It submits those. Valid until the next read.
   * It rejects if the driver has refused anything that they depend on, however late it says so.
   */
  async readAsync(parts: readonly (readonly [source: GpuBuffer, words: number, first?: number])[]): Promise<Words> {
    const { commands } = this;
    const words = parts.reduce((sum, part) => sum + part[1], 0);
    const buffer = this.reserve(words);
    // The sources belong together, and one that no shader has bound holds only what was written to it.
    const health = parts.find(([source]) => source.health)?.[0].health;
    if (this.verdict) health?.heed(this.verdict);
    this.verdict = null;
    const verdicts = health?.verdicts;
    let offset = 0;
    for (const [source, count, first = 0] of parts) {
      commands.copy(source, first, buffer, offset, count);
      offset += count;
    }
    try {
      await new Promise((resolve) => commands.submit(() => resolve(buffer.mapAsync(MAP_READ, 0, 4 * words))));
      this.content.ints.set(new Int32Array(buffer.getMappedRange(0, 4 * words)));
      buffer.unmap();
    } finally {
      await verdicts;
      health?.check();
    }
    return this.content;
  }

  dispose(): void {
    this.buffer?.destroy();
    this.buffer = null;
  }

  private reserve(words: number): GPUBuffer {
    if (this.buffer !== null && words <= this.content.ints.length) return this.buffer;
    const { engine } = this.commands;
    this.dispose();
    this.content = new Words(words);
    this.verdict = attempt(engine, `${4 * words} bytes for a read`, () => {
      const descriptor = { label: "harmonav staging", size: 4 * words, usage: STAGING_USAGE };
      this.buffer = deviceOf(engine).createBuffer(descriptor);
    });
    return this.buffer!;
  }
}
