import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import "@babylonjs/core/Physics/v1/physicsEngineComponent.js";
import { PhysicsImpostor } from "@babylonjs/core/Physics/v1/physicsImpostor.js";
import { CannonJSPlugin } from "@babylonjs/core/Physics/v1/Plugins/cannonJSPlugin.js";
import { Scene } from "@babylonjs/core/scene.js";
import * as CANNON from "cannon-es";
import { expect, it, onTestFinished } from "vitest";
import { BodyDriver } from "../../src/cannon.js";
import { NavAgentBehavior, NavCrowd } from "../../src/index.js";
import { at } from "../support/levels.js";
import { gap, islands } from "./yard.js";

it.each(["velocity", "force"] as const)("drives an impostor by %s, from attachment to disposal", async (drive) => {
  const engine = new NullEngine();
  onTestFinished(() => engine.dispose());
  const scene = new Scene(engine);
  scene.useConstantAnimationDeltaTime = true;
  new FreeCamera("camera", Vector3.Zero(), scene);
  const plugin = new CannonJSPlugin(true, 10, CANNON);
  scene.enablePhysics(new Vector3(0, -9.8, 0), plugin);
  const addBox = (x: number, y: number, width: number, depth: number, mass: number) => {
    const mesh = CreateBox("box", { width, depth, height: 1 }, scene);
    mesh.position.set(x, y, 2);
    mesh.physicsImpostor = new PhysicsImpostor(mesh, PhysicsImpostor.BoxImpostor, { mass }, scene);
    return mesh;
  };
  addBox(0, -0.5, 12, 8, 0);
  addBox(13, -0.5, 6, 8, 0);
  const mesh = addBox(2, 0.5, 0.6, 0.6, 70);
  const impostor = mesh.physicsImpostor!;
  const crowd = await NavCrowd.CreateAsync(scene, islands());
  const behavior = new NavAgentBehavior(crowd, { heightOffset: 0.5, target: new Vector3(14, 0, 2) });
  expect(() => new BodyDriver(behavior, impostor)).toThrow(/not attached/);
  mesh.addBehavior(behavior, true);
  const driver = new BodyDriver(behavior, impostor, { drive });
  let [least, highest] = [2, 0];
  const run = (seconds: number) => {
    for (let time = 0; time < seconds; time += 0.016) {
      scene.render();
      least = Math.min(least, mesh.position.x);
      highest = Math.max(highest, mesh.position.y);
    }
  };

  impostor.setLinearVelocity(new Vector3(-11, 0, 0));
  run(7);
  expect(least).toBeLessThan(-0.5);
  expect(highest).toBeCloseTo(0.5 + 5 / 4, 1);
  expect(Vector3.Distance(mesh.position, new Vector3(14, 0.5, 2))).toBeLessThan(0.5);
  expect(mesh.getDirection(Vector3.Forward()).x).toBeCloseTo(1, 1);

  impostor.forceUpdate();
  behavior.target = new Vector3(4, 0, 1);
  behavior.teleport(at(1, 3));
  run(0.01);
  expect(Vector3.Distance(mesh.position, new Vector3(1, 0.5, 3))).toBeLessThan(0.05);
  run(2);
  expect(gap(mesh.position, at(4, 1))).toBeLessThan(0.5);
  expect([driver.isDisposed, impostor.physicsBody.fixedRotation]).toEqual([false, true]);

  if (drive === "force") impostor.dispose();
  else mesh.dispose();
  run(0.05);
  await Promise.resolve();
  expect([plugin.world.constraints, behavior.steerOnly, driver.isDisposed]).toEqual([[], false, true]);
});
