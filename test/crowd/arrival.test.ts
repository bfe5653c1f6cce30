import fc from "fast-check";
import { bakeField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { Vertex, VERTEX_WORDS } from "../../src/kernel/tables.js";
import { AT_HOME, Climb } from "../../src/steering/climb.js";
import { KlReader } from "../../src/steering/kl.js";
import { identityOf, nextSpoke, spokeOf, vertexAhead } from "../../src/steering/vertices.js";
import {
  allArrived,
  createCrowd,
  describeBackends,
  mean,
  percentile,
  randomTrips,
  runUntil,
  send,
  walkTrips,
} from "../support/backends.js";
import { bakeLean } from "../support/lean.js";
import { at, bentCorridor, cells, forest, maze, seeded, spiral } from "../support/levels.js";
import { shortestOracle } from "../support/shortest.js";
import { tilesOf } from "../support/tiles.js";

const KINDS = {
  "maze with loops": (seed) => maze(12, 0.15, seed),
  "forest of pillars": (seed) => forest(25, 0.7, seed),
  "spiral ramp": (seed) => spiral(3 + (seed % 3), 16 + (seed % 17)),
  "open hall": (seed) => forest(41, 0.03, seed),
};
const BAKES = { dense: bakeField, lean: bakeLean };
const HURRY = { maxSpeed: 7, maxAcceleration: 200 };

describeBackends("every agent arrives", (backend) => {
  describe.each(Object.entries(BAKES))("on a %s field", (_, bake) => {
    it.each(Object.entries(KINDS))("in a %s, with stalls in under 1% of trips", async (_, generate) => {
      const property = fc.asyncProperty(fc.nat(1e6), fc.constantFrom(20, 20, 0), async (seed, directness) => {
        const level = generate(seed);
        const crowd = await createCrowd(backend, bake(level, { directness }));
        await walkTrips(crowd, level, randomTrips(crowd.field, 200, seeded(seed)), { parameters: HURRY, stride: 5 });
        expect(crowd.stats.trips).toBe(200);
        expect(crowd.stats.stalledTrips).toBeLessThan(2);
      });
      await fc.assert(property, { seed: 3, numRuns: backend === "cpu" ? 5 : 1, endOnFailure: true });
    });
  });

  it("from end to end of a bent corridor 2,000 times as long as it is wide", async () => {
    const level = bentCorridor(10, 200);
    const crowd = await createCrowd(backend, bakeField(level));
    const ends = [at(0.5, 0.5), at(0.5, 18.5)];
    const trips = [
      { from: ends[0], to: ends[1] },
      { from: ends[1], to: ends[0] },
    ];
    const parameters = { maxSpeed: 120, maxAcceleration: 3600 };
    for (const length of await walkTrips(crowd, level, trips, { parameters })) expect(length / 1994).toBeCloseTo(1, 1);
    expect(crowd.stats.stalledTrips).toBe(0);
  });

  it.each(Object.entries(BAKES))("by the way out of a stall, when a %s field's KL leads astray", async (_, bake) => {
    const level = maze(9, 0.2, 4);
    const field = bake(level);
    const { ints, floats } = field.tables.triangles;
    const random = seeded(5);
    // Only the first tap's column is left true. Nearly all the weight goes to some other column of the tile.
    for (const { vertices, columnCount } of tilesOf(field)) {
      for (const record of vertices.map((vertex) => vertex * VERTEX_WORDS)) {
        ints[record + Vertex.columns] = (ints[record + Vertex.columns] & 255) | ((random() * columnCount) << 8);
        floats.set([0.01, 0.99, 0, 0], record + Vertex.weights);
      }
    }
    const crowd = await createCrowd(backend, field);
    await walkTrips(crowd, level, randomTrips(field, 100, random), { seconds: 200, parameters: HURRY, stride: 10 });
    expect(crowd.stats.stalledTrips).toBeGreaterThan(5);
  });

  it("without dithering between two equal routes, and rounds the corners within its acceleration", async () => {
    const field = bakeField(cells(21, 21, (x, z) => Math.abs(x - 10) > 2 || Math.abs(z - 10) > 2));
    const crowd = await createCrowd(backend, field);
    const agents = [1, 4, 7, 7.9].map((x) => send(crowd, at(x, 10.5), at(19, 10.5), { maxAcceleration: 10 }));
    const tracks = agents.map((agent) => [agent.velocity]);
    const record = () => agents.every((agent, i) => tracks[i].push(agent.velocity)) && allArrived(agents)();
    expect(await runUntil(crowd, record, 10)).toBeLessThan(7);
    for (const track of tracks) {
      const sides = track.map(({ z }) => (Math.abs(z) < 0.5 ? 0 : Math.sign(z))).filter(Boolean);
      expect(sides.filter((side, i) => i > 0 && side !== sides[i - 1])).toHaveLength(1);
      const changes = track.slice(1).map(({ x, z }, i) => Math.hypot(x - track[i].x, z - track[i].z));
      expect(Math.max(...changes)).toBeLessThan(10 / 30 + 1e-3);
    }
  });
});

describe.each(Object.entries(BAKES))("on a %s field", (_, bake) => {
  it.each([20, 0])(
    "the climb leads from every inner vertex to every home along edges, with directness %i",
    (directness) => {
      const field = bake(forest(17, 0.8, 6), { directness });
      const { tables } = field;
      const { triangles } = tables;
      const tiles = tilesOf(field);
      expect(tiles.length).toBeGreaterThan(4);
      // A portal has a record in each of its tiles, and any of them may be a start or a home.
      const vertices = tiles.flatMap((tile) => tile.vertices);
      const neighbours = new Map(vertices.map((vertex) => [vertex, new Set()]));
      for (const [vertex, found] of neighbours) {
        let spoke = spokeOf(triangles, vertex);
        do if (vertexAhead(triangles, spoke) >= 0) found.add(identityOf(tables, vertexAhead(triangles, spoke)));
        while ((spoke = nextSpoke(triangles, spoke)) !== spokeOf(triangles, vertex));
      }
      const climb = new Climb(tables, new KlReader(tables));
      let faults = 0;
      for (const home of vertices) {
        const next = new Map(vertices.map((vertex) => [vertex, climb.next(vertex, home)]));
        for (const [start, step] of next) {
          let vertex = start;
          for (let left = next.size; left > 0 && next.get(vertex) !== AT_HOME; left--) vertex = next.get(vertex);
          const hasArrived = next.get(vertex) === AT_HOME && identityOf(tables, vertex) === identityOf(tables, home);
          if (!hasArrived || (step !== AT_HOME && !neighbours.get(start).has(identityOf(tables, step)))) faults++;
        }
      }
      expect(faults).toBe(0);
    },
  );
});

it.each([
  ["maze", maze(8, 0.3, 7)],
  ["forest", forest(17, 0.6, 8)],
  ["hall", forest(41, 0.06, 9)],
])("walks are near the exact shortest in a %s of our own", async (_, level) => {
  const crowd = await createCrowd("cpu", bakeField(level));
  const trips = randomTrips(crowd.field, 120, seeded(10));
  const shortest = shortestOracle(level);
  const stretches = (await walkTrips(crowd, level, trips)).map(
    (length, i) => length / shortest(trips[i].from, trips[i].to),
  );
  expect(Math.min(...stretches)).toBeGreaterThan(0.995);
  expect(mean(stretches)).toBeLessThan(1.02);
  expect(percentile(stretches, 0.95)).toBeLessThan(1.1);
});
