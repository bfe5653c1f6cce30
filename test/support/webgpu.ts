import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WebGPUEngine, type WebGPUEngineOptions } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { create, globals } from "webgpu";

type EngineOptions = WebGPUEngineOptions & { width?: number; height?: number };

const NAP_MILLISECONDS = 0.1;
const errorsOfEngine = new WeakMap<WebGPUEngine, string[]>();

/**
 * A Babylon `WebGPUEngine` on Dawn, with WebGPU's default limits, that draws into a texture.
 * It has no render loop of its own: call `renderFrame`, or `runRenderLoop`.
 */
export async function createWebGpuEngine({ width = 64, height = 64, ...options }: EngineOptions = {}) {
  installWebGpu();
  Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
  const engine = new WebGPUEngine(createCanvas(width, height) as unknown as HTMLCanvasElement, {
    antialias: false,
    ...options,
  });
  await (process.env.VITEST ? withOneThread(() => engine.initAsync()) : engine.initAsync());
  const errors: string[] = [];
  engine._device.addEventListener("uncapturederror", (event) => {
    // Dawn would print it too.
    event.preventDefault();
    errors.push((event as GPUUncapturedErrorEvent).error.message);
  });
  // A crowd catches these, and goes on on the CPU.
  const popErrorScope = engine._device.popErrorScope.bind(engine._device);
  engine._device.popErrorScope = async () => {
    const error = await popErrorScope();
    if (error) errors.push(error.message);
    return error;
  };
  errorsOfEngine.set(engine, errors);
  return engine;
}

let sharedEngine: WebGPUEngine | undefined;

/**
 * One engine for as long as this module lives, so that each shader is compiled once: that takes SwiftShader seconds,
 * and nothing of it can be kept on disk. Dispose of what you make on it, but not of the engine.
 */
export async function sharedWebGpuEngine() {
  return (sharedEngine ??= await createWebGpuEngine());
}

/** The validation and shader errors that the engine's device has reported so far. */
export function webGpuErrors(engine: WebGPUEngine) {
  return errorsOfEngine.get(engine)!;
}

/** Runs one frame, in which `draw` is called, and waits until the GPU has done its work. */
export async function renderFrame(engine: WebGPUEngine, draw = () => {}) {
  engine.beginFrame();
  draw();
  engine.endFrame();
  await engine._device.queue.onSubmittedWorkDone();
}

/** SwiftShader's threads spin, and starve the other test files. It reads its settings from the working folder. */
async function withOneThread(start: () => Promise<void>) {
  const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), "harmonav-swiftshader-"))];
  writeFileSync(join(folder, "SwiftShader.ini"), "[Processor]\nThreadCount=1\n");
  process.chdir(folder);
  try {
    await start();
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}

export function installWebGpu() {
  if (globalThis.navigator?.gpu) return;
  Object.assign(globalThis, globals);
  napWhileWaiting();
  // Dawn's feature set can be iterated, but lacks the forEach that Babylon calls.
  (globals as { GPUSupportedFeatures: typeof Set }).GPUSupportedFeatures.prototype.forEach ??= function (visit) {
    for (const feature of this) visit(feature, feature, this);
  };
  Object.defineProperty(globalThis, "navigator", { value: { gpu: create([]) }, configurable: true });
}

/** Dawn waits for the GPU by polling with `setImmediate`, which would take a core from the software GPU itself. */
function napWhileWaiting() {
  const { setImmediate } = globalThis;
  const never = new Int32Array(new SharedArrayBuffer(4));
  globalThis.setImmediate = Object.assign((callback, ...values) => {
    const isDawns = callback.name === "" && callback.length === 0 && `${callback}`.includes("[native code]");
    return setImmediate(
      isDawns ? () => (Atomics.wait(never, 0, 0, NAP_MILLISECONDS), callback()) : callback,
      ...values,
    );
  }, setImmediate);
}

export function createCanvas(width: number, height: number) {
  let texture: GPUTexture;
  const context = {
    configure({ device, format, usage }: Required<GPUCanvasConfiguration>) {
      texture = device.createTexture({ size: [width, height], format, usage });
    },
    unconfigure() {},
    getCurrentTexture: () => texture,
  };
  return Object.assign(new EventTarget(), { width, height, style: {}, getContext: () => context });
}
