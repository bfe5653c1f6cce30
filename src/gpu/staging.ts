import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Words } from "../mesh/words.js";
import { deviceOf } from "./babylonInternals.js";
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

  constructor(private readonly engine: WebGPUEngine) {}

  /**
   * Some words of each source, end to end, as the passes submitted so far leave them. Valid until the next read.
   * It rejects if the driver has refused anything that they depend on, however late it says so.
   */
  async readAsync(parts: readonly (readonly [source: GpuBuffer, words: number, first?: number])[]): Promise<Words> {
    const device = deviceOf(this.engine);
    const words = parts.reduce((sum, part) => sum + part[1], 0);
    const buffer = this.reserve(words);
    // The sources belong together, and one that no shader has bound holds only what was written to it.
    const health = parts.find(([source]) => source.health)?.[0].health;
    if (this.verdict) health?.heed(this.verdict);
    this.verdict = null;
    const verdicts = health?.verdicts;
    const encoder = device.createCommandEncoder();
    let offset = 0;
    for (const [source, count, first = 0] of parts) {
      encoder.copyBufferToBuffer(source.resource, 4 * first, buffer, 4 * offset, 4 * count);
      offset += count;
    }
    device.queue.submit([encoder.finish()]);
    try {
      await buffer.mapAsync(MAP_READ, 0, 4 * words);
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
    this.dispose();
    this.content = new Words(words);
    this.verdict = attempt(this.engine, `${4 * words} bytes for a read`, () => {
      const descriptor = { label: "harmonav staging", size: 4 * words, usage: STAGING_USAGE };
      this.buffer = deviceOf(this.engine).createBuffer(descriptor);
    });
    return this.buffer!;
  }
}
