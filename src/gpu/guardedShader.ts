import type { StorageBuffer } from "@babylonjs/core/Buffers/storageBuffer.js";
import { ComputeShader } from "@babylonjs/core/Compute/computeShader.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.computeShader.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import type { GpuBuffer } from "./gpuBuffer.js";
import { type Binding, WORKGROUP_SIZE } from "./prelude.js";
import { attempt, type Health, refusal } from "./refusals.js";

/** A variable of a shader, and what it is bound to. That is read at each dispatch, as growing replaces it. */
export type Bound = Pick<Binding, "name" | "space"> & ({ buffer: GpuBuffer } | { texture: InternalTexture });

/** A compute shader whose every refusal, and that of any buffer which it binds, is told to a `Health`. */
export class GuardedShader {
  private readonly shader: ComputeShader;
  private readonly what: string;
  private readonly bound: (StorageBuffer | InternalTexture)[] = [];
  private readonly compiled: Promise<void>;

  /** @param bindings Those of group 0, in order. */
  constructor(
    private readonly engine: WebGPUEngine,
    private readonly health: Health,
    name: string,
    computeSource: string,
    private readonly bindings: readonly Bound[],
  ) {
    const bindingsMapping = Object.fromEntries(bindings.map((item, binding) => [item.name, { group: 0, binding }]));
    const shader = (this.shader = new ComputeShader(
      `harmonav ${name}`,
      engine,
      { computeSource },
      { bindingsMapping },
    ));
    this.what = `the shader "${name}"`;
    const storageCount = bindings.filter(({ space }) => space.startsWith("storage")).length;
    this.fits("maxStorageBuffersPerShaderStage", storageCount);
    this.fits("maxComputeInvocationsPerWorkgroup", WORKGROUP_SIZE);
    this.fits("maxComputeWorkgroupSizeX", WORKGROUP_SIZE);
    this.compiled = new Promise((resolve) => {
      shader.onCompiled = () => resolve();
      shader.onError = (_, errors) => resolve(health.heed(refusal(this.what, errors)));
      // The first question starts the compiler.
      health.heed(attempt(engine, this.what, () => shader.isReady()));
    });
  }

  /** Rejects if anything of the owner's has been refused so far. */
  async compileAsync(): Promise<void> {
    await this.compiled;
    await this.health.verdicts;
    this.health.check();
  }

  /** Records so many workgroups. After a failure it does nothing. */
  dispatch(x: number, y: number, z: number): void {
    if (this.health.failure || !this.fits("maxComputeWorkgroupsPerDimension", Math.max(x, y))) return;
    if (this.rebind()) this.recordAnew(x, y, z);
    else this.record(x, y, z);
  }

  /** Babylon makes the pipeline at the first dispatch, and a bind group at the first after each change. */
  private recordAnew(x: number, y: number, z: number): void {
    this.health.heed(attempt(this.engine, `the pipeline of ${this.what}`, () => this.record(x, y, z)));
  }

  private record(x: number, y: number, z: number): void {
    // The step goes on, and its results are dropped.
    if (!this.shader.dispatch(x, y, z)) this.health.heed(refusal(this.what, "it is not ready"));
  }

  private fits(limit: Exclude<keyof GPUSupportedLimits, "__brand">, needed: number): boolean {
    const most = this.engine.currentLimits[limit]!;
    if (needed > most) this.health.heed(refusal(this.what, `it needs ${needed}, but ${limit} is ${most}`));
    return needed <= most;
  }

  /** Whether any binding has changed. */
  private rebind(): boolean {
    let hasChanged = false;
    for (let i = 0; i < this.bindings.length; i++) {
      const binding = this.bindings[i];
      const resource = "buffer" in binding ? binding.buffer.storage : binding.texture;
      if (this.bound[i] === resource) continue;
      this.bound[i] = resource;
      hasChanged = true;
      if ("buffer" in binding) this.bindBuffer(binding, binding.buffer);
      else this.shader.setInternalTexture(binding.name, binding.texture);
    }
    return hasChanged;
  }

  private bindBuffer({ name, space }: Bound, buffer: GpuBuffer): void {
    buffer.health = this.health;
    this.health.heed(buffer.verdict);
    if (space === "uniform") this.shader.setUniformBuffer(name, buffer.storage.getBuffer());
    else this.shader.setStorageBuffer(name, buffer.storage);
  }
}
