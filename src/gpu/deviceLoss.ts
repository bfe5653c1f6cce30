import { NavError } from "../mesh/navError.js";

/** A promise keeps its callbacks until it settles, so each device gets only one. */
const listenersOf = new WeakMap<GPUDevice, Set<() => void>>();

/** Calls `listener` once the device is lost, or soon if it is already. It returns the way to stop listening. */
export function watchDevice(device: GPUDevice, listener: () => void): () => void {
  const listeners = listenersOf.get(device) ?? startWatching(device);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function startWatching(device: GPUDevice): Set<() => void> {
  const listeners = new Set<() => void>();
  listenersOf.set(device, listeners);
  void device.lost.then(() => {
    listenersOf.delete(device);
    for (const listener of listeners) listener();
  });
  return listeners;
}

export function lostDevice(cause?: unknown): NavError {
  return new NavError("The GPU did not answer: its device is lost or disposed of.", { cause });
}
