import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { GPUPicker } from "@babylonjs/core/Collisions/gpuPicker.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.multiRender.js";
import { Frustum } from "@babylonjs/core/Maths/math.frustum.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { CreatePolyhedron } from "@babylonjs/core/Meshes/Builders/polyhedronBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { MotionBlurPostProcess } from "@babylonjs/core/PostProcesses/motionBlurPostProcess.js";
import "@babylonjs/core/Rendering/geometryBufferRendererSceneComponent.js";
import "@babylonjs/core/Rendering/prePassRendererSceneComponent.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NavError } from "harmonav";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { renderFrame } from "../support/webgpu.js";
import { BACKENDS, pointsOf, seededRandom } from "./stage.js";
import { compare, glowing, SIZE, squareField, useStudio } from "./studio.js";

/** The index counts of the models, by which their draws are told apart. */
const [BOX, TETRAHEDRON] = [36, 12];
const BOX_RADIUS = Math.sqrt(3) / 2;
const createBox = (scene: Scene) => Object.assign(CreateBox("box", {}, scene), { material: glowing(scene) });

describe.each(BACKENDS)("culling on the %s", (backend) => {
  const open = useStudio(backend);

  it.each([false, true])("draws those in view and no others, and the same picture (%s)", async (rightHanded) => {
    const { scene, camera, crowd, look, shoot } = await open({ rightHanded });
    const [culled, whole] = [true, false].map((culling) => {
      const mesh = createBox(scene);
      mesh.position.set(3, 4, 5);
      const swarm = crowd.addSwarm(mesh, { count: 600, random: seededRandom(1), culling, target: Vector3.Zero() });
      for (let i = 0; i < 600; i += 7) swarm.member(i).scale = 4;
      for (let i = 1; i < 600; i += 7) swarm.remove(i);
      return swarm;
    });
    await Promise.all([culled.whenReadyAsync(), whole.whenReadyAsync()]);
    // In a step this long, all set out at once, so the two swarms stay alike.
    crowd.update(1 / 15);
    const places = pointsOf(await culled.readPositionsAsync());
    const random = seededRandom(2);
    const spot = (y: number) => [80 * random() - 40, y, 80 * random() - 40];
    // The crowd stands still meanwhile.
    for (let view = 0; view < 5; view++) {
      look(spot(1 + 6 * view), spot(0));
      camera.maxZ = view % 2 ? 60 : 1000;
      [culled.mesh.isVisible, whole.mesh.isVisible] = [false, true];
      const reference = await shoot();
      [culled.mesh.isVisible, whole.mesh.isVisible] = [true, false];
      const picture = await shoot();
      const planes = Frustum.GetPlanes(camera.getTransformationMatrix());
      const isNear = (place: Vector3, i: number) =>
        planes.every((plane) => plane.dotCoordinate(place) > -BOX_RADIUS * (i % 7 ? 1 : 4));
      expect([reference.count(BOX), picture.count(BOX)]).toEqual([600, places.filter(isNear).length]);
      expect(compare(reference.pixels, picture.pixels).differing).toBe(0);
      expect(compare(reference.pixels, picture.pixels).lit).toBeGreaterThan(20);
      expect(picture.draws.every((draw) => draw.isIndirect)).toBe(backend === "gpu");
    }
    look([0, 30, 0], [0, 60, 1]);
    expect((await shoot()).count(BOX)).toBe(0);
  });

  it("begins by itself once the swarm is drawn, and follows the swarm as it grows", async () => {
    const { scene, crowd, shoot } = await open();
    const swarm = crowd.addSwarm(createBox(scene), { positions: [0, 0, 0, 40, 0, 0] });
    expect((await shoot()).count(BOX)).toBe(2);
    await vi.waitFor(async () => expect((await shoot()).count(BOX)).toBe(1), 20_000);
    for (let i = 0; i < 300; i++) swarm.add(new Vector3(i % 3 ? 30 : 2, 0, 2));
    const picture = await shoot();
    expect([picture.count(BOX), picture.colorAt(2, 0.5, 2)[0]]).toEqual([101, 255]);
  });

  it("begins also if Babylon's choice of a level for the whole mesh is to draw nothing", async () => {
    const { scene, crowd, look, shoot } = await open();
    crowd.addSwarm(createBox(scene), { positions: [40, 0, 40] }).mesh.addLODLevel(20, null);
    look([40, 2, 35], [40, 0, 40]);
    await vi.waitFor(async () => expect((await shoot()).count(BOX)).toBe(1), 20_000);
  });

  it("draws each member at its own level, and gives the levels back", async () => {
    const { scene, crowd, look, shoot } = await open();
    const mesh = createBox(scene);
    const far = CreatePolyhedron("far", { type: 0, size: 2 }, scene);
    far.material = glowing(scene, Color3.Red());
    const positions = [5, 10, 15, 22, 30, 45, 60].flatMap((z) => [z === 22 ? 6 : 0, 0, z - 40]);
    const swarm = crowd.addSwarm(mesh, { positions });
    await swarm.whenReadyAsync();
    mesh.addLODLevel(20, far).addLODLevel(40, null);
    await swarm.whenReadyAsync();
    look([0, 2, -40], [0, 0, -20]);
    let picture = await shoot();
    expect([picture.count(BOX), picture.count(TETRAHEDRON)]).toEqual([3, 2]);
    expect([picture.colorAt(0, 0, -35), picture.colorAt(6, 0, -18)]).toEqual([
      [255, 255, 255],
      [255, 0, 0],
    ]);

    // Babylon's own choice for an ordinary mesh at each place is the reference.
    mesh.removeLODLevel(far).removeLODLevel(null).addLODLevel(0.004, far).useLODScreenCoverage = true;
    const single = createBox(scene).addLODLevel(0.004, null);
    Object.assign(single, { useLODScreenCoverage: true, isVisible: false });
    picture = await shoot();
    const near = pointsOf(Float32Array.from(positions)).filter((place) => {
      single.setAbsolutePosition(place).computeWorldMatrix(true);
      return single.getLOD(scene.activeCamera!) === single;
    });
    expect([picture.count(BOX), picture.count(TETRAHEDRON)]).toEqual([near.length, 7 - near.length]);
    expect(near).toHaveLength(4);

    swarm.dispose();
    picture = await shoot();
    expect([picture.count(BOX), picture.count(TETRAHEDRON), far.hasThinInstances]).toEqual([0, 1, false]);
    expect(far.getVerticesDataKinds().sort()).toEqual(["normal", "position", "uv"]);
  });

  it.each(["sun", "lamp"])("keeps those whose shadow from a %s falls into view", async (kind) => {
    const { scene, camera, crowd, shoot } = await open();
    const light =
      kind === "sun"
        ? new DirectionalLight("sun", new Vector3(1, -0.4, 0), scene)
        : new SpotLight("lamp", Vector3.Zero(), new Vector3(1, -0.4, 0), 2, 0, scene);
    light.position.set(-40, 16, 0);
    Object.assign(light, { shadowMinZ: kind === "sun" ? -50 : 1, shadowMaxZ: 150 });
    const shadows = new ShadowGenerator(256, light);
    const ground = CreateGround("ground", { width: 100, height: 100 }, scene);
    Object.assign(ground, { receiveShadows: true, material: new StandardMaterial("ground", scene) });
    const pole = CreateBox("pole", { width: 2, depth: 2, height: 4 }, scene);
    const others = [-25, 0, 25].flatMap((x) => [x, 0, 25, x, 0, -25]);
    const swarm = crowd.addSwarm(pole, { positions: [-9, 0, 0, 20, 0, 0, -30, 0, 0, ...others], heightOffset: 2 });
    shadows.addShadowCaster(pole);
    await swarm.whenReadyAsync();
    const passId = shadows.getShadowMap()!.renderPassId;
    const picture = await shoot();
    expect([picture.count(BOX), picture.count(BOX, passId)]).toEqual([0, 1]);
    expect(picture.colorAt(-3, 0, 0)[0]).toBe(0);
    expect(picture.colorAt(-3, 0, 3)[0]).toBeGreaterThan(50);

    // A second camera shares the map, and may see any shadow in it.
    scene.activeCameras = [camera, new FreeCamera("second", new Vector3(0, 50, 0), scene)];
    expect((await shoot()).count(BOX, passId)).toBeGreaterThan(5);
  });

  it("gives each camera and each mirror its own members", async () => {
    const { scene, camera, film, crowd, look, shoot } = await open();
    const swarm = crowd.addSwarm(createBox(scene), { positions: [0, 0, 5, 0, 0, -5, 1, 0, -9, -1, 0, -9] });
    swarm.member(0).color = Color3.Green();
    look([0, 0, 0], [0, 0, 1]);
    const mirror = new MirrorTexture("mirror", 16, scene);
    Object.assign(mirror, { mirrorPlane: new Plane(0, 0, 1, -2), renderList: [swarm.mesh] });
    camera.customRenderTargets.push(mirror);
    const rear = new FreeCamera("rear", Vector3.Zero(), scene);
    rear.setTarget(new Vector3(0, 0, -1));
    Object.assign(rear, { outputRenderTarget: film, viewport: new Viewport(0, 0, 0.25, 0.25) });
    scene.activeCameras = [camera, rear];
    await swarm.whenReadyAsync();
    await shoot();
    const { draws, count, colorAt, pixels } = await shoot();
    expect(count(BOX, mirror.renderPassId)).toBe(3);
    expect(draws.filter(({ passId }) => passId === film.renderPassId).map((draw) => draw.instanceCount)).toEqual([
      1, 3,
    ]);
    expect(colorAt(0, 0, 5)).toEqual([0, 255, 0]);
    expect([...pixels.subarray(4 * (SIZE * 8 + 8)).slice(0, 3)]).toEqual([255, 255, 255]);
    expect([...((await mirror.readPixels()) as Uint8Array).subarray(4 * (16 * 8 + 8)).slice(0, 3)]).toEqual([
      255, 255, 255,
    ]);
  });

  it("gives members their own colour and scale, which a later member does not inherit", async () => {
    const { scene, crowd, shoot, matrices } = await open();
    const swarm = crowd.addSwarm(createBox(scene), {
      positions: [-2, 0, 0, 2, 0, 0],
      heightOffset: 0.5,
      culling: false,
    });
    const member = Object.assign(swarm.member(1), { color: new Color3(1, 0.2, 0), scale: 2 });
    expect([member.color.asArray(), member.scale, swarm.member(0).color, swarm.member(0).scale]).toEqual([
      [1, 0.2, 0],
      2,
      Color3.White(),
      1,
    ]);
    await swarm.whenReadyAsync();
    let picture = await shoot();
    expect([picture.colorAt(-2, 1, 0), picture.colorAt(2.8, 2, 0.8)]).toEqual([
      [255, 255, 255],
      [255, 51, 0],
    ]);
    expect(Vector3.TransformCoordinates(new Vector3(0, -0.5, 0), (await matrices(swarm.mesh, 2))[1]).y).toBeCloseTo(0);

    for (const wrong of [{ scale: 0 }, { scale: NaN }, { color: new Color3(2, 0, 0) }, { color: null }]) {
      expect(() => Object.assign(member, wrong)).toThrow(NavError);
    }
    member.remove();
    swarm.add(new Vector3(2, 0, 0));
    expect(() => (member.scale = 3)).toThrow(/removed/);
    picture = await shoot();
    expect([picture.colorAt(2, 1, 0), picture.colorAt(2.8, 2, 0.8)]).toEqual([
      [255, 255, 255],
      [0, 0, 0],
    ]);
  });

  it("draws by index while the mesh has an instance buffer of the game's", async () => {
    const { scene, crowd, shoot } = await open();
    const swarm = crowd.addSwarm(createBox(scene), { positions: [40, 0, 0, 2, 0, 0, -2, 0, 0] });
    await swarm.whenReadyAsync();
    expect((await shoot()).count(BOX)).toBe(2);
    swarm.mesh.thinInstanceSetBuffer("color", Float32Array.of(1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1), 4);
    const picture = await shoot();
    expect([picture.count(BOX), picture.colorAt(2, 0, 0), picture.colorAt(-2, 0, 0)]).toEqual([
      3,
      [0, 255, 0],
      [0, 0, 255],
    ]);
  });

  it("tells GPUPicker a member's index, and goes on culling", async () => {
    const { engine, scene, camera, crowd, shoot } = await open();
    const mesh = createBox(scene).addLODLevel(5, CreatePolyhedron("far", { type: 0 }, scene));
    const swarm = crowd.addSwarm(mesh, { positions: [40, 0, 0, 30, 0, 0, 2, 0, 0, -2, 0, 0] });
    const picker = new GPUPicker();
    picker.setPickingList([mesh]);
    await swarm.whenReadyAsync();
    swarm.add(new Vector3(20, 0, 0));
    expect((await shoot()).count(TETRAHEDRON)).toBe(2);
    camera.outputRenderTarget = null;
    let result: Awaited<ReturnType<GPUPicker["pickAsync"]>> | undefined;
    picker.pickAsync(SIZE / 2 + 16, SIZE / 2).then((picked) => (result = picked));
    while (result === undefined) await renderFrame(engine, () => scene.render());
    expect([result?.mesh === mesh, result?.thinInstanceIndex]).toEqual([true, 2]);
  });

  it("gives motion blur each member's last place, as the swarm grows and stands", async () => {
    const { scene, camera, crowd, shoot, matrices } = await open();
    const swarm = crowd.addSwarm(createBox(scene), { positions: [-3, 0, 2], target: new Vector3(30, 0, 20) });
    await swarm.whenReadyAsync();
    new MotionBlurPostProcess("blur", scene, 1, camera);
    crowd.update(0.5);
    await shoot();
    for (let i = 0; i < 100; i++) swarm.add(new Vector3(40, 0, 0));
    const [before] = pointsOf(await swarm.readPositionsAsync());
    await shoot();
    crowd.update(1 / 60);
    const placeIn = async (kind: string) => (await matrices(swarm.mesh, 1, kind))[0].getTranslation();
    await shoot();
    expect(Vector3.Distance(await placeIn("previousWorld0"), before)).toBeLessThan(1e-4);
    expect(Vector3.Distance(await placeIn("world0"), before)).toBeGreaterThan(0.02);
    await shoot();
    expect(await placeIn("previousWorld0")).toEqual(await placeIn("world0"));
  });

  it("keeps the instances of a swarm small 6,400 km from the origin, and says what else is needed", async () => {
    const warn = vi.spyOn(Logger, "Warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { scene, crowd, shoot, attribute } = await open({ field: squareField(50, 6.4e6) });
    const swarm = crowd.addSwarm(createBox(scene), { positions: [{ x: 6.4e6 + 0.123, y: 0, z: 0 }], culling: false });
    await swarm.whenReadyAsync();
    await shoot();
    const [[x]] = await attribute(swarm.mesh, "world3", 1, 4);
    expect(swarm.mesh.position.x + x).toBeCloseTo(6.4e6 + 0.123, 4);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("useLargeWorldRendering")]]);
    swarm.dispose();
    expect(swarm.mesh.position.x).toBe(0);
  });
});
