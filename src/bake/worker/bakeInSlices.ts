/** Milliseconds of work between pauses: half a frame at 60 Hz. A step that has begun runs to its end. */
const SLICE = 8;

/** Bakes on this thread, and lets its other tasks run in between. */
export async function bakeInSlicesAsync<Result>(
  steps: Generator<number, Result>,
  report: (share: number) => void,
  signal?: AbortSignal,
): Promise<Result> {
  for (;;) {
    await nextTask();
    signal?.throwIfAborted();
    const end = performance.now() + SLICE;
    let step = steps.next();
    while (!step.done && performance.now() < end) step = steps.next();
    if (step.done) return step.value;
    report(step.value);
  }
}

/** Browsers slow timers down, to one a second or less in a hidden tab, but not messages. */
export function nextTask(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => void };
  return new Promise((resolve) => {
    if (setImmediate) return setImmediate(resolve);
    if (typeof MessageChannel !== "function") return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
