type Corner = number[];

/** A floor that faces up. */
function floor(west: number, south: number, east: number, north: number, y = 0): Corner[] {
  const [a, b, c, d] = [
    [west, y, south],
    [west, y, north],
    [east, y, north],
    [east, y, south],
  ];
  return [a, b, c, a, c, d];
}

/** A navmesh in centimetres: one corridor, 60 m by 8 m, 5 m up. */
export const CORRIDOR = floor(-3000, -400, 3000, 400, 500);

/** Level geometry in metres: a yard 40 m square, with a wall 3 m high along x = 0 from z = -10 to 10. */
export const YARD = [...floor(-20, -20, 20, 20), ...floor(0, -10, 3, 10).map(([y, , z]) => [0, y, z])];

export function toObj(corners: Corner[]) {
  const faces = Array.from({ length: corners.length / 3 }, (_, t) => `f ${3 * t + 1} ${3 * t + 2} ${3 * t + 3}`);
  return [...corners.map((corner) => `v ${corner.join(" ")}`), ...faces].join("\n");
}

/** `buffer` and `root` add to those parts of the glTF. */
export function toGlb(corners: Corner[], { buffer = {}, root = {} } = {}) {
  const data = Buffer.from(new Float32Array(corners.flat()).buffer);
  const bound = (pick: typeof Math.min) => [0, 1, 2].map((axis) => pick(...corners.map((corner) => corner[axis])));
  const positions = { bufferView: 0, componentType: 5126, type: "VEC3", count: corners.length };
  const text = JSON.stringify({
    asset: { version: "2.0" },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ ...positions, min: bound(Math.min), max: bound(Math.max) }],
    bufferViews: [{ buffer: 0, byteLength: data.length }],
    buffers: [{ byteLength: data.length, ...buffer }],
    ...root,
  });
  const json = Buffer.from(text.padEnd(4 * Math.ceil(text.length / 4)));
  const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer);
  const chunks = Buffer.concat([
    word(json.length),
    Buffer.from("JSON"),
    json,
    word(data.length),
    Buffer.from("BIN\0"),
    data,
  ]);
  return Buffer.concat([Buffer.from("glTF"), word(2), word(12 + chunks.length), chunks]);
}
