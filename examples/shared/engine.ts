import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";

/** WebGPU where the browser has it, else WebGL2. `?backend=webgpu` or `?backend=webgl2` insists on one. */
export async function createEngineAsync(canvas: HTMLCanvasElement): Promise<AbstractEngine> {
  const wanted = new URLSearchParams(location.search).get("backend");
  if (wanted !== null && wanted !== "webgpu" && wanted !== "webgl2") {
    throw new Error(`?backend must be webgpu or webgl2, but it is "${wanted}".`);
  }
  const useWebGpu = wanted !== "webgl2" && (await WebGPUEngine.IsSupportedAsync);
  if (wanted === "webgpu" && !useWebGpu) throw new Error("This browser has no WebGPU. Try ?backend=webgl2.");

  const options = { antialias: true, adaptToDeviceRatio: true, limitDeviceRatio: 2 };
  const engine = useWebGpu ? new WebGPUEngine(canvas, options) : new Engine(canvas, true, options);
  if (engine instanceof WebGPUEngine) await engine.initAsync();
  addEventListener("resize", () => engine.resize());
  return engine;
}

/** A whole number from the page's address, such as `?agents=5000`. */
export function countFromAddress(name: string, fallback: number): number {
  const text = new URLSearchParams(location.search).get(name);
  if (text === null) return fallback;
  if (!/^\d+$/.test(text)) throw new Error(`?${name} must be a whole number, but it is "${text}".`);
  return Number(text);
}
