import type { BufferBinding, GpuState } from "./gpuState.js";
import { GuardedShader } from "./guardedShader.js";
import { rowTexels } from "./limits.js";
import { Frame, type Range, withPrelude, withSharedCells, WORKGROUP_SIZE } from "./prelude.js";

interface PassSource {
  name: string;
  over: Range;
  /** WGSL that defines `fn run(slot: i32)`. */
  code: string;
}

/**
 * One compute shader, bound to a crowd's state and to any buffers of its own. A stage has at most 8 storage buffers, of
 * which the records and the outbox take 5. So of the state's other buffers it binds only those that its code indexes.
 */
export class Pass {
  private readonly shader: GuardedShader;
  private readonly over: Range;
  private readonly buffers: BufferBinding[];

  constructor(
    private readonly state: GpuState,
    { name, over, code: source }: PassSource,
    ownBuffers: readonly BufferBinding[] = [],
  ) {
    const { engine, health, textures } = state;
    const code = withSharedCells(source);
    const indexed = state.optionalBindings.filter((binding) => code.includes(`${binding.name}[`));
    this.buffers = [...state.bindings, ...indexed, ...ownBuffers];
    const bindings = [...textures.bindings, ...this.buffers];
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

  /** Records the pass, with the state's `frame` as it is now, for the next submit. */
  run(itemCount?: number): void {
    const { state } = this;
    const { ints } = state.frame;
    if (itemCount !== undefined) ints[Frame.itemEnd] = itemCount;
    const count = ints[this.over === "items" ? Frame.itemEnd : this.over === "agents" ? Frame.agentEnd : Frame.goalEnd];
    if (count === 0) return;
    state.sendFrame();
    this.shader.dispatch(Math.ceil(count / WORKGROUP_SIZE), 1, 1);
    for (const { buffer } of this.buffers) state.commands.use(buffer);
  }
}
