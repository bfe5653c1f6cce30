import { readFileSync } from "node:fs";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import "@babylonjs/loaders/glTF/glTFFileLoader.js";

export const CLIPS = { idle: "Idle", walk: "Walk", attack: "Attack", death: "Death" };

/** The knight of assets/. Its `farBody` is hidden, until it is made a level of the body. */
export async function loadKnightAsync(scene: Scene) {
  // Babylon's own table for PBR is a picture, which Node cannot decode.
  scene.environmentBRDFTexture ??= RawTexture.CreateRGBATexture(Uint8Array.of(0, 255, 0, 255), 1, 1, scene, false);
  const bytes = new Uint8Array(readFileSync(new URL("../../assets/knight.glb", import.meta.url)));
  const knight = await LoadAssetContainerAsync(bytes, scene, { pluginExtension: ".glb" });
  knight.addAllToScene();
  const part = (name: string) => knight.meshes.find((mesh) => mesh.name === name) as Mesh;
  part("farBody").isVisible = false;
  return Object.assign(knight, { root: knight.meshes[0] as Mesh, part });
}
