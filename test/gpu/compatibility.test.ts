import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd } from "harmonav";
import { createDomain } from "harmonav/distances";
import { GpuDistanceField } from "harmonav/distances/gpu";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { addWalker, groundGap, pointsOf, run } from "../babylon/stage.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { at, forest } from "../support/levels.js";
import { createWebGpuEngine, webGpuErrors } from "../support/webgpu.js";

const level = forest(21, 0.5, 1);

let engine;
beforeAll(async () => {
  engine = await createWebGpuEngine({ featureLevel: "compatibility" });
  expect(engine.currentLimits.maxTextureDimension2D).toBe(4096);
});
afterEach(() => expect(webGpuErrors(engine)).toEqual([]));
afterAll(() => engine.dispose());

it("a crowd runs in WebGPU's compatibility mode, on a field of several rows, and through a re-bake", async () => {
  const field = bakeField(level);
  expect(field.tables.triangles.ints.length / 4).toBeGreaterThan(2 * 4096);
  const scene = new Scene(engine);
  const crowd = await NavCrowd.CreateAsync(scene, field, { backend: "gpu", autoUpdate: false, autoRebake: false });
  const target = new Vector3(20.5, 0, 20.5);
  const { behavior } = addWalker(crowd, new Vector3(0.5, 0, 0.5), { target, radius: 0.2, maxSpeed: 8 });
  const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { count: 5, target, radius: 0.1, maxSpeed: 8 });
  await run(crowd, 1);
  crowd.addObstacle({ type: "cylinder", center: at(10.5, 10.5), radius: 1, height: 2 });
  crowd.rebake();
  await run(crowd, 7);
  expect([crowd.backend, groundGap(behavior.attachedNode!.position, target) < 2]).toEqual(["gpu", true]);
  for (const place of pointsOf(await swarm.readPositionsAsync())) expect(groundGap(place, target)).toBeLessThan(2);
});

it("a GpuDistanceField is right there too", async () => {
  const domain = createDomain(level);
  expect((domain.innerCount * (domain.vertexCount - domain.innerCount)) / 4).toBeGreaterThan(2 * 4096);
  const field = await GpuDistanceField.CreateAsync(engine, domain);
  field.update(at(10.5, 10.5), "tv");
  const [found, wanted] = [await field.readAsync(), domain.distanceTo(at(10.5, 10.5), "tv").values()];
  expect(Math.max(...found.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThan(1e-3);
});
