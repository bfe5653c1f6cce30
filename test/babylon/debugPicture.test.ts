import { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { NavCrowd } from "harmonav";
import { NavDebugView } from "harmonav/debug";
import { expect, it } from "vitest";
import { cells, transformed } from "../support/levels.js";
import { useStage } from "./stage.js";

const SIZE = 64;
const stage = useStage("gpu");

it.each([
  { rightHanded: false, orthographic: false, scale: 1 },
  { rightHanded: true, orthographic: true, scale: 1000 },
  { rightHanded: true, orthographic: false, scale: 0.01 },
])("draws on the ground under WebGPU with %o", async ({ rightHanded, orthographic, scale }) => {
  const scene = stage.createScene({ rightHanded });
  scene.clearColor = new Color4(0, 0, 0, 1);
  // From straight above, the floor fills the middle half of the picture.
  const camera = scene.activeCamera as FreeCamera;
  camera.position.y = 4 * scale;
  camera.rotation.x = (rightHanded ? -Math.PI : Math.PI) / 2;
  Object.assign(camera, { fov: Math.PI / 2, minZ: scale, maxZ: 10 * scale });
  Object.assign(camera, { orthoLeft: -4 * scale, orthoRight: 4 * scale, orthoBottom: -4 * scale, orthoTop: 4 * scale });
  if (orthographic) camera.mode = Camera.ORTHOGRAPHIC_CAMERA;
  const picture = (camera.outputRenderTarget = new RenderTargetTexture("picture", SIZE, scene));
  const ground = CreateBox("black ground", { width: 8 * scale, height: scale, depth: 8 * scale }, scene);
  ground.position.y = -scale / 2;
  ground.material = new StandardMaterial("unlit", scene);
  const level = transformed(cells(1, 1), (x, y, z) => [(4 * x - 2) * scale, y, (4 * z - 2) * scale]);
  const debug = new NavDebugView(await NavCrowd.CreateAsync(scene, level, { backend: "cpu" }));
  const readRow = async () => {
    for (let frame = 0; frame < 2; frame++) {
      stage.render(scene);
      await scene.whenReadyAsync();
    }
    const pixels = (await picture.readPixels()) as Uint8Array;
    return Array.from({ length: SIZE }, (_, x) => pixels.subarray(4 * (SIZE * 32 + x)).slice(0, 3));
  };

  const row = await readRow();
  const columns = row.map((_, x) => x);
  expect(columns.filter((x) => Math.min(...row[x]) > 240)).toEqual([15, 16, 47, 48]);
  expect(row[24][2]).toBeGreaterThan(60);
  expect(Math.max(...row[8])).toBe(0);

  debug.set({ fieldTarget: new Vector3(), floor: false });
  let field = await readRow();
  for (let tries = 0; tries < 100 && field[32][0] === 0; tries++) field = await readRow();
  expect(Math.max(field[31][0], field[32][0])).toBeGreaterThan(field[17][0] + 50);

  ground.position.y += scale;
  expect(Math.max(...(await readRow())[32])).toBe(0);
  debug.set({ onTop: true });
  expect(Math.max(...(await readRow())[32])).toBeGreaterThan(80);
});
