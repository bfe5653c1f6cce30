import { bakeField, type Crowd } from "harmonav/core";
import { describe, expect, it, vi } from "vitest";
import type { Rota } from "../../src/crowd/step/rota.js";
import { Sleep } from "../../src/crowd/step/sleep.js";
import { advance, createCrowd, describeBackends, mean, percentile, randomTrips, send } from "../support/backends.js";
import { block } from "../support/doorways.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, forest, seeded, transformed } from "../support/levels.js";

const DT = 1 / 60;
const square = bakeField(transformed(cells(1, 1), (x, y, z) => [100 * x, y, 100 * z]));
const rotaOf = (crowd: Crowd) => (crowd.backend as unknown as { rota: Rota }).rota;

describeBackends("a large crowd", (backend) => {
  it.each([60, 30, 12])("sets out over several steps at %i Hz, within a tenth of a second", async (rate) => {
    const crowd = await createCrowd(backend, square);
    const agents = block(1300, 2, 2, 40, 1).map((place) => crowd.addAgent(place));
    await advance(crowd, 8, 1 / rate);
    for (const agent of agents) agent.target = at(90, 90);
    const walking: number[] = [];
    for (let step = 0; step < Math.floor(0.101 * rate); step++) {
      await advance(crowd, 1, 1 / rate);
      walking.push(agents.filter(({ velocity }) => velocity.x > 0).length);
    }
    expect(walking.at(-1)).toBe(1300);
    expect(walking[0]).toBeLessThan((1.2 * 1300) / walking.length);

    // One who is sent by itself does not wait.
    const latecomer = send(crowd, at(50, 2), at(60, 2));
    await advance(crowd, 1, 1 / rate);
    expect(latecomer.velocity.x).toBeGreaterThan(0);
  });

  it.each([0, 1, 2, 3])("obeys at once, in step %i of a cruise", async (phase) => {
    const crowd = await createCrowd(backend, square);
    const [turned, paused, slowed] = [10, 20, 30].map((z) => send(crowd, at(5, z), at(95, z)));
    await advance(crowd, 12 + phase, DT);
    turned.target = at(5, 95);
    paused.pause();
    slowed.maxSpeed = 1;
    await advance(crowd, 1, DT);
    expect(turned.velocity.z).toBeGreaterThan(0.5);
    expect(paused.velocity.x).toBeLessThan(2);
    expect(slowed.velocity.x).toBeCloseTo(1, 3);
  });
});

it("both back ends cruise and set out alike at 60 Hz", async () => {
  const field = bakeField(forest(41, 0.2, 5));
  const trips = randomTrips(field, 500, seeded(5));
  const ends = [];
  for (const backend of ["cpu", "gpu"] as const) {
    const crowd = await createCrowd(backend, field);
    const agents = trips.map(({ from, to }) => send(crowd, from, to, { maxAcceleration: 30 }));
    for (let i = 0; i < agents.length; i += 2) agents[i].target = agents[i + 1];
    await advance(crowd, 90, DT);
    ends.push(agents.map(({ position }) => position));
    if (backend === "cpu") expect(rotaOf(crowd).deciding.count).toBeLessThan(0.6 * agents.length);
  }
  const gaps = ends[0].map((place, i) => planDistance(place, ends[1][i]));
  expect(percentile(gaps, 0.95)).toBeLessThan(0.01);
});

describe("sleep on the CPU", () => {
  it.each([false, true])("leaves a step no work for idle and settled agents (avoidance %s)", async (avoidance) => {
    const crowd = await createCrowd("cpu", square, { avoidance });
    const leader = crowd.addAgent(at(50, 50));
    block(100, 5, 5, 10, 1.5).forEach((place) => crowd.addAgent(place));
    const gathered = block(60, 40, 40, 8, 1.2).map((place) => Object.assign(crowd.addAgent(place), { target: leader }));
    await advance(crowd, 900, 1 / 30);
    expect([gathered.every(({ isSettled }) => isSettled), rotaOf(crowd).awake.count]).toEqual([true, 0]);

    leader.teleport(at(80, 80));
    await advance(crowd, 60, 1 / 30);
    expect(gathered.filter(({ velocity }) => velocity.x > 0).length).toBe(60);
    expect(rotaOf(crowd).awake.count).toBeLessThan(62);
  });

  const disturbances: Record<string, (crowd: Crowd, sleepers: Crowd["agents"]) => void> = {
    "a walker": (crowd) => void send(crowd, at(30, 50.3), at(70, 50.3), { radius: 0.5 }),
    "a runner who heeds nobody": (crowd) =>
      void send(crowd, at(5, 50.3), at(95, 50.3), { radius: 0.5, maxSpeed: 6, avoidanceMask: 0 }),
    "a giant": (crowd) => void send(crowd, at(30, 50.3), at(70, 50.3), { radius: 2 }),
    "a newcomer": (crowd) => void crowd.addAgent(at(50.2, 50.1)),
    "a neighbour who grows": (_, [sleeper]) => void (sleeper.radius = 2.5),
    "an obstacle": (crowd) =>
      void crowd.addObstacle({ type: "cylinder", center: at(50.2, 50.1), radius: 1, height: 2 }),
    "a point that moves": (_, [sleeper]) => void ((sleeper.target as { z: number }).z += 5),
  };

  it.each(Object.keys(disturbances))("gives way as well as it would have without sleep, to %s", async (name) => {
    const playAfter = async (delay: number) => {
      const crowd = await createCrowd("cpu", square, { avoidance: true, autoRebake: false });
      const places = [50, 47.5, 45].map((z) => at(50, z));
      const sleepers = places.map((place) => crowd.addAgent(place));
      sleepers[0].target = { ...places[0] };
      await advance(crowd, 180 + delay, DT);
      const awake = rotaOf(crowd).awake.count;
      disturbances[name](crowd, sleepers);
      let nearest = Infinity;
      for (let frame = 0; frame < 600; frame++) {
        crowd.update(DT);
        const [first, ...others] = crowd.agents;
        for (const other of others) nearest = Math.min(nearest, planDistance(first.position, other.position));
      }
      return {
        awake,
        nearest,
        shift: planDistance(sleepers[0].position, places[0]) + planDistance(sleepers[1].position, places[1]),
      };
    };
    // How early it notices depends on when it last listed its neighbours, so the worst of several moments counts.
    const play = async () => {
      const plays = await Promise.all([0, 4, 8, 12, 16].map(playAfter));
      return {
        awake: plays[0].awake,
        nearest: Math.min(...plays.map(({ nearest }) => nearest)),
        shift: mean(plays.map(({ shift }) => shift)),
      };
    };
    const withSleep = await play();
    const insomnia = vi.spyOn(Sleep.prototype, "dropsOff").mockReturnValue(false);
    const without = await play();
    insomnia.mockRestore();
    expect([withSleep.awake, without.awake]).toEqual([0, 3]);
    expect(without.shift).toBeGreaterThan(0.1);
    expect(Math.abs(Math.log2(withSleep.shift / without.shift))).toBeLessThan(1);
    expect(withSleep.nearest).toBeGreaterThan(without.nearest - 0.05);
  });
});
