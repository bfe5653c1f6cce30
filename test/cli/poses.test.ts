import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { describe, expect, it, onTestFinished } from "vitest";
import { geometryFromMeshes } from "../../src/babylon/meshGeometry.js";
import { readGlb } from "../../src/cli/glb/readGlb.js";
import { areasOf, cornersOf, GlbWriter } from "./models.js";

const triangle = { positions: [0, 0, 0, 0, 0, 2, 2, 0, 0], indices: [0, 1, 2] };
const shift = (x: number, y: number, z: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];

/** The triangle's last corner can be morphed 4 along x. Its corners hang on the first joint, the second, and both. */
function model({ weights = [0], node = {}, skin = {}, rig = {}, joints = [0, 1] } = {}) {
  const writer = new GlbWriter();
  const primitive = writer.primitive(triangle);
  const [a, b] = joints;
  Object.assign(primitive.attributes, {
    JOINTS_0: writer.accessor(Uint8Array.of(a, 0, 0, 0, b, 0, 0, 0, a, 0, 0, 0), "VEC4"),
    WEIGHTS_0: writer.accessor(Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0, 0, 0), "VEC4"),
    JOINTS_1: writer.accessor(Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, b, 0, 0, 0), "VEC4"),
    WEIGHTS_1: writer.accessor(Float32Array.of(0, 0, 0, 0, 0, 0, 0, 0, 0.5, 0, 0, 0), "VEC4"),
  });
  const targets = [{ POSITION: writer.accessor(Float32Array.of(0, 0, 0, 0, 0, 0, 4, 0, 0), "VEC3") }];
  const inverseBindMatrices = writer.accessor(Float32Array.of(...shift(0, 0, 0), ...shift(0, -1, 0)), "MAT4");
  return writer.finish([], {
    meshes: [{ primitives: [{ ...primitive, targets }], weights }],
    skins: [{ joints: [2, 3], inverseBindMatrices, ...skin }],
    nodes: [
      { children: [1, 2], translation: [10, 0, 0], scale: [2, 2, 2], ...rig },
      { mesh: 0, translation: [0, 0, 50], ...node },
      { children: [3], translation: [0, 0, 1] },
      { translation: [0, 2, 0] },
    ],
  });
}

async function loadInBabylon(glb: Buffer) {
  const engine = new NullEngine();
  onTestFinished(() => engine.dispose());
  const scene = Object.assign(new Scene(engine), { useRightHandedSystem: true });
  const { meshes } = await ImportMeshAsync(glb, scene, { pluginExtension: ".glb" });
  return meshes.find((mesh) => mesh.getTotalVertices() > 0)!;
}

const SKINNED = [10, 0, 2, 10, 2, 6, 14, 1, 2];

describe.each([
  ["the mesh's morph weights", { weights: [0.5] }, [10, 0, 100, 10, 0, 104, 18, 0, 100]],
  ["the node's morph weights", { weights: [0.5], node: { weights: [1] } }, [10, 0, 100, 10, 0, 104, 22, 0, 100]],
  ["a skin", { node: { skin: 0 } }, SKINNED],
  ["a skin that names its root", { node: { skin: 0 }, skin: { skeleton: 2 } }, SKINNED],
  [
    "a skin with no bind matrices",
    { node: { skin: 0 }, skin: { inverseBindMatrices: undefined } },
    [10, 0, 2, 10, 4, 6, 14, 2, 2],
  ],
  ["a skin over morph weights", { node: { skin: 0 }, weights: [0.5] }, [10, 0, 2, 10, 2, 6, 18, 1, 2]],
])("a .glb with %s is posed as glTF says", (_, parts, corners) => {
  const expected = corners.map((value) => expect.closeTo(value, 4));

  it("by the command", () => {
    expect(cornersOf(readGlb(model(parts)))).toEqual(expected);
  });

  it("in Babylon, before any render, and as an instance", async () => {
    const mesh = await loadInBabylon(model(parts));
    const instance = Object.assign(mesh.createInstance("copy"), { parent: mesh.parent });
    expect(cornersOf(geometryFromMeshes([mesh, instance]))).toEqual([...expected, ...expected]);
  });
});

it("keeps a floor facing up under mirrored joints", () => {
  expect(areasOf(readGlb(model({ node: { skin: 0 }, rig: { scale: [-1, 1, 1] } })))).toEqual([2]);
});

it.each([
  [{ node: { skin: 1 } }, /skin 1, which is not there/],
  [{ node: { skin: 0 }, skin: { joints: [2, 9] } }, /joint 9, which is not in the scene/],
  [{ node: { skin: 0 }, skin: { joints: [2, 3, 0] } }, /too few bind matrices/],
  [{ node: { skin: 0 }, joints: [0, 2] }, /uses joint 2/],
])("refuses a damaged skin: %j", (parts, message) => {
  expect(() => readGlb(model(parts))).toThrow(message);
});
