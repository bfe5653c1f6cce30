import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_mesh_quantization.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import "@babylonjs/loaders/OBJ/objFileLoader.js";
import { bakeField } from "harmonav/core";
import { findStart, type Level, walkableFloorAsync } from "./level.js";
import { Shapes, type Triple } from "./shapes.js";
import type { Stage } from "./stage.js";

/** A level between these widths is taken to be in metres. Characters are resized for any other. */
const NARROWEST = 40;
const WIDEST = 150;
/** A navmesh has no walls, though a few slivers of it may be steep. */
const STEEP_SHARE_OF_NAVMESH = 0.02;

type Triangle = [Vector3, Vector3, Vector3];

/** Makes a level of a .glb or .obj file that holds level geometry or a navmesh. If it fails, the scene is as it was. */
export async function loadLevelAsync(file: File, stage: Stage): Promise<Level> {
  const container = await importAsync(file, stage);
  try {
    const meshes = container.meshes.filter((mesh) => mesh.getTotalVertices() > 0);
    const triangles = meshes.flatMap(worldTriangles);
    const scale = guessScale(triangles);
    const navMesh = isNavMesh(triangles) ? toGeometry(triangles) : await walkableFloorAsync(meshes, scale);
    const field = bakeField(navMesh);
    return { name: file.name, field, scale, start: findStart(field), mesh: drawInClay(triangles, stage) };
  } finally {
    container.dispose();
  }
}

async function importAsync(file: File, { scene }: Stage): Promise<AssetContainer> {
  const pluginExtension = /\.(glb|obj)$/.exec(file.name.toLowerCase())?.[0];
  if (!pluginExtension) throw new Error("A level must be a .glb or an .obj file.");
  // Without materials, decoders or linked files, a level asks nothing of the network.
  const refuseLink = (url: string) => Promise.reject(new Error(`It links to ${url}. Export it as one whole .glb.`));
  return LoadAssetContainerAsync(file, scene, {
    pluginExtension,
    pluginOptions: { obj: { skipMaterials: true }, gltf: { skipMaterials: true, preprocessUrlAsync: refuseLink } },
  });
}

function worldTriangles(mesh: AbstractMesh): Triangle[] {
  const world = mesh.computeWorldMatrix(true);
  const positions = mesh.getVerticesData("position") ?? [];
  const listed = mesh.getIndices();
  const indices = listed?.length ? listed : Array.from({ length: positions.length / 3 }, (_, vertex) => vertex);
  const corner = (i: number) => Vector3.TransformCoordinates(Vector3.FromArray(positions, 3 * indices[i]), world);
  const count = Math.floor(indices.length / 3);
  return Array.from({ length: count }, (_, t) => [corner(3 * t), corner(3 * t + 1), corner(3 * t + 2)]);
}

function guessScale(triangles: Triangle[]): number {
  if (triangles.length === 0) throw new Error("It has no triangles.");
  const [low, high] = [triangles[0][0].clone(), triangles[0][0].clone()];
  for (const corner of triangles.flat()) {
    if (!Number.isFinite(corner.lengthSquared())) throw new Error("It has a vertex that is not a finite point.");
    low.minimizeInPlace(corner);
    high.maximizeInPlace(corner);
  }
  const width = Math.max(high.x - low.x, high.z - low.z);
  if (width === 0) throw new Error("It has no width or depth.");
  return width / Math.min(WIDEST, Math.max(NARROWEST, width));
}

function isNavMesh(triangles: Triangle[]): boolean {
  const area = (part: Triangle[]) => part.reduce((sum, triangle) => sum + normalOf(triangle).length(), 0);
  return area(triangles.filter(isSteep)) <= STEEP_SHARE_OF_NAVMESH * area(triangles);
}

/** Its length is twice the triangle's area. */
function normalOf([a, b, c]: Triangle): Vector3 {
  return b.subtract(a).cross(c.subtract(a));
}

/** Steeper than 60°. */
function isSteep(triangle: Triangle): boolean {
  const normal = normalOf(triangle);
  return Math.abs(normal.y) < 0.5 * normal.length();
}

function toGeometry(triangles: Triangle[]): { positions: number[]; indices: number[] } {
  const corners = triangles.flat();
  return { positions: corners.flatMap((corner) => corner.asArray()), indices: corners.map((_, index) => index) };
}

function drawInClay(triangles: Triangle[], stage: Stage): Mesh {
  const shapes = new Shapes();
  for (const triangle of triangles) {
    const corners = triangle.map(({ x, y, z }): Triple => [x, y, z]);
    shapes.patch(corners, isSteep(triangle) ? "#b99c80" : "#dccbaa");
  }
  const mesh = stage.add(shapes.toMesh("level", stage.scene));
  Object.assign(mesh.material as StandardMaterial, { backFaceCulling: false, twoSidedLighting: true });
  return mesh;
}
