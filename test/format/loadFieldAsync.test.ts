import { bakeField, loadField, loadFieldAsync, NavError, saveField } from "harmonav/core";
import { expect, it } from "vitest";
import { forest } from "../support/levels.js";
import { answersOf, fixture, same } from "./fields.js";

/** Too much work for the calling thread. */
const large = saveField(bakeField(forest(50, 0.3, 1)));

it.each([["a large field", large], ...[1, 2, 3].map((version) => [`version ${version}`, fixture(version)] as const)])(
  "opens %s as loadField does, from the bytes at the call",
  async (_, bytes) => {
    const given = bytes.slice();
    const loading = loadFieldAsync(given);
    given.fill(0);
    const [field, expected] = [await loading, loadField(bytes)];
    expect(answersOf(field, 10)).toEqual(answersOf(expected, 10));
    expect(same(saveField(field), saveField(expected))).toBe(true);
  },
);

it("tells rising progress from 0 to 1, while timers go on", async () => {
  const shares: number[] = [];
  const seenByTimer = new Set();
  const timer = setInterval(() => seenByTimer.add(shares.at(-1)), 1);
  await loadFieldAsync(large, { onProgress: (share) => shares.push(share) });
  clearInterval(timer);
  expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
  expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b));
  expect(seenByTimer.size).toBeGreaterThan(2);
});

it("rejects with the signal's reason before, during and straight after the call", async () => {
  const reason = new Error("Left the level");
  await expect(loadFieldAsync(large, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);

  const midway = new AbortController();
  let last = 0;
  const onProgress = (share: number) => (last = share) > 0.3 && midway.abort(reason);
  await expect(loadFieldAsync(large, { signal: midway.signal, onProgress })).rejects.toBe(reason);
  expect(last).toBeLessThan(0.9);

  const atOnce = new AbortController();
  const loading = loadFieldAsync(fixture(3), { signal: atOnce.signal });
  atOnce.abort(reason);
  await expect(loading).rejects.toBe(reason);
});

it.each([
  [[large.subarray(0, 99)], /truncated/],
  [["level.field"], /^bytes must be/],
  [[large, null], /^The load options must be/],
  [[large, { onProgress: 1 }], /^onProgress must be/],
  [[large, { signal: {} }], /^signal must be/],
])("rejects bad input with a NavError: %#", async (args, message) => {
  const loading = loadFieldAsync(...(args as [never]));
  await expect(loading).rejects.toBeInstanceOf(NavError);
  await expect(loading).rejects.toThrow(message);
});
