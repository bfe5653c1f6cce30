import { bakeField, type Crowd } from "harmonav/core";
import { afterEach, expect, it, vi } from "vitest";
import type { GpuBackend } from "../../src/gpu/gpuBackend.js";
import { INDEX_TABLES, LAYER_TEXELS, layerRecord } from "../../src/gpu/layerRecord.js";
import { advance, createCrowd, send } from "../support/backends.js";
import { at, forest, maze, seeded, transformed } from "../support/levels.js";

afterEach(() => vi.restoreAllMocks());

const stateOf = (crowd: Crowd) => (crowd.backend as GpuBackend).state;
const texturesOf = (crowd: Crowd): GPUTexture[] =>
  stateOf(crowd).textures.bindings.map(({ texture }) => texture._hardwareTexture!.underlyingResource);

async function readTexture(device: GPUDevice, texture: GPUTexture) {
  const { width, height } = texture;
  const bytesPerRow = 256 * Math.ceil(width / 16);
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: bytesPerRow * height, usage });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const words = new Int32Array(buffer.getMappedRange().slice(0));
  buffer.destroy();
  return words;
}

async function expectTablesOnGpu(crowd: Crowd) {
  const { engine } = stateOf(crowd);
  const [triangles, joint, index] = await Promise.all(
    texturesOf(crowd).map((each) => readTexture(engine._device, each)),
  );
  const firstDifference = (wanted: Int32Array, held: Int32Array) => wanted.findIndex((word, i) => word !== held[i]);
  crowd.field.layers.forEach((tables, layer) => {
    const [startOfJoint, ...starts] = index
      .subarray(4 * layer * LAYER_TEXELS, 4 * (layer + 1) * LAYER_TEXELS)
      .subarray(layerRecord(tables, []).length);
    expect(firstDifference(tables.triangles.ints, triangles)).toBe(-1);
    expect(firstDifference(tables.joint.ints, joint.subarray(4 * startOfJoint))).toBe(-1);
    INDEX_TABLES.forEach((name, i) =>
      expect(firstDifference(tables[name].ints, index.subarray(4 * starts[i]))).toBe(-1),
    );
  });
}

it("the GPU's textures hold the tables word for word, as a level changes, grows and shrinks", async () => {
  const crowd = await createCrowd("gpu", bakeField(forest(15, 0.5, 1)), { autoRebake: false });
  const random = seeded(1);
  const measureRoom = () => texturesOf(crowd)[0].width * texturesOf(crowd)[0].height;
  const rooms = [measureRoom()];
  const rebake = async () => {
    crowd.rebake();
    await expectTablesOnGpu(crowd);
    rooms.push(measureRoom());
  };
  const added: { remove(): void }[] = [];
  for (let i = 1; i <= 10; i++) {
    added.push(crowd.addFloor(transformed(forest(15, 0.5, i), (x, y, z) => [x + 16 * i, y, z])));
    await rebake();
    added.push(crowd.addObstacle({ type: "box", center: crowd.field.randomPoint(random), size: at(2, 1, 2) }));
    if (i > 7)
      added.push(crowd.addLink({ from: at(16 * i - 1.5, 4.5), to: at(16 * i + 0.5, 4.5), bidirectional: false }));
    await rebake();
  }
  for (const part of added) part.remove();
  await rebake();
  const largest = Math.max(...rooms);
  expect(largest).toBeGreaterThan(4 * rooms[0]);
  expect(rooms.at(-1)).toBeLessThan(largest / 4);
});

it("the GPU's textures hold every profile's tables, as profiles come, change and go", async () => {
  const crowd = await createCrowd("gpu", bakeField(forest(15, 0.5, 1)), { autoRebake: false });
  const crate = crowd.addObstacle({ name: "crate", type: "box", center: at(4.5, 4.5), size: at(2, 1, 2) });
  crowd.addArea({ name: "mud", points: [at(8, 8), at(13, 8), at(13, 13)], cost: 3 });
  const changes = [
    () => crowd.addProfile({ name: "ghost", ignores: ["crate"] }),
    () => crowd.addProfile({ name: "ogre", clearance: 0.6 }),
    () => crate.moveTo(at(10.5, 2.5)),
    () => crowd.getProfile("ogre").setCost("mud", Infinity),
    () => crowd.getProfile("ghost").remove(),
    () => crowd.addProfile({ costs: { mud: 9 } }),
  ];
  for (const change of changes) {
    change();
    crowd.rebake();
    await expectTablesOnGpu(crowd);
  }
  expect(crowd.field.layers).toHaveLength(3);
});

it("a small change to a large level sends a small share of the field to the GPU, and needs no new texture", async () => {
  const field = bakeField(maze(60, 0.2, 1));
  const writes = vi.spyOn(GPUQueue.prototype, "writeTexture");
  const takeBytes = () => writes.mock.calls.splice(0).reduce((sum, [, data]) => sum + data.byteLength, 0);
  const crowd = await createCrowd("gpu", field, { autoRebake: false });
  const whole = takeBytes();
  expect(whole / field.byteLength).toBeGreaterThan(0.5);
  expect(whole / field.byteLength).toBeLessThan(1.01);

  const random = seeded(2);
  const agent = send(crowd, field.randomPoint(random), field.randomPoint(random));
  await advance(crowd);
  const textures = texturesOf(crowd);
  for (let i = 0; i < 5; i++) {
    crowd.addObstacle({ type: "box", center: field.randomPoint(random), size: at(0.4, 0.4, 2) });
    crowd.rebake();
    await advance(crowd);
    const sent = takeBytes();
    // The joint goes whole, and is most of what is sent.
    const rest = sent - crowd.field.tables.joint.ints.byteLength;
    expect(sent / whole).toBeLessThan(0.15);
    expect(rest).toBeGreaterThan(0);
    expect(rest / whole).toBeLessThan(0.04);
  }
  expect(texturesOf(crowd).map((texture, i) => texture === textures[i])).toEqual([true, true, true]);
  expect(agent.state).toBe("moving");
  await expectTablesOnGpu(crowd);
});
