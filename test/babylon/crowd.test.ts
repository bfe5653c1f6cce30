import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { NavAgentBehavior, NavCrowd, NavError } from "harmonav";
import { describe, expect, it, vi } from "vitest";
import { addWalker, at, BACKENDS, DT, field, groundGap, levelGeometry, run, useStage } from "./stage.js";

const nextTask = () => new Promise((resolve) => setTimeout(resolve, 1));

describe.each(BACKENDS)("NavCrowd on the %s", (backend) => {
  const stage = useStage(backend);

  function census() {
    const { engine } = stage;
    const [scene] = engine.scenes;
    return {
      observers: [scene.onBeforeRenderObservable, scene.onDisposeObservable].map(({ observers }) => observers.length),
      buffers: engine._storageBuffers.length,
      textures: engine.getLoadedTexturesCache().length,
    };
  }

  it("bakes a mesh, a list of meshes or flat arrays, and reports its progress", async () => {
    const scene = stage.createScene();
    const grounds = [0, 10, 20].map((x) => {
      const ground = CreateGround("ground", { width: 4, height: 4 }, scene);
      ground.position.x = x;
      return ground;
    });
    const shares: number[] = [];
    const crowds = [
      await NavCrowd.CreateAsync(scene, grounds[1], { backend, onProgress: (share) => shares.push(share) }),
      await NavCrowd.CreateAsync(scene, levelGeometry(), { directness: 0 }),
      await NavCrowd.CreateAsync(scene, grounds, { backend: "cpu" }),
    ];
    expect(crowds.map((crowd) => crowd.field.islandCount)).toEqual([1, 2, 3]);
    expect(crowds.map((crowd) => crowd.backend)).toEqual([backend, backend, "cpu"]);
    expect([shares[0], shares.at(-1), shares]).toEqual([0, 1, [...shares].sort()]);
  });

  it("leaves nothing behind when aborted, or when its scene goes while it waits", async () => {
    const scene = stage.createScene();
    const before = census();
    for (const limit of [0, 0.5]) {
      const controller = new AbortController();
      const onProgress = (share: number) => share >= limit && controller.abort("enough");
      await expect(NavCrowd.CreateAsync(scene, field, { signal: controller.signal, onProgress })).rejects.toBe(
        "enough",
      );
    }
    const doomed = stage.createScene();
    const creation = NavCrowd.CreateAsync(doomed, field);
    doomed.dispose();
    await expect(creation).rejects.toThrow(/disposed/);
    expect(census()).toEqual(before);
  });

  it("refuses senseless options", async () => {
    const scene = stage.createScene();
    const faults = { backend: "webgl", autoUpdate: 1, avoidance: "on", onProgress: 1, signal: {}, directness: 5 };
    for (const [name, value] of Object.entries(faults)) {
      await expect(NavCrowd.CreateAsync(scene, field, { [name]: value })).rejects.toThrow(name);
    }
    await expect(NavCrowd.CreateAsync(field as never, field)).rejects.toThrow(/scene/);
    await expect(NavCrowd.CreateAsync(scene, null as never)).rejects.toThrow(NavError);
    if (backend === "cpu")
      await expect(NavCrowd.CreateAsync(scene, field, { backend: "gpu" })).rejects.toThrow(/compute/);
  });

  it("steps with its scene by the engine's time, through one observer", async () => {
    const { scene, crowd } = await stage.createCrowd({ autoUpdate: true });
    const { observers } = census();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), {
      positions: [at(1, 8)],
      target: at(19, 8),
      maxSpeed: 2,
      maxAcceleration: 1e6,
    });
    swarm.mesh.isVisible = false;
    addWalker(crowd, at(2, 2));
    expect(census().observers).toEqual(observers);
    const clock = vi.spyOn(stage.engine, "getDeltaTime").mockReturnValue(50);
    const walked = async () => {
      for (let frame = 0; frame < 10; frame++) stage.render(scene);
      return (await swarm.readPositionsAsync())[0] - at(1, 8).x;
    };
    expect(await walked()).toBeCloseTo(1, 2);
    scene.useConstantAnimationDeltaTime = true;
    expect(await walked()).toBeCloseTo(1.32, 2);
    crowd.autoUpdate = false;
    expect(await walked()).toBeCloseTo(1.32, 2);
    clock.mockRestore();
  });

  it("gives a reused slot nothing of its last agent", async () => {
    const { crowd } = await stage.createCrowd();
    const first = addWalker(crowd, at(2, 2), { target: at(2, 2) });
    crowd.update(DT);
    first.node.dispose();
    const { node, behavior } = addWalker(crowd, at(16, 2));
    behavior.onReachTargetObservable.add(() => expect.unreachable());
    await crowd.syncAsync();
    await run(crowd, DT);
    expect(groundGap(node.position, at(16, 2))).toBeLessThan(0.01);
  });

  it("releases everything over 200 rounds, whichever of node, crowd or scene goes first", async () => {
    const lasting = stage.createScene();
    const before = census();
    for (let round = 0; round < 200; round++) {
      const scene = round % 3 === 2 ? stage.createScene() : lasting;
      const crowd = await NavCrowd.CreateAsync(scene, field);
      const { node, behavior } = addWalker(crowd, at(2, 2), { target: at(6, 6) });
      const { mesh } = crowd.addSwarm(CreateBox("box", {}, scene), { count: 5, target: node });
      crowd.update(DT);
      const syncing = crowd.syncAsync();
      if (round % 3 === 0) [node, mesh].forEach((item) => item.dispose());
      else if (round % 3 === 1) crowd.dispose();
      else scene.dispose();
      expect([behavior.attachedNode, node.behaviors, mesh.hasThinInstances && !mesh.isDisposed()]).toEqual([
        null,
        [],
        false,
      ]);
      expect([crowd.core.roster.agents.size, crowd.core.roster.goals.size]).toEqual([0, 0]);
      [crowd, node, mesh].forEach((item) => item.dispose());
      await syncing;
      expect(() => crowd.update(DT)).toThrow(/disposed/);
      expect(() => new NavAgentBehavior(crowd)).toThrow(/disposed/);
    }
    await nextTask();
    expect(census()).toEqual(before);
  });
});
