import type { Level } from "../support/levels.js";

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};

/** Collects accessors, and then writes them with the rest of a glTF as one .glb. */
export class GlbWriter {
  private readonly parts: Buffer[] = [];
  private readonly bufferViews = [];
  private readonly accessors = [];
  private length = 0;

  view(values, more = {}) {
    const part = padded(Buffer.from(values.buffer), 0);
    this.bufferViews.push({ buffer: 0, byteOffset: this.length, byteLength: values.byteLength, ...more });
    this.parts.push(part);
    this.length += part.length;
    return this.bufferViews.length - 1;
  }

  accessor(values, type: string, more = {}, viewMore = {}) {
    const count = values.length / { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 }[type];
    const componentType = COMPONENT_TYPES[values.constructor.name];
    return this.accessors.push({ bufferView: this.view(values, viewMore), componentType, type, count, ...more }) - 1;
  }

  primitive({ positions, indices }: Level, IndexArray: new (values: number[]) => unknown = Uint16Array) {
    const POSITION = this.accessor(new Float32Array(positions), "VEC3");
    return { attributes: { POSITION }, indices: this.accessor(new IndexArray(indices), "SCALAR") };
  }

  finish(primitives, more = {}) {
    const { accessors, bufferViews, length } = this;
    const scene = { scene: 0, scenes: [{ nodes: [0] }], nodes: [{ mesh: 0 }], meshes: [{ primitives }] };
    const gltf = {
      asset: { version: "2.0" },
      accessors,
      bufferViews,
      buffers: [{ byteLength: length }],
      ...scene,
      ...more,
    };
    const json = padded(Buffer.from(JSON.stringify(gltf)), 32);
    const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer);
    const header = [Buffer.from("glTF"), word(2), word(28 + json.length + length)];
    return Buffer.concat([
      ...header,
      word(json.length),
      Buffer.from("JSON"),
      json,
      word(length),
      Buffer.from("BIN\0"),
      ...this.parts,
    ]);
  }
}

function padded(bytes: Buffer, fill: number) {
  return Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, fill)]);
}

export function toGlb(level: Level, more = {}) {
  const writer = new GlbWriter();
  return writer.finish([writer.primitive(level)], more);
}

export function toObj({ positions, indices }: Level) {
  const lines = (keyword: string, values: number[]) =>
    Array.from({ length: values.length / 3 }, (_, i) => `${keyword} ${values.slice(3 * i, 3 * i + 3).join(" ")}\n`);
  return [
    "o floor\n",
    ...lines("v", positions),
    ...lines(
      "f",
      indices.map((vertex) => vertex + 1),
    ),
  ].join("");
}

/** The nine coordinates of each triangle, in a row. */
export function cornersOf({ positions, indices }) {
  return Array.from<number>(indices).flatMap((vertex) => [0, 1, 2].map((axis) => positions[3 * vertex + axis] + 0));
}

/** The area of each triangle in plan: positive if it faces up. */
export function areasOf(geometry) {
  const corners = cornersOf(geometry);
  return Array.from({ length: corners.length / 9 }, (_, triangle) => {
    const [ax, , az, bx, , bz, cx, , cz] = corners.slice(9 * triangle, 9 * triangle + 9);
    return ((bz - az) * (cx - ax) - (bx - ax) * (cz - az)) / 2;
  });
}
