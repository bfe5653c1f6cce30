import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { CreateLines } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import "@babylonjs/loaders/OBJ/objFileLoader.js";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { geometryFromMeshes } from "../../src/babylon/meshGeometry.js";
import { NavError } from "../../src/mesh/navError.js";

/** A unit square that is counter-clockwise from above, as glTF and OBJ have their floors. */
const SQUARE = [0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1];

function trianglesOf(meshes) {
  const { positions, indices } = geometryFromMeshes(meshes);
  const corner = (i) => Vector3.FromArray(positions, 3 * indices[i]);
  return Array.from({ length: indices.length / 3 }, (_, t) => [corner(3 * t), corner(3 * t + 1), corner(3 * t + 2)]);
}

const sum = (values) => values.reduce((a, b) => a + b, 0);
const upwardArea = (meshes) => sum(trianglesOf(meshes).map(([a, b, c]) => b.subtract(a).cross(c.subtract(a)).y / 2));
const volume = (meshes) => sum(trianglesOf(meshes).map(([a, b, c]) => a.dot(b.cross(c)) / 6));
const xsOf = (meshes) =>
  [...new Set(trianglesOf(meshes).flatMap((corners) => corners.map(({ x }) => x)))].sort((a, b) => a - b);

function gltfOf(positions) {
  const bytes = Buffer.from(Float32Array.from(positions).buffer);
  return JSON.stringify({
    asset: { version: "2.0" },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: positions.length / 3, type: "VEC3" }],
    bufferViews: [{ buffer: 0, byteLength: bytes.length }],
    buffers: [{ byteLength: bytes.length, uri: `data:application/octet-stream;base64,${bytes.toString("base64")}` }],
  });
}

describe.each(["left", "right"])("geometryFromMeshes in a %s-handed scene", (hand) => {
  let scene;
  beforeEach(() => {
    scene = new Scene(new NullEngine());
    scene.useRightHandedSystem = hand === "right";
  });
  afterEach(() => scene.getEngine().dispose());
  const createGround = () => CreateGround("ground", { width: 2, height: 3 }, scene);

  it("keeps a box's faces outward under any parent, mirrored or not", () => {
    const parent = new TransformNode("parent", scene);
    const box = CreateBox("box", { size: 1 }, scene);
    box.parent = parent;
    const triple = (...choices) => fc.array(fc.constantFrom(...choices), { minLength: 3, maxLength: 3 });
    const property = fc.property(triple(-2, -1, 0.5, 3), triple(0, 1, 2.5), (scaling, turns) => {
      parent.scaling.fromArray(scaling);
      parent.rotation.fromArray(turns);
      parent.position.fromArray(turns);
      expect(volume(box)).toBeCloseTo(Math.abs(scaling[0] * scaling[1] * scaling[2]), 4);
    });
    fc.assert(property, { seed: 1 });
  });

  it("sees a parent that moved since the last frame, and respects a frozen matrix", () => {
    const ground = createGround();
    ground.parent = new TransformNode("parent", scene);
    ground.computeWorldMatrix(true);
    ground.parent.position.x = 10;
    expect(xsOf(ground)).toEqual([9, 11]);
    ground.freezeWorldMatrix(Matrix.Translation(20, 0, 0));
    expect(xsOf(ground)).toEqual([19, 21]);
  });

  it("places instances, and thin instances as their buffer now has them", () => {
    const ground = createGround();
    const instance = ground.createInstance("instance");
    instance.position.x = 5;
    instance.scaling.z = -1;
    expect(xsOf([ground, instance])).toEqual([-1, 1, 4, 6]);
    expect(upwardArea([ground, instance])).toBe(12);

    const tiles = createGround();
    tiles.position.x = 100;
    const buffer = Float32Array.from([...Matrix.Scaling(-1, 1, 1).m, ...Matrix.Translation(5, 0, 0).m]);
    scene.getEngine().getCaps().instancedArrays = true;
    tiles.thinInstanceSetBuffer("matrix", buffer, 16, false);
    buffer[16 + 12] = 7;
    tiles.thinInstanceBufferUpdated("matrix");
    expect(xsOf(tiles)).toEqual([99, 101, 106, 108]);
    expect(upwardArea(tiles)).toBe(12);
  });

  it("turns imported floors up", async () => {
    const obj = "v 0 0 0\nv 0 0 1\nv 1 0 1\nv 1 0 0\nf 1 2 3 4\n";
    for (const [pluginExtension, text] of Object.entries({ ".gltf": gltfOf(SQUARE), ".obj": obj })) {
      const { meshes } = await ImportMeshAsync(`data:${text}`, scene, { pluginExtension });
      expect(upwardArea(meshes), pluginExtension).toBe(1);
    }
  });

  it("reads unindexed meshes, strips and fans", () => {
    expect(upwardArea(createGround().convertToUnIndexedMesh())).toBe(6);
    const mesh = new Mesh("square", scene);
    mesh.material = new StandardMaterial("material", scene);
    mesh.setVerticesData("position", [0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1]);
    mesh.material.fillMode = Material.TriangleStripDrawMode;
    expect(upwardArea(mesh)).toBe(1);
    mesh.setIndices([0, 1, 3, 2]);
    mesh.material.fillMode = Material.TriangleFanDrawMode;
    expect(upwardArea(mesh)).toBe(1);
  });

  it("lets a material choose the front", () => {
    const ground = createGround();
    ground.material = new StandardMaterial("material", scene);
    ground.material.sideOrientation = 1 - ground.sideOrientation;
    expect(upwardArea(ground)).toBe(-6);
  });

  it("passes over empty meshes and lines", () => {
    const lines = CreateLines("lines", { points: [Vector3.Zero(), Vector3.One(), Vector3.Up()] }, scene);
    expect(trianglesOf([new Mesh("empty", scene), lines, createGround()])).toHaveLength(2);
  });

  it("names the mesh at fault", () => {
    const [disposed, lost, ragged] = [createGround(), createGround(), createGround()];
    disposed.dispose();
    lost.position.y = NaN;
    ragged.setIndices([0, 1, 4]);
    for (const [meshes, message] of [
      [new Mesh("root", scene), /"root" has no triangles.*getChildMeshes/],
      [[], /no triangles/],
      [[createGround(), null], /meshes\[1\] must be a Babylon mesh, but it is null/],
      [disposed, /"ground" has been disposed/],
      [lost, /Vertex 0 of mesh "ground".*NaN/],
      [[ragged, createGround()], /Triangle 0 of mesh "ground" uses vertex 4/],
    ]) {
      expect(() => geometryFromMeshes(meshes)).toThrow(NavError);
      expect(() => geometryFromMeshes(meshes)).toThrow(message);
    }
  });
});
