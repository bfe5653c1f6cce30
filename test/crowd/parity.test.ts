import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, createCrowd, mean, percentile, randomTrips, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { deckOverFloor, forest, maze, seeded } from "../support/levels.js";

const levels = { forest: forest(21, 0.6, 1), maze: maze(8, 0.2, 2), deck: deckOverFloor() };

it.each(Object.entries(levels))("both back ends walk the same tracks in a %s", async (_, level) => {
  const field = bakeField(level);
  const trips = randomTrips(field, 150, seeded(3));
  const [onCpu, onGpu] = await Promise.all(
    (["cpu", "gpu"] as const).map(async (backend) => {
      const crowd = await createCrowd(backend, field);
      const runner = { ...trips[0].to };
      const agents = trips.map(({ from, to }, i) =>
        send(crowd, from, i % 3 === 0 ? runner : to, { maxAcceleration: 30 }),
      );
      for (let i = 1; i < agents.length; i += 3) agents[i].target = agents[i + 1];
      for (let frame = 0; frame < 90; frame++) {
        Object.assign(runner, field.moveAlong(runner, { ...runner, x: runner.x + 0.04, z: runner.z + 0.02 }));
        crowd.update(1 / 30);
      }
      await advance(crowd);
      return agents.map((agent) => ({ ...agent.position, state: agent.state }));
    }),
  );
  const gaps = onCpu.map((place, i) => planDistance(place, onGpu[i]) + Math.abs(place.y - onGpu[i].y));
  expect(mean(onCpu.map((place, i) => planDistance(place, trips[i].from)))).toBeGreaterThan(3);
  // float32 may break a tie between two equal routes the other way, so a few agents may part.
  expect(percentile(gaps, 0.95)).toBeLessThan(0.01);
  expect(mean(onCpu.map(({ state }, i) => Number(state === onGpu[i].state)))).toBeGreaterThan(0.97);
});

it.each([1, 2])("both back ends avoid alike with %i steps a survey, until small differences grow", async (steps) => {
  const field = bakeField(levels.forest);
  const trips = randomTrips(field, 150, seeded(4));
  const ends = async (backend, avoidance) => {
    const crowd = await createCrowd(backend, field, { avoidance });
    const agents = trips.map(({ from, to }, i) =>
      send(crowd, from, to, { radius: 0.3, priority: i % 2, immovable: i % 17 === 0 }),
    );
    await advance(crowd, 14 * steps, 0.031 / steps);
    return agents.map((agent) => agent.position);
  };
  const [onCpu, onGpu, alone] = [await ends("cpu", true), await ends("gpu", true), await ends("cpu", false)];
  expect(
    percentile(
      onCpu.map((place, i) => planDistance(place, onGpu[i])),
      0.9,
    ),
  ).toBeLessThan(0.002);
  expect(
    percentile(
      onCpu.map((place, i) => planDistance(place, alone[i])),
      0.5,
    ),
  ).toBeGreaterThan(0.05);
});
