import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NavError, type NavSwarm } from "harmonav";
import { describe, expect, it } from "vitest";
import { CLIPS, loadKnightAsync } from "./knight.js";
import { BACKENDS, seededRandom } from "./stage.js";
import { compare, useStudio } from "./studio.js";

const DT = 1 / 60;
/** The index counts of the knight's parts: its body, that from afar, and its face and sword, which share a material. */
const [BODY, FAR_BODY, POLISHED] = [11 * 36, 5 * 36, 6 * 36];
/** What assets/makeKnight.ts makes the walk cover. */
const STRIDE = 1.2;

type Studio = Awaited<ReturnType<ReturnType<typeof useStudio>>>;

/** Skins the vertices of every member as Babylon's shader does, from the buffers and the texture that it reads. */
async function poseOf({ shoot, matrices, attribute }: Studio, { mesh, indexEnd }: NavSwarm) {
  await shoot();
  const baked = (await mesh.bakedVertexAnimationManager!.texture!.readPixels()) as Float32Array;
  const rows = (await attribute(mesh, "bakedVertexAnimationSettingsInstanced", indexEnd, 1)).flat();
  const [positions, bones] = ["position", "matricesIndices"].map((kind) => mesh.getVerticesData(kind)!);
  const vertices = (await matrices(mesh, indexEnd)).map((world, i) =>
    Array.from({ length: positions.length / 3 }, (_, vertex) => {
      const bone = Matrix.FromArray(baked, 16 * (rows[i] * mesh.skeleton!.bones.length + bones[4 * vertex]));
      return Vector3.TransformCoordinates(Vector3.FromArray(positions, 3 * vertex), bone.multiply(world));
    }),
  );
  return { rows, vertices, heights: vertices.map((list) => Math.max(...list.map(({ y }) => y))) };
}

/** A knight with the cheapest material to compile. */
async function plainKnightAsync(scene: Scene) {
  const knight = await loadKnightAsync(scene);
  const materials = knight.materials.map(({ name }) => new StandardMaterial(name, scene));
  for (const mesh of knight.meshes) mesh.material = materials[knight.materials.indexOf(mesh.material!)] ?? null;
  return knight;
}

describe.each(BACKENDS)("characters on the %s", (backend) => {
  const open = useStudio(backend);

  it.each([
    ["PBR", false],
    ["Standard", true],
  ])("look as Babylon's own skinning does, shadow and all (%s, right-handed %s)", async (kind, rightHanded) => {
    const { scene, crowd, look, shoot } = await open({ rightHanded });
    const knight = await (kind === "PBR" ? loadKnightAsync : plainKnightAsync)(scene);
    const sun = new DirectionalLight("sun", new Vector3(-0.5, -1, -0.7), scene);
    Object.assign(sun, { position: new Vector3(2, 4, 3), shadowFrustumSize: 8, shadowMinZ: 0, shadowMaxZ: 12 });
    new ShadowGenerator(128, sun).addShadowCaster(knight.root);
    new HemisphericLight("sky", Vector3.Up(), scene).intensity = 0.3;
    CreateGround("ground", { width: 9, height: 9 }, scene).receiveShadows = true;
    knight.root.scaling.scaleInPlace(1.25);
    look([2, 2.5, 2.5], [0, 1, 0]);
    scene.animationsEnabled = false;
    const [idle, , attack] = knight.animationGroups;
    idle.goToFrame(0);
    const standing = await shoot();
    idle.stop();
    attack.start().goToFrame(15);
    const striking = await shoot();

    const swarm = crowd.addSwarm(knight, { positions: [0, 0, 0], clips: CLIPS });
    await swarm.whenReadyAsync();
    expect(compare(standing.pixels, (await shoot()).pixels).differing).toBeLessThan(5);
    swarm.member(0).playAsync("attack");
    crowd.update(0.25);
    const picture = await shoot();
    expect(compare(striking.pixels, picture.pixels).differing).toBeLessThan(5);
    expect(compare(standing.pixels, picture.pixels).differing).toBeGreaterThan(200);
    expect([picture.count(BODY), picture.count(POLISHED), knight.root.isEnabled()]).toEqual([1, 1, false]);
    swarm.dispose();
    expect(compare(striking.pixels, (await shoot()).pixels).differing).toBe(0);
  });

  it.each(["on the spot", "with root motion"])(
    "keep a planted foot still at any speed and scale (%s)",
    async (kind) => {
      const studio = await open();
      const knight = await plainKnightAsync(studio.scene);
      const hips = knight.animationGroups[1].targetedAnimations.find(
        ({ animation }) => animation.targetProperty === "position",
      )!;
      if (kind !== "on the spot")
        for (const { frame, value } of hips.animation.getKeys()) value.z += (STRIDE * frame) / 60;
      knight.root.scaling.scaleInPlace(0.8);
      const swarm = studio.crowd.addSwarm(knight.root, {
        count: 0,
        clips: CLIPS,
        target: new Vector3(40, 0, 30),
        culling: false,
      });
      const gaits = [
        [0.8, 1],
        [2, 1],
        [2, 2.5],
        [0.5, 0.5],
      ];
      for (const [maxSpeed, scale] of gaits) swarm.member(swarm.add(Vector3.Zero(), { maxSpeed })).scale = scale;
      await swarm.whenReadyAsync();
      for (let i = 0; i < 4; i++) studio.crowd.update(0.25);

      const slides = gaits.map((): number[] => []);
      let before = await poseOf(studio, swarm);
      for (let i = 0; i < 12; i++) {
        studio.crowd.update(0.11);
        const now = await poseOf(studio, swarm);
        now.vertices.forEach((vertices, member) => {
          vertices.forEach((place, vertex) => {
            const last = before.vertices[member][vertex];
            if (Math.max(place.y, last.y) < 0.002 * gaits[member][1])
              slides[member].push(Vector3.Distance(place, last));
          });
        });
        before = now;
      }
      gaits.forEach(([, scale], member) => {
        expect(slides[member].length).toBeGreaterThan(50);
        // A pose is one of 60 in the loop, so a foot may be out by one of those.
        expect(Math.max(...slides[member])).toBeLessThan((1.05 * STRIDE * 0.8 * scale) / 60);
      });
    },
  );

  it("idle out of step, walk by the stride that is given, and idle again on arrival", async () => {
    const studio = await open();
    const knight = await plainKnightAsync(studio.scene);
    const options = {
      positions: Array(60).fill(0),
      clips: { idle: "Idle", walk: knight.animationGroups[1] },
      stride: 4,
    };
    const swarm = studio.crowd.addSwarm(knight, { ...options, maxSpeed: 2, culling: false });
    await swarm.whenReadyAsync();
    const rowsAfter = async (seconds: number) => {
      for (let i = 0; i < 4 * seconds; i++) studio.crowd.update(0.25);
      return (await poseOf(studio, swarm)).rows;
    };
    // After the pose at rest come 121 rows of idling, and then the walk.
    const idling = await rowsAfter(0);
    expect([new Set(idling).size, Math.max(...idling) <= 120]).toEqual([20, true]);
    expect((await rowsAfter(0.5)).map((row, i) => (row - idling[i] + 120) % 120)).toEqual(Array(20).fill(30));
    swarm.target = new Vector3(6, 0, 0);
    const walking = await rowsAfter(1);
    expect(Math.min(...walking)).toBeGreaterThan(121);
    for (const [i, row] of (await rowsAfter(0.5)).entries())
      expect(Math.abs(((row - walking[i] + 60) % 60) - 15)).toBeLessThan(1.5);
    expect(Math.max(...(await rowsAfter(3)))).toBeLessThan(121);
  });

  it("play a clip once, and then go on, lie still or are removed", async () => {
    const studio = await open();
    const { crowd } = studio;
    const swarm = crowd.addSwarm(await plainKnightAsync(studio.scene), { count: 5, clips: CLIPS, culling: false });
    const members = [0, 1, 2, 3, 4].map((index) => swarm.member(index));
    const ends: Record<string, boolean> = {};
    const play = (name: string, index: number, clip: string, after?: "hold" | "remove") =>
      void members[index].playAsync(clip, { after }).then((hasEnded) => (ends[name] = hasEnded));
    const heightsAfter = async (seconds: number) => {
      for (let i = 0; i < Math.round(seconds / DT); i++) crowd.update(DT);
      return (await poseOf(studio, swarm)).heights;
    };
    play("attack", 0, "attack");
    play("hold", 1, "death", "hold");
    play("remove", 2, "death", "remove");
    play("interrupted", 3, "death", "remove");
    play("replaced", 4, "death");
    await swarm.whenReadyAsync();
    expect((await heightsAfter(0.3))[0]).toBeGreaterThan(2);
    play("refused", 2, "attack");
    play("later", 4, "attack");
    members[3].remove();
    swarm.add(Vector3.Zero());
    let heights = await heightsAfter(0.85);
    expect(ends).toEqual({ attack: true, refused: false, interrupted: false, replaced: false, later: true });
    expect(heights.map((height) => (height < 1 ? "lies" : height.toFixed(1)))).toEqual([
      "1.8",
      "lies",
      "lies",
      "1.8",
      "1.8",
    ]);
    heights = await heightsAfter(0.1);
    expect([ends.hold, ends.remove, members[2].isRemoved, swarm.count]).toEqual([true, true, true, 4]);
    expect((await heightsAfter(0.5))[1]).toBe(heights[1]);

    expect(() => members[0].playAsync("dance")).toThrow(/"attack".*"dance"/);
    expect(() => members[0].playAsync("attack", { after: "vanish" as never })).toThrow(NavError);
    const unfinished = members[0].playAsync("attack");
    swarm.dispose();
    expect(await unfinished).toBe(false);
  });

  it("take their levels from the parts, share a model between swarms, and leave nothing behind", async () => {
    const { scene, crowd, look, shoot } = await open();
    const [, knight] = [await plainKnightAsync(scene), await plainKnightAsync(scene)];
    scene.meshes[0].setEnabled(false);
    knight.part("body").addLODLevel(20, knight.part("farBody")).addLODLevel(40, null);
    for (const name of ["face", "sword"]) knight.part(name).addLODLevel(30, null);
    const inventory = () =>
      [scene.meshes, scene.skeletons, scene.multiMaterials, scene.geometries, scene.textures].map(
        ({ length }) => length,
      );
    look([0, 2, -40], [0, 0, -20]);
    await shoot();
    const before = inventory();
    const first = crowd.addSwarm(knight.root, {
      positions: [10, 25, 26, 35, 50].flatMap((z) => [0, 0, z - 40]),
      clips: CLIPS,
    });
    knight.root.scaling.scaleInPlace(2);
    const second = crowd.addSwarm(knight.root, { positions: [1, 0, -30], clips: { walk: "Walk" }, heightOffset: 1 });
    await Promise.all([first.whenReadyAsync(), second.whenReadyAsync()]);
    const picture = await shoot();
    expect([picture.count(BODY), picture.count(FAR_BODY), picture.count(POLISHED)]).toEqual([2, 3, 4]);
    expect(
      [first.drawing.body.top, second.drawing.body.bottom, second.drawing.body.top].map((y) => y.toFixed(1)),
    ).toEqual(["1.8", "1.0", "4.4"]);

    first.mesh.dispose();
    expect([first.count, knight.root.isEnabled()]).toEqual([0, false]);
    second.dispose();
    crowd.addSwarm(knight, { count: 1 }).dispose();
    expect([inventory(), knight.root.isEnabled(), knight.animationGroups[0].isPlaying]).toEqual([before, true, true]);
    const last = crowd.addSwarm(knight, { count: 1 });
    await last.whenReadyAsync();
    knight.dispose();
    expect(last.count).toBe(0);
  });

  it("are refused at once if their options make no sense", async () => {
    const { scene, crowd } = await open();
    const [knight, other] = [await loadKnightAsync(scene), await loadKnightAsync(scene)];
    const meshCount = scene.meshes.length;
    const attempts: [object, RegExp][] = [
      [{ clips: { walk: "Run" } }, /clips.walk .*"Idle","Walk","Attack","Death"\].*"Run"/],
      [{ clips: { walk: other.animationGroups[1] } }, /clips.walk/],
      [{ clips: "Walk" }, /clips must be an object/],
      [{ clips: CLIPS, stride: 0 }, /stride/],
      [{ clips: CLIPS, culling: 1 }, /culling/],
      [{ clips: CLIPS, radius: -1 }, /radius/],
    ];
    for (const [options, message] of attempts) {
      const attempt = () => crowd.addSwarm(knight.root, { count: 1, ...options });
      expect(attempt).toThrow(NavError);
      expect(attempt).toThrow(message);
    }
    expect([scene.meshes.length, knight.root.isEnabled()]).toEqual([meshCount, true]);
  });
});

describe("a character's model", () => {
  const open = useStudio("cpu");

  it.each(["rigged in centimetres, lying down", "instantiated from a container", "of parts with unlike vertices"])(
    "may be %s",
    async (kind) => {
      const { scene, crowd, look, shoot } = await open();
      new HemisphericLight("sky", new Vector3(1, 2, 3), scene);
      look([2, 2.5, 2.5], [0, 1, 0]);
      scene.animationsEnabled = false;
      const knight = await plainKnightAsync(scene);
      let model: typeof knight | ReturnType<typeof knight.instantiateModelsToScene> = knight;
      if (kind.startsWith("rigged")) {
        const [outer, inner] = [1, -1].map((sign) => {
          const node = new TransformNode("armature", scene);
          node.scaling.setAll(100 ** sign);
          node.rotation.x = (sign * Math.PI) / 2;
          return node;
        });
        for (const child of knight.root.getChildren()) child.parent = inner;
        [inner.parent, outer.parent] = [outer, knight.root];
        knight.root.rotate(Vector3.Up(), 1).scaling.y = 1.2;
      } else if (kind.startsWith("instantiated")) {
        knight.animationGroups[0].stop();
        knight.removeAllFromScene();
        model = knight.instantiateModelsToScene((name) => name);
      } else {
        knight.part("face").removeVerticesData("color");
        knight.part("sword").scaling.x = -3;
      }
      model.animationGroups[0].stop();
      model.animationGroups[2].start().goToFrame(15);
      const reference = await shoot();
      const swarm = crowd.addSwarm(model, { positions: [0, 0, 0], clips: { attack: "Attack" } });
      await swarm.whenReadyAsync();
      swarm.member(0).playAsync("attack");
      crowd.update(0.25);
      const { pixels, draws } = await shoot();
      expect(draws.map(({ indexCount }) => indexCount).sort()).toEqual([POLISHED, BODY]);
      expect(compare(reference.pixels, pixels).lit).toBeGreaterThan(400);
      expect(compare(reference.pixels, pixels).differing).toBeLessThan(5);
    },
  );
});

describe("characters on both back ends", () => {
  const open = useStudio("gpu");

  it("make the same picture, also after a crowd has left the GPU", async () => {
    const pictures = [];
    for (const leavesAt of [0, 1, Infinity]) {
      const { scene, crowd, look, shoot } = await open();
      new HemisphericLight("sky", Vector3.Up(), scene);
      look([0, 5, -7], [0, 0, 0]);
      const random = seededRandom(1);
      const positions = Array.from({ length: 40 }, () => new Vector3(20 * random() - 10, 0, 20 * random() - 10));
      const swarm = crowd.addSwarm(await plainKnightAsync(scene), {
        positions,
        clips: CLIPS,
        target: new Vector3(40, 0, 0),
        maxSpeed: 1,
      });
      for (let i = 0; i < 40; i++) {
        Object.assign(swarm.member(i), { color: new Color3(random(), random(), random()), scale: 0.5 + random() });
        // A change of back end starts gaits and turns anew, and nothing else.
        swarm.member(i).playAsync(i % 2 ? "death" : "attack", { after: "hold" });
      }
      if (leavesAt > 0) await swarm.whenReadyAsync();
      for (let quarter = 0; quarter < 3; quarter++) {
        if (quarter === leavesAt) {
          await crowd.syncAsync();
          const changed = new Promise((resolve) => crowd.onBackendChangeObservable.add(resolve));
          crowd.core.moveToCpu();
          await Promise.all([swarm.whenReadyAsync(), (crowd.update(0), changed)]);
        }
        crowd.update(0.25);
      }
      expect(crowd.backend).toBe(leavesAt < 3 ? "cpu" : "gpu");
      pictures.push((await shoot()).pixels);
    }
    expect(compare(pictures[0], pictures[2]).lit).toBeGreaterThan(300);
    for (const picture of pictures) expect(compare(picture, pictures[2]).differing).toBeLessThan(10);
  });
});
