import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { createCrowd, describeBackends, mean, percentile, walkTrips } from "../support/backends.js";
import { corpusNavmesh, corpusTrips, TRIP_AGENT } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";

let aurora;

/** Software shaders take a few milliseconds a frame, so there the agents walk the same curves in less time. */
const hurried = (backend, times) =>
  backend === "gpu"
    ? { maxSpeed: times * TRIP_AGENT.maxSpeed, maxAcceleration: times ** 2 * TRIP_AGENT.maxAcceleration }
    : {};

describeCorpus("the corpus's trips", () => {
  describeBackends("walked", (backend) => {
    it.each(["dungeon", "nav_test", "undulating", "level", "arena"])("are near the shortest on %s", async (name) => {
      const [level, trips] = [corpusNavmesh(name), corpusTrips(name)];
      const crowd = await createCrowd(backend, bakeField(level));
      const lengths = await walkTrips(crowd, level, trips, { parameters: hurried(backend, 2) });
      const stretches = lengths.map((length, i) => length / trips[i].shortest);
      expect(mean(stretches)).toBeLessThan(1.02);
      expect(percentile(stretches, 0.95)).toBeLessThan(1.1);
      // Only a walk through a wall could be shorter. A step may cut a corner by a little.
      expect(Math.min(...stretches)).toBeGreaterThan(0.995);
      expect(crowd.stats.stalledTrips).toBeLessThan(0.01 * trips.length);
    });

    it("are near the shortest on aurora, in under 25 MB", async () => {
      const level = corpusNavmesh("aurora");
      const trips = corpusTrips("aurora");
      const crowd = await createCrowd(backend, (aurora ??= bakeField(level)));
      const parameters = hurried(backend, 8);
      const lengths = await walkTrips(crowd, level, trips, { seconds: 500, parameters });
      expect(aurora.byteLength).toBeLessThan(25e6);
      expect(mean(lengths.map((length, i) => length / trips[i].shortest))).toBeLessThan(1.02);
      expect(crowd.stats.stalledTrips).toBeLessThan(0.01 * trips.length);
    });

    it("arrive on the tiled dungeon too", async () => {
      const level = corpusNavmesh("dungeon-tiled");
      const trips = corpusTrips("dungeon").slice(0, 100);
      const field = bakeField(level);
      // Its walls and heights differ a little from those on which the trips were drawn.
      const snapped = trips.map(({ from, to }) => ({ from: field.closestPoint(from), to: field.closestPoint(to) }));
      const lengths = await walkTrips(await createCrowd(backend, field), level, snapped, {
        slack: 0.005,
        parameters: hurried(backend, 3),
      });
      expect(mean(lengths.map((length, i) => length / trips[i].shortest))).toBeCloseTo(1, 1);
    });
  });
});
