import type { Browser } from "playwright-core";
import { openPage } from "../support/browser.js";

type Debug = typeof import("harmonav/debug");

declare const BABYLON: typeof import("@babylonjs/core");
declare const Harmonav: typeof import("harmonav") & Debug & { importDebug?: () => Promise<Debug> };

/** Plays a small game in a page that sets `BABYLON` and `Harmonav`, and tells how it went. */
export async function playInPage(browser: Pick<Browser, "newPage">, url: string, backend: "gpu" | "cpu") {
  const { page, errors, outsideRequests } = await openPage(browser, url);
  try {
    await page.waitForFunction(() => "Harmonav" in window);
    return { ...(await page.evaluate(play, backend)), errors, outsideRequests };
  } catch (error) {
    throw new Error([error.message, ...errors].join("\n"), { cause: error });
  } finally {
    await page.close();
  }
}

/** A guard and a red swarm walk round a wall, from the west to the east. The camera looks down, with east on the right. */
async function play(backend: "gpu" | "cpu") {
  const { CreateBox, CreateGround, Engine, FreeCamera, Scene, StandardMaterial, Vector3, WebGPUEngine } = BABYLON;
  const { Animation, AnimationGroup, Bone, Matrix, Skeleton } = BABYLON;
  const { NavAgentBehavior, NavCrowd } = Harmonav;
  const SIZE = 64;
  let inWorker = false;
  window.Worker = class extends Worker {
    constructor(url: string, options: WorkerOptions) {
      super(url, options);
      this.addEventListener("message", ({ data }) => (inWorker ||= data.kind === "done"));
    }
  };

  const canvas = Object.assign(document.createElement("canvas"), { width: SIZE, height: SIZE });
  const engine = backend === "gpu" ? new WebGPUEngine(canvas, { antialias: false }) : new Engine(canvas, false);
  if (engine instanceof WebGPUEngine) await engine.initAsync();
  const scene = new Scene(engine);
  scene.clearColor.set(0, 0, 0, 1);
  new FreeCamera("camera", new Vector3(0, 25, 0), scene).rotation.x = Math.PI / 2;
  const ground = CreateGround("ground", { width: 20, height: 20 }, scene);
  ground.isVisible = false;

  const crowd = await NavCrowd.CreateAsync(scene, ground, { autoUpdate: false });
  crowd.addObstacle({ type: "box", center: Vector3.Zero(), size: { x: 1, y: 2, z: 8 } });
  crowd.rebake();
  const rebakedAtOnce = crowd.field.obstacles.length === 1;
  const guard = CreateBox("guard", {}, scene);
  guard.position.x = -6;
  guard.isVisible = false;
  const behavior = new NavAgentBehavior(crowd, { target: new Vector3(6, 0, -3), maxSpeed: 6 });
  guard.addBehavior(behavior, true);
  const imp = CreateBox("imp", { size: 2 }, scene);
  imp.material = new StandardMaterial("red", scene);
  imp.material.emissiveColor.set(1, 0, 0);
  const imps = crowd.addSwarm(imp, { positions: [-6, 0, 2, -6, 0, 4], target: new Vector3(6, 0, 3), maxSpeed: 6 });
  for (let frame = 0; frame < 12; frame++) crowd.update(0.5);
  await crowd.syncAsync();

  async function litPixels() {
    const context = new OffscreenCanvas(SIZE, SIZE).getContext("2d")!;
    // The first frame makes the meshes of the views, and the second draws them.
    for (let frame = 0; frame < 2; frame++) {
      await scene.whenReadyAsync();
      engine.beginFrame();
      scene.render();
      engine.endFrame();
    }
    context.drawImage(canvas, 0, 0);
    const pixels = new Uint32Array(context.getImageData(0, 0, SIZE, SIZE).data.buffer);
    return [...pixels.keys()].filter((i) => (pixels[i] & 0xffffff) !== 0);
  }
  const swarmPixels = await litPixels();
  const found = await imps.withinAsync(new Vector3(6, 0, 3), 3);

  // A box of one bone, which its clip holds 6 to the south. It has no level of detail for beyond 26.
  const ghost = CreateBox("ghost", { size: 2 }, scene);
  const eachVertex = (first: number) => Array.from({ length: 24 }, () => [first, 0, 0, 0]).flat();
  ghost.setVerticesData("matricesIndices", eachVertex(0)).setVerticesData("matricesWeights", eachVertex(1));
  Object.assign(ghost, { material: imp.material, skeleton: new Skeleton("rig", "rig", scene) }).addLODLevel(26, null);
  const slide = new Animation("slide", "position", 30, Animation.ANIMATIONTYPE_VECTOR3);
  slide.setKeys([0, 30].map((frame) => ({ frame, value: new Vector3(0, 0, -6) })));
  new AnimationGroup("idle", scene).addTargetedAnimation(
    slide,
    new Bone("bone", ghost.skeleton!, null, Matrix.Identity()),
  );
  const ghosts = crowd.addSwarm(ghost, { positions: [-9, 0, 9, -3, 0, 0], clips: { idle: "idle" } });
  await ghosts.whenReadyAsync();
  crowd.update(0.1);
  const ghostPixels = (await litPixels()).filter((i) => !swarmPixels.includes(i));
  ghosts.dispose();
  ghost.dispose();

  const { NavDebugView } = (await Harmonav.importDebug?.()) ?? Harmonav;
  new NavDebugView(crowd);
  const debugPixels = await litPixels();
  const result = {
    backend: crowd.backend,
    inWorker,
    rebakedAtOnce,
    guardHasArrived: behavior.state === "arrived" && guard.position.x > 5,
    swarmIsDrawnEast: swarmPixels.length > 20 && swarmPixels.every((i) => i % SIZE > SIZE / 2),
    queryFindsBoth: found.length === 2,
    characterIsCulledAndPosed: ghostPixels.length > 20 && ghostPixels.every((i) => i > 0.6 * SIZE * SIZE),
    debugIsDrawn: debugPixels.length > swarmPixels.length + 200,
  };
  engine.dispose();
  return result;
}
