import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";

export interface Draw {
  passId: number;
  indexCount: number;
  instanceCount: number;
  isIndirect: boolean;
}

/** Copies some bytes of a buffer as they are after the commands submitted so far. */
export async function readBufferAsync(device: GPUDevice, source: GPUBuffer, size: number) {
  const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(source, 0, staging, 0, size);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ);
  const bytes = staging.getMappedRange().slice(0);
  staging.destroy();
  return bytes;
}

/**
 * Logs the indexed draws that reach WebGPU, with the counts that an indirect one really reads. Vertex buffers made
 * meanwhile can be read back.
 */
export function logDraws(engine: WebGPUEngine) {
  const device = engine._device;
  const pass = GPURenderPassEncoder.prototype;
  const { drawIndexed, drawIndexedIndirect } = pass;
  const { createBuffer } = device;
  const { flushFramebuffer } = engine;
  const draws: (Draw | Promise<Draw>)[] = [];
  const unsubmitted: [passId: number, GPUBuffer][] = [];

  device.createBuffer = (options) => {
    const isDrawn = options.usage & (GPUBufferUsage.VERTEX | GPUBufferUsage.INDIRECT);
    return createBuffer.call(device, { ...options, usage: options.usage | (isDrawn && GPUBufferUsage.COPY_SRC) });
  };
  pass.drawIndexed = function (indexCount, instanceCount = 1, ...rest) {
    draws.push({ passId: engine.currentRenderPassId, indexCount, instanceCount, isIndirect: false });
    return drawIndexed.call(this, indexCount, instanceCount, ...rest);
  };
  pass.drawIndexedIndirect = function (buffer, offset) {
    unsubmitted.push([engine.currentRenderPassId, buffer]);
    return drawIndexedIndirect.call(this, buffer, offset);
  };
  engine.flushFramebuffer = (...values) => {
    flushFramebuffer.apply(engine, values);
    for (const [passId, buffer] of unsubmitted.splice(0)) {
      const reading = readBufferAsync(device, buffer, 8).then((bytes) => new Uint32Array(bytes));
      draws.push(
        reading.then(([indexCount, instanceCount]) => ({ passId, indexCount, instanceCount, isIndirect: true })),
      );
    }
  };
  return {
    /** The draws since the last call. */
    takeAsync: () => Promise.all(draws.splice(0)),
    stop() {
      Object.assign(pass, { drawIndexed, drawIndexedIndirect });
      device.createBuffer = createBuffer;
      engine.flushFramebuffer = flushFramebuffer;
    },
  };
}
