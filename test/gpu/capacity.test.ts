import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { nearestOf } from "harmonav";
import { afterEach, expect, it, vi } from "vitest";
import { withAgentParts } from "../../src/gpu/agentParts.js";
import { AGENT_LAYOUT, GOAL_LAYOUT } from "../../src/gpu/recordLayout.js";
import { at, DT, groundGap, pointsOf, run, useStage } from "../babylon/stage.js";
import { faultyDriver } from "../support/faultyDriver.js";

const stage = useStage("gpu");
afterEach(() => void vi.restoreAllMocks());

const SHRINKAGE = 1000;
const BINDING = Math.floor(2 ** 27 / SHRINKAGE / 4) * 4;

async function createOnSmallDevice() {
  const engine = stage.engine as WebGPUEngine;
  faultyDriver(engine).lowerLimits({ maxStorageBufferBindingSize: BINDING });
  const { scene, crowd } = await stage.createCrowd({ avoidance: true });
  const box = () => CreateBox("box", {}, scene);
  const addSwarm = (count: number) =>
    crowd.addSwarm(box(), {
      positions: Array.from({ length: count }, (_, i) => at(11 + (i % 40) / 10, 1 + Math.floor(i / 40) / 5)),
      radius: 0.01,
    });
  return { crowd, addSwarm, box, creations: vi.spyOn(engine._device, "createBuffer") };
}

it("a thousandth of the default binding holds a thousand members with a target each, and refuses many more", async () => {
  const { crowd, addSwarm, box, creations } = await createOnSmallDevice();
  const swarm = addSwarm(1_000_000 / SHRINKAGE);
  const targets = pointsOf(await swarm.readPositionsAsync()).map((place) => place.addInPlaceFromFloats(2, 0.5, 0));
  targets.forEach((target, i) => swarm.setTarget(i, target));
  for (let half = 0; half < 2; half++) crowd.update(0.5);
  const places = pointsOf(await swarm.readPositionsAsync());
  expect(Math.max(...places.map((place, i) => groundGap(place, targets[i])))).toBeLessThan(1);
  const bound = creations.mock.calls.filter(([{ label }]) => /harmonav (?!edits|staging)/.test(label));
  expect(Math.max(...bound.map(([{ size }]) => size))).toBeLessThanOrEqual(BINDING);
  expect(() => crowd.addSwarm(box(), { count: 200 })).toThrow(/holds at most 1\d\d\d agents, and has 1000/);
  expect(crowd.backend).toBe("gpu");
});

it("a crowd with more targets than the GPU holds says so, and goes on on the CPU", async () => {
  const warn = vi.spyOn(Logger, "Warn").mockImplementation(() => {});
  const { crowd, addSwarm } = await createOnSmallDevice();
  const [prey, hunters] = [addSwarm(700), addSwarm(1)];
  for (let i = 0; i < 700; i++) prey.setTarget(i, at(16, 8));
  await run(crowd, DT);
  expect(crowd.backend).toBe("gpu");
  hunters.target = nearestOf(prey);
  await run(crowd, DT);
  const most = Math.floor(BINDING / 4 / GOAL_LAYOUT.words);
  expect(warn.mock.calls).toEqual([[expect.stringContaining(`at most ${most} targets`)]]);
  expect(crowd.backend).toBe("cpu");
});

it("an access to an agent's field goes to the part that holds it, however it is nested", () => {
  const [first, last] = [AGENT_LAYOUT.fields[0], AGENT_LAYOUT.fields.at(-1)];
  expect(withAgentParts(`agents[goals[agents[list[i]].${last}].agent].${first} + myagents[0].${last}`)).toBe(
    `agents0[goals[agents2[list[i]].${last}].agent].${first} + myagents[0].${last}`,
  );
});
