import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd, type NavSwarm, patrol } from "harmonav";
import { expect, it, onTestFinished } from "vitest";
import { CHECKPOINT_SLICE } from "../../src/gpu/checkpoints.js";
import { createWebGpuEngine, renderFrame } from "../support/webgpu.js";
import {
  addWalker,
  at,
  DT,
  groundGap,
  isOnFloor,
  isOnIslet,
  levelGeometry,
  pointsOf,
  run,
  seededRandom,
} from "./stage.js";

const field = bakeField(levelGeometry(), {
  links: [{ name: "leap", from: at(19, 2), to: at(23, 2), motion: "jump", duration: 3 }],
});
const placesOf = async (swarm: NavSwarm) => pointsOf(await swarm.readPositionsAsync());

/** Makes the mesh red, and returns a way to ask whether any of it is drawn at a place. */
function watchPlace(mesh: Mesh, place: Vector3) {
  const scene = mesh.getScene();
  new FreeCamera("camera", place.add(new Vector3(0, 3, -0.1)), scene).setTarget(place);
  mesh.material = Object.assign(new StandardMaterial("red", scene), { emissiveColor: Color3.Red() });
  return async () => {
    const picture = new RenderTargetTexture("picture", 16, scene);
    Object.assign(picture, { renderList: [mesh], clearColor: new Color4(0, 0, 0, 1) });
    scene.customRenderTargets = [picture];
    await scene.whenReadyAsync();
    await renderFrame(scene.getEngine() as never, () => scene.render());
    const pixels = (await picture.readPixels()) as Uint8Array;
    picture.dispose();
    return pixels[4 * (8 * 16 + 8)] > 200;
  };
}

// One story, because each new device takes seconds to compile the shaders.
it("a crowd whose device is lost carries on with everything, on the CPU", async () => {
  const engine = await createWebGpuEngine();
  onTestFinished(() => engine.dispose());
  const scene = new Scene(engine);
  const options = { autoUpdate: false, avoidance: false, autoRebake: false };
  const crowd = await NavCrowd.CreateAsync(scene, field, options);
  const other = await NavCrowd.CreateAsync(scene, field, options);
  const changes: string[] = [];
  crowd.onBackendChangeObservable.add((backend) => changes.push(backend));
  const createBox = () => CreateBox("box", { size: 2 }, scene);
  const listen = (swarm: NavSwarm, heard: number[] = []) => {
    swarm.onReachTargetObservable.add((index) => heard.push(index));
    return heard;
  };

  const slices = 3;
  const random = seededRandom(1);
  const positions = Array.from({ length: (slices - 0.5) * CHECKPOINT_SLICE }, () => at(1 + 6 * random(), 9 * random()));
  const horde = crowd.addSwarm(createBox(), { positions, target: at(16, 8), maxSpeed: 3.5 });
  const squad = crowd.addSwarm(createBox(), { positions: [at(2, 2), at(18, 2), at(2, 8), at(4, 4), at(5, 5)] });
  const [hordeArrivals, squadArrivals] = [listen(horde), listen(squad)];
  squad.setTarget(0, at(3, 2));
  squad.setTarget(1, at(25, 1));
  squad.setTarget(2, patrol([at(3, 8), at(16, 9)], { loop: false }));
  const guard = addWalker(crowd, at(2, 2), { target: patrol([at(3, 2), at(16, 2)], { loop: false }) });
  const chaser = addWalker(crowd, at(2, 6), { target: guard.behavior, maxSpeed: 3 });
  const jumper = addWalker(crowd, at(18, 2), { target: at(25, 2) });
  const climber = addWalker(crowd, at(18, 2), { target: at(25, 3), manualLinks: true });
  const events: string[] = [];
  guard.behavior.onReachTargetObservable.add(({ targetIndex }) => events.push(`stop ${targetIndex}`));
  jumper.behavior.onEnterLinkObservable.add(() => events.push("enter"));
  jumper.behavior.onLeaveLinkObservable.add(() => events.push("leave"));
  const isDrawn = watchPlace(squad.mesh, at(16, 4));

  // Only the lame may not take the link to the islet.
  const lame = crowd.addProfile({ clearance: 0.8, costs: { leap: Infinity } });
  const limper = addWalker(crowd, at(12, 6), { target: at(25, 2), profile: lame });
  const healed = addWalker(crowd, at(12, 6), { target: at(25, 2), profile: lame });
  const ward = crowd.addSwarm(createBox(), { positions: [at(12, 6), at(12, 7)], target: at(25, 2), profile: lame });
  const lamed = ward.add(at(2, 4), { profile: null });
  ward.setTarget(lamed, patrol([at(3, 4), at(25, 2)], { loop: false }));
  const wardArrivals = listen(ward);

  await run(crowd, 1.5, () => {});
  const before = await placesOf(horde);
  expect(crowd.backend).toBe("gpu");
  expect([...squadArrivals].sort()).toEqual([0, 2]);
  expect([...events].sort()).toEqual(["enter", "stop 0"]);
  expect(await isDrawn()).toBe(false);

  // Reports from before these changes are in flight, and no answer comes after them.
  crowd.update(DT);
  crowd.addObstacle({ type: "cylinder", center: at(11, 1), radius: 0.5, height: 2 });
  crowd.rebake();
  squad.teleport(3, at(16, 4));
  squad.remove(4);
  healed.behavior.profile = null;
  ward.setProfile(1, null);
  ward.setProfile(lamed, lame);
  crowd.addObstacle({ type: "cylinder", center: at(13, 1), radius: 0.5, height: 2 });
  const restored = new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve));
  engine._device.destroy();
  crowd.update(DT);
  const [after, unborn] = await Promise.all([
    placesOf(horde),
    NavCrowd.CreateAsync(scene, field, options),
    expect(NavCrowd.CreateAsync(scene, field, { ...options, backend: "gpu" })).rejects.toThrow(/device is lost/),
    crowd.syncAsync(),
    crowd.rebakeAsync(),
  ]);

  expect([crowd.backend, other.backend, unborn.backend, changes]).toEqual(["cpu", "cpu", "cpu", ["cpu"]]);
  expect(crowd.field.obstacles).toHaveLength(2);
  expect(after.every((place) => isOnFloor(place))).toBe(true);
  expect(Math.max(...after.map((place, i) => groundGap(place, before[i])))).toBeLessThan(slices * 3.5 * DT);
  const [, landed, , teleported, removed] = await placesOf(squad);
  expect(groundGap(landed, at(23, 2)) + groundGap(teleported, at(16, 4))).toBeLessThan(0.01);
  expect(removed.x).toBeNaN();

  await restored;
  expect(await isDrawn()).toBe(true);
  climber.behavior.link!.finish();
  await run(crowd, 12);
  expect(events.slice(2)).toEqual(["leave", "stop 1"]);
  expect([guard, chaser, jumper, climber].map(({ behavior }) => behavior.state)).toEqual(Array(4).fill("arrived"));
  expect(groundGap(chaser.node.position, at(16, 2))).toBeLessThan(1.2);
  expect(squadArrivals.slice(2)).toEqual([1, 2]);
  expect(hordeArrivals.sort((a, b) => a - b)).toEqual(positions.map((_, i) => i));
  expect([limper.behavior.state, healed.behavior.state]).toEqual(["unreachable", "arrived"]);
  const wardPlaces = await placesOf(ward);
  expect([wardPlaces.map(isOnIslet), wardArrivals]).toEqual([
    [false, true, false],
    [lamed, 1],
  ]);
  for (const { x } of [limper.node.position, wardPlaces[0], wardPlaces[lamed]]) expect(x).toBeCloseTo(at(19.2, 2).x, 1);
  squad.remove(3);
  expect(await isDrawn()).toBe(false);
});
