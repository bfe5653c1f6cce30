import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.pure.js";
import { Engine } from "@babylonjs/core/Engines/engine.pure.js";
import { RegisterCoreEngineExtensions } from "@babylonjs/core/Engines/engineRegistration.pure.js";
import { RegisterEngineUniformBuffer } from "@babylonjs/core/Engines/Extensions/engine.uniformBuffer.pure.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.pure.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.pure.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.pure.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.pure.js";
import { Scene } from "@babylonjs/core/scene.pure.js";
import { NavDebugView } from "../../src/debug.js";
import { bakeField, geometryFromMeshes, NavAgentBehavior, NavCrowd } from "../../src/index.js";

const SIZE = 64;

// The least with which Babylon renders an empty scene.
RegisterCoreEngineExtensions();
RegisterEngineUniformBuffer();

/** Draws a walking agent's debug view from above, and gives the share of the picture that it covers. */
window.play = async (isWebGpu) => {
  const canvas = Object.assign(document.createElement("canvas"), { width: SIZE, height: SIZE });
  const engine = isWebGpu ? new WebGPUEngine(canvas, { antialias: false }) : new Engine(canvas, false);
  if (isWebGpu) await engine.initAsync();
  const scene = Object.assign(new Scene(engine), { useConstantAnimationDeltaTime: true });
  scene.clearColor.set(0, 0, 0, 1);
  new FreeCamera("camera", new Vector3(0, 28, 0), scene).rotation.x = Math.PI / 2;
  const ground = CreateGround("ground", { width: 20, height: 20 }, scene);
  const [wall, guard] = [CreateBox("wall", { size: 3 }, scene), new TransformNode("guard", scene)];
  guard.position.x = -6;

  const crowd = await NavCrowd.CreateAsync(scene, bakeField(geometryFromMeshes(ground)), { backend: "cpu" });
  crowd.addObstacle(wall);
  crowd.rebake();
  // A mesh would need a material, and that might register what the view needs.
  for (const mesh of [ground, wall]) mesh.dispose();
  guard.addBehavior(new NavAgentBehavior(crowd, { target: new Vector3(6, 0, 1) }), true);
  new NavDebugView(crowd);
  for (let frame = 0; frame < 4; frame++) {
    await scene.whenReadyAsync();
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  }
  const context = new OffscreenCanvas(SIZE, SIZE).getContext("2d");
  context.drawImage(canvas, 0, 0);
  const pixels = new Uint32Array(context.getImageData(0, 0, SIZE, SIZE).data.buffer);
  engine.dispose();
  return pixels.filter((pixel) => (pixel & 0xffffff) !== 0).length / pixels.length;
};
