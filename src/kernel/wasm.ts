/** Just enough of WebAssembly's binary format to write a SIMD loop as nested calls. */
export type Code = number[];

export const I32 = 0x7f;
export const F32 = 0x7d;
export const V128 = 0x7b;

/** LEB128 of a number that is not negative. The top bit is left clear, so it reads the same signed or unsigned. */
const integer = (value: number): Code => (value < 64 ? [value] : [(value & 127) | 128, ...integer(value >>> 7)]);
const sized = (bytes: Code): Code => [...integer(bytes.length), ...bytes];
const list = (items: Code[]): Code => [...integer(items.length), ...items.flat()];
const name = (text: string): Code => sized(Array.from(text, (letter) => letter.charCodeAt(0)));
const section = (id: number, items: Code[]): Code => [id, ...sized(list(items))];
const binary =
  (...opcode: Code) =>
  (a: Code, b: Code): Code => [...a, ...b, ...opcode];

export const get = (local: number): Code => [0x20, local];
export const set = (local: number, value: Code): Code => [...value, 0x21, local];
export const when = (condition: Code, body: Code[]): Code => [...condition, 0x04, 0x40, ...body.flat(), 0x0b];
export const doWhile = (body: Code[], condition: Code): Code => [
  0x03,
  0x40,
  ...body.flat(),
  ...condition,
  0x0d,
  0,
  0x0b,
];

export const i32 = {
  constant: (value: number): Code => [0x41, ...integer(value)],
  load: (address: Code): Code => [...address, 0x28, 2, 0],
  add: binary(0x6a),
  multiply: binary(0x6c),
  isBelow: binary(0x49),
};
export const f32 = { add: binary(0x92) };
export const f32x4 = {
  load: (address: Code, offset: number): Code => [...address, 0xfd, 0x00, 4, ...integer(offset)],
  lane: (vector: Code, lane: number): Code => [...vector, 0xfd, 0x1f, lane],
  store: (address: Code, offset: number, vector: Code): Code => [
    ...address,
    ...vector,
    0xfd,
    0x0b,
    4,
    ...integer(offset),
  ],
  splat: (value: Code): Code => [...value, 0xfd, 0x13],
  abs: (vector: Code): Code => [...vector, 0xfd, 0xe0, 0x01],
  add: binary(0xfd, 0xe4, 0x01),
  subtract: binary(0xfd, 0xe5, 0x01),
  multiply: binary(0xfd, 0xe6, 0x01),
  /** `pmin`, which is one machine instruction because it does not look out for NaN. */
  least: binary(0xfd, 0xea, 0x01),
  most: binary(0xfd, 0xeb, 0x01),
};

// These stand apart so that the bake's worker, which has no use for them, leaves them out.
export const isAnyAbove = /* @__PURE__ */ binary(0xfd, 0x44, 0xfd, 0x53);
/** Rotates the lanes by so many bytes. */
export const turn = (vector: Code, bytes: number): Code => [
  ...vector,
  ...vector,
  0xfd,
  0x0d,
  ...Array.from({ length: 16 }, (_, byte) => byte + bytes),
];

export interface WasmFunction {
  readonly parameters: number[];
  readonly result?: number;
  readonly locals: number[];
  readonly body: Code[];
}

const PAGE_BYTES = 65536;

/**
 * Makes instances of some functions, each with a memory of its own. It gives none where there is no WebAssembly or no
 * SIMD, or where the page's content security policy forbids them.
 */
export function wasmMaker<Exports>(
  write: () => Record<keyof Exports, WasmFunction>,
): (bytes: number) => { buffer: ArrayBuffer; exports: Exports } | undefined {
  let compiled: WebAssembly.Module | null | undefined;
  return (bytes) => {
    if (compiled === null) return undefined;
    try {
      compiled ??= new WebAssembly.Module(encodeModule(write()));
      const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
      const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
      return { buffer: memory.buffer, exports: exports as Exports };
    } catch {
      // A browser logs each refusal, so it is asked once.
      compiled ??= null;
      return undefined;
    }
  };
}

/** A module that imports `env.memory`, and exports each function under its key. */
function encodeModule(functions: Record<string, WasmFunction>): Uint8Array<ArrayBuffer> {
  const all = Object.values(functions);
  const types = all.map(({ parameters, result }) => [
    0x60,
    ...sized(parameters),
    ...sized(result === undefined ? [] : [result]),
  ]);
  const memory = [...name("env"), ...name("memory"), 0x02, 0x00, 0];
  const typeOfEach = all.map((_, index) => [index]);
  const exports = Object.keys(functions).map((key, index) => [...name(key), 0x00, index]);
  const bodies = all.map(({ locals, body }) => sized([...list(locals.map((type) => [1, type])), ...body.flat(), 0x0b]));
  const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const sections = [
    section(1, types),
    section(2, [memory]),
    section(3, typeOfEach),
    section(7, exports),
    section(10, bodies),
  ];
  return Uint8Array.from([...magicAndVersion, ...sections.flat()]);
}
