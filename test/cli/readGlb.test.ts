import fc from "fast-check";
import { NavError } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { readGlb } from "../../src/cli/glb/readGlb.js";
import { areasOf, cornersOf, GlbWriter, toGlb } from "./models.js";

const positions = [0, 0, 0, 0, 1, 2, 3, 0, 0];
const triangle = { positions, indices: [0, 1, 2] };
const unindexed = (POSITION: number, more = {}) => ({ attributes: { POSITION }, ...more });

function read(primitivesOf: (writer: GlbWriter) => object[], more = {}) {
  const writer = new GlbWriter();
  return readGlb(writer.finish(primitivesOf(writer), more));
}

describe("a .glb", () => {
  it.each([Uint8Array, Uint16Array, Uint32Array])("is read with indices in a %o", (IndexArray) => {
    expect(cornersOf(read((writer) => [writer.primitive(triangle, IndexArray)]))).toEqual(positions);
  });

  it("is read unindexed and interleaved, without its lines", () => {
    const mixed = Float32Array.of(7, 0, 0, 0, 7, 0, 1, 2, 7, 3, 0, 0);
    const geometry = read((writer) => {
      const accessor = writer.accessor(mixed, "VEC3", { count: 3, byteOffset: 4 }, { byteStride: 16 });
      return [unindexed(accessor), unindexed(accessor, { mode: 3 })];
    });
    expect(cornersOf(geometry)).toEqual(positions);
  });

  it("is read quantised", () => {
    const values = Int16Array.of(0, 0, -32768, 0, 0, 32767, 32767, 0, 0);
    const geometry = (normalized) => read((writer) => [unindexed(writer.accessor(values, "VEC3", { normalized }))]);
    expect(cornersOf(geometry(true))).toEqual([0, 0, -1, 0, 0, 1, 1, 0, 0]);
    expect(cornersOf(geometry(false))).toEqual([...values]);
  });

  it.each([{}, { bufferView: undefined }])("is read sparse, over %o", (base) => {
    const geometry = read((writer) => {
      const indices = { bufferView: writer.view(Uint8Array.of(1, 2)), componentType: 5121 };
      const sparse = { count: 2, indices, values: { bufferView: writer.view(new Float32Array(positions.slice(3))) } };
      return [unindexed(writer.accessor(Float32Array.of(0, 0, 0, 5, 5, 5, 5, 5, 5), "VEC3", { sparse, ...base }))];
    });
    expect(cornersOf(geometry)).toEqual(positions);
  });

  it.each([
    ["strip", 5, [0, 0, 0, 0, 0, 2, 1, 0, 0, 1, 0, 2, 3, 0, 0], [1, 1, 2]],
    ["fan", 6, [0, 0, 0, 0, 0, 2, 1, 0, 2, 1, 0, 0, 0, 0, -4], [1, 1, 2]],
  ])("is read as a %s that faces up", (_, mode, points, areas) => {
    expect(areasOf(read((writer) => [unindexed(writer.accessor(new Float32Array(points), "VEC3"), { mode })]))).toEqual(
      areas,
    );
  });

  it("places instances, applies shape keys, and keeps a mirrored floor facing up", () => {
    const writer = new GlbWriter();
    const lift = writer.accessor(Float32Array.of(0, 0, 0, 0, 0, 4, 0, 0, 0), "VEC3");
    const primitive = { ...writer.primitive(triangle), targets: [{ POSITION: lift }] };
    const attributes = { SCALE: writer.accessor(Float32Array.of(1, 1, 1, -2, 1, 1), "VEC3") };
    const nodes = [{ mesh: 0, weights: [0.5], extensions: { EXT_mesh_gpu_instancing: { attributes } } }];
    expect(areasOf(readGlb(writer.finish([primitive], { nodes })))).toEqual([6, 12]);
  });

  it.each([
    [{ extensionsRequired: ["KHR_draco_mesh_compression"] }, /Draco.*without compression/],
    [{ extensionsRequired: ["EXT_meshopt_compression"] }, /meshopt.*without compression/],
    [{ nodes: [{ children: [0] }] }, /node 0 .* inside itself/],
    [{ nodes: [{ mesh: 3 }] }, /mesh 3, which is not there/],
    [{ buffers: [{ uri: "level.bin" }] }, /another file, "level.bin"/],
    [{ accessors: [{ bufferView: 0, componentType: 5126, type: "VEC3", count: 1e9 }] }, /does not fit/],
  ])("is refused with %j", (more, message) => {
    expect(() => readGlb(toGlb(triangle, more))).toThrow(message);
  });

  it("is read or gets a NavError, whatever the damage", () => {
    const good = toGlb(triangle, { nodes: [{ mesh: 0, scale: [1, 2, 3] }] });
    for (let length = 0; length < good.length; length++)
      expect(() => readGlb(good.subarray(0, length))).toThrow(/cut short/);
    const property = fc.property(
      fc.nat(good.length - 1),
      fc.constantFrom(...Buffer.from('0129-"x{[\0')),
      (at, byte) => {
        const bytes = Buffer.from(good).fill(byte, at, at + 1);
        try {
          return readGlb(bytes).indices.length % 3 === 0;
        } catch (error) {
          return error instanceof NavError;
        }
      },
    );
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});
