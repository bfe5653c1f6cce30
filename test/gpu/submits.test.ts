import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { NavCrowd, nearestOf } from "harmonav";
import { afterEach, expect, it, vi } from "vitest";
import { Commands } from "../../src/gpu/commands.js";
import { GpuBuffer } from "../../src/gpu/gpuBuffer.js";
import { Staging } from "../../src/gpu/staging.js";
import { CLIPS, loadKnightAsync } from "../babylon/knight.js";
import { addWalker, at, DT, field, groundGap, run, seededRandom, useStage } from "../babylon/stage.js";

const stage = useStage("gpu");
afterEach(() => void vi.restoreAllMocks());

it("an update is one submit, with its edits, sub-steps, reads and swarms", async () => {
  const scene = stage.createScene();
  const crowd = await NavCrowd.CreateAsync(scene, field, { autoUpdate: false, autoRebake: false, congestion: true });
  const target = at(16, 2);
  const { node } = addWalker(crowd, at(2, 2), { target });
  const prey = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(12, 8), at(14, 8)], target });
  const knight = await loadKnightAsync(scene);
  const hunters = crowd.addSwarm(knight, { positions: [at(2, 8)], target: nearestOf(prey), clips: CLIPS });
  await hunters.drawing.loadAsync();
  crowd.addObstacle({ type: "cylinder", center: at(18, 9), radius: 0.5, height: 2 });
  // Buffers grow in the first frames.
  await run(crowd, 0.6);
  const submits = vi.spyOn(GPUQueue.prototype, "submit");
  const reads = vi.spyOn(GPUBuffer.prototype, "mapAsync");
  const lengths = [DT, 0.5, DT, 0.2, 0.5, 0.5, DT, 0.5, 0.5, 0.5, 0.5, 0.5];
  for (const dt of lengths) {
    target.z += 0.01;
    prey.teleport(0, at(12, 8));
    submits.mockClear();
    crowd.update(dt);
    expect(submits).toHaveBeenCalledTimes(1);
    await crowd.syncAsync();
    expect(submits).toHaveBeenCalledTimes(1);
  }
  // Some frames have read records for congestion, beside the report.
  expect(reads.mock.calls.length).toBeGreaterThan(lengths.length);
  expect([crowd.backend, groundGap(node.position, target) < 2]).toEqual(["gpu", true]);
});

it("writes, zeroings and growth keep their order among held commands, whatever their size", async () => {
  const random = seededRandom(1);
  const below = (end: number) => Math.floor(random() * end);
  const commands = new Commands(stage.engine);
  const buffer = new GpuBuffer(stage.engine, "test");
  const model = new Int32Array(20_000);
  const checks = [];
  commands.hold(true);
  for (let turn = 1; turn <= 60; turn++) {
    const words = 1 + below(random() < 0.3 ? 300 * turn : 200);
    const first = below(100);
    buffer.reserve(first + words);
    const isZeroed = random() < 0.2;
    model.fill(isZeroed ? 0 : turn, first, first + words);
    if (isZeroed) buffer.clear(commands, words, first);
    else buffer.writeAt(first, model.slice(first, first + words));
    if (random() < 0.3) continue;
    const [staging, wanted] = [new Staging(commands), model.slice(0, first + words)];
    const read = staging.readAsync([[buffer, wanted.length]]).finally(() => staging.dispose());
    checks.push(read.then(({ ints }) => ints.every((word, i) => word === wanted[i])));
  }
  commands.hold(false);
  expect(new Set(await Promise.all(checks))).toEqual(new Set([true]));
  buffer.dispose();
  commands.dispose();
});
