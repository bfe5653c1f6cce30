import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Scene } from "@babylonjs/core/scene.js";
import { createDomain, NavError } from "harmonav/distances";
import { GpuDistanceField } from "harmonav/distances/gpu";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { CENTRE, CLOSED_FORMS } from "../../bench/paper/disk.js";
import { domainOf } from "../../bench/paper/domains.js";
import { randomTrips } from "../../bench/paper/paths.js";
import { paperShape } from "../../examples/shared/paperShapes.js";
import { faultyDriver } from "../support/faultyDriver.js";
import { forest } from "../support/levels.js";
import { createWebGpuEngine, renderFrame, sharedWebGpuEngine, webGpuErrors } from "../support/webgpu.js";

let engine;
beforeAll(async () => void (engine = await sharedWebGpuEngine()));
beforeEach(() => onTestFinished(() => expect(webGpuErrors(engine)).toEqual([])));

function expectClose(gpu, cpu) {
  expect(gpu.length).toBe(cpu.length);
  const errors = cpu.map((value, i) => (gpu[i] === value ? 0 : Math.abs(gpu[i] - value) / (1 + value)));
  expect(Math.max(...errors)).toBeLessThan(2e-5);
}

function twoIslands() {
  const { positions, indices } = paperShape("disk", 150);
  const moved = Array.from(positions, (value, i) => (i % 3 === 0 ? value + 3 : value));
  return createDomain(
    {
      positions: [...Array.from(positions), ...moved],
      indices: [...Array.from(indices), ...Array.from(indices, (vertex) => vertex + positions.length / 3)],
    },
    { refine: false },
  );
}

describe("the whole field on the GPU", () => {
  test.each([
    ["holes", () => domainOf("holes", 300)],
    ["a maze whose kernel takes many rows, and underflows float32", () => domainOf("maze", 3600)],
    ["two islands", twoIslands],
  ])("matches the CPU for a moving target on %s", async (_, makeDomain) => {
    const domain = makeDomain();
    const field = await GpuDistanceField.CreateAsync(engine, domain);
    const queries = randomTrips(domain, 2).flatMap(({ from, to }) => [
      [from, "kl"],
      [to, "tv"],
    ]);
    // No read is awaited before the next update, and the field is gone before any answer.
    const reads = queries.map(([target, name]) => {
      field.update(target, name);
      return field.readAsync();
    });
    field.dispose();
    for (const [i, [target, name]] of queries.entries()) {
      expectClose(await reads[i], domain.distanceTo(target, name).values());
    }
  });

  test("draws the disk's closed form as a vertex attribute, and outlives the mesh", async () => {
    const domain = domainOf("disk", 1200);
    const field = await GpuDistanceField.CreateAsync(engine, domain);
    const scene = new Scene(engine);
    new FreeCamera("camera", Vector3.Zero(), scene);
    const mesh = new Mesh("floor", scene);
    mesh.setVerticesData("position", Float32Array.from(domain.positions));
    mesh.setIndices(domain.indices);
    mesh.setVerticesBuffer(field.createVertexBuffer("distance"));
    mesh.alwaysSelectAsActiveMesh = true;
    const vertexSource = `attribute position: vec3f; attribute distance: f32; varying shade: f32;
      @vertex fn main(input: VertexInputs) -> FragmentInputs {
        vertexOutputs.position = vec4f(vertexInputs.position.xz, 0.5, 1);
        vertexOutputs.shade = vertexInputs.distance / 2;
      }`;
    const fragmentSource = `varying shade: f32;
      @fragment fn main(input: FragmentInputs) -> FragmentOutputs {
        fragmentOutputs.color = vec4f(fragmentInputs.shade);
      }`;
    const options = { attributes: ["position", "distance"], shaderLanguage: ShaderLanguage.WGSL };
    mesh.material = new ShaderMaterial("shade", scene, { vertexSource, fragmentSource }, options);
    mesh.material.backFaceCulling = false;
    const picture = new RenderTargetTexture("picture", 64, scene);
    picture.renderList = [mesh];
    scene.customRenderTargets.push(picture);
    await scene.whenReadyAsync();
    await renderFrame(engine, () => {
      field.update(CENTRE, "tv");
      scene.render();
    });
    const pixels = await picture.readPixels(0, 0, null, true, true);
    for (const column of [36, 44, 52, 58]) {
      const radius = Math.hypot(column - 31.5, 0.5) / 32;
      expect(pixels[4 * (32 * 64 + column)] / 255).toBeCloseTo(CLOSED_FORMS.tv(radius) / 2, 2);
    }

    scene.dispose();
    await renderFrame(engine);
    field.update(CENTRE);
    expectClose(await field.readAsync(), domain.distanceTo(CENTRE).values());
    const data = field.buffer.getBuffer();
    field.dispose();
    expect(data.references).toBe(0);
  });

  test("refuses bad input, and keeps the last field", async () => {
    const domain = domainOf("holes", 300);
    await expect(GpuDistanceField.CreateAsync(new NullEngine(), domain)).rejects.toThrow(/WebGPUEngine/);
    await expect(GpuDistanceField.CreateAsync(engine, {})).rejects.toThrow(/createDomain/);
    const huge = Object.create(domain, { innerCount: { value: 30_000 }, vertexCount: { value: 40_000 } });
    await expect(GpuDistanceField.CreateAsync(engine, huge)).rejects.toThrow(/75000000 texels/);

    const field = await GpuDistanceField.CreateAsync(engine, domain);
    field.update(CENTRE);
    expect(() => field.update({ x: NaN, y: 0, z: 0 })).toThrow(NavError);
    expect(() => field.update({ x: 1, y: 0, z: 0 }, "green")).toThrow(/"kl" or "tv"/);
    expectClose(await field.readAsync(), domain.distanceTo(CENTRE).values());
    field.dispose();
    field.dispose();
    expect(() => field.update(CENTRE)).toThrow(/disposed/);
    await expect(field.readAsync()).rejects.toThrow(/disposed/);
  });
});

describe("a GpuDistanceField whose GPU fails", () => {
  const domain = createDomain(forest(9, 0.5, 1));
  const target = { x: 4.5, y: 0, z: 4.5 };

  test("throws after a lost device, and a new one is right once the engine is restored", async () => {
    const own = await createWebGpuEngine();
    onTestFinished(() => own.dispose());
    const field = await GpuDistanceField.CreateAsync(own, domain);
    field.update(target);
    const restored = new Promise((resolve) => own.onContextRestoredObservable.addOnce(resolve));
    own._device.destroy();
    await expect(field.readAsync()).rejects.toThrow(/device is lost/);
    await restored;
    expect(() => field.update(target)).toThrow(NavError);
    await expect(field.readAsync()).rejects.toThrow(/device is lost/);
    field.dispose();
    const fresh = await GpuDistanceField.CreateAsync(own, domain);
    fresh.update(target);
    expectClose(await fresh.readAsync(), domain.distanceTo(target).values());
  });

  test.each([
    ["texture", (driver) => driver.refuseTextures()],
    ["pipeline", (driver) => driver.refusePipelines("fn innerDistance(")],
    ["buffer", (driver) => driver.refuseBuffers("distances")],
  ])("is rejected if its %s is refused", async (what, breakDriver) => {
    breakDriver(faultyDriver(engine));
    const error = { name: "NavError", message: expect.stringMatching(`refused [^(]*${what}`) };
    await expect(GpuDistanceField.CreateAsync(engine, domain)).rejects.toMatchObject(error);
  });
});
