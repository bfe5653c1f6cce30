import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { createCrowd, describeBackends, mean, percentile, walkTrips } from "../support/backends.js";
import { corpusNavmesh, corpusTrips } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";

describeCorpus("the corpus's trips", () => {
  describeBackends("walked", (backend) => {
    it.each(["dungeon", "nav_test", "undulating", "level", "arena"])("are near the shortest on %s", async (name) => {
      const [level, trips] = [corpusNavmesh(name), corpusTrips(name)];
      const crowd = await createCrowd(backend, bakeField(level));
      const lengths = await walkTrips(crowd, level, trips);
      const stretches = lengths.map((length, i) => length / trips[i].shortest);
      expect(mean(stretches)).toBeLessThan(1.02);
      expect(percentile(stretches, 0.95)).toBeLessThan(1.1);
      // Only a walk through a wall could be shorter. A step may cut a corner by a little.
      expect(Math.min(...stretches)).toBeGreaterThan(0.995);
      expect(crowd.roster.counts.stalledTrips).toBeLessThan(0.01 * trips.length);
    });
  });
});
