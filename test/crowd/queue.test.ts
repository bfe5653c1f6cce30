import { bakeField, flee, keepDistance } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, mean, runUntil } from "../support/backends.js";
import { block, door, hall, isAtRest, randomHorde, sunkShare, widthsBehindRoom } from "../support/doorways.js";
import { planDistance } from "../support/floorOracle.js";
import { at, forest, seeded } from "../support/levels.js";

async function gather(backend, level, places, targetOf, parameters = {}) {
  const crowd = await createCrowd(backend, bakeField(level), { avoidance: true });
  const agents = places.map((place, i) => Object.assign(crowd.addAgent(place, parameters), { target: targetOf(i) }));
  const sunk: number[] = [];
  const haveSettled = () => sunk.push(sunkShare(agents)) > 0 && agents.every((agent) => agent.isSettled);
  return {
    crowd,
    agents,
    sunk,
    passed: () => agents.filter((agent) => agent.position.x > 21).length,
    settle: (seconds, rate = 30) => runUntil(crowd, haveSettled, seconds, 2 * rate, 1 / rate),
  };
}

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
const horde = (count) => block(count, 2, 1.5, 22, 0.8);

describeBackends("a horde", (backend) => {
  const isCpu = backend === "cpu";

  it("passes a narrow door to the last, and gathers round a target far beyond", async () => {
    const [count, target] = [isCpu ? 400 : 120, at(60, 10)];
    const { agents, sunk, passed, settle } = await gather(backend, door(1.2, 60), horde(count), () => target, {
      radius: 0.35,
    });
    expect(await settle(120)).toBeLessThan(120);
    expect(passed()).toBe(count);
    // In a tight disc the mean would be 0.245 times the root of the count.
    expect(mean(agents.map((agent) => planDistance(agent.position, target)))).toBeLessThan(0.29 * Math.sqrt(count));
    expect([mean(sunk) < 0.015, sunk.at(-1)]).toEqual([true, 0]);
  });

  it.each(isCpu ? [1.2, 4] : [4])("moves on round a target just behind a door %d wide", async (width) => {
    const { sunk, passed, settle } = await gather(backend, door(width), horde(300), () => at(25, 10), { radius: 0.35 });
    expect(await settle(150)).toBeLessThan(150);
    expect(passed()).toBeGreaterThan(250);
    expect([mean(sunk) < 0.01, sunk.at(-1)]).toEqual([true, 0]);
  });

  it.each(seeds(isCpu ? 16 : 2))("rests, and none stands far behind room that is nearer (seed %i)", async (seed) => {
    const { width, radius, rate, target, places } = randomHorde(seeded(seed), 80);
    const { crowd, agents, settle } = await gather(backend, door(width), places, () => target, { radius });
    expect(await settle(120, rate)).toBeLessThan(120);
    // A queue's edge is rough by two widths, and those who have pressed in vain at a slit may stand as much further back.
    expect(widthsBehindRoom(width, agents, target)).toBeLessThan(4.5);
    const before = agents.map((agent) => agent.position);
    await advance(crowd, rate, 1 / rate);
    expect(agents.map((agent) => agent.position)).toEqual(before);
  });

  it("rests in a doorway, however its starts are shaken", async () => {
    for (const seed of seeds(isCpu ? 60 : 3)) {
      const random = seeded(seed);
      const places = block(30, 10, 7, 6).map(({ x, z }) => at(x + 1e-3 * random(), z + 1e-3 * random()));
      const { settle } = await gather(backend, door(1.5), places, () => at(20.5, 10));
      expect(await settle(30), `seed ${seed}`).toBeLessThan(30);
    }
  });

  it("rests though its goals are scattered over too little room", async () => {
    const random = seeded(2);
    const goalOf = () => at(28 + 4 * random(), 28 + 4 * random());
    const { agents, settle } = await gather(backend, hall, block(50, 10, 25, 7), goalOf);
    expect(await settle(60)).toBeLessThan(60);
    expect(isAtRest(agents)()).toBe(true);
    expect(Math.max(...agents.map((agent) => planDistance(agent.position, at(30, 30))))).toBeLessThan(7);
  });

  it("rests in a ring when it keeps its distance, and in a corner when it flees", async () => {
    const archers = await gather(backend, hall, block(80, 10, 24, 10), () => keepDistance(at(30, 30), 5));
    expect(await archers.settle(60)).toBeLessThan(60);
    expect(archers.crowd.agentsWithin(at(30, 30), 4.4)).toHaveLength(0);
    expect(archers.crowd.agentsWithin(at(30, 30), 10)).toHaveLength(80);
    const sheep = await gather(backend, hall, block(20, 2, 2, 5), () => flee(at(9, 9), 30));
    expect(await sheep.settle(60)).toBeLessThan(60);
  });

  it("does not sweep away the agent that it gathers round", async () => {
    const { crowd, agents, settle } = await gather(backend, hall, block(100, 10, 24, 10), () => null);
    const player = crowd.addAgent(at(30, 30));
    for (const agent of agents) agent.target = player;
    expect(await settle(40)).toBeLessThan(40);
    expect(planDistance(player.position, at(30, 30))).toBeLessThan(1);
  });
});

describe("a crowd", () => {
  it.each(seeds(3))("whose places do not overlap all arrive, however tight they are (seed %i)", async (seed) => {
    const random = seeded(seed);
    const goals = block(100, 30, 25, 10, 1.3).sort(() => random() - 0.5);
    const { crowd, agents } = await gather("cpu", hall, block(100, 10, 25, 10), (i) => goals[i]);
    expect(await runUntil(crowd, allArrived(agents), 60, 30)).toBeLessThan(60);
  });

  it.each(seeds(4))("of mixed sizes rests among trees, and rattles in no nook (seed %i)", async (seed) => {
    const random = seeded(seed);
    const { crowd, settle, agents } = await gather("cpu", forest(21, 0.5, seed), [], () => null);
    const target = crowd.field.randomPoint(random);
    for (let i = 0; i < 100; i++) {
      const radius = i % 25 === 0 ? 0.8 : 0.25 + 0.15 * random();
      agents.push(Object.assign(crowd.addAgent(crowd.field.randomPoint(random, target), { radius }), { target }));
    }
    expect(await settle(120)).toBeLessThan(120);
  });

  it.each(seeds(4))("leaves no overlap in a corner (seed %i)", async (seed) => {
    const { sunk, settle } = await gather("cpu", hall, block(120, 15, 15, 10), () => at(2 + seed / 2, 4 - seed / 3));
    expect(await settle(60)).toBeLessThan(60);
    expect(sunk.at(-1)).toBe(0);
  });
});
