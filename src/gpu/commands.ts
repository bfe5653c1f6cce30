import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { encoderOf } from "./babylonInternals.js";
import { GpuBuffer } from "./gpuBuffer.js";

/** Room for the `frame` of some hundreds of passes. */
const WAITING_WORDS = 8192;

/** The passes and copies that have been recorded among the engine's own commands, and not yet submitted. */
export class Commands {
  /** Counts the submits. */
  round = 0;
  /** Holds each write that must wait for earlier commands, until a copy among them takes it. */
  readonly waiting: GpuBuffer;
  private waitingEnd = 0;
  private readonly listeners: (() => void)[] = [];
  private isEmpty = true;
  private isHeld = false;

  constructor(readonly engine: WebGPUEngine) {
    this.waiting = new GpuBuffer(engine, "waiting writes", WAITING_WORDS);
  }

  /** Call for each buffer that a recorded command reads or writes. */
  use(buffer: GpuBuffer): void {
    buffer.user = this;
    buffer.usedIn = this.round;
    this.isEmpty = false;
  }

  copy(source: GpuBuffer, first: number, target: GPUBuffer, at: number, words: number): void {
    encoderOf(this.engine).copyBufferToBuffer(source.resource, 4 * first, target, 4 * at, 4 * words);
    this.use(source);
  }

  /** A plain write would overtake the commands that use the buffer. */
  writeAfter(target: GpuBuffer, at: number, content: ArrayBufferView, words: number): void {
    if (this.waitingEnd + words > WAITING_WORDS) {
      this.flush();
      return target.writeAt(at, content, words);
    }
    this.waiting.storage.update(content, 4 * this.waitingEnd, 4 * words);
    this.copy(this.waiting, this.waitingEnd, target.resource, at, words);
    this.waitingEnd += words;
  }

  /** While they are held, all that is submitted waits, and then goes as one. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.submit();
  }

  /** Hands them to the GPU, and does not wait. Babylon would keep them until a frame ends, which may be never. */
  submit(onSubmitted?: () => void): void {
    if (onSubmitted) this.listeners.push(onSubmitted);
    if (!this.isHeld) this.flush();
  }

  /** The same, even while they are held. */
  flush(): void {
    if (this.isEmpty) return;
    this.engine.flushFramebuffer();
    this.isEmpty = true;
    this.round++;
    this.waitingEnd = 0;
    while (this.listeners.length > 0) this.listeners.shift()!();
  }

  dispose(): void {
    this.waiting.dispose();
  }
}
