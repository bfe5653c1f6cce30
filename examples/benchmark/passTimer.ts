import { ComputeShader } from "@babylonjs/core/Compute/computeShader.js";

/** WebGPU's largest query set. Each pass takes two queries, of eight bytes each. */
const QUERIES = 4096;
// GPUBufferUsage and GPUMapMode.
const [MAP_READ, COPY_SRC, COPY_DST, QUERY_RESOLVE] = [0x1, 0x4, 0x8, 0x200];

/**
 * Times every compute pass, by the name of its shader, and the render passes together. Babylon's own counters need each shader in hand, and a crowd
 * keeps its shaders private. So this listens in on the dispatches, and needs no list of passes.
 */
export class PassTimer {
  /** Milliseconds so far, in the order in which the passes first ran. */
  private readonly totals = new Map<string, number>();
  private readonly querySet: GPUQuerySet;
  private readonly resolved: GPUBuffer;
  private readonly readable: GPUBuffer;

  constructor(private readonly device: GPUDevice) {
    this.querySet = device.createQuerySet({ type: "timestamp", count: QUERIES });
    this.resolved = device.createBuffer({ size: 8 * QUERIES, usage: QUERY_RESOLVE | COPY_SRC });
    this.readable = device.createBuffer({ size: 8 * QUERIES, usage: MAP_READ | COPY_DST });
  }

  /** Adds to the totals the passes that `work` submits. */
  async measureAsync(work: () => void | Promise<void>): Promise<void> {
    const names = await this.stampPassesAsync(work);
    const encoder = this.device.createCommandEncoder();
    encoder.resolveQuerySet(this.querySet, 0, 2 * names.length, this.resolved, 0);
    encoder.copyBufferToBuffer(this.resolved, 0, this.readable, 0, 16 * names.length);
    this.device.queue.submit([encoder.finish()]);
    await this.readable.mapAsync(MAP_READ);
    const stamps = new BigInt64Array(this.readable.getMappedRange());
    names.forEach((name, pass) => {
      // A GPU may reset its clock in mid-pass.
      const nanoseconds = Math.max(0, Number(stamps[2 * pass + 1] - stamps[2 * pass]));
      this.totals.set(name, (this.totals.get(name) ?? 0) + nanoseconds / 1e6);
    });
    this.readable.unmap();
  }

  meansOver(frames: number): Map<string, number> {
    return new Map(Array.from(this.totals, ([name, total]) => [name, total / frames]));
  }

  dispose(): void {
    for (const resource of [this.querySet, this.resolved, this.readable]) resource.destroy();
  }

  /** The names of the passes, in the order of their queries. */
  private async stampPassesAsync(work: () => void | Promise<void>): Promise<string[]> {
    const { querySet } = this;
    const { dispatch } = ComputeShader.prototype;
    const { beginComputePass, beginRenderPass } = GPUCommandEncoder.prototype;
    const names: string[] = [];
    let dispatching: string | null = null;
    ComputeShader.prototype.dispatch = function (...groups) {
      dispatching = this.name.replace(/^harmonav /, "");
      return dispatch.apply(this, groups);
    };
    const stamp = (name: string): GPUComputePassTimestampWrites => {
      const first = 2 * names.length;
      if (first >= QUERIES) throw new Error(`More than ${QUERIES / 2} passes cannot be timed at once.`);
      names.push(name);
      dispatching = null;
      return { querySet, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
    };
    GPUCommandEncoder.prototype.beginComputePass = function (descriptor) {
      return beginComputePass.call(this, { ...descriptor, timestampWrites: stamp(dispatching ?? "other") });
    };
    GPUCommandEncoder.prototype.beginRenderPass = function (descriptor) {
      return beginRenderPass.call(this, { ...descriptor, timestampWrites: stamp("drawing") });
    };
    try {
      await work();
    } finally {
      ComputeShader.prototype.dispatch = dispatch;
      Object.assign(GPUCommandEncoder.prototype, { beginComputePass, beginRenderPass });
    }
    return names;
  }
}
