import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd, type NavCrowdOptions, patrol } from "harmonav";
import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { addWalker, at, DT, field, groundGap, isOnFloor, pointsOf, run } from "../babylon/stage.js";
import { faultyDriver } from "../support/faultyDriver.js";
import { forest, maze } from "../support/levels.js";
import { sharedWebGpuEngine } from "../support/webgpu.js";

type Driver = ReturnType<typeof faultyDriver>;
const MOVE = "fn moveAlongFloor(";

let engine: WebGPUEngine, scene: Scene, driver: Driver, warnings: string[];
beforeAll(async () => void (engine = await sharedWebGpuEngine()));
beforeEach(() => {
  [scene, driver, warnings] = [new Scene(engine), faultyDriver(engine), []];
  vi.spyOn(Logger, "Error").mockImplementation(() => {});
  vi.spyOn(Logger, "Warn").mockImplementation((text) => void (/^Harmonav/.test(`${text}`) && warnings.push(`${text}`)));
});
afterEach(() => {
  scene.dispose();
  vi.restoreAllMocks();
});

const create = (options: NavCrowdOptions = {}, level = field) =>
  NavCrowd.CreateAsync(scene, level, { autoUpdate: false, autoRebake: false, avoidance: false, ...options });

describe("a driver that fails at start-up", () => {
  const faults: [string, () => void, RegExp][] = [
    ["refuses a pipeline", () => driver.refusePipelines(MOVE), /pipeline of the shader "moveAlongFloor".*absent/s],
    ["refuses a shader", () => driver.changeShaders(MOVE, (code) => `${code} fault`), /the shader "moveAlongFloor"/],
    ["refuses a buffer", () => driver.refuseBuffers("goals"), /1024 bytes for the buffer "goals" \(validation/],
    ["refuses a buffer for reads", () => driver.refuseBuffers("staging"), /bytes for a read/],
    ["refuses a texture", () => driver.refuseTextures(), /the field's textures \(validation error: .*mip/is],
    ["is out of memory", () => (driver.refuseTextures(), driver.reportAs("out-of-memory")), /textures \(out-of-memory/],
    ["breaks down", () => (driver.refusePipelines(MOVE), driver.reportAs("internal")), /"moveAlongFloor" \(internal/],
    [
      "has few storage buffers",
      () => driver.lowerLimits({ maxStorageBuffersPerShaderStage: 4 }),
      /needs \d, but maxStorageBuffersPerShaderStage is 4/,
    ],
    ["has small workgroups", () => driver.lowerLimits({ maxComputeWorkgroupSizeX: 32 }), /WorkgroupSizeX is 32/],
    [
      "runs a shader wrongly",
      () => driver.changeShaders(MOVE, (code) => code.replaceAll("frame.dt", "(0.9 * frame.dt)")),
      /computes wrongly: 32 of 32/,
    ],
  ];

  it.each(faults)("and %s leaves the crowd to the CPU, or rejects it", async (_, breakDriver, cause) => {
    breakDriver();
    const crowd = await create();
    expect([crowd.backend, warnings]).toEqual(["cpu", [expect.stringMatching(cause)]]);
    const { behavior } = addWalker(crowd, at(2, 2), { target: at(16, 2) });
    await run(crowd, 8);
    expect(behavior.state).toBe("arrived");
    // Babylon now hands out the dud that it has kept.
    await expect(create({ backend: "gpu" })).rejects.toMatchObject({ name: "NavError" });
  });

  it("and indexes a vector wrongly, which only the kernel shows, is found out, in a maze and in an open hall", async () => {
    driver.changeShaders("fn logSum(", (code) => code.replace(/\[\w+&3\](?=\+atPortals)/, "[0]"));
    for (const level of [maze(16, 0.2, 2), forest(41, 0.1, 1)]) {
      expect((await create({}, bakeField(level))).backend).toBe("cpu");
    }
    expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/computes wrongly/)));
  });
});

describe("a driver that fails in mid-game", () => {
  const faults: [string, () => void, (crowd: NavCrowd) => void, RegExp][] = [
    [
      "refuses a pipeline at its first use",
      () => {},
      (crowd) => addWalker(crowd, at(2, 2), { target: patrol([at(3, 2), at(2, 8)]) }),
      /pipeline of the shader "followOrders"/,
    ],
    [
      "cannot grow a buffer",
      () => driver.refuseBuffers("agents", 20_000),
      (crowd) => crowd.addSwarm(CreateBox("box", {}, scene), { count: 200 }),
      /bytes for the buffer "agents0"/,
    ],
    [
      "cannot grow a swarm's matrices",
      () => driver.refuseBuffers("matrices", 5000),
      (crowd) => crowd.addSwarm(CreateBox("box", {}, scene), { count: 200 }),
      /bytes for the buffer "[^"]*matrices"/,
    ],
    [
      "cannot grow a buffer for reads",
      () => driver.refuseBuffers("staging"),
      (crowd) => Array.from({ length: 20 }, () => addWalker(crowd, at(2, 2))),
      /bytes for a read/,
    ],
    [
      "cannot grow a texture",
      () => driver.refuseTextures(),
      (crowd) => {
        const { positions, indices } = forest(21, 0.5, 1);
        crowd.addFloor({ positions: Array.from(positions, (value, i) => value + [130, 0, -50][i % 3]), indices });
        crowd.rebake();
      },
      /the field's textures/,
    ],
  ];

  async function startGame(options?: NavCrowdOptions) {
    driver.refusePipelines("fn followOrder(");
    driver.answerLate(50);
    const crowd = await create(options);
    const walker = addWalker(crowd, at(2, 2), { target: at(16, 2) });
    const squad = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(2, 8)], target: at(16, 8) });
    await run(crowd, 0.5);
    expect([crowd.backend, warnings]).toEqual(["gpu", []]);
    return { crowd, squad, ...walker };
  }

  it.each(faults)("and %s hands over to the CPU, and nobody jumps", async (_, breakDriver, provoke, cause) => {
    const { crowd, squad, node, behavior } = await startGame();
    const changes: string[] = [];
    crowd.onBackendChangeObservable.add((backend) => changes.push(backend));
    const [last, [member]] = [node.position.clone(), pointsOf(await squad.readPositionsAsync())];
    breakDriver();
    provoke(crowd);
    crowd.update(DT);
    const [read] = pointsOf(await squad.readPositionsAsync());
    expect(groundGap(read, member)).toBeLessThan(0.3);
    await run(crowd, 8, () => {
      expect(isOnFloor(node.position) && groundGap(node.position, last) < 0.3).toBe(true);
      last.copyFrom(node.position);
    });
    expect([changes, warnings, behavior.state]).toEqual([["cpu"], [expect.stringMatching(cause)], "arrived"]);
    expect(groundGap(pointsOf(await squad.readPositionsAsync())[0], at(16, 8))).toBeLessThan(0.6);
  });

  it('makes one update throw under backend: "gpu"', async () => {
    const { crowd, behavior } = await startGame({ backend: "gpu" });
    behavior.target = patrol([at(3, 2), at(16, 2)], { loop: false });
    await run(crowd, DT);
    const error = { name: "NavError", message: expect.stringMatching(/refused the pipeline.*followOrders/) };
    expect(() => crowd.update(DT)).toThrow(expect.objectContaining(error));
    await run(crowd, 9);
    expect([crowd.backend, behavior.state]).toEqual(["cpu", "arrived"]);
  });

  it("leaves the engine's other crowds on the GPU, as does an error of the game's own", async () => {
    const [{ crowd }, other] = [await startGame(), await startGame()];
    addWalker(crowd, at(2, 2), { target: patrol([at(3, 2), at(2, 8)]) });
    await run(crowd, DT);
    engine._device.createBuffer({ size: 4, usage: 0 });
    await run(other.crowd, 8);
    expect([crowd.backend, other.crowd.backend, other.behavior.state]).toEqual(["cpu", "gpu", "arrived"]);
  });
});
