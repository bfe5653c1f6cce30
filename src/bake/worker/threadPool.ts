import { startThreadAsync, type Thread } from "./thread.js";

/** Bakes beyond this many wait their turn, as each worker has a heap of its own. */
const MOST_THREADS = 4;
/** A bake that follows within this many milliseconds finds the worker's code compiled already. */
const IDLE_TIME = 5000;
/** A game that has re-baked once will do so again, and a cold worker takes several times as long as a warm one. */
const IDLE_TIME_AFTER_REBAKE = 300_000;

let busyCount = 0;
let warmUntil = -Infinity;
const waiting: (() => void)[] = [];
let idle: { thread: Thread; timer: ReturnType<typeof setTimeout> } | null = null;

/** Waits for a turn. Null if no worker can start; any other result must go to `keepThread` or `endThread`. */
export async function takeThreadAsync(signal?: AbortSignal): Promise<Thread | null> {
  if (busyCount < MOST_THREADS) busyCount++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  const thread = signal?.aborted ? null : (wakeIdle() ?? (await startThreadAsync()));
  if (thread === null) passTurn();
  return thread;
}

/** Takes back a worker that has finished its job. */
export function keepThread(thread: Thread, wasRebake: boolean): void {
  endIdle();
  if (wasRebake) warmUntil = performance.now() + IDLE_TIME_AFTER_REBAKE;
  const timer = setTimeout(endIdle, Math.max(IDLE_TIME, warmUntil - performance.now()));
  (timer as { unref?(): void }).unref?.();
  idle = { thread, timer };
  thread.onReply = undefined;
  thread.onCrash = endIdle;
  thread.keepAlive(false);
  passTurn();
}

/** Takes back a worker that is still at work, or broken. */
export function endThread(thread: Thread): void {
  end(thread);
  passTurn();
}

function passTurn(): void {
  if (waiting.length > 0) waiting.shift()!();
  else busyCount--;
}

function wakeIdle(): Thread | null {
  if (idle === null) return null;
  const { thread, timer } = idle;
  idle = null;
  clearTimeout(timer);
  thread.keepAlive(true);
  return thread;
}

function endIdle(): void {
  const thread = wakeIdle();
  if (thread !== null) end(thread);
}

function end(thread: Thread): void {
  thread.onReply = thread.onCrash = undefined;
  thread.end();
}
