import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";

export interface Device {
  /** Null without WebGPU. */
  engine: WebGPUEngine | null;
  hasTimestamps: boolean;
  name: string;
  /** What a reader must know before trusting the figures. */
  warnings: string[];
}

const SOFTWARE = /swiftshader|llvmpipe|lavapipe|software|basic render|\bwarp\b/i;

export async function openDeviceAsync(): Promise<Device> {
  const options = { powerPreference: "high-performance" } as const;
  const adapter = await navigator.gpu?.requestAdapter(options);
  if (!adapter) {
    const warnings = ["This browser offers no WebGPU, so only the CPU is timed."];
    return { engine: null, hasTimestamps: false, name: "none", warnings };
  }
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = [vendor, architecture, description].filter(Boolean).join(" ") || "not named by the browser";
  const hasTimestamps = adapter.features.has("timestamp-query");
  const warnings: string[] = [];
  if (isFallbackAdapter || SOFTWARE.test(name)) {
    warnings.push("This is a software adapter. It runs shaders on the CPU, so its figures say nothing about a GPU.");
  }
  if (!hasTimestamps) warnings.push("This adapter has no timestamp queries, so only whole frames are timed.");
  const engine = new WebGPUEngine(Object.assign(document.createElement("canvas"), { width: 640, height: 360 }), {
    ...options,
    antialias: false,
    deviceDescriptor: { requiredFeatures: hasTimestamps ? ["timestamp-query"] : [] },
  });
  await engine.initAsync();
  return { engine, hasTimestamps, name, warnings };
}
