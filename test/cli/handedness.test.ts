import { readFileSync } from "node:fs";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import "@babylonjs/loaders/OBJ/objFileLoader.js";
import { loadField } from "harmonav/core";
import { expect, it } from "vitest";
import { geometryFromMeshes } from "../../src/babylon/meshGeometry.js";
import { plan, transformed } from "../support/levels.js";
import { cornersOf, toGlb, toObj } from "./models.js";
import { file, harmonav } from "./terminal.js";

const level = transformed(plan(["....", ".###", "..##"]), (x, y, z) => [x + 3, y + x / 4, z + 1]);
const nodes = [
  { children: [1, 2], translation: [5, 1, -2], rotation: [0.1, 0.7, 0.1, 0.7], scale: [2, 2, 2] },
  { mesh: 0, scale: [-1, 0.5, 1.5] },
  { mesh: 0, matrix: [0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 20, 0, 3, 1] },
];
const models = { glb: toGlb(level, { nodes }), obj: Buffer.from(toObj(level)) };

/** How far the level, as Babylon loads it, strays from the command's field. */
async function strayOf(format: string, useRightHandedSystem: boolean, ...flags: string[]) {
  await harmonav("bake", file(`level.${format}`, models[format]), "-o", file("level.field"), ...flags);
  const field = loadField(readFileSync(file("level.field")));
  const engine = new NullEngine();
  const scene = Object.assign(new Scene(engine), { useRightHandedSystem });
  const source = format === "glb" ? models.glb : `data:${models.obj}`;
  const { meshes } = await ImportMeshAsync(source, scene, { pluginExtension: `.${format}` });
  const corners = cornersOf(geometryFromMeshes(meshes.filter((mesh) => mesh.getTotalVertices() > 0)));
  engine.dispose();
  let stray = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const [x, y, z] = corners.slice(i, i + 3);
    const found = field.closestPoint({ x, y, z });
    stray = Math.max(stray, Math.hypot(found.x - x, found.y - y, found.z - z));
  }
  return stray;
}

it.each(["glb", "obj"])("lines up with a .%s that Babylon loads, in either hand", async (format) => {
  expect(await strayOf(format, true)).toBeLessThan(1e-3);
  expect(await strayOf(format, false, "--left-handed")).toBeLessThan(1e-3);
  expect(await strayOf(format, false)).toBeGreaterThan(1);
});
