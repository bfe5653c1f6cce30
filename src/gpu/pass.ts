import type { BufferBinding, GpuState } from "./gpuState.js";
import { GuardedShader } from "./guardedShader.js";
import { rowTexels } from "./limits.js";
import { Frame, type Range, withPrelude, WORKGROUP_SIZE } from "./prelude.js";

interface PassSource {
  name: string;
  over: Range;
  /** WGSL that defines `fn run(slot: i32)`. */
  code: string;
}

/** One compute shader, bound to a crowd's state and to any buffers of its own. */
export class Pass {
  private readonly shader: GuardedShader;
  private readonly over: Range;

  constructor(
    private readonly state: GpuState,
    { name, over, code }: PassSource,
    ownBuffers: readonly BufferBinding[] = [],
  ) {
    const { engine, health, textures } = state;
    const bindings = [...textures.bindings, ...state.bindings, ...ownBuffers];
    this.over = over;
    this.shader = new GuardedShader(
      engine,
      health,
      name,
      withPrelude(code, over, bindings, rowTexels(engine)),
      bindings,
    );
  }

  /** Babylon builds a pipeline at its first dispatch, so an empty one keeps that cost out of the first frame. */
  async prepareAsync(): Promise<void> {
    await this.compileAsync();
    if (!this.state.engine.isDisposed) this.shader.dispatch(0, 0, 0);
  }

  /** Enough for `run`, whose first call then builds the pipeline. */
  compileAsync(): Promise<void> {
    return this.shader.compileAsync();
  }

  /** Records the pass, for the state's next `submit`. Passes in one `submit` share their count of items. */
  run(itemCount = 0): void {
    const { ints } = this.state.frame;
    if (this.over === "items") ints[Frame.itemEnd] = itemCount;
    const count = this.over === "items" ? itemCount : ints[this.over === "agents" ? Frame.agentEnd : Frame.goalEnd];
    if (count > 0) this.shader.dispatch(Math.ceil(count / WORKGROUP_SIZE), 1, 1);
  }
}
