import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import { PhysicsMotionType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import "@babylonjs/core/Physics/v2/physicsEngineComponent.js";
import { PhysicsShapeBox, PhysicsShapeCapsule } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import type { Scene } from "@babylonjs/core/scene.js";
import HavokPhysics from "@babylonjs/havok";
import { NavAgentBehavior, NavCrowd } from "harmonav";
import { HavokDriver } from "harmonav/havok";

const wasm = createRequire(import.meta.url).resolve("@babylonjs/havok/lib/esm/HavokPhysics.wasm");
const havok = await HavokPhysics({ wasmBinary: readFileSync(wasm) });

export const FRAME = 0.016;

export function enableHavok(scene: Scene, usesDelta = true) {
  scene.useConstantAnimationDeltaTime = true;
  scene.enablePhysics(new Vector3(0, -9.8, 0), new HavokPlugin(usesDelta, havok));
}

/** A fixed slab whose top has its middle at `top`, and rises along x by `angle`. */
export function addSlab(scene: Scene, top: number[], length: number, width: number, angle = 0) {
  const node = new TransformNode("slab", scene);
  node.position.fromArray(top);
  node.rotationQuaternion = Quaternion.FromEulerAngles(0, 0, angle);
  const body = new PhysicsBody(node, PhysicsMotionType.STATIC, false, scene);
  body.shape = new PhysicsShapeBox(Vector3.Down(), Quaternion.Identity(), new Vector3(length, 2, width), scene);
  return body;
}

export const capsule = (scene: Scene) =>
  new PhysicsShapeCapsule(new Vector3(0, -0.5, 0), new Vector3(0, 0.5, 0), 0.4, scene);
export const box = (scene: Scene) =>
  new PhysicsShapeBox(Vector3.Zero(), Quaternion.Identity(), new Vector3(0.6, 1.8, 0.6), scene);

/** A dynamic body with default materials, whose origin is 0.9 above its feet, and its behavior. */
export function addBody(crowd: NavCrowd, feet, { shape = capsule(crowd.scene), mass = 70, parameters = {} } = {}) {
  const node = new TransformNode("guard", crowd.scene);
  node.position.set(feet.x, feet.y + 0.9, feet.z);
  const body = new PhysicsBody(node, PhysicsMotionType.DYNAMIC, false, crowd.scene);
  body.shape = shape;
  body.setMassProperties({ mass });
  const behavior = new NavAgentBehavior(crowd, { heightOffset: 0.9, ...parameters });
  node.addBehavior(behavior, true);
  return { node, body, behavior };
}

export function addGuard(crowd: NavCrowd, feet, { options = {}, ...rest } = {}) {
  const guard = addBody(crowd, feet, rest);
  return { ...guard, driver: new HavokDriver(guard.behavior, guard.body, options) };
}
