import fc from "fast-check";
import { bakeField, flee, nearestOf, patrol } from "harmonav/core";
import { expect, it, onTestFinished, vi } from "vitest";
import { SlotTable } from "../../src/crowd/state/slotTable.js";
import { RangeFinder } from "../../src/steering/rangeFinder.js";
import { advance, createCrowd, describeBackends, mean, runUntil, send } from "../support/backends.js";
import { at, cells, maze, seeded } from "../support/levels.js";
import { shortestOracle } from "../support/shortest.js";

const level = maze(12, 0.1, 5);
const field = bakeField(level);
const STILL = { maxSpeed: 0 };

function scatter(count: number, seed: number) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => field.randomPoint(random));
}

describeBackends("an order with many targets", (backend) => {
  it("chooses the nearest of 100 at once, by exact lengths in a maze", async () => {
    const [crowd, targets, starts] = [await createCrowd(backend, field), scatter(100, 1), scatter(40, 2)];
    const order = nearestOf(targets);
    const agents = starts.map((start) => send(crowd, start, order));
    await advance(crowd);
    const shortest = shortestOracle(level);
    const ratios = starts.map((start, i) => {
      const chosen = shortest(start, targets[agents[i].targetIndex]);
      const rivals = targets.filter(({ x, z }) => Math.hypot(x - start.x, z - start.z) < chosen);
      return chosen / Math.min(chosen, ...rivals.map((target) => shortest(start, target)));
    });
    expect(Math.max(...ratios)).toBeLessThan(1.05);
  });

  it("looks at only some in one step, and in time finds one that 99 behind a wall hide", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(12, 40, (x, z) => x !== 9 || z > 37)));
    const targets = Array.from({ length: 100 }, (_, i) => (i === 57 ? at(1, 12) : at(11, 1 + i / 25)));
    const order = nearestOf(targets);
    const agents = Array.from({ length: 30 }, () => send(crowd, at(8, 2), order, STILL));
    const found = () => mean(agents.map((agent) => Number(agent.targetIndex === 57)));
    await advance(crowd);
    expect(found()).toBeLessThan(0.5);
    expect(await runUntil(crowd, () => found() === 1, 30, 5, 0.1)).toBeLessThan(30);
  });

  it("goes on to the next as agents are removed, and leaves no goal behind", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(44, 4)));
    const hunter = send(crowd, at(1, 2), null, STILL);
    const prey = Array.from({ length: 40 }, (_, i) => send(crowd, at(42 - i, 2), null));
    hunter.target = nearestOf(prey);
    for (const left of [40, 39, 20, 1]) {
      for (const agent of prey.splice(left)) crowd.removeAgent(agent);
      await advance(crowd);
      expect(hunter.targetIndex).toBe(left - 1);
    }
    hunter.target = null;
    expect([crowd.roster.goals.size, crowd.roster.packs.size]).toEqual([2, 0]);
  });

  it("lets a large crowd choose over 0.1 s, and choose as it would at once", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(40, 4)));
    const order = nearestOf([at(39, 2), at(5, 2), at(30, 2)]);
    const agents = Array.from({ length: 1200 }, () => send(crowd, at(1, 2), order));
    const chosen = () => mean(agents.map((agent) => Number(agent.targetIndex === 1)));
    await advance(crowd, 1, 1 / 60);
    expect(chosen()).toBeLessThan(0.3);
    await advance(crowd, 5, 1 / 60);
    expect([chosen(), agents.every(({ velocity }) => velocity.x > 0)]).toEqual([1, true]);

    const fleeing = () => mean(agents.map((agent) => Number(agent.velocity.x < -0.01)));
    for (const agent of agents) agent.teleport(at(20, 2));
    for (const agent of agents) agent.target = flee(at(22, 2));
    await advance(crowd, 1, 1 / 60);
    expect(fleeing()).toBeLessThan(0.3);
    await advance(crowd, 5, 1 / 60);
    expect(fleeing()).toBe(1);
  });
});

it("chooses alike on both back ends", async () => {
  const order = nearestOf(scatter(1024, 3));
  const choices: number[][] = [];
  for (const backend of ["cpu", "gpu"] as const) {
    const crowd = await createCrowd(backend, field);
    const agents = scatter(20, 4).map((start) => send(crowd, start, order, STILL));
    await advance(crowd);
    choices.push(agents.map((agent) => agent.targetIndex));
  }
  expect(choices[1]).toEqual(choices[0]);
  expect(new Set(choices[0]).size).toBeGreaterThan(15);
});

it.each([64, 1024])("estimates at most 34 of %i targets in a step", async (count) => {
  const estimate = vi.spyOn(RangeFinder.prototype, "estimate");
  onTestFinished(() => estimate.mockRestore());
  const crowd = await createCrowd("cpu", field);
  send(crowd, scatter(1, 5)[0], nearestOf(scatter(count, 6)));
  let most = 0;
  for (let step = 0; step < 90; step++) {
    estimate.mockClear();
    await advance(crowd);
    most = Math.max(most, estimate.mock.calls.length);
  }
  expect(most).toBeGreaterThan(16);
  expect(most).toBeLessThanOrEqual(34);
});

it("uses the slots of earlier orders again, whatever their lengths", async () => {
  const [crowd, stops] = [await createCrowd("cpu", field), scatter(200, 7)];
  const agent = send(crowd, stops[0], null);
  for (let count = 200; count > 0; count--) agent.target = patrol(stops.slice(0, count));
  expect(crowd.roster.goals.end).toBeLessThanOrEqual(512);
});

it("gives rows of slots that never overlap", () => {
  const change = fc.record({ count: fc.integer({ min: 1, max: 150 }), frees: fc.boolean() });
  fc.assert(
    fc.property(fc.array(change, { size: "medium" }), (changes) => {
      const table = new SlotTable(1, 1);
      const rows: number[][] = [];
      for (const { count, frees } of changes) {
        const [freed] = frees ? rows.splice(count % (rows.length || 1), 1) : [];
        if (freed) table.release(freed[0], freed.length);
        if (count > 1) table.lineUp(count);
        rows.push(Array.from({ length: count }, () => table.take()));
      }
      expect(rows.every((row) => row.every((slot, i) => slot === row[0] + i && slot < table.end))).toBe(true);
      expect([new Set(rows.flat()).size, rows.flat().length]).toEqual([table.size, table.size]);
      expect(table.capacity).toBeGreaterThanOrEqual(table.end);
    }),
    { seed: 1, numRuns: 30 },
  );
});
