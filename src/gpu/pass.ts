import type { StorageBuffer } from "@babylonjs/core/Buffers/storageBuffer.js";
import { ComputeShader } from "@babylonjs/core/Compute/computeShader.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.computeShader.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { lostDevice } from "./deviceLoss.js";
import type { BufferBinding, GpuState } from "./gpuState.js";
import { Frame, type Range, withPrelude, WORKGROUP_SIZE } from "./prelude.js";

interface PassSource {
  name: string;
  over: Range;
  /** WGSL that defines `fn run(slot: i32)`. */
  code: string;
}

/** One compute shader, bound to a crowd's state and to any buffers of its own. */
export class Pass {
  private readonly shader: ComputeShader;
  private readonly over: Range;
  private readonly buffers: readonly BufferBinding[];
  private readonly bound: StorageBuffer[] = [];
  private readonly boundTextures: InternalTexture[] = [];
  private readonly compiled: Promise<string | null>;

  constructor(
    private readonly state: GpuState,
    { name, over, code }: PassSource,
    ownBuffers: readonly BufferBinding[] = [],
  ) {
    this.over = over;
    this.buffers = [...state.bindings, ...ownBuffers];
    const bindings = [...state.textures.bindings, ...this.buffers];
    this.shader = new ComputeShader(
      `harmonav ${name}`,
      state.engine,
      { computeSource: withPrelude(code, over, bindings) },
      { bindingsMapping: Object.fromEntries(bindings.map((item, binding) => [item.name, { group: 0, binding }])) },
    );
    this.bindTextures();
    this.compiled = compile(this.shader);
  }

  /** Babylon builds a pipeline at its first dispatch, so an empty one keeps that cost out of the first frame. */
  async prepareAsync(): Promise<void> {
    await this.compileAsync();
    if (!this.state.engine.isDisposed) this.dispatch(0, 0);
  }

  /** Enough for `run`, whose first call then builds the pipeline. */
  async compileAsync(): Promise<void> {
    const error = await this.compiled;
    if (this.state.isLost) throw lostDevice();
    if (error !== null) throw new Error(`The shader "${this.shader.name}" does not compile: ${error}`);
  }

  /** Records the pass, for the state's next `submit`. Passes in one `submit` share their count of items. */
  run(itemCount = 0): void {
    const { ints } = this.state.frame;
    if (this.over === "items") ints[Frame.itemEnd] = itemCount;
    const count = this.over === "items" ? itemCount : ints[this.over === "agents" ? Frame.agentEnd : Frame.goalEnd];
    if (count > 0) this.dispatch(Math.ceil(count / WORKGROUP_SIZE), 1);
  }

  private bindTextures(): void {
    const { bindings } = this.state.textures;
    for (let i = 0; i < bindings.length; i++) {
      const { name, texture } = bindings[i];
      if (this.boundTextures[i] === texture) continue;
      this.boundTextures[i] = texture;
      this.shader.setInternalTexture(name, texture);
    }
  }

  private dispatch(groups: number, depth: number): void {
    this.bindTextures();
    for (let i = 0; i < this.buffers.length; i++) {
      const { name, space, buffer } = this.buffers[i];
      if (this.bound[i] === buffer.storage) continue;
      this.bound[i] = buffer.storage;
      if (space === "uniform") this.shader.setUniformBuffer(name, buffer.storage.getBuffer());
      else this.shader.setStorageBuffer(name, buffer.storage);
    }
    if (!this.shader.dispatch(groups, depth, depth)) throw new Error(`The shader "${this.shader.name}" is not ready.`);
  }
}

/** Resolves to the compiler's complaint, if it has one. */
function compile(shader: ComputeShader): Promise<string | null> {
  const compiled = new Promise<string | null>((resolve) => {
    shader.onCompiled = () => resolve(null);
    shader.onError = (_, errors) => resolve(errors);
  });
  // The first question starts the compiler.
  shader.isReady();
  return compiled;
}
