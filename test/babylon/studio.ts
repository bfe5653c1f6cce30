import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd, type NavField } from "harmonav";
import { afterEach, beforeEach, expect } from "vitest";
import { renderFrame, sharedWebGpuEngine, webGpuErrors } from "../support/webgpu.js";
import { logDraws, readBufferAsync } from "./drawLog.js";

export const SIZE = 64;

export function squareField(half: number, x = 0) {
  const positions = [-1, 1].flatMap((v) => [-1, 1].flatMap((u) => [x + u * half, 0, v * half]));
  return bakeField({ positions, indices: [0, 1, 3, 0, 3, 2] });
}

const plain = squareField(50);

export function glowing(scene: Scene, color = Color3.White()) {
  return Object.assign(new StandardMaterial("glowing", scene), { emissiveColor: color, disableLighting: true });
}

/** Scenes that are really drawn. Both back ends run under WebGPU, as it is the one that draws without a browser. */
export function useStudio(backend: "cpu" | "gpu") {
  let engine: WebGPUEngine;
  let log: ReturnType<typeof logDraws>;
  beforeEach(async () => {
    engine = await sharedWebGpuEngine();
    log = logDraws(engine);
  });
  afterEach(async () => {
    for (const scene of [...engine.scenes]) scene.dispose();
    await renderFrame(engine);
    await log.takeAsync();
    log.stop();
    expect(webGpuErrors(engine).splice(0)).toEqual([]);
  });
  return async ({ rightHanded = false, field = plain as NavField } = {}) => {
    const scene = new Scene(engine);
    scene.useRightHandedSystem = rightHanded;
    scene.clearColor.set(0, 0, 0, 1);
    const camera = new FreeCamera("camera", new Vector3(0, 10, 0), scene);
    const film = (camera.outputRenderTarget = new RenderTargetTexture("film", SIZE, scene));
    const look = (from: number[], to: number[]) => {
      camera.position.fromArray(from);
      camera.setTarget(Vector3.FromArray(to));
    };
    look([0, 10, -0.01], [0, 0, 0]);
    const crowd = await NavCrowd.CreateAsync(scene, field, { backend, autoUpdate: false, avoidance: false });

    /** Draws one frame. */
    async function shoot() {
      while (!scene.isReady()) await new Promise((resolve) => setTimeout(resolve, 2));
      await log.takeAsync();
      await renderFrame(engine, () => scene.render());
      const draws = await log.takeAsync();
      const pixels = (await film.readPixels()) as Uint8Array;
      return {
        pixels,
        draws,
        /** How many instances with so many indices a pass has drawn. */
        count: (indexCount: number, passId = film.renderPassId) =>
          draws
            .filter((draw) => draw.passId === passId && draw.indexCount === indexCount)
            .reduce((sum, draw) => sum + draw.instanceCount, 0),
        colorAt(x: number, y: number, z: number) {
          const spot = Vector3.TransformCoordinates(new Vector3(x, y, z), camera.getTransformationMatrix());
          const [column, row] = [spot.x, spot.y].map((value) => Math.floor(((value + 1) / 2) * SIZE));
          return [...pixels.subarray(4 * (SIZE * row + column)).slice(0, 3)];
        },
      };
    }

    /** An attribute of the first instances, as the last picture has left it. */
    async function attribute(mesh: Mesh, kind: string, count: number, size: number) {
      const buffer = mesh.getVertexBuffer(kind)!;
      const bytes = await readBufferAsync(
        engine._device,
        buffer.getBuffer()!.underlyingResource,
        count * buffer.byteStride,
      );
      return Array.from({ length: count }, (_, i) => [
        ...new Float32Array(bytes, i * buffer.byteStride + buffer.byteOffset, size),
      ]);
    }
    const matrices = async (mesh: Mesh, count: number, kind = "world0") =>
      (await attribute(mesh, kind, count, 16)).map((words) => Matrix.FromArray(words).multiply(mesh.getWorldMatrix()));

    return { engine, scene, camera, film, crowd, look, shoot, attribute, matrices };
  };
}

/** How many pixels of two pictures differ by more than rounding, and how many of the first are lit. */
export function compare(a: Uint8Array, b: Uint8Array) {
  let [differing, lit] = [0, 0];
  for (let at = 0; at < a.length; at += 4) {
    differing += Number([0, 1, 2].some((channel) => Math.abs(a[at + channel] - b[at + channel]) > 8));
    lit += Number(a[at] + a[at + 1] + a[at + 2] > 0);
  }
  return { differing, lit };
}
