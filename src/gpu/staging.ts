import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Words } from "../mesh/words.js";
import type { GpuBuffer } from "./gpuBuffer.js";

// From the WebGPU specification: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST, and GPUMapMode.READ.
const STAGING_USAGE = 0x1 | 0x8;
const MAP_READ = 0x1;

/**
 * Reads buffers back, one read at a time, through memory that it reuses. `StorageBuffer.read` makes a buffer for each
 * read, and frees it only when a frame ends, which without a render loop is never.
 */
export class Staging {
  private buffer: GPUBuffer | null = null;
  private content = new Words(0);

  constructor(private readonly engine: WebGPUEngine) {}

  /** Some words of each source, end to end, as the passes submitted so far leave them. Valid until the next read. */
  async readAsync(parts: readonly (readonly [source: GpuBuffer, words: number, first?: number])[]): Promise<Words> {
    const device = this.engine._device;
    const words = parts.reduce((sum, part) => sum + part[1], 0);
    const buffer = this.reserve(words);
    const encoder = device.createCommandEncoder();
    let offset = 0;
    for (const [source, count, first = 0] of parts) {
      encoder.copyBufferToBuffer(source.resource, 4 * first, buffer, 4 * offset, 4 * count);
      offset += count;
    }
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(MAP_READ, 0, 4 * words);
    this.content.ints.set(new Int32Array(buffer.getMappedRange(0, 4 * words)));
    buffer.unmap();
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
    this.buffer = this.engine._device.createBuffer({
      label: "harmonav staging",
      size: 4 * words,
      usage: STAGING_USAGE,
    });
    return this.buffer;
  }
}
