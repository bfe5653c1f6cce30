import "@babylonjs/core/Meshes/instancedMesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NavError } from "harmonav";
import { bakeLevelAsync, createNavCrowdAsync } from "harmonav/recast";
import { afterEach, describe, expect, it, vi } from "vitest";
import { addWalker, BACKENDS, run, useStage } from "../babylon/stage.js";
import { at, transformed } from "../support/levels.js";
import { freeBytes } from "./freeBytes.js";
import { flatFloor } from "./shapes.js";

afterEach(() => vi.restoreAllMocks());

const groundOf = (scene: Scene) => CreateGround("ground", { width: 24, height: 12 }, scene);
/** It runs from one side of the ground to z = 0. */
const wallAt = (x: number, scene: Scene) =>
  Object.assign(CreateBox("wall", { width: 0.4, height: 3, depth: 6 }, scene), { position: new Vector3(x, 1.5, -3) });

describe.each(BACKENDS)("a crowd from a level, on the %s", (backend) => {
  const stage = useStage(backend);

  it("keeps agents as far from a placed wall as from a wall of the level", async () => {
    const warn = vi.spyOn(Logger, "Warn");
    const scene = stage.createScene();
    const crowd = await createNavCrowdAsync(scene, [groundOf(scene), wallAt(-5, scene)], { autoUpdate: false });
    crowd.addObstacle(wallAt(5, scene));
    await crowd.rebakeAsync();
    const walkers = [-5, 5].map((x) => ({
      x,
      ...addWalker(crowd, new Vector3(x - 2, 0, -2), { target: at(x + 2, -2), maxSpeed: 6 }),
    }));
    const least = [Infinity, Infinity];
    await run(crowd, 2.5, () =>
      walkers.forEach(({ x, node: { position } }, i) => {
        least[i] = Math.min(least[i], Math.hypot(Math.max(Math.abs(position.x - x) - 0.2, 0), Math.max(position.z, 0)));
      }),
    );
    expect([crowd.backend, ...walkers.map(({ behavior }) => behavior.state)]).toEqual([backend, "arrived", "arrived"]);
    expect(Math.min(...least)).toBeGreaterThan(0.37);
    // A wall of the level takes up to the diagonal of a cell more, and a corner 9% of the clearance.
    expect(Math.abs(least[0] - least[1])).toBeLessThan(Math.SQRT2 / 16 + 0.09 * 0.376);
    expect(warn).not.toHaveBeenCalled();
  });
});

describe("createNavCrowdAsync", () => {
  const stage = useStage("cpu");

  it.each([false, true])("reads instances and thin instances at the call (right-handed: %s)", async (rightHanded) => {
    const scene = stage.createScene({ rightHanded });
    groundOf(scene);
    wallAt(-8, scene).createInstance("copy").position.x = -4;
    wallAt(0, scene).thinInstanceSetBuffer(
      "matrix",
      Float32Array.from([4, 8].flatMap((x) => [...Matrix.Translation(x, 0, 0).asArray()])),
    );
    const pending = createNavCrowdAsync(scene, scene.meshes, { cellSize: 0.125, avoidance: false, autoUpdate: false });
    for (const mesh of [...scene.meshes]) mesh.dispose();
    const { field, autoUpdate } = await pending;
    const hits = [-8, -4, 0, 4, 8].map((x) => field.raycast(at(x - 1, -3), at(x + 1, -3)).hit);
    expect([hits, autoUpdate]).toEqual([[true, true, false, true, true], false]);
  });

  it("tells of progress that rises from 0 to 1, and lets other tasks run meanwhile", async () => {
    const scene = stage.createScene();
    const told: number[] = [];
    let tasks = 0;
    const onProgress = (share: number) => {
      expect(tasks).toBeGreaterThanOrEqual(share < 0.45 ? told.length - 1 : 0);
      told.push(share);
      setImmediate(() => tasks++);
    };
    await createNavCrowdAsync(scene, flatFloor(40), { onProgress, autoLinks: { dropHeight: 2 } });
    expect([told[0], told.at(-1)]).toEqual([0, 1]);
    expect(told).toEqual([...new Set(told)].sort((a, b) => a - b));
    expect(told.filter((share) => share > 0 && share < 0.45).length).toBeGreaterThan(1);
  });

  it.each([0, 0.01, 0.6, 0.7, 0.9])("stops when it is aborted at %d, and leaves nothing behind", async (when) => {
    const scene = stage.createScene();
    await bakeLevelAsync(flatFloor(20));
    const free = freeBytes();
    const controller = new AbortController();
    const onProgress = vi.fn((share: number) => share >= when && controller.abort("enough"));
    const options = { onProgress, signal: controller.signal, autoLinks: { dropHeight: 2 } };
    await expect(createNavCrowdAsync(scene, flatFloor(20), options)).rejects.toBe("enough");
    expect(onProgress.mock.calls.filter(([share]) => share >= when)).toHaveLength(1);
    expect([scene.onBeforeRenderObservable.hasObservers(), freeBytes()]).toEqual([false, free]);
  });

  it("stops when the scene is disposed of", async () => {
    const scene = stage.createScene();
    const onProgress = vi.fn(() => scene.dispose());
    await expect(createNavCrowdAsync(scene, flatFloor(20), { onProgress })).rejects.toThrow(/has been disposed of/);
    expect(onProgress).toHaveBeenCalledOnce();
  });

  it.each([
    [{ agentRadius: 0 }, /agentRadius must be/],
    [{ agentHeight: 0.4 }, /stepHeight \(0.5\) must be less than agentHeight/],
    [{ maxSlope: 90 }, /maxSlope must be at most 80/],
    [{ cellSize: 0.3 }, /could seal a door.*at most 0.25/],
    [{ cs: 0.1 }, /works out cs by itself/],
    [{ clearance: 1 }, /works out clearance by itself/],
    [{ areas: [{ triangles: [0] }] }, /areas\[0\] lists triangles/],
    [{ autoLinks: {} }, /can find nothing/],
    [{ autoLinks: { drop: 3 } }, /no option "drop"/],
    [{ autoLinks: { jumpLength: -1 } }, /jumpLength must be/],
    [{ profiles: [{ radius: -1 }] }, /profiles\[0\].radius must be/],
    [{ profiles: [{ clearance: 1 }] }, /Give its radius/],
    [{ profiles: [{ radius: 0.1 }], cellSize: 0.1 }, /radius 0.1 fits/],
    [{ backend: "fast" }, /backend must be/],
    [{ directness: -1 }, /directness must be/],
  ])("refuses %j before any work", async (options, message) => {
    const onProgress = vi.fn();
    const refusal = createNavCrowdAsync(stage.createScene(), flatFloor(9), { ...(options as object), onProgress });
    await expect(refusal).rejects.toThrow(NavError);
    await expect(refusal).rejects.toThrow(message);
    expect(onProgress).not.toHaveBeenCalled();
  });

  it("names what is wrong with a scene or a level", async () => {
    const scene = stage.createScene();
    const refusal = (level) => expect(createNavCrowdAsync(scene, level)).rejects;
    await expect(createNavCrowdAsync(groundOf(scene) as never, [])).rejects.toThrow(/needs a Babylon scene first/);
    await refusal([]).toThrow(/no triangles/);
    await refusal(transformed(flatFloor(9), (x, y, z) => [-x, y, z])).toThrow(/no floor that faces up/);
    await refusal(flatFloor(0.7)).toThrow(/agentRadius/);
    await refusal(flatFloor(10_000)).toThrow(/10000 by 10000, too large.*sky box/);
    await refusal(transformed(flatFloor(9), (x, _, z) => [x, 999 * x, z])).toThrow(/8991 high/);
  });
});
