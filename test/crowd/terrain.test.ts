import { bakeField, keepDistance, loadField, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import {
  advance,
  allArrived,
  createCrowd,
  describeBackends,
  mean,
  percentile,
  runUntil,
  send,
} from "../support/backends.js";
import { bakeLean, bakeLeaner } from "../support/lean.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, deckOverFloor } from "../support/levels.js";
import { country } from "../support/weighted.js";

const square = (x0, z0, x1, z1) => [at(x0, z0), at(x1, z0), at(x1, z1), at(x0, z1)];
const KINDS = {
  "swamps and roads": {},
  links: { areaCount: 0, linkCount: 8 },
  "islands with links and areas": { linkCount: 6, isSplit: true },
};

describe.each(Object.entries(KINDS))("among %s", (_, kind) => {
  it.each([1, 2])("paths cost little more than the cheapest, and exist just where that does (seed %i)", (seed) => {
    const { level, areas, links, place, cheapest, costOfLine } = country(seed, kind);
    const field = loadField(saveField(bakeField(level, { areas, links })));
    const ratios = Array.from({ length: 30 }, () => [place(), place()]).flatMap(([from, to]) => {
      const [{ complete, points, crossings = [] }, least] = [field.findPath(from, to), cheapest(from, to)];
      expect([complete, field.distance(from, to) < Infinity]).toEqual([least < Infinity, least < Infinity]);
      const costs = points.slice(1).map((point, start) => {
        const crossing = crossings.find((item) => item.start === start);
        return crossing ? links[crossing.link].cost : costOfLine(points[start], point);
      });
      return complete ? [(mean(costs) * costs.length) / least] : [];
    });
    expect(Math.min(...ratios)).toBeGreaterThan(0.95);
    expect(mean(ratios)).toBeLessThan(1.08);
  });
});

describeBackends("over areas and links", (backend) => {
  it.each([
    ["the best mesh", bakeField, 1.05],
    ["a leaner mesh", bakeLeaner, 1.05],
    ["the leanest mesh", bakeLean, 1.15],
  ])("every agent arrives that can, by a cheap way, on %s", async (_, bake, mostRatio) => {
    const { level, areas, links, place, cheapest, costOfLine } = country(3, { linkCount: 6, isSplit: true });
    const field = bake(level, { areas, links });
    expect(field.bake.recipe.leanness > 0).toBe(bake !== bakeField);
    const crowd = await createCrowd(backend, field);
    const trips = Array.from({ length: 60 }, () => ({ from: place(), to: place(), cost: 0 }));
    const agents = trips.map(({ from, to }) => send(crowd, from, to, { maxSpeed: 5 }));
    agents.forEach((agent, i) => (agent.onEnterLink = (_, { link }) => (trips[i].cost += link.cost)));
    const least = trips.map(({ from, to }) => cheapest(from, to));
    const last = agents.map((agent) => ({ place: agent.position, link: null }));
    const hasEnded = () => {
      agents.forEach((agent, i) => {
        if (!agent.link && !last[i].link) trips[i].cost += costOfLine(last[i].place, agent.position);
        last[i] = { place: agent.position, link: agent.link };
      });
      return agents.every((agent, i) => agent.state === (least[i] < Infinity ? "arrived" : "unreachable"));
    };
    expect(await runUntil(crowd, hasEnded, 60, 2)).toBeLessThan(60);
    const ratios = trips.map(({ cost }, i) => cost / least[i]).filter((_, i) => least[i] < Infinity);
    expect(ratios.length).toBeGreaterThan(15);
    expect(percentile(ratios, 0.5)).toBeLessThan(mostRatio);
    expect(crowd.stats.stalledTrips).toBeLessThan(2);
  });

  it("an agent goes round a swamp though it sees its target, unless wading is cheaper", async () => {
    const widest = async (cost) => {
      const crowd = await createCrowd(
        backend,
        bakeField(cells(30, 30), { areas: [{ points: square(10, 8, 20, 22), cost }] }),
      );
      const agent = send(crowd, at(3, 15), at(27, 15));
      let most = 0;
      const watch = () => ((most = Math.max(most, Math.abs(agent.position.z - 15))), agent.state === "arrived");
      expect(await runUntil(crowd, watch, 15, 5)).toBeLessThan(10);
      return most;
    };
    // Round costs 29.8, and through 14 + 10 × cost.
    expect(await widest(1.8)).toBeGreaterThan(6.9);
    expect(await widest(1.35)).toBeLessThan(1.5);
  });

  it.each([0.5, 2])("a speed factor of %d scales the speed, with avoidance too", async (speedFactor) => {
    const areas = [{ points: square(0, 0, 20, 2), speedFactor }];
    const crowd = await createCrowd(backend, bakeField(cells(40, 2), { areas }), { avoidance: true });
    const [on, off] = [send(crowd, at(1, 1), at(19, 1)), send(crowd, at(21, 1), at(39, 1))];
    await advance(crowd, 30);
    expect(on.velocity.x / off.velocity.x).toBeCloseTo(speedFactor, 2);
  });

  it("an area on a deck leaves the floor below as it is", async () => {
    const level = deckOverFloor();
    const deck = level.indices
      .map((_, i) => i)
      .filter((i) => i % 3 === 0 && [0, 1, 2].every((c) => level.positions[3 * level.indices[i + c] + 1] === 3));
    const field = bakeField(level, { areas: [{ triangles: deck.map((i) => i / 3), speedFactor: 0.2 }] });
    const crowd = await createCrowd(backend, field);
    const corners = [0, 1, 2].map((c) => 3 * level.indices[deck[0] + c]);
    const [x, z] = [0, 2].map((axis) => mean(corners.map((corner) => level.positions[corner + axis])));
    const [above, below] = [send(crowd, at(x, z, 3), at(x, z)), send(crowd, at(x, z), at(x, z, 3))];
    await advance(crowd, 4);
    const speeds = [above, below].map((agent) => planDistance(agent.velocity, at(0, 0)));
    expect(speeds[0] / speeds[1]).toBeCloseTo(0.2, 2);
    expect(await runUntil(crowd, allArrived([above, below]), 90, 30)).toBeLessThan(90);
  });

  it("an agent that sees its target across a swamp stops at its reach, or at the distance that it keeps", async () => {
    const field = bakeField(cells(16, 16), { areas: [{ points: square(7, 2, 9, 14), cost: 20 }] });
    const crowd = await createCrowd(backend, field);
    const target = at(10, 8);
    const [near, archer] = [send(crowd, at(6, 8), target, { reachRadius: 5 }), send(crowd, at(6, 8), target)];
    archer.target = keepDistance(target, 4);
    await advance(crowd, 60);
    expect([near.state, archer.state]).toEqual(["arrived", "arrived"]);
    for (const agent of [near, archer]) expect(planDistance(agent.position, at(6, 8))).toBeLessThan(0.5);
  });
});
