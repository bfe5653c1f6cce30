import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, it, vi } from "vitest";
import { at, cells, deckOverFloor, forest, seeded, transformed } from "../support/levels.js";
import { BACKENDS, DT, pointsOf, run, useStage } from "./stage.js";
import { createArena, membersOf } from "./swarmScenes.js";

const indicesOf = (members) => members.map(({ index }) => index);

describe.each(BACKENDS)("queries of a swarm on the %s", (backend) => {
  const stage = useStage(backend);

  it.each([1, 2, 3])("finds just those that a look at every member finds (seed %i)", async (seed) => {
    const random = seeded(seed);
    const level = transformed(seed === 3 ? deckOverFloor() : forest(25, 0.5, seed), (x, y, z) => [x + 300, y, z - 70]);
    const { crowd, addSwarm } = await createArena(stage, level);
    const target = crowd.field.randomPoint(random);
    const swarms = [3000, 500].map((count) => addSwarm({ count, random, target, maxSpeed: 2 }));
    for (let index = 0; index < 3000; index += 7) swarms[0].remove(index);
    await run(crowd, 4 * DT);
    const places = await Promise.all(swarms.map(async (swarm) => pointsOf(await swarm.readPositionsAsync())));
    const asks = Array.from({ length: 60 }, (_, i) => {
      const center = Vector3.FromArray(Object.values(crowd.field.randomPoint(random))).addInPlaceFromFloats(
        i === 0 ? 500 : 0,
        1,
        0,
      );
      const radius = i < 4 ? Infinity : 5 * random();
      const limit = [1, Infinity, 16, 40][i & 3];
      return { kind: i % 3 === 2 ? 1 : 0, center, radius, limit };
    });
    const answers = await Promise.all(
      asks.map(({ kind, center, radius, limit }) => swarms[kind].withinAsync(center, radius, { limit })),
    );
    asks.forEach(({ kind, center, radius, limit }, i) => {
      const ranges = places[kind].map((place) => Vector3.Distance(place, center));
      const expected = ranges
        .filter((range) => range <= radius)
        .sort((a, b) => a - b)
        .slice(0, limit);
      expect(new Set(answers[i]).size).toBe(expected.length);
      const errors = answers[i].map(
        ({ index, position }, rank) =>
          Math.abs(ranges[index] - expected[rank]) + Vector3.Distance(position, places[kind][index]),
      );
      expect(Math.max(0, ...errors)).toBeLessThan(2e-3);
    });
    expect(answers.flat().length).toBeGreaterThan(3000);
  });

  it("gives the velocity, state and remaining distance of each", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(40, 10));
    const positions = [...Array(9000).fill(at(39, 9)), at(2, 5), at(19.8, 5)];
    const swarm = addSwarm({ positions, maxSpeed: 3, maxAcceleration: 1000 });
    for (const index of [9000, 9001]) swarm.setTarget(index, at(20, 5));
    await run(crowd, 5 * DT);
    const [walker, sitter] = await swarm.withinAsync(at(0, 5), 25);
    expect([walker.index, walker.state, sitter.state]).toEqual([9000, "moving", "arrived"]);
    expect([walker.position.x, walker.velocity.x, walker.remainingDistance]).toEqual(
      [2.5, 3, 17.5].map((x) => expect.closeTo(x, 1)),
    );
  });

  it("picks the first member that a ray meets", async () => {
    const { addSwarm } = await createArena(stage, cells(20, 20));
    const swarm = addSwarm({ positions: [at(12, 5), at(8, 5), at(8, 9)] });
    addSwarm({ positions: [at(4, 5)] });
    const pick = async (origin: number[], direction: number[], length?: number) =>
      (await swarm.pickAsync(new Ray(Vector3.FromArray(origin), Vector3.FromArray(direction), length)))?.index;
    const picks = await Promise.all([
      pick([0, 1, 5], [1, 0, 0]),
      pick([20, 1, 5], [-3, 0, 0]),
      pick([10, 1, 5.45], [1, 0, 0]),
      pick([8.3, 50, 9.3], [0, -1, 0]),
      pick([8, 12, -1], [0, -1, 1]),
      pick([10, 1, 5.55], [1, 0, 0]),
      pick([0, 2.05, 5], [1, 0, 0]),
      pick([0, 1, 5], [1, 0, 0], 7.4),
      pick([8.4, 50, 9.4], [0, -1, 0]),
      pick([14, 1, 5], [1, 0, 0]),
    ]);
    expect(picks).toEqual([1, 0, 0, 2, 2, undefined, undefined, undefined, undefined, undefined]);
    swarm.member(0).scale = 3;
    expect(await Promise.all([pick([0, 5.9, 5], [1, 0, 0]), pick([10, 1, 6.4], [1, 0, 0])])).toEqual([0, 0]);
  });

  it("never names a member that has gone, or the one that took its index", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(20, 20));
    const swarm = addSwarm({ positions: [at(2, 2), at(3, 2), at(4, 2), at(5, 2)] });
    await swarm.withinAsync(at(2, 2), 5);
    crowd.update(DT);
    const pending = swarm.withinAsync(at(2, 2), 5);
    // By then the GPU has been asked, and the CPU has answered.
    for (let i = 0; i < 10; i++) await Promise.resolve();
    swarm.remove(0);
    expect(swarm.add(at(18, 18))).toBe(0);
    swarm.teleport(1, at(18, 2));
    const found = await pending;
    expect(indicesOf(found.filter(({ isRemoved }) => !isRemoved))).toEqual(backend === "gpu" ? [2, 3] : [1, 2, 3]);

    // Each tower kills the nearest, and so leaves the next one for the other.
    const shoot = async () => {
      const [nearest] = await swarm.withinAsync(at(2, 2), 5);
      nearest.maxSpeed = 0;
      nearest.remove();
    };
    await Promise.all([shoot(), shoot()]);
    expect(indicesOf(membersOf(swarm))).toEqual([0, 1]);

    const last = swarm.withinAsync(at(2, 2), 50);
    crowd.dispose();
    expect(await last).toEqual([]);
  });

  it("refuses bad questions", async () => {
    const { addSwarm } = await createArena(stage, cells(5, 5));
    const swarm = addSwarm({ count: 0 });
    expect(await swarm.withinAsync(at(1, 1), 3)).toEqual([]);
    await expect(swarm.withinAsync(at(NaN, 1), 3)).rejects.toThrow(/The centre/);
    await expect(swarm.withinAsync(at(1, 1), -1)).rejects.toThrow(/The radius/);
    await expect(swarm.withinAsync(at(1, 1), 1, { limit: 0.5 })).rejects.toThrow(/limit must be/);
    await expect(swarm.pickAsync({ origin: at(1, 1), direction: at(0, 0) })).rejects.toThrow(/direction is 0/);
    await expect(swarm.pickAsync(null as never)).rejects.toThrow(/The ray/);
    swarm.dispose();
    await expect(swarm.withinAsync(at(1, 1), 3)).rejects.toThrow(/disposed of/);
  });

  it.runIf(backend === "gpu")(
    "answers 200 towers with two dispatches and one read, whatever the swarm's size",
    async () => {
      const traffic = [];
      for (const count of [500, 8000]) {
        const { crowd, addSwarm } = await createArena(stage, cells(20, 20));
        const swarm = addSwarm({ count, random: seeded(count) });
        const askAll = () =>
          Promise.all(Array.from({ length: 200 }, (_, i) => swarm.withinAsync(at(i % 20, i / 10), 3, { limit: 2 })));
        await askAll();
        await run(crowd, DT);
        const dispatches = vi.spyOn(GPUComputePassEncoder.prototype, "dispatchWorkgroups");
        const reads = vi.spyOn(GPUBuffer.prototype, "mapAsync");
        expect((await askAll()).flat()).toHaveLength(400);
        traffic.push([dispatches.mock.calls.length, reads.mock.calls.map((call) => call[2])]);
        vi.restoreAllMocks();
      }
      expect(traffic[0]).toEqual([2, [expect.toSatisfy((bytes) => bytes < 30_000)]]);
      expect(traffic[1]).toEqual(traffic[0]);
    },
  );
});
