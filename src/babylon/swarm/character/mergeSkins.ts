import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { FloatArray, IndicesArray } from "@babylonjs/core/types.js";
import type { Skin } from "./skin.js";

/** What a part may bring, with its size and what stands in where the part has none. */
const KINDS: readonly [kind: string, size: number, fallback: number][] = [
  ["position", 3, 0],
  ["normal", 3, 0],
  ["tangent", 4, 0],
  ["uv", 2, 0],
  ["uv2", 2, 0],
  ["color", 4, 1],
];

/** The last of the fill modes that read a list of triangles. */
const WIREFRAME = 1;
/** Added to the places of a triangle's corners, it turns the triangle over. */
const SWAP = [0, 1, -1];

/**
 * Gives `mesh` the vertices of all skins, in one buffer because WebGPU allows a draw only eight, and one submesh for
 * each material. Returns the `MultiMaterial` if it has made one.
 */
export function mergeSkins(mesh: Mesh, skins: readonly Skin[], isMirrored: (skin: Skin) => boolean): Material | null {
  const firstVertices: number[] = [];
  const vertexCount = skins.reduce((first, skin) => (firstVertices.push(first), first + skin.vertexCount), 0);
  mergeVertices(mesh, skins, firstVertices, vertexCount);

  mesh.sideOrientation = sourceOf(skins[0]).sideOrientation;
  mesh.hasVertexAlpha = skins.some((skin) => sourceOf(skin).hasVertexAlpha);
  const indicesByMaterial = new Map<Material | null, number[]>();
  skins.forEach((skin, i) => {
    const source = sourceOf(skin);
    const indices = indicesOf(skin);
    for (const subMesh of source.subMeshes) {
      const material = source.material && subMesh.getMaterial(false);
      const list = indicesByMaterial.get(material) ?? indicesByMaterial.set(material, []).get(material)!;
      // Babylon turns the faces of a mirrored mesh, and does not see a mirror in the bones.
      const isTurned = (material?.sideOrientation ?? null) === null && source.sideOrientation !== mesh.sideOrientation;
      const flip = isMirrored(skin) !== isTurned && (material?.fillMode ?? 0) <= WIREFRAME ? 1 : 0;
      const [start, count] = source.isUnIndexed
        ? [subMesh.verticesStart, subMesh.verticesCount]
        : [subMesh.indexStart, subMesh.indexCount];
      for (let n = 0; n < count; n++) list.push(firstVertices[i] + indices[start + n + flip * SWAP[n % 3]]);
    }
  });
  const lists = [...indicesByMaterial.values()];
  mesh.setIndices(lists.flat(), vertexCount);
  mesh.releaseSubMeshes();
  lists.reduce((start, { length }, i) => {
    new SubMesh(i, 0, vertexCount, start, length, mesh, mesh, false);
    return start + length;
  }, 0);

  const materials = [...indicesByMaterial.keys()];
  if (mesh.material !== null) return null;
  if (materials.length === 1) {
    mesh.material = materials[0];
    return null;
  }
  return (mesh.material = Object.assign(new MultiMaterial(mesh.name, mesh.getScene()), { subMaterials: materials }));
}

function mergeVertices(mesh: Mesh, skins: readonly Skin[], firstVertices: number[], vertexCount: number): void {
  // A tangent of 0 would be worse than none, from which the shader derives its own.
  const isWanted = (kind: string): boolean =>
    kind === "normal" || skins[kind === "tangent" ? "every" : "some"]((skin) => skin.mesh.isVerticesDataPresent(kind));
  const kinds = KINDS.filter(([kind]) => isWanted(kind));
  kinds.push(["matricesIndices", 4, 0], ["matricesWeights", 4, 0]);
  if (skins.some((skin) => skin.influences > 4))
    kinds.push(["matricesIndicesExtra", 4, 0], ["matricesWeightsExtra", 4, 0]);
  const stride = kinds.reduce((sum, [, size]) => sum + size, 0);
  const content = new Float32Array(stride * vertexCount);
  let offset = 0;
  const offsets = kinds.map(([kind, size, fallback]) => {
    skins.forEach((skin, i) => {
      const [values, first] = valuesOf(skin, kind);
      const step = values.length / skin.vertexCount;
      for (let vertex = 0; vertex < skin.vertexCount; vertex++) {
        const at = stride * (firstVertices[i] + vertex) + offset;
        for (let n = 0; n < size; n++)
          content[at + n] = first + n < step ? values[step * vertex + first + n] : fallback;
      }
    });
    return (offset += size) - size;
  });
  const engine = mesh.getEngine();
  const buffer = new Buffer(engine, content, false, stride);
  kinds.forEach(([kind, size], i) => {
    const options = { stride, offset: offsets[i], size, takeBufferOwnership: true };
    mesh.setVerticesBuffer(new VertexBuffer(engine, buffer, kind, options), true, vertexCount);
  });
  mesh.numBoneInfluencers = skins.reduce(
    (most, { weights, influences }) =>
      weights.reduce((n, weight, i) => (weight > 0 ? Math.max(n, 1 + (i % influences)) : n), most),
    1,
  );
}

/** The values of all vertices, and where among those of one vertex the kind starts. */
function valuesOf(skin: Skin, kind: string): [FloatArray, number] {
  const first = kind.endsWith("Extra") ? 4 : 0;
  if (kind.startsWith("matrices")) return [kind.includes("Indices") ? skin.bones : skin.weights, first];
  const isHidden = kind === "color" && !sourceOf(skin).useVertexColors;
  const values = isHidden ? [] : (skin.mesh.getVerticesData(kind) ?? []);
  if (kind === "normal" && values.length === 0) {
    const { sideOrientation } = sourceOf(skin);
    VertexData.ComputeNormals(skin.positions, indicesOf(skin), values, { useRightHandedSystem: sideOrientation === 0 });
  }
  return [values, 0];
}

function indicesOf(skin: Skin): IndicesArray {
  return sourceOf(skin).isUnIndexed ? Array.from({ length: skin.vertexCount }, (_, i) => i) : skin.mesh.getIndices()!;
}

function sourceOf({ mesh }: Skin): Mesh {
  return (mesh as { sourceMesh?: Mesh }).sourceMesh ?? mesh;
}
