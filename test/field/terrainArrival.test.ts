import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { AGENT_INTS, AgentInt, State } from "../../src/crowd/state/records.js";
import { allArrived, createCrowd, describeBackends, randomTrips, runUntil, send } from "../support/backends.js";
import { at, forest, maze, seeded, spiral, transformed } from "../support/levels.js";
import { country } from "../support/weighted.js";

const LEVELS = { maze: (seed) => maze(7, 0.2, seed), forest: (seed) => forest(15, 0.5, seed), spiral: () => spiral(3) };

/** Triangular areas of any cost, and links of any kind, at random. */
function furnish(level, random, scale) {
  const plain = bakeField(level);
  const near = ({ x, y, z }) => at(x + 6 * scale * (random() - 0.5), z + 6 * scale * (random() - 0.5), y);
  const areas = Array.from({ length: 6 }, () => {
    const centre = plain.randomPoint(random);
    return { points: [near(centre), near(centre), near(centre)], cost: 100 ** (2 * random() - 1) };
  });
  const links = Array.from({ length: 5 }, () => {
    const [from, to] = [plain.randomPoint(random), plain.randomPoint(random)];
    return { from, to, bidirectional: random() < 0.5, cost: random() < 0.3 ? 0 : 20 * scale * random() };
  });
  return { areas, links };
}

it.each(Object.keys(LEVELS).flatMap((kind) => [0.01, 1, 100].map((scale) => [kind, scale] as const)))(
  "every path ends in a %s at scale %d, far from the origin, with wild costs and links",
  (kind, scale) => {
    let linked = 0;
    for (let seed = 1; seed <= 3; seed++) {
      const random = seeded(seed + scale);
      const level = transformed(LEVELS[kind](seed), (x, y, z) => [scale * (x + 5000), scale * y, scale * z]);
      const field = bakeField(level, furnish(level, random, scale));
      const paths = randomTrips(field, 60, random).map(({ from, to }) => field.findPath(from, to));
      expect(paths.filter(({ complete, points }) => !complete || points.length > 150)).toEqual([]);
      linked += paths.filter(({ crossings }) => crossings).length;
    }
    expect(linked).toBeGreaterThan(0);
  },
);

describeBackends("the way out of a stall", (backend) => {
  it("leads over links to the target by itself", async () => {
    const { level, areas, links, place, cheapest } = country(3, { linkCount: 6, isSplit: true });
    const crowd = await createCrowd(backend, bakeField(level, { areas, links, memoryBudget: 1_200_000 }));
    const trips = Array.from({ length: 40 }, () => [place(), place()]).filter(([a, b]) => cheapest(a, b) < Infinity);
    let crossings = 0;
    const agents = trips.map(([from, to]) => {
      const agent = send(crowd, from, to, { maxSpeed: 8, maxAcceleration: 300 });
      const climbing = { leg: agent.goal.leg, state: State.moving, guide: -1, climbSteps: 1e6 };
      for (const [name, value] of Object.entries(climbing)) {
        crowd.roster.agents.ints[agent.slot * AGENT_INTS + AgentInt[name]] = value;
      }
      agent.onEnterLink = () => crossings++;
      return agent;
    });
    expect(await runUntil(crowd, allArrived(agents), 40, 10)).toBeLessThan(40);
    expect(crossings).toBeGreaterThan(5);
  });
});
