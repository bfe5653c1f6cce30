export interface Traffic {
  dispatches: number;
  submits: number;
  bytesSent: number;
  bytesRead: number;
  /** In buffers that have not been destroyed. */
  bytesHeld: number;
}

/** Running totals of what is asked of WebGPU from now on. Dawn's classes must be installed. */
export function watchTraffic(): Traffic {
  const traffic = { dispatches: 0, submits: 0, bytesSent: 0, bytesRead: 0, bytesHeld: 0 };
  const held = new WeakSet<GPUBuffer>();
  after(GPUComputePassEncoder.prototype, "dispatchWorkgroups", () => traffic.dispatches++);
  after(GPUComputePassEncoder.prototype, "dispatchWorkgroupsIndirect", () => traffic.dispatches++);
  after(GPUQueue.prototype, "submit", () => traffic.submits++);
  after(GPUQueue.prototype, "writeBuffer", (_, [, , data, offset = 0, size]) => {
    const unit = (data as Uint8Array).BYTES_PER_ELEMENT ?? 1;
    traffic.bytesSent += size === undefined ? data.byteLength - offset * unit : size * unit;
  });
  after(GPUQueue.prototype, "writeTexture", (_, [{ texture }, , , size]) => {
    traffic.bytesSent += texelsIn(size) * bytesOfTexel(texture.format);
  });
  after(GPUBuffer.prototype, "mapAsync", (buffer, [, offset = 0, size]) => {
    traffic.bytesRead += size ?? buffer.size - offset;
  });
  after(GPUDevice.prototype, "createBuffer", (_, [{ mappedAtCreation }], buffer) => {
    if (mappedAtCreation) traffic.bytesSent += buffer.size;
    held.add(buffer);
    traffic.bytesHeld += buffer.size;
  });
  after(GPUBuffer.prototype, "destroy", (buffer) => {
    if (held.delete(buffer)) traffic.bytesHeld -= buffer.size;
  });
  return traffic;
}

/** A write may name a small part of a large array, so its size is what counts. */
function texelsIn(size: GPUExtent3DStrict): number {
  const sides = Symbol.iterator in size ? [...size] : [size.width, size.height ?? 1, size.depthOrArrayLayers ?? 1];
  return sides.reduce((product, side) => product * side);
}

function bytesOfTexel(format: GPUTextureFormat): number {
  const parts = /^([rgba]+)(8|16|32)\D+$/.exec(format);
  if (!parts) throw new Error(`The size of a texel of ${format} is not known.`);
  return (parts[1].length * Number(parts[2])) / 8;
}

type Method = (...values: never[]) => unknown;

/** Has `listener` called after each call of a method. */
export function after<Name extends string, Owner extends Record<Name, Method>>(
  prototype: Owner,
  name: Name,
  listener: (owner: Owner, values: Parameters<Owner[Name]>, result: ReturnType<Owner[Name]>) => void,
): void {
  const original = prototype[name];
  prototype[name] = function (this: Owner, ...values: Parameters<Owner[Name]>) {
    const result = original.apply(this, values) as ReturnType<Owner[Name]>;
    listener(this, values, result);
    return result;
  } as Owner[Name];
}
