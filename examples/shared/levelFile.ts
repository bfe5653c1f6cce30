import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_mesh_quantization.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import "@babylonjs/loaders/OBJ/objFileLoader.js";
import { bakeFieldAsync, geometryFromMeshes, type NavGeometry } from "harmonav";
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
export async function loadLevelAsync(file: File, stage: Stage, onProgress: (share: number) => void): Promise<Level> {
  const container = await importAsync(file, stage);
  try {
    const meshes = container.meshes.filter((mesh) => mesh.getTotalVertices() > 0);
    if (meshes.length === 0) throw new Error("It has no triangles.");
    const geometry = geometryFromMeshes(meshes);
    const triangles = listTriangles(geometry);
    const scale = guessScale(triangles);
    const isReady = isNavMesh(triangles);
    const field = await bakeFieldAsync(isReady ? geometry : await walkableFloorAsync(meshes, scale), { onProgress });
    const start = findStart(field);
    return { name: file.name, field, scale, start, viewDistance: 1.9, mesh: drawInClay(triangles, isReady, stage) };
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

function listTriangles({ positions, indices }: NavGeometry): Triangle[] {
  const corner = (i: number) => Vector3.FromArray(positions, 3 * indices[i]);
  return Array.from({ length: indices.length / 3 }, (_, t) => [corner(3 * t), corner(3 * t + 1), corner(3 * t + 2)]);
}

function guessScale(triangles: Triangle[]): number {
  const [low, high] = [triangles[0][0].clone(), triangles[0][0].clone()];
  for (const corner of triangles.flat()) {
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

/** Level geometry shows only its front, so that the camera sees in through ceilings. A navmesh may be wound either way. */
function drawInClay(triangles: Triangle[], facesUp: boolean, stage: Stage): Mesh {
  const shapes = new Shapes();
  for (const triangle of triangles) {
    const front = facesUp ? Vector3.Up() : normalOf(triangle).normalize();
    const corners = triangle.map(({ x, y, z }): Triple => [x, y, z]);
    shapes.patch(corners, isSteep(triangle) ? "#d2ae8c" : "#e6dcc3", front);
  }
  const mesh = stage.add(shapes.toMesh("level", stage.scene));
  // Full light would flatten gentle slopes to one shade.
  (mesh.material as StandardMaterial).diffuseColor.setAll(0.8);
  return mesh;
}
