import { getEventListeners } from "node:events";
import threads from "node:worker_threads";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { forest, maze, twoRooms } from "../support/levels.js";

const RealWorker = threads.Worker;
const LARGE = forest(40, 0.15, 1);

let core: typeof import("harmonav/core");
let workers: threads.Worker[];

/** Records the workers that start, and lets a test choose what they run. */
function watchWorkers(sourceOf = (source: string) => source) {
  threads.Worker = class extends RealWorker {
    constructor(source, options) {
      super(sourceOf(source), options);
      workers.push(this);
    }
  };
}

const running = () => workers.filter((worker) => worker.threadId !== -1);

function expectSameField(actual, expected) {
  expect(actual).toBeInstanceOf(core.NavField);
  expect(actual.warnings).toStrictEqual(expected.warnings);
  expect(Object.keys(actual.tables)).toEqual(Object.keys(expected.tables));
  const bits = (table) => {
    const view = table?.ints ?? table;
    if (!ArrayBuffer.isView(view)) return table;
    return [table.constructor.name, Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString("base64")];
  };
  expect(Object.values(actual.tables).map(bits)).toStrictEqual(Object.values(expected.tables).map(bits));
}

// Fresh modules have no worker left warm by an earlier test.
beforeEach(async () => {
  vi.resetModules();
  core = await import("harmonav/core");
  workers = [];
  watchWorkers();
});

afterEach(async () => {
  vi.useRealTimers();
  threads.Worker = RealWorker;
  await Promise.all(workers.map((worker) => worker.terminate()));
});

describe.each(["in a worker", "with workers refused"])("bakeFieldAsync %s", (mode) => {
  beforeEach(() => {
    if (mode === "in a worker") return;
    watchWorkers(() => {
      throw new Error("Refused");
    });
  });

  it("equals bakeField bit for bit", async () => {
    const property = fc.asyncProperty(fc.nat(), fc.nat(40), fc.boolean(), async (seed, directness, isTyped) => {
      const { positions, indices } = maze(4, 2, seed);
      const moved = positions.map((value) => 1.1 * value + 0.3);
      const level = {
        positions: isTyped ? new Float32Array(moved) : moved,
        indices: [...indices, ...indices.slice(0, 3)],
      };
      const field = await core.bakeFieldAsync(level, { directness });
      expect(field.warnings).not.toEqual([]);
      expectSameField(field, core.bakeField(level, { directness }));
    });
    await fc.assert(property, { seed: 1, numRuns: 6 });
    expect(running()).toHaveLength(mode === "in a worker" ? 1 : 0);
  });

  it("reads the arrays at the call, and leaves them with the caller", async () => {
    const level = twoRooms();
    const positions = new Float64Array(level.positions);
    const baking = core.bakeFieldAsync({ positions, indices: level.indices });
    positions.fill(NaN);
    expectSameField(await baking, core.bakeField(level));
    expect(positions).toHaveLength(level.positions.length);
  });

  it("tells rising progress from 0 to 1, while timers go on", async () => {
    const shares: number[] = [];
    const seenByTimer = new Set();
    const timer = setInterval(() => seenByTimer.add(shares.at(-1)), 1);
    const { signal } = new AbortController();
    await core.bakeFieldAsync(LARGE, { signal, onProgress: (share) => shares.push(share) });
    clearInterval(timer);
    expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
    expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b));
    expect(seenByTimer.size).toBeGreaterThan(3);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  it("rejects with the NavError that bakeField throws", async () => {
    const triangle = { positions: [0, 0, 0, 1, 0, 0, 0, 0, 1], indices: [0, 1, 2] };
    const faults = [
      [null],
      [{ ...triangle, indices: [0, 1, 2.5] }],
      [{ ...triangle, positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] }],
      [triangle, { directness: -1 }],
      [twoRooms(), { memoryBudget: 10 }],
    ] as [never, never][];
    for (const fault of faults) {
      const error = await core.bakeFieldAsync(...fault).catch((error) => error);
      expect(error).toBeInstanceOf(core.NavError);
      expect(() => core.bakeField(...fault)).toThrow(error.message);
    }
    await expect(core.bakeFieldAsync(triangle, { onProgress: 1 as never })).rejects.toThrow(/onProgress must/);
    await expect(core.bakeFieldAsync(triangle, { signal: {} as never })).rejects.toThrow(/signal must/);
  });

  it.each(["an abort", "a throw from onProgress"])("stops at %s, and can bake again", async (cause) => {
    const controller = new AbortController();
    const reason = new Error("Enough");
    const onProgress = vi.fn((share) => {
      if (share === 0) return;
      if (cause === "an abort") controller.abort(reason);
      else throw reason;
    });
    await expect(core.bakeFieldAsync(LARGE, { signal: controller.signal, onProgress })).rejects.toBe(reason);
    await expect.poll(running, { timeout: 4000 }).toHaveLength(0);
    expectSameField(await core.bakeFieldAsync(twoRooms()), core.bakeField(twoRooms()));
    expect(onProgress).toHaveBeenCalledTimes(2);
  });
});

describe("the bake's workers", () => {
  it("do not start for a signal that is aborted already", async () => {
    await expect(core.bakeFieldAsync(LARGE, { signal: AbortSignal.abort("late") })).rejects.toBe("late");
    expect(workers).toHaveLength(0);
  });

  it("take many bakes in turn, and let a waiting one be aborted", async () => {
    const levels = Array.from({ length: 9 }, (_, seed) => maze(3, 1, seed));
    const bakes = levels.map((level) => core.bakeFieldAsync(level));
    const controller = new AbortController();
    const last = core.bakeFieldAsync(LARGE, { signal: controller.signal });
    controller.abort("enough");
    await expect(Promise.race([last, ...bakes])).rejects.toBe("enough");
    for (const [i, field] of (await Promise.all(bakes)).entries()) expectSameField(field, core.bakeField(levels[i]));
    expect(workers).toHaveLength(4);
  });

  it("end after a while with no work", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    await core.bakeFieldAsync(twoRooms());
    expect(running()).toHaveLength(1);
    vi.runAllTimers();
    vi.useRealTimers();
    await expect.poll(running, { timeout: 4000 }).toHaveLength(0);
  });

  it("leave the bake to this thread when they fail to start", async () => {
    watchWorkers(() => "throw new Error('Broken')");
    expectSameField(await core.bakeFieldAsync(twoRooms()), core.bakeField(twoRooms()));
    expect(workers).toHaveLength(1);
  });

  it("reject when they die in the middle of a bake", async () => {
    const onProgress = (share) => share > 0 && workers[0].terminate();
    await expect(core.bakeFieldAsync(LARGE, { onProgress })).rejects.toThrow(/worker exited/);
  });
});
