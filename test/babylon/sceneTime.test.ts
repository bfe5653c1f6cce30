import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { afterEach, describe, expect, it, vi } from "vitest";
import { addWalker, at, BACKENDS, groundGap, pointsOf, useStage } from "./stage.js";

describe.each(BACKENDS)("a crowd that its scene steps, on the %s", (backend) => {
  const stage = useStage(backend);
  afterEach(() => void vi.restoreAllMocks());

  async function createMarch(frameTime: number, maxAcceleration = 1e6) {
    vi.spyOn(stage.engine, "getDeltaTime").mockReturnValue(frameTime);
    const { scene, crowd } = await stage.createCrowd({ autoUpdate: true });
    const options = { positions: [at(1, 8)], target: at(19, 8), maxSpeed: 2, maxAcceleration };
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), options);
    swarm.mesh.isVisible = false;
    const walked = async () => (await swarm.readPositionsAsync())[0] - at(1, 8).x;
    return { scene, crowd, swarm, walked };
  }

  function useLockstep() {
    vi.spyOn(stage.engine, "isDeterministicLockStep").mockReturnValue(true);
    vi.spyOn(stage.engine, "getTimeStep").mockReturnValue(40);
  }

  it("is at the same place after as many lockstep steps, at 10, 30 and 144 Hz", async () => {
    useLockstep();
    const results = [];
    for (const rate of [10, 30, 144]) {
      const { scene, crowd, walked } = await createMarch(1000 / rate, 4);
      const { node } = addWalker(crowd, at(7, 5), { target: at(11, 5) });
      scene.onBeforeStepObservable.add(() => (crowd.autoUpdate = scene.getStepId() < 25));
      while (scene.getStepId() < 25) stage.render(scene);
      crowd.update(0);
      await crowd.syncAsync();
      results.push([await walked(), ...node.position.asArray()]);
    }
    expect(results).toEqual([results[0], results[0], results[0]]);
    // Half a second to reach 2 a second, and half a second at that.
    expect(Math.abs(results[0][0] - 1.5)).toBeLessThan(0.05);
  });

  it("advances once in a frame of three renders, and in each render outside a frame", async () => {
    const { scene, walked } = await createMarch(50);
    for (let frame = 0; frame < 10; frame++) {
      stage.engine.beginFrame();
      for (let view = 0; view < 3; view++) scene.render();
      stage.engine.endFrame();
    }
    expect(await walked()).toBeCloseTo(1, 2);
    for (let frame = 0; frame < 10; frame++) scene.render();
    expect(await walked()).toBeCloseTo(2, 2);
  });

  it("shows a swarm's changes in a frame with no step", async () => {
    useLockstep();
    const { scene, swarm } = await createMarch(1);
    swarm.add(at(3, 3));
    stage.render(scene);
    expect([scene.getStepId(), swarm.mesh.forcedInstanceCount || swarm.mesh.thinInstanceCount]).toEqual([0, 2]);
    expect(groundGap(pointsOf(await swarm.readPositionsAsync())[1], at(3, 3))).toBeLessThan(0.01);
  });
});
