import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { NavError } from "../mesh/navError.js";
import { deviceOf } from "./babylonInternals.js";
import { lostDevice, watchDevice } from "./deviceLoss.js";

/** The driver's late answer to a request: null, or its refusal. It never rejects. */
export type Verdict = Promise<NavError | null>;

/** The likeliest cause comes first, since whatever is refused makes each use of it invalid too. */
const ERROR_KINDS = ["out-of-memory", "internal", "validation"] as const;

/**
 * Runs `make`, which makes something on the device. WebGPU never throws at that: it hands out a dud, and tells only an
 * error scope. `make` must not flush the engine, whose commands may be the game's.
 */
export function attempt(engine: WebGPUEngine, what: string, make: () => void): Verdict {
  const device = deviceOf(engine);
  let answers: Promise<GPUError | null>[];
  for (let i = ERROR_KINDS.length - 1; i >= 0; i--) device.pushErrorScope(ERROR_KINDS[i]);
  try {
    make();
  } finally {
    // Some browsers reject once the device is lost, which is heard of in another way.
    answers = ERROR_KINDS.map(() => device.popErrorScope().catch(() => null));
  }
  return Promise.all(answers).then((errors) => {
    const kind = errors.findIndex(Boolean);
    return kind < 0 ? null : refusal(what, `${ERROR_KINDS[kind]} error: ${errors[kind]!.message}`);
  });
}

export function refusal(what: string, reason: string): NavError {
  return new NavError(`The GPU refused ${what} (${reason.trim()}).`);
}

/** Whether what one crowd or distance field has on the device can be trusted. Its first failure is final. */
export class Health {
  failure: NavError | null = null;
  /** Whether that failure is the loss of the device. */
  isDeviceLost = false;
  /** Called once, and never from within a call of the game's. It must not throw. */
  onFailure: (() => void) | null = null;
  /** Resolves once every verdict so far is in. */
  verdicts: Promise<void> = Promise.resolve();
  private readonly stopWatching: () => void;

  constructor(engine: WebGPUEngine) {
    this.stopWatching = watchDevice(deviceOf(engine), () => this.noteLoss());
  }

  /** Verdicts count in the order of these calls, so that a cause is named before its effects. */
  heed(verdict: Verdict | NavError): void {
    this.verdicts = this.verdicts.then(() => verdict).then((error) => void (error && this.fail(error)));
  }

  /** A read may fail before the device says that it is lost. */
  noteLoss(): void {
    this.isDeviceLost ||= this.failure === null;
    this.fail(lostDevice());
  }

  check(): void {
    if (this.failure) throw this.failure;
  }

  dispose(): void {
    this.stopWatching();
    this.onFailure = null;
  }

  private fail(error: NavError): void {
    if (this.failure) return;
    this.failure = error;
    this.onFailure?.();
  }
}
