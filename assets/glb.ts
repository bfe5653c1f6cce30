const SIZES = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 };
/** glTF's codes for unsigned bytes, unsigned shorts and floats, by the bytes that one takes. */
const COMPONENT_TYPES: Record<number, number> = { 1: 5121, 2: 5123, 4: 5126 };

/** Gathers the arrays of a glTF file, and packs them with its description. */
export class Glb {
  private readonly accessors: object[] = [];
  private readonly bufferViews: object[] = [];
  private binary: Buffer = Buffer.alloc(0);

  /** Returns the index of the accessor. */
  add(values: Float32Array | Uint16Array | Uint8Array, type: keyof typeof SIZES): number {
    const size = SIZES[type];
    const columns = Array.from({ length: size }, (_, column) => values.filter((_, i) => i % size === column));
    this.accessors.push({
      bufferView: this.bufferViews.length,
      componentType: COMPONENT_TYPES[values.BYTES_PER_ELEMENT],
      count: values.length / size,
      type,
      min: columns.map((column) => Math.min(...column)),
      max: columns.map((column) => Math.max(...column)),
    });
    this.bufferViews.push({ buffer: 0, byteOffset: this.binary.length, byteLength: values.byteLength });
    this.binary = Buffer.concat([this.binary, padded(Buffer.from(values.buffer), 0)]);
    return this.accessors.length - 1;
  }

  finish(description: object): Buffer {
    const { accessors, bufferViews, binary } = this;
    const buffers = [{ byteLength: binary.length }];
    const text = JSON.stringify({ asset: { version: "2.0" }, ...description, accessors, bufferViews, buffers });
    const json = padded(Buffer.from(text), " ");
    const chunks = Buffer.concat([
      word(json.length),
      Buffer.from("JSON"),
      json,
      word(binary.length),
      Buffer.from("BIN\0"),
      binary,
    ]);
    return Buffer.concat([Buffer.from("glTF"), word(2), word(12 + chunks.length), chunks]);
  }
}

function padded(bytes: Buffer, filler: number | string): Buffer {
  return Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}
