import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import HavokPhysics from "@babylonjs/havok";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { drawContextOf, hookDraws, unhookDraws } from "../../src/babylon/swarm/culled/drawInternals.js";
import { deviceOf, encoderOf, hasFixedStep, resourceOf, thinMatricesOf } from "../../src/gpu/babylonInternals.js";
import { createCanvas, installWebGpu, renderFrame } from "../support/webgpu.js";

const require = createRequire(import.meta.url);

it("only two files use private members of Babylon, and this test knows each", () => {
  const folder = fileURLToPath(new URL("../../src", import.meta.url));
  const uses = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => {
      const members = readFileSync(join(folder, name), "utf8").match(/(?<=\.|\[")_[a-zA-Z]\w*/g) ?? [];
      return members.map((member) => `${name.split(/[\\/]/).at(-1)} ${member}`);
    });
  expect([...new Set(uses)].sort()).toEqual([
    "babylonInternals.ts _device",
    "babylonInternals.ts _endCurrentRenderPass",
    "babylonInternals.ts _hardwareTexture",
    "babylonInternals.ts _renderEncoder",
    "babylonInternals.ts _thinInstanceDataStorage",
    "babylonInternals.ts _useDeltaForWorldStep",
    "drawInternals.ts _currentDrawContext",
    "drawInternals.ts _processRendering",
  ]);
});

async function importNewest() {
  const paths = [
    ...["Cameras/freeCamera", "Engines/constants", "Engines/webgpuEngine", "Materials/standardMaterial"],
    ...["Maths/math.vector", "Meshes/Builders/boxBuilder", "Meshes/thinInstanceMesh", "scene"],
    "Physics/v2/Plugins/havokPlugin",
  ];
  return Object.assign(
    {},
    ...(await Promise.all(paths.map((path) => import(/* @vite-ignore */ `@babylonjs/core/${path}.js`)))),
  );
}

describe.each([
  ["oldest", () => require("babylonjs-oldest")],
  ["newest", importNewest],
])("the private members of the %s Babylon", (_, load) => {
  let B, engine, scene;
  beforeAll(async () => {
    installWebGpu();
    B = await load();
    engine = new B.WebGPUEngine(createCanvas(8, 8), { antialias: false });
    await engine.initAsync();
    scene = new B.Scene(engine);
    new B.FreeCamera("camera", new B.Vector3(0, 0, -5), scene);
  });
  afterAll(() => engine.dispose());

  it("give the device, and a texture of it", async () => {
    const { TEXTUREFORMAT_RGBA_INTEGER, TEXTURETYPE_INT } = B.Constants;
    const texture = engine.createRawTexture(
      null,
      3,
      2,
      TEXTUREFORMAT_RGBA_INTEGER,
      false,
      false,
      1,
      null,
      TEXTURETYPE_INT,
    );
    const device = deviceOf(engine);
    device.pushErrorScope("validation");
    device.queue.writeTexture({ texture: resourceOf(texture) }, new Int32Array(24), { bytesPerRow: 48 }, [3, 2]);
    expect([resourceOf(texture).format, await device.popErrorScope()]).toEqual(["rgba32sint", null]);
  });

  it("give the encoder that the engine submits, even in the middle of a picture", async () => {
    const device = deviceOf(engine);
    const source = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST });
    const target = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    await renderFrame(engine, () => {
      scene.render();
      encoderOf(engine).copyBufferToBuffer(source, 0, target, 0, 4);
      device.queue.writeBuffer(source, 0, Int32Array.of(7));
    });
    await target.mapAsync(GPUMapMode.READ);
    expect(new Int32Array(target.getMappedRange())[0]).toBe(7);
  });

  it("give the matrices of thin instances as they are now", () => {
    const [mesh, matrices] = [B.CreateBox("box", {}, scene), new Float32Array(32)];
    mesh.thinInstanceSetBuffer("matrix", matrices, 16, false);
    mesh.thinInstanceSetMatrixAt(1, B.Matrix.Translation(7, 0, 0));
    expect(thinMatricesOf(mesh)![16 + 12]).toBe(7);
    mesh.dispose();
  });

  it("tell whether Havok has a fixed step", async () => {
    const havok = await HavokPhysics({
      wasmBinary: readFileSync(require.resolve("@babylonjs/havok/lib/esm/HavokPhysics.wasm")),
    });
    expect([true, false].map((usesDelta) => hasFixedStep(new B.HavokPlugin(usesDelta, havok)))).toEqual([false, true]);
  });

  it("let a draw be skipped, or made indirect with a count of its own", async () => {
    const mesh = B.CreateBox("box", {}, scene);
    mesh.material = new B.StandardMaterial("plain", scene);
    mesh.thinInstanceAdd([B.Matrix.Identity(), B.Matrix.Identity(), B.Matrix.Identity()]);
    await scene.whenReadyAsync();
    const counts = [];
    const drawElements = engine.drawElementsType.bind(engine);
    engine.drawElementsType = (...parts) => (counts.push(parts[3]), drawElements(...parts));
    let [wanted, indirect] = [0, undefined];
    hookDraws(mesh, (draw) => {
      drawContextOf(engine).enableIndirectDraw = true;
      if (wanted > 0) draw(wanted);
      indirect = drawContextOf(engine).indirectDrawBuffer;
    });
    for (wanted of [0, 2]) await renderFrame(engine, () => scene.render());
    unhookDraws(mesh);
    await renderFrame(engine, () => scene.render());
    expect(counts).toEqual([2, 3]);
    expect(indirect.usage & GPUBufferUsage.INDIRECT && indirect.usage & GPUBufferUsage.COPY_DST).toBeTruthy();
  });
});
