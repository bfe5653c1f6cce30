import { ComputeShader } from "@babylonjs/core/Compute/computeShader.js";
import { after } from "./traffic.js";

export interface PassReads {
  total: number;
  /** The most by one thread. */
  most: number;
}

const COUNTER = /* wgsl */ `
struct TexelCounts { total: atomic<u32>, most: atomic<u32> }
@group(1) @binding(0) var<storage, read_write> texelCounts: TexelCounts;
var<private> texelsRead: u32;
fn countTexel() -> vec2<i32> { texelsRead++; return vec2<i32>(0); }
`;
const TALLY = "atomicAdd(&texelCounts.total, texelsRead); atomicMax(&texelCounts.most, texelsRead);";
const COUNTS_BYTES = 8;

/** Rewrites each compute shader that a device compiles from now on, so that it counts its calls of `textureLoad`. */
export class TexelCounter {
  private readonly buffers = new Map<string, GPUBuffer>();
  private readonly groups = new Map<GPUComputePipeline, GPUBindGroup>();
  private passName = "";

  constructor(private readonly device: GPUDevice) {
    const compile = device.createShaderModule.bind(device);
    device.createShaderModule = (source) => compile({ ...source, code: withCounter(source.code) });
    const { dispatch } = ComputeShader.prototype;
    const notePass = (name: string): string => (this.passName = name.replace("harmonav ", ""));
    ComputeShader.prototype.dispatch = function (...groups) {
      notePass(this.name);
      return dispatch.apply(this, groups);
    };
    after(GPUComputePassEncoder.prototype, "setPipeline", (pass, [pipeline]) => {
      pass.setBindGroup(1, this.groupOf(pipeline));
    });
  }

  /** The reads of each pass since the last call. */
  async takeAsync(): Promise<Map<string, PassReads>> {
    const { device, buffers } = this;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const staging = device.createBuffer({ size: COUNTS_BYTES * buffers.size, usage });
    const encoder = device.createCommandEncoder();
    [...buffers.values()].forEach((buffer, i) => {
      encoder.copyBufferToBuffer(buffer, 0, staging, COUNTS_BYTES * i, COUNTS_BYTES);
      encoder.clearBuffer(buffer);
    });
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    const words = new Uint32Array(staging.getMappedRange().slice(0));
    staging.destroy();
    return new Map([...buffers.keys()].map((name, i) => [name, { total: words[2 * i], most: words[2 * i + 1] }]));
  }

  private groupOf(pipeline: GPUComputePipeline): GPUBindGroup {
    const { device, buffers, groups, passName } = this;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    if (!buffers.has(passName)) buffers.set(passName, device.createBuffer({ size: COUNTS_BYTES, usage }));
    if (!groups.has(pipeline)) {
      const entries = [{ binding: 0, resource: { buffer: buffers.get(passName)! } }];
      groups.set(pipeline, device.createBindGroup({ layout: pipeline.getBindGroupLayout(1), entries }));
    }
    return groups.get(pipeline)!;
  }
}

function withCounter(code: string): string {
  const entryPoint = code.indexOf("@compute");
  if (entryPoint < 0) return code;
  if (code.slice(entryPoint).split(/\bfn\b/).length > 2) {
    throw new Error("The texel counter needs the entry point to come last in a shader.");
  }
  const tallied = code.slice(entryPoint, code.lastIndexOf("}")).replaceAll("return;", `${TALLY} return;`);
  const whole = `${code.slice(0, entryPoint)}${tallied}${TALLY}}`;
  return whole.replace(/textureLoad\(\s*(\w+)\s*,/g, "textureLoad($1, countTexel() +") + COUNTER;
}
