import { type Agent, bakeField, type Crowd, type Point } from "harmonav/core";
import { expect, it } from "vitest";
import { findNeighbours, Search } from "../../src/crowd/step/findNeighbours.js";
import { Grid, MOST_NEIGHBOURS } from "../../src/crowd/step/grid.js";
import { AGENT_INTS, AgentInt } from "../../src/crowd/state/records.js";
import { advance, allArrived, createCrowd, describeBackends, mean, runUntil } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, fromQuads, seeded } from "../support/levels.js";

const box = (x0, z0, x1, z1) => [
  [x0, 0, z0],
  [x1, 0, z0],
  [x1, 0, z1],
  [x0, 0, z1],
];
const hall = bakeField(fromQuads([box(0, 0, 200, 60)]));
const corridor = bakeField(fromQuads([box(0, 0, 20, 20), box(20, 9.75, 30, 10.25), box(30, 0, 50, 20)]));

/** From 0.1 to 5, and mostly small. */
const anyRadius = (random: () => number) => 0.1 * 50 ** (random() ** 3);
const isAtRest = (agents: Agent[]) => agents.every(({ velocity }) => velocity.x === 0 && velocity.z === 0);

/** Adds agents that do not overlap, the largest first, in a square. */
function scatter(crowd: Crowd, radii: number[], corner: Point, side: number, random: () => number) {
  const agents: Agent[] = [];
  for (const radius of radii.toSorted((a, b) => b - a)) {
    let place: Point;
    do place = at(corner.x + side * random(), corner.z + side * random());
    while (agents.some((other) => planDistance(other.position, place) < other.radius + radius));
    agents.push(crowd.addAgent(place, { radius }));
  }
  return agents;
}

/** For each agent: how deep it is in any that is at least `ratio` times as large, in its own radii. At 1 its centre is inside. */
function depths(agents: readonly Agent[], ratio: number) {
  const bodies = agents.map(({ position, radius }) => ({ position, radius }));
  return bodies.map((small) => {
    const larger = bodies.filter((large) => large !== small && large.radius >= ratio * small.radius);
    const gaps = larger.map((large) => planDistance(large.position, small.position) - large.radius - small.radius);
    return -Math.min(0, ...gaps) / small.radius;
  });
}

/** Runs until `isDone`, and gives the time and the deepest that anyone was in one of twice its radius. */
async function watch(crowd: Crowd, isDone: () => boolean, seconds: number, stride = 6) {
  let deepest = 0;
  const check = () => {
    deepest = Math.max(deepest, ...depths(crowd.agents, 2));
    return isDone();
  };
  return { time: await runUntil(crowd, check, seconds, stride), deepest };
}

describeBackends("mixed sizes", (backend) => {
  const stage = (field = hall) => createCrowd(backend, field, { avoidance: true });
  const seeds = backend === "cpu" ? [1, 2, 3, 4, 5] : [1];

  it.each([
    { giant: 2, radius: 0.5, rows: 6, seconds: 12 },
    { giant: 5, radius: 0.1, rows: 12, seconds: 20 },
  ])("a walker of radius $giant gets through idle agents of $radius", async ({ giant, radius, rows, seconds }) => {
    const crowd = await stage();
    const offset = (i: number) => 30 + 2.2 * radius * (i - (rows - 1) / 2);
    for (let i = 0; i < rows * rows; i++)
      crowd.addAgent(at(offset(i % rows), offset(Math.floor(i / rows))), { radius });
    const walker = crowd.addAgent(at(18, 30), { radius: giant, priority: 10 });
    walker.target = at(42, 30);
    const { time, deepest } = await watch(crowd, allArrived([walker]), seconds);
    expect(time).toBeLessThan(seconds);
    expect(deepest).toBeLessThan(1);
  });

  it("distant agents of other sizes change nothing for 600 that gather", async () => {
    const gather = async (distantRadii: number[]) => {
      const crowd = await stage();
      const target = at(20, 20);
      const agents = Array.from({ length: 600 }, (_, i) =>
        crowd.addAgent(at(5 + 1.25 * (i % 25), 5 + 1.25 * Math.floor(i / 25))),
      );
      for (const agent of agents) agent.target = target;
      distantRadii.forEach((radius, i) => crowd.addAgent(at(180, 20 + 10 * i), { radius }));
      await advance(crowd, backend === "cpu" ? 450 : 60);
      return agents;
    };
    const [alone, withOthers] = [await gather([]), await gather([2, 0.9, 0.1])];
    expect(withOthers.map((agent) => agent.position)).toEqual(alone.map((agent) => agent.position));
    expect(mean(depths(withOthers, 1).map((depth) => Number(depth > 0.5)))).toBeLessThan(0.01);
  });

  it("a giant that appears in a throng is soon clear of it", async () => {
    const crowd = await stage();
    scatter(crowd, Array(150).fill(0.25), at(24, 24), 12, seeded(1));
    crowd.addAgent(at(30, 30), { radius: 5 });
    await advance(crowd, 120);
    expect(Math.max(...depths(crowd.agents, 2))).toBeLessThan(0.5);
  });

  it.each(seeds)("radii from 0.1 to 5 gather and rest, with nobody inside another (seed %i)", async (seed) => {
    const [crowd, random, target] = [await stage(), seeded(seed), at(30, 30)];
    const radii = [5, 0.1, ...Array.from({ length: 60 }, () => anyRadius(random))];
    const agents = scatter(crowd, radii, at(5, 5), 50, random);
    for (const agent of agents) agent.target = target;
    expect(await runUntil(crowd, () => isAtRest(agents), 45, 30)).toBeLessThan(45);
    expect(Math.max(...depths(agents, 1))).toBeLessThan(1);
    // In one tight disc, their areas would reach this far.
    const tight = Math.hypot(...radii);
    expect(mean(agents.map((agent) => planDistance(agent.position, target)))).toBeLessThan(1.5 * tight);
  });

  it("two streams of radii from 0.1 to 5 pass through each other", async () => {
    const inside: number[] = [];
    // Few runs have a centre inside another at all, so one run does not tell how often.
    for (const seed of seeds) {
      const [crowd, random] = [await stage(), seeded(seed)];
      const radii = () => [5, 0.1, ...Array.from({ length: 25 }, () => anyRadius(random))];
      const agents = [5, 50].flatMap((x) => scatter(crowd, radii(), at(x, 12), 35, random));
      for (const agent of agents) {
        agent.target = at(90 - agent.position.x, agent.position.z);
        agent.onReachTarget = () => (agent.target = null);
      }
      const haveArrived = () => {
        inside.push(mean(depths(agents, 2).map((depth) => Number(depth > 1))));
        return agents.every((agent) => agent.target === null);
      };
      expect(await runUntil(crowd, haveArrived, 60, 15)).toBeLessThan(60);
    }
    expect(mean(inside)).toBeLessThan(0.001);
  });

  it("large and small squeeze past each other where walls leave no room", async () => {
    const crowd = await stage(corridor);
    const agents = [21, 23.5, 26.5, 29].map((x, i) => crowd.addAgent(at(x, 10), { radius: i % 3 === 0 ? 1.5 : 0.3 }));
    agents.forEach((agent, i) => (agent.target = at(i < 2 ? 35 : 15, 4 + 4 * i)));
    expect(await runUntil(crowd, allArrived(agents), 40, 15)).toBeLessThan(40);
  });

  it("a small agent keeps out of a giant that stands round a corner", async () => {
    const crowd = await stage(corridor);
    const giant = crowd.addAgent(at(19.99, 10.35), { radius: 2, immovable: true });
    const small = crowd.addAgent(at(21.6, 10.2), { radius: 0.2 });
    await advance(crowd, 30);
    expect(planDistance(small.position, giant.position)).toBeGreaterThan(2.15);
  });

  it("a pile of agents that nobody heeds hides no neighbour", async () => {
    const crowd = await stage();
    const addPile = () => {
      for (let i = 0; i < 120; i++) crowd.addAgent(at(31, 31), { avoidanceGroup: 2, avoidanceMask: 0 });
    };
    addPile();
    const pair = [30.8, 31.2].map((x) => crowd.addAgent(at(x, 31), { avoidanceMask: 1 }));
    addPile();
    await advance(crowd, 20);
    expect(planDistance(pair[0].position, pair[1].position)).toBeGreaterThan(0.9);
  });
});

it.each([1, 2, 3, 4, 5, 6])("the grid finds the neighbours that comparing all pairs does (seed %i)", async (seed) => {
  const [crowd, random] = [await createCrowd("cpu", hall, { avoidance: true }), seeded(seed)];
  const anyBits = () => Math.floor(8 * random());
  const anyBody = () => ({ radius: anyRadius(random), avoidanceGroup: anyBits(), avoidanceMask: anyBits() });
  const added = Array.from({ length: 400 }, () =>
    crowd.addAgent(at(10 * seed * random(), 10 * seed * random()), anyBody()),
  );
  for (const agent of added.slice(0, 100)) Object.assign(agent, anyBody());
  for (const agent of added.slice(50, 150)) crowd.removeAgent(agent);
  const grid = new Grid();
  const all = { slots: Int32Array.from(added.keys()), count: added.length };
  grid.fill(crowd.roster, all);
  // These leave chains that the grid must mend.
  for (const agent of added.slice(200)) agent.teleport(at(10 * seed * random(), 10 * seed * random()));
  for (const agent of added.slice(190, 210)) crowd.removeAgent(agent);
  grid.fill(crowd.roster, all);
  findNeighbours(crowd.roster, all, grid);

  const bodies = crowd.agents.map((agent) => ({ agent, position: agent.position, radius: agent.radius }));
  for (const { agent, position, radius } of bodies) {
    const ranked = bodies
      .filter((other) => other.agent !== agent && (other.agent.avoidanceGroup & agent.avoidanceMask) !== 0)
      .map((other) => {
        const [distance, radii] = [planDistance(position, other.position), radius + other.radius];
        const isInReach = distance <= Search.least * radii + Search.seconds * agent.maxSpeed;
        const score = (distance / radii) ** 2 + (Search.slight * (radius - other.radius)) / radii;
        return { slot: other.agent.slot, score: isInReach ? score : Infinity };
      })
      .filter(({ score }) => score <= (2 * Search.least) ** 2)
      .sort((a, b) => a.score - b.score);
    const first = agent.slot * MOST_NEIGHBOURS;
    const count = crowd.roster.agents.ints[agent.slot * AGENT_INTS + AgentInt.neighbourCount];
    expect([...grid.neighbours.subarray(first, first + count)]).toEqual(
      ranked.slice(0, MOST_NEIGHBOURS).map(({ slot }) => slot),
    );
  }
});
