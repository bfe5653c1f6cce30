import { NavError } from "../../mesh/navError.js";
import { type Glb, itemOf, malformed, type Run } from "./gltf.js";

const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 } as const;

/** By glTF's `componentType`. `unit` is the stored value that stands for 1 when it is normalised. */
const COMPONENTS = new Map<number, { size: number; unit: number; read(view: DataView, at: number): number }>([
  [5120, { size: 1, unit: 127, read: (view, at) => view.getInt8(at) }],
  [5121, { size: 1, unit: 255, read: (view, at) => view.getUint8(at) }],
  [5122, { size: 2, unit: 32767, read: (view, at) => view.getInt16(at, true) }],
  [5123, { size: 2, unit: 65535, read: (view, at) => view.getUint16(at, true) }],
  [5125, { size: 4, unit: 2 ** 32 - 1, read: (view, at) => view.getUint32(at, true) }],
  [5126, { size: 4, unit: 1, read: (view, at) => view.getFloat32(at, true) }],
]);

/** An accessor with no buffer view is all zeros, so the file's size does not bound its count. */
const MOST_UNSTORED = 2 ** 22;

export function readAccessor(glb: Glb, index: number, type: keyof typeof WIDTHS): Float64Array {
  const accessor = itemOf(glb.gltf.accessors, index, "accessor");
  const { count, sparse } = accessor;
  const name = `accessor ${index}`;
  if (accessor.type !== type) throw malformed(`${name} must be ${type}, but it is ${accessor.type}`);
  const width = WIDTHS[type];
  const isStored = accessor.bufferView !== undefined;
  if (!isStored && !(isCount(count) && count <= MOST_UNSTORED))
    throw malformed(`${name} claims ${count} elements, and stores none`);
  const values = isStored ? readRun(glb, accessor, count, width, name) : new Float64Array(count * width);
  if (!sparse) return values;

  const { componentType, normalized } = accessor;
  const changes = readRun(glb, { ...sparse.values, componentType, normalized }, sparse.count, width, name);
  readRun(glb, sparse.indices, sparse.count, 1, name).forEach((element, change) => {
    if (!isCount(element) || element >= count) throw malformed(`${name} has a sparse index out of range`);
    values.set(changes.subarray(change * width, (change + 1) * width), element * width);
  });
  return values;
}

function readRun(glb: Glb, run: Run, count: number, width: number, name: string): Float64Array {
  const component = COMPONENTS.get(run.componentType);
  if (!component) throw malformed(`${name} has the unknown componentType ${run.componentType}`);
  const {
    buffer,
    byteOffset = 0,
    byteLength,
    byteStride,
  } = itemOf(glb.gltf.bufferViews, run.bufferView, "buffer view");
  const bytes = bufferOf(glb, buffer);
  const elementSize = width * component.size;
  const stride = byteStride || elementSize;
  const start = run.byteOffset ?? 0;
  const fits =
    [count, byteOffset, byteLength, stride, start].every(isCount) &&
    stride >= elementSize &&
    byteOffset + byteLength <= bytes.length &&
    start + (count - 1) * stride + elementSize <= byteLength;
  if (!fits) throw malformed(`${name} does not fit in its buffer`);

  const view = new DataView(bytes.buffer, bytes.byteOffset + byteOffset, byteLength);
  return new Float64Array(count * width).map((_, at) => {
    const value = component.read(view, start + Math.floor(at / width) * stride + (at % width) * component.size);
    return run.normalized && component.unit > 1 ? Math.max(value / component.unit, -1) : value;
  });
}

function bufferOf({ gltf, binary }: Glb, index: number): Uint8Array {
  const { uri } = itemOf(gltf.buffers, index, "buffer");
  if (uri === undefined) return binary;
  if (/^data:[^,]*;base64,/.test(uri)) return Buffer.from(uri.slice(uri.indexOf(",") + 1), "base64");
  throw new NavError(`Its geometry is in another file, ${JSON.stringify(uri)}. Export it as a single .glb.`);
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}
