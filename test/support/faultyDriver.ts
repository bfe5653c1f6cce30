import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { onTestFinished } from "vitest";
import { webGpuErrors } from "./webgpu.js";

/** Ways to make an engine's real device fail, until the test ends. The errors are the driver's own, unless said otherwise. */
export function faultyDriver(engine: WebGPUEngine) {
  const device = engine._device;
  const effects = engine._compiledComputeEffects;
  engine._compiledComputeEffects = { ...effects };
  const changed = new Set<string>();
  const undo = [];
  const marked = new WeakSet();

  function wrap(owner, name, wrapper) {
    const [own, original] = [Object.getOwnPropertyDescriptor(owner, name), owner[name].bind(owner)];
    owner[name] = (...parts) => wrapper(original, ...parts);
    undo.unshift(() => (own ? Object.defineProperty(owner, name, own) : delete owner[name]));
  }

  /** Babylon keeps each shader by its text, so it must forget those that are to change. */
  function changeShaders(sign: string, change: (code: string) => string) {
    changed.add(sign);
    for (const key in effects) if (key.includes(sign)) delete engine._compiledComputeEffects[key];
    wrap(device, "createShaderModule", (create, shader) => {
      if (!shader.code.includes(sign)) return create(shader);
      const module = create({ ...shader, code: change(shader.code) });
      marked.add(module);
      return module;
    });
  }

  function mend() {
    for (const step of undo.splice(0)) step();
    for (const [key, effect] of Object.entries(engine._compiledComputeEffects)) {
      if (![...changed].some((sign) => key.includes(sign))) effects[key] = effect;
    }
    engine._compiledComputeEffects = effects;
  }

  onTestFinished(async () => {
    mend();
    // Until the verdict comes, each use of a dud is an error too.
    engine.endFrame();
    await device.queue.onSubmittedWorkDone();
    webGpuErrors(engine).length = 0;
  });

  return {
    mend,
    changeShaders,
    refusePipelines(sign: string) {
      changeShaders(sign, (code) => code);
      wrap(device, "createComputePipeline", (create, { layout, compute }) =>
        create({ layout, compute: marked.has(compute.module) ? { ...compute, entryPoint: "absent" } : compute }),
      );
    },
    refuseBuffers(label: string, leastBytes = 8) {
      wrap(device, "createBuffer", (create, buffer) =>
        create(buffer.label?.includes(label) && buffer.size >= leastBytes ? { ...buffer, usage: 0 } : buffer),
      );
    },
    refuseTextures() {
      wrap(device, "createTexture", (create, texture) => create({ ...texture, mipLevelCount: 99 }));
    },
    /** No software driver runs out of memory on demand, so this renames its validation errors. */
    reportAs(kind: GPUErrorFilter) {
      const swapped = { validation: kind, [kind]: "validation" };
      wrap(device, "pushErrorScope", (push, filter) => push(swapped[filter] ?? filter));
    },
    /** Reads then come back well before the verdicts. */
    answerLate(milliseconds: number) {
      wrap(device, "popErrorScope", async (pop) => {
        const error = await pop();
        if (error) await new Promise((resolve) => setTimeout(resolve, milliseconds));
        return error;
      });
    },
    lowerLimits(limits: Partial<GPUSupportedLimits>) {
      const value = new Proxy(engine.currentLimits, { get: (real, name) => limits[name] ?? real[name] });
      Object.defineProperty(engine, "currentLimits", { value, configurable: true });
      undo.unshift(() => delete engine.currentLimits);
    },
  };
}
