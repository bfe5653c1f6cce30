import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { thinMatricesOf } from "../gpu/babylonInternals.js";
import { describe, isCoordinate } from "../mesh/checks.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";

// Values of Babylon's Material constants. With only types imported, harmonav/recast runs without Babylon.
const CLOCKWISE = 0;
const POINT_AND_LINE_MODES = [3, 4, 5, 6];
const STRIP_MODE = 7;
const FAN_MODE = 8;

interface GrowingGeometry {
  positions: number[];
  indices: number[];
}

/**
 * The triangles of Babylon meshes in world space, as their skeletons and morph targets pose them, with all their thin
 * instances. Children are not visited.
 * Whatever the scene's handedness or a node's mirroring, (b − a) × (c − a) points out of the side that Babylon draws
 * as the front, so a floor is counter-clockwise from above, as Recast wants it.
 */
export function geometryFromMeshes(meshes: AbstractMesh | readonly AbstractMesh[]): NavGeometry {
  const list: readonly AbstractMesh[] = Array.isArray(meshes) ? meshes : [meshes];
  const geometry: GrowingGeometry = { positions: [], indices: [] };
  for (const [index, mesh] of list.entries()) {
    checkMesh(Array.isArray(meshes) ? `meshes[${index}]` : "The mesh", mesh);
    appendMesh(geometry, mesh);
  }
  if (geometry.indices.length === 0) {
    const subject = list.length === 1 ? `Mesh "${list[0].name}" has` : `The ${list.length} meshes given have`;
    throw new NavError(`${subject} no triangles. For an imported model, pass its root's getChildMeshes().`);
  }
  return { positions: Float64Array.from(geometry.positions), indices: Uint32Array.from(geometry.indices) };
}

/** @internal x, y and z in world space of each vertex that a triangle of these meshes uses. */
export function worldCorners(meshes: readonly AbstractMesh[]): number[] {
  const geometry: GrowingGeometry = { positions: [], indices: [] };
  for (const mesh of meshes) appendMesh(geometry, mesh);
  const isUsed = new Uint8Array(geometry.positions.length / 3);
  for (const vertex of geometry.indices) isUsed[vertex] = 1;
  return geometry.positions.filter((_, at) => isUsed[Math.floor(at / 3)]);
}

/** @internal Whether `value` is meant for `geometryFromMeshes`, which checks each member of a list. */
export function isMeshOrList(value: unknown): value is AbstractMesh | readonly AbstractMesh[] {
  return Array.isArray(value) || isMesh(value);
}

/** @internal */
export function isMesh(value: unknown): value is AbstractMesh {
  return typeof (value as AbstractMesh | null | undefined)?.getVerticesData === "function";
}

function checkMesh(name: string, mesh: unknown): void {
  if (!isMesh(mesh)) throw new NavError(`${name} must be a Babylon mesh, but it is ${describe(mesh)}.`);
  if (mesh.isDisposed()) throw new NavError(`Mesh "${mesh.name}" has been disposed of, and its triangles with it.`);
}

function appendMesh(geometry: GrowingGeometry, mesh: AbstractMesh): void {
  const positions = posedPositions(mesh);
  if (!positions?.length) return;
  const triangles = listTriangles(mesh, positions.length / 3);
  if (triangles.length === 0) return;
  const reversed = windsAwayFromFront(mesh);
  for (const world of worldMatrices(mesh)) {
    const firstVertex = geometry.positions.length / 3;
    appendVertices(geometry.positions, positions, world, mesh.name);
    appendTriangles(geometry.indices, triangles, firstVertex, reversed !== world.determinant() < 0);
  }
}

function posedPositions(mesh: AbstractMesh): ArrayLike<number> | null {
  const source = sourceOf(mesh);
  // A mesh that is skinned on the CPU has its pose written into its vertices.
  const skeleton = source.computeBonesUsingShaders ? source.skeleton : null;
  skeleton?.prepare(true);
  return source.getPositionData(skeleton !== null, true);
}

function sourceOf(mesh: AbstractMesh): Mesh {
  return (mesh as InstancedMesh).sourceMesh ?? (mesh as Mesh);
}

/** Three vertex numbers for each triangle that the mesh draws. */
function listTriangles(mesh: AbstractMesh, vertexCount: number): ArrayLike<number> {
  const mode = mesh.material?.fillMode ?? 0;
  if (POINT_AND_LINE_MODES.includes(mode) || mesh.getClassName().endsWith("LinesMesh")) return [];
  const indices = mesh.getIndices();
  const order = indices?.length ? indices : Uint32Array.from({ length: vertexCount }, (_, vertex) => vertex);
  const triangles = mode === STRIP_MODE || mode === FAN_MODE ? unroll(order, mode) : order;
  checkTriangles(mesh.name, triangles, vertexCount);
  return triangles;
}

function unroll(order: ArrayLike<number>, mode: number): number[] {
  const triangles: number[] = [];
  for (let i = 2; i < order.length; i++) {
    if (mode === FAN_MODE) triangles.push(order[0], order[i - 1], order[i]);
    else if (i % 2 === 0) triangles.push(order[i - 2], order[i - 1], order[i]);
    else triangles.push(order[i - 1], order[i - 2], order[i]);
  }
  return triangles;
}

/** Once meshes are joined, a bad index would pass for a vertex of the next mesh. */
function checkTriangles(name: string, triangles: ArrayLike<number>, vertexCount: number): void {
  if (triangles.length % 3 !== 0) {
    throw new NavError(`Mesh "${name}" has ${triangles.length} triangle corners, which is not a multiple of 3.`);
  }
  for (let corner = 0; corner < triangles.length; corner++) {
    const vertex = triangles[corner];
    if (Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount) continue;
    throw new NavError(
      `Triangle ${Math.floor(corner / 3)} of mesh "${name}" uses vertex ${vertex}, but there are only ${vertexCount} vertices.`,
    );
  }
}

/** True for Babylon's own builders and false for glTF, in scenes of either handedness. */
function windsAwayFromFront(mesh: AbstractMesh): boolean {
  const source = sourceOf(mesh);
  const orientation = source.material?.sideOrientation ?? source.sideOrientation;
  return (orientation === CLOCKWISE) === mesh.getScene().useRightHandedSystem;
}

function worldMatrices(mesh: AbstractMesh): Matrix[] {
  const world = mesh.computeWorldMatrix(true);
  if (!mesh.hasThinInstances) return [world];
  const matrixData = thinMatricesOf(mesh as Mesh);
  if (!matrixData) return [];
  return Array.from({ length: (mesh as Mesh).thinInstanceCount }, (_, i) =>
    world
      .clone()
      .fromArray(matrixData, 16 * i)
      .multiply(world),
  );
}

function appendVertices(output: number[], positions: ArrayLike<number>, world: Matrix, name: string): void {
  const m = world.m;
  for (let i = 0; i < positions.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value =
        positions[i] * m[axis] + positions[i + 1] * m[4 + axis] + positions[i + 2] * m[8 + axis] + m[12 + axis];
      if (!isCoordinate(value)) {
        throw new NavError(
          `Vertex ${i / 3} of mesh "${name}" has the world coordinate ${value}, which is not finite or not within ±1e15. ` +
            "Check its positions, and the transforms of the mesh and its parents.",
        );
      }
      output.push(value);
    }
  }
}

function appendTriangles(output: number[], triangles: ArrayLike<number>, firstVertex: number, reverse: boolean): void {
  const [second, third] = reverse ? [2, 1] : [1, 2];
  for (let i = 0; i < triangles.length; i += 3) {
    output.push(firstVertex + triangles[i], firstVertex + triangles[i + second], firstVertex + triangles[i + third]);
  }
}
