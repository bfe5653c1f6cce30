import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Agent, bakeField, NavError } from "harmonav/core";
import { expect, it, vi } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, percentile, runUntil, send } from "../support/backends.js";
import { floorOracle, planDistance } from "../support/floorOracle.js";
import { at, cells, twoRooms } from "../support/levels.js";

const HURRY = { maxSpeed: 10, maxAcceleration: 200 };
const rooms = bakeField(twoRooms());
const hall = bakeField(cells(40, 10));

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

async function liveBytes() {
  // Native objects are freed in a later task than the one that finds them dead.
  for (let round = 0; round < 2; round++) await new Promise((resolve) => setTimeout(resolve, 0, collectGarbage()));
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

describeBackends("time", (backend) => {
  it("in a frame of 30 s counts as 8/15 s, in eight steps", async () => {
    const [late, steady] = [await createCrowd(backend, rooms), await createCrowd(backend, rooms)];
    const [agent, twin] = [late, steady].map((crowd) => send(crowd, at(7, 4), at(10, 8), HURRY));
    const step = vi.spyOn(late.backend, "step");
    await advance(late, 1, 30);
    await advance(steady, 8, 1 / 15);
    expect(planDistance(agent.position, twin.position)).toBeLessThan(1e-4);
    expect(agent.position.x).toBeGreaterThan(9);
    expect(planDistance(agent.position, at(7, 4))).toBeLessThan((10 * 8) / 15);
    expect(floorOracle(twoRooms())(agent.position)).toBe(true);
    await advance(late, 1, 1e9);
    expect(step.mock.calls).toEqual([
      [1 / 15, 8],
      [1 / 15, 8],
    ]);
  });

  it("of 0 changes nothing, and a senseless one is refused", async () => {
    const crowd = await createCrowd(backend, rooms, { avoidance: true });
    const agent = send(crowd, at(1, 8), at(5, 8));
    await advance(crowd, 5);
    const before = [agent.position, agent.velocity, agent.state];
    for (const dt of [-1, NaN, undefined, Infinity, "1"]) {
      expect(() => crowd.update(dt as number)).toThrow(NavError);
      expect(() => crowd.update(dt as number)).toThrow(/^dt must/);
    }
    await advance(crowd, 3, 0);
    expect([agent.position, agent.velocity, agent.state]).toEqual(before);
    expect(await runUntil(crowd, allArrived([agent]), 2, 5)).toBeLessThan(2);
  });

  it.each([1e-9, 1e-42, Number.MIN_VALUE])("as short as %s s leaves no NaN behind", async (dt) => {
    const crowd = await createCrowd(backend, rooms, { avoidance: true });
    const target = at(5, 8);
    const agents = [8, 7.9].map((z) => send(crowd, at(1, z), target, { reachRadius: 0.5 }));
    await advance(crowd, 2);
    const before = agents[0].position;
    target.x += 0.1;
    await advance(crowd, 2, dt);
    expect(planDistance(agents[0].position, before)).toBeLessThan(0.1);
    expect(Math.hypot(agents[0].velocity.x, agents[0].velocity.z)).toBeLessThan(3.51);
    expect(await runUntil(crowd, allArrived(agents), 3, 5)).toBeLessThan(3);
  });

  it.each([
    [20, false],
    [1000, false],
    [1000, true],
  ])("at 15 Hz lets speed 30 stop within 0.1 (acceleration %s, avoidance %s)", async (maxAcceleration, avoidance) => {
    const crowd = await createCrowd(backend, hall, { avoidance });
    const agent = send(crowd, at(1, 2), at(38.3, 7), { maxSpeed: 30, maxAcceleration, reachRadius: 0.1 });
    const hasStopped = () => agent.state === "arrived" && planDistance(agent.velocity, at(0, 0)) === 0;
    expect(await runUntil(crowd, hasStopped, 5, 1, 1 / 15)).toBeLessThan(4);
    let moved = 0;
    for (let frame = 0; frame < 100; frame++) {
      const before = agent.position;
      await advance(crowd, 1, 1 / 15);
      moved += planDistance(agent.position, before);
    }
    expect(moved).toBeLessThan(1e-3);
    expect(planDistance(agent.position, at(38.3, 7))).toBeLessThan(0.101);
  });
});

describeBackends("events", (backend) => {
  it("and tracks are the same whether a target on a slope is set once or every frame", async () => {
    const slope = bakeField(twoRooms((x, z) => x / 3 + z / 5));
    const crowd = await createCrowd(backend, slope);
    const target = at(15, 8, 15 / 3 + 8 / 5);
    const agents = [0, 1, 2].map(() => send(crowd, at(1, 8, 2), target, HURRY));
    const arrivals = [0, 0, 0];
    agents.forEach((agent, i) => (agent.onReachTarget = () => arrivals[i]++));
    for (let frame = 0; frame < 90; frame++) {
      agents[1].target = target;
      agents[2].target = { ...target };
      await advance(crowd);
      expect([agents[1].position, agents[2].position]).toEqual([agents[0].position, agents[0].position]);
    }
    expect([arrivals, crowd.stats.trips]).toEqual([[1, 1, 1], 3]);
  });

  it.each([1, 7])("come once a leg on a patrol of 50, with results taken every %s frames", async (stride) => {
    const crowd = await createCrowd(backend, rooms);
    const posts = Array.from({ length: 50 }, (_, leg) => at(7.5 + 2 * (leg % 2), 1 + (leg % 3) / 2));
    posts[20] = posts[19];
    const agent = send(crowd, at(6, 1), posts[0], { maxSpeed: 20, maxAcceleration: 600 });
    const gaps: number[] = [];
    agent.onReachTarget = () => {
      gaps.push(planDistance(agent.position, posts[gaps.length]));
      if (gaps.length < 50) agent.target = posts[gaps.length];
    };
    await runUntil(crowd, () => gaps.length >= 50, 30, stride);
    await advance(crowd, 20);
    expect([gaps.length, crowd.stats.trips]).toEqual([50, 50]);
    expect(Math.max(...gaps)).toBeLessThan(0.101);
  });

  it("may remove their own agent, or one whose event is still due", async () => {
    const crowd = await createCrowd(backend, hall);
    const trio = [2, 4, 6].map((z) => send(crowd, at(10, z), at(12, z), HURRY));
    const pursuers = trio.map((agent) => send(crowd, at(1, 5), agent));
    const walker = send(crowd, at(1, 9), at(15, 9), HURRY);
    const heard: Agent[] = [];
    for (const agent of trio) {
      agent.onReachTarget = () => {
        if (heard.push(agent) > 1) return;
        crowd.removeAgent(agent);
        crowd.removeAgent(trio.find((other) => other !== agent)!);
        // It takes a freed slot, and must inherit neither an event nor a pursuer.
        crowd.addAgent(at(30, 5)).onReachTarget = (newcomer) => heard.push(newcomer);
      };
    }
    await advance(crowd, 120);
    expect(heard.map((agent) => [trio.includes(agent), agent.isRemoved])).toEqual([
      [true, true],
      [true, false],
    ]);
    expect(pursuers.map(({ state }) => state)).toEqual(trio.map((agent) => (agent.isRemoved ? "idle" : "arrived")));
    expect(walker.state).toBe("arrived");
  });

  it.each([false, true])("stop for the pursuers of an agent removed mid-chase (avoidance %s)", async (avoidance) => {
    const crowd = await createCrowd(backend, hall, { avoidance });
    const prey = send(crowd, at(8, 5), at(39, 5));
    const pursuer = send(crowd, at(4, 5), prey);
    const follower = send(crowd, at(1, 5), pursuer, { reachRadius: 1 });
    pursuer.onReachTarget = vi.fn();
    await advance(crowd, 15);
    const { x } = pursuer.position;
    crowd.removeAgent(prey);
    crowd.addAgent(at(20, 8));
    expect([pursuer.state, pursuer.target]).toEqual(["idle", null]);
    await advance(crowd, 60);
    expect([pursuer.state, pursuer.velocity, follower.state]).toEqual(["idle", at(0, 0), "arrived"]);
    expect(Math.abs(pursuer.position.x - x)).toBeLessThan(0.3);
    expect(pursuer.onReachTarget).not.toHaveBeenCalled();
  });

  it("leave the heap flat over 10,000 updates", async () => {
    const crowd = await createCrowd(backend, rooms);
    let legs = 0;
    for (let i = 0; i < 4; i++) {
      const posts = [at(1, 1 + i), at(5, 1 + i)];
      send(crowd, posts[0], posts[1], HURRY).onReachTarget = (agent) => {
        agent.target = posts[agent.target === posts[0] ? 1 : 0];
        legs++;
      };
    }
    const play = async (frames: number) => {
      for (let frame = 0; frame < frames; frame += 20) {
        const visitor = send(crowd, at(2, 7), at(16, 7));
        await advance(crowd, 20);
        crowd.removeAgent(visitor);
      }
      return liveBytes();
    };
    // On the CPU, updates are so quick that the compiler would still be at work after 10,000.
    if (backend === "cpu") await play(100_000);
    legs = 0;
    const sizes = [];
    for (let round = 0; round < 10; round++) sizes.push(await play(1000));
    const growths = sizes.slice(1).map((size, round) => size - sizes[round]);
    // The compiler adds code in some rounds. One small object kept from each update would show in all.
    expect(percentile(growths, 0.3)).toBeLessThan(1000 * 16);
    expect(legs).toBeGreaterThan(900);
    expect([crowd.roster.agents.end, crowd.roster.goals.end]).toEqual([5, 5]);
  });
});
