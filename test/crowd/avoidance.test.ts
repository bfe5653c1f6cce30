import { bakeField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { advance, allArrived, createCrowd, mean, runUntil, send } from "../support/backends.js";
import { block, door, hall, isAtRest, rectangle as box, sunkShare } from "../support/doorways.js";
import { floorOracle, planDistance } from "../support/floorOracle.js";
import { at, deckOverFloor, fromQuads, seeded } from "../support/levels.js";

const BODY = { radius: 0.5, reachRadius: 0.5, maxAcceleration: 20 };

// At 60 Hz an agent surveys its neighbours in every other step.
describe.each([
  ["cpu", 30],
  ["cpu", 60],
  ["cpu", 144],
  ["gpu", 30],
] as const)("with avoidance, on the %s at %i Hz", (backend, rate) => {
  async function stage(level) {
    const crowd = await createCrowd(backend, bakeField(level), { avoidance: true });
    const isOnFloor = floorOracle(level);
    const sunk: number[] = [];
    return {
      crowd,
      sunk,
      add: (from, to, parameters = {}) => send(crowd, from, to, { ...BODY, ...parameters }),
      /** It also fails if anyone is off the floor or too fast. */
      run: (isDone, seconds, stride = 10) => {
        const { agents } = crowd;
        const isSound = ({ position, velocity, maxSpeed }) =>
          isOnFloor(position) && Math.hypot(velocity.x, velocity.z) < maxSpeed + 1e-3;
        const check = () => {
          expect(agents.every(isSound)).toBe(true);
          sunk.push(sunkShare(agents));
          return isDone();
        };
        return runUntil(crowd, check, seconds, Math.round((stride * rate) / 30), 1 / rate);
      },
    };
  }

  it("two who meet head on step aside before they touch, and the lower priority goes further", async () => {
    const { add, run } = await stage(hall);
    const pair = [add(at(20, 30), at(40, 30), { priority: 1 }), add(at(40, 30), at(20, 30))];
    const swerves = [0, 0];
    let nearest = Infinity;
    const watch = () => {
      nearest = Math.min(nearest, planDistance(pair[0].position, pair[1].position));
      pair.forEach((agent, i) => (swerves[i] = Math.max(swerves[i], Math.abs(agent.position.z - 30))));
      return allArrived(pair)();
    };
    expect(await run(watch, 10, 1)).toBeLessThan(6.2);
    expect(nearest).toBeGreaterThan(rate === 144 ? 0.9 : 0.95);
    expect(swerves[1]).toBeGreaterThan(2 * swerves[0]);
  });

  it("agents ignore those on another floor or behind a wall", async () => {
    const floors = await stage(deckOverFloor());
    const walled = await stage(fromQuads([box(0, 0, 5, 9), box(5, 0, 5.2, 1), box(5.2, 0, 9, 9)]));
    const agents = [
      ...[0, 3].map((y) => floors.add(at(5, 6, y), null, { radius: 2 })),
      ...[4.9, 5.3].map((x) => walled.add(at(x, 6), null)),
    ];
    const before = agents.map((agent) => agent.position);
    await advance(floors.crowd, 20);
    await advance(walled.crowd, 20);
    agents.forEach((agent, i) => expect(planDistance(agent.position, before[i])).toBeLessThan(1e-5));
  });

  it.each([false, true])(
    "one gets along a wall past an idle one (immovable: %s) within twice its free time",
    async (immovable) => {
      const { add, run } = await stage(hall);
      const idler = add(at(15, 0.75), null, { immovable });
      expect(await run(allArrived([add(at(10, 0), at(20, 0))]), 10, 5)).toBeLessThan((2 * 9.5) / 3.5);
      expect(planDistance(idler.position, at(15, 0.75)) < 1e-4).toBe(immovable);
    },
  );

  it.each([false, true])("thirty in a doorway make way for one, unless immovable (%s)", async (immovable) => {
    const { crowd, add, run } = await stage(door(1.5));
    const thirty = block(30, 10, 7, 6).map((place) => add(place, at(20.5, 10)));
    await advance(crowd, 30);
    expect(await run(() => thirty.every((agent) => agent.isSettled), 30)).toBeLessThan(30);
    for (const agent of thirty) agent.immovable = immovable;
    const before = thirty.map((agent) => agent.position);
    const time = await run(allArrived([add(at(5, 10), at(35, 10))]), 20);
    if (immovable) expect(thirty.map((agent) => agent.position)).toEqual(before);
    else expect(time).toBeLessThan(17);
  });

  it.each([1.5, 0.5])("20 against 20 get through a door %d wide", async (width) => {
    const { add, run, sunk } = await stage(door(width));
    const agents = [
      ...block(20, 10, 7.6, 5).map((place) => add(place, at(place.x + 20, place.z))),
      ...block(20, 28, 7.6, 5).map((place) => add(place, at(place.x - 22, place.z))),
    ];
    expect(await run(allArrived(agents), 60)).toBeLessThan(50);
    expect(mean(sunk)).toBeLessThan(0.05);
  });

  it("two columns that fill a corridor form lanes, and neither is driven back", async () => {
    const { add, run, sunk } = await stage(fromQuads([box(0, 0, 100, 5)]));
    const east = block(50, 36, 0.1, 5).map((place) => add(place, at(place.x + 45, place.z), { radius: 0.4 }));
    const west = block(50, 53, 0.1, 5).map((place) => add(place, at(place.x - 45, place.z), { radius: 0.4 }));
    let furthest = 0;
    const havePassed = () => {
      furthest = Math.max(furthest, ...west.map(({ position }) => position.x));
      return east.every(({ position }) => position.x > 55) && west.every(({ position }) => position.x < 45);
    };
    expect(await run(havePassed, 40, 15)).toBeLessThan(25);
    expect(furthest).toBeLessThan(70);
    expect(mean(sunk)).toBeLessThan(0.02);
  });

  it("100 on a circle swap sides", async () => {
    const { add, run, sunk } = await stage(hall);
    const agents = Array.from({ length: 100 }, (_, i) => {
      const [x, z] = [20 * Math.cos((i * Math.PI) / 50), 20 * Math.sin((i * Math.PI) / 50)];
      return add(at(30 + x, 30 + z), at(30 - x, 30 - z));
    });
    expect(await run(allArrived(agents), 60)).toBeLessThan(50);
    expect(mean(sunk)).toBeLessThan(0.05);
  });

  it("500 that share a target pack round it and rest, and set off again when it moves", async () => {
    const { crowd, add, run } = await stage(hall);
    const [random, target] = [seeded(1), at(30, 30)];
    const agents = Array.from({ length: 500 }, () => add(crowd.field.randomPoint(random), target));
    expect(await run(isAtRest(agents), 30, 30)).toBeLessThan(25);
    expect(sunkShare(agents)).toBeLessThan(0.01);
    // Tight packing would need a radius of 11.7.
    expect(Math.max(...agents.map((agent) => planDistance(agent.position, target)))).toBeLessThan(17);
    target.x = 55;
    await advance(crowd, 150);
    expect(mean(agents.map((agent) => agent.position.x))).toBeGreaterThan(35);
  });

  it("150 that come from one side spread round their target", async () => {
    const { add, run } = await stage(hall);
    const agents = block(150, 2, 24, 10).map((place) => add(place, at(45, 30)));
    await run(() => false, 2, 30);
    expect(await run(isAtRest(agents), 40, 30)).toBeLessThan(40);
    // In a tight disc the mean would be 4.3.
    expect(mean(agents.map((agent) => planDistance(agent.position, at(45, 30))))).toBeLessThan(6);
  });

  it.each([at(30, 30), at(0, 0)])("50 that spawn on the point %o part and rest", async (point) => {
    const { add, run } = await stage(hall);
    const agents = Array.from({ length: 50 }, () => add(point, null));
    expect(await run(isAtRest(agents), 45, 30)).toBeLessThan(45);
    expect(sunkShare(agents)).toBe(0);
  });

  it("a pursuer arrives on touching its quarry, however small its reach", async () => {
    const { add, run } = await stage(hall);
    const quarry = add(at(30, 30), null);
    expect(await run(allArrived([add(at(25, 30), quarry, { reachRadius: 0 })]), 5)).toBeLessThan(3);
    expect(planDistance(quarry.position, at(30, 30))).toBeLessThan(0.05);
  });
});
