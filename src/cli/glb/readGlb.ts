import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { readAccessor } from "./accessors.js";
import { readChunks } from "./chunks.js";
import { type Glb, type Gltf, type GltfNode, itemOf, malformed, type Primitive } from "./gltf.js";
import { IDENTITY, isMirror, type Matrix, matrixOf, multiply, transform } from "./matrices.js";
import { applySkin, jointMatrices } from "./skin.js";

const Mode = { triangles: 4, strip: 5, fan: 6 } as const;

interface Triangles {
  positions: number[];
  indices: number[];
}

/** The triangles of a binary glTF's scene, in world space. Mirrored nodes keep their floors facing up. */
export function readGlb(bytes: Uint8Array): NavGeometry {
  const glb = readChunks(bytes);
  try {
    refuseCompression(glb.gltf);
    return readScene(glb);
  } catch (error) {
    // The JSON is not checked against a schema, so a part of the wrong type shows here.
    throw error instanceof TypeError ? malformed(`a part of its JSON has the wrong type (${error.message})`) : error;
  }
}

function refuseCompression({ extensionsRequired = [] }: Gltf): void {
  const extension = extensionsRequired.find((name) => /_(draco_mesh|meshopt)_compression$/.test(name));
  if (!extension) return;
  const method = extension.includes("draco") ? "Draco" : "meshopt";
  throw new NavError(`Its meshes are compressed with ${method} (${extension}). Export it without compression.`);
}

function readScene(glb: Glb): Triangles {
  const result: Triangles = { positions: [], indices: [] };
  const worlds = worldMatrices(glb.gltf);
  for (const [index, world] of worlds) {
    const node = glb.gltf.nodes![index];
    if (node.mesh === undefined) continue;
    addMesh(glb, node, world, node.skin === undefined ? null : jointMatrices(glb, node.skin, worlds), result);
  }
  return result;
}

/** Of each node in the scene. */
function worldMatrices(gltf: Gltf): Map<number, Matrix> {
  const worlds = new Map<number, Matrix>();
  const queue = rootsOf(gltf).map((index) => ({ index, parent: IDENTITY }));
  for (const { index, parent } of queue) {
    if (worlds.has(index)) throw malformed(`node ${index} is in the scene twice, or inside itself`);
    const node = itemOf(gltf.nodes, index, "node");
    const world = multiply(parent, matrixOf(node, `node ${index}`));
    worlds.set(index, world);
    for (const child of node.children ?? []) queue.push({ index: child, parent: world });
  }
  return worlds;
}

function rootsOf({ scene = 0, scenes, nodes = [] }: Gltf): number[] {
  if (scenes?.length) return itemOf(scenes, scene, "scene").nodes ?? [];
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

/** A skinned mesh goes where its joints are, and glTF has its node's own transform ignored. */
function addMesh(glb: Glb, node: GltfNode, world: Matrix, joints: Matrix[] | null, result: Triangles): void {
  const mesh = itemOf(glb.gltf.meshes, node.mesh, "mesh");
  const placings = instancesOf(glb, node).map((instance) => multiply(joints ? IDENTITY : world, instance));
  const isMirroredBySkin = joints !== null && isMirror(joints[0]);
  for (const primitive of mesh.primitives) {
    const { attributes, indices, mode = Mode.triangles } = primitive;
    if (mode < Mode.triangles || attributes.POSITION === undefined) continue;
    const points = readAccessor(glb, attributes.POSITION, "VEC3");
    morph(glb, primitive, node.weights ?? mesh.weights ?? [], points);
    if (joints) applySkin(glb, primitive, joints, points);
    const count = points.length / 3;
    const order =
      indices === undefined ? new Float64Array(count).map((_, at) => at) : readAccessor(glb, indices, "SCALAR");
    const stray = order.find((vertex) => !Number.isInteger(vertex) || vertex < 0 || vertex >= count);
    if (stray !== undefined) throw malformed(`mesh ${node.mesh} uses vertex ${stray}, but has only ${count}`);
    const corners = cornersOf(order, mode, `mesh ${node.mesh}`);
    for (const placing of placings) place(points, corners, placing, isMirror(placing) !== isMirroredBySkin, result);
  }
}

function instancesOf(glb: Glb, node: GltfNode): Matrix[] {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const instances: GltfNode[] = [];
  for (const part of ["translation", "rotation", "scale"] as const) {
    const accessor = attributes[part.toUpperCase()];
    if (accessor === undefined) continue;
    const width = part === "rotation" ? 4 : 3;
    const values = readAccessor(glb, accessor, `VEC${width}`);
    for (let at = 0; at < values.length; at += width)
      (instances[at / width] ??= {})[part] = [...values.subarray(at, at + width)];
  }
  return instances.length > 0 ? instances.map((instance) => matrixOf(instance, "an instance")) : [IDENTITY];
}

/** Applies the shape keys at the weights with which the file is shown. */
function morph(glb: Glb, { targets = [] }: Primitive, weights: number[], points: Float64Array): void {
  targets.forEach(({ POSITION }, target) => {
    if (!weights[target] || POSITION === undefined) return;
    readAccessor(glb, POSITION, "VEC3").forEach((shift, at) => (points[at] += weights[target] * shift));
  });
}

function cornersOf(order: Float64Array, mode: number, name: string): ArrayLike<number> {
  if (mode === Mode.triangles) {
    if (order.length % 3 !== 0) throw malformed(`${name} has ${order.length} corners, which are not whole triangles`);
    return order;
  }
  if (mode !== Mode.strip && mode !== Mode.fan) throw malformed(`${name} has the unknown mode ${mode}`);
  const corners: number[] = [];
  for (let at = 0; at + 2 < order.length; at++) {
    const turn = mode === Mode.strip ? at % 2 : 0;
    const triangle = [order[mode === Mode.fan ? 0 : at], order[at + 1 + turn], order[at + 2 - turn]];
    // Strips are joined by repeating a vertex, which is no fault of the navmesh.
    if (new Set(triangle).size === 3) corners.push(...triangle);
  }
  return corners;
}

function place(
  points: Float64Array,
  corners: ArrayLike<number>,
  matrix: Matrix,
  isReversed: boolean,
  result: Triangles,
): void {
  const first = result.positions.length / 3;
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) result.positions.push(transform(matrix, points, at, axis));
  }
  const turn = isReversed ? 1 : 0;
  for (let at = 0; at < corners.length; at += 3) {
    result.indices.push(first + corners[at], first + corners[at + 1 + turn], first + corners[at + 2 - turn]);
  }
}
