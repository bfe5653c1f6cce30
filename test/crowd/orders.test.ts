import {
  bakeField,
  Crowd,
  flee,
  keepDistance,
  NavError,
  type NavField,
  nearestOf,
  patrol,
  type Point,
} from "harmonav/core";
import { expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, mean, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, forest, maze, seeded, twoRooms } from "../support/levels.js";
import { shortestOracle } from "../support/shortest.js";
import { country } from "../support/weighted.js";

const hall = bakeField(cells(40, 40));
const speedOf = (agent) => planDistance(agent.velocity, at(0, 0));

describeBackends("an agent", (backend) => {
  it("flees until it is safe, and again when the threat comes back", async () => {
    const crowd = await createCrowd(backend, hall);
    const threat = at(18, 20);
    const agent = send(crowd, at(20, 20), flee(threat, 8));
    await advance(crowd, 90);
    expect([agent.state, speedOf(agent)]).toEqual(["arrived", 0]);
    expect(planDistance(agent.position, at(26, 20))).toBeLessThan(0.3);
    threat.x = 30;
    await advance(crowd, 90);
    expect(planDistance(agent.position, at(22, 20))).toBeLessThan(0.3);
  });

  it("flees round corners, further by way of travel, and stands still once cornered", async () => {
    const level = maze(6, 0.1, 2);
    const [crowd, shortest, random] = [await createCrowd(backend, bakeField(level)), shortestOracle(level), seeded(1)];
    const threat = crowd.field.randomPoint(random);
    const starts = Array.from({ length: 30 }, () => crowd.field.randomPoint(random));
    const agents = starts.map((start) => send(crowd, start, flee(threat)));
    await advance(crowd, 450);
    const gains = agents.map((agent, i) => shortest(agent.position, threat) - shortest(starts[i], threat));
    expect(Math.min(...gains)).toBeGreaterThan(-1);
    expect(mean(gains)).toBeGreaterThan(4);
    expect(mean(agents.map((agent) => Number(speedOf(agent) < 0.01)))).toBeGreaterThan(0.8);
  });

  it("keeps its distance from one that comes and goes", async () => {
    const crowd = await createCrowd(backend, hall);
    const boss = send(crowd, at(25, 20), null, { maxSpeed: 1.5 });
    const agent = send(crowd, at(5, 20), keepDistance(boss, 5));
    await advance(crowd, 150);
    expect([agent.state, speedOf(agent)]).toEqual(["arrived", 0]);
    const gaps: number[] = [];
    for (const x of [12, 30]) {
      boss.target = at(x, 20);
      await runUntil(
        crowd,
        () => (gaps.push(planDistance(agent.position, boss.position)), boss.state === "arrived"),
        20,
        10,
      );
    }
    expect([Math.min(...gaps) > 4.3, Math.max(...gaps) < 6]).toEqual([true, true]);
  });

  it("has arrived when it is cornered at nearly the distance that it keeps", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(8, 1)));
    const agent = send(crowd, at(1, 0.5), keepDistance(at(4.7, 0.5), 5));
    await advance(crowd, 90);
    expect(agent.state).toBe("arrived");
    expect(agent.position.x).toBeLessThan(0.2);
  });

  it("keeps its distance where it sees a target that stands behind a box", async () => {
    const field = bakeField(cells(30, 20), { obstacles: [{ type: "box", center: at(15, 10), size: at(4, 4, 2) }] });
    const crowd = await createCrowd(backend, field);
    const target = at(12, 10);
    const agents = [8, 20, 100].map((maxAcceleration) =>
      send(crowd, at(28, 10), keepDistance(target, 8), { maxAcceleration }),
    );
    await advance(crowd, 270);
    for (const agent of agents) {
      expect([agent.state, speedOf(agent), field.raycast(agent.position, target).hit]).toEqual(["arrived", 0, false]);
      expect(Math.abs(planDistance(agent.position, target) - 8)).toBeLessThan(0.9);
    }
  });

  it.each([
    ["a maze", maze(6, 0.2, 1)],
    ["a forest", forest(17, 0.6, 1)],
    ["islands", country(2, { isSplit: true }).level],
  ])("comes to rest under every order while its targets stand still, in %s", async (_, level) => {
    const [crowd, random] = [await createCrowd(backend, bakeField(level)), seeded(5)];
    const place = () => crowd.field.randomPoint(random);
    const orders = [
      () => flee(place()),
      () => flee(place(), 3 + 15 * random()),
      () => keepDistance(place(), 1 + 10 * random()),
      () => keepDistance(place(), 1 + 3 * random()),
      () => nearestOf([place(), place(), place()]),
      () => patrol([place(), place()], { loop: false }),
    ];
    const agents = Array.from({ length: 120 }, (_, i) => {
      const parameters = { maxSpeed: 3 + 3 * random(), maxAcceleration: 8 + 60 * random() ** 2 };
      return send(crowd, place(), orders[i % orders.length](), parameters);
    });
    let calm = 0;
    const isAtRest = () => (calm = agents.every((agent) => speedOf(agent) < 1e-3) ? calm + 1 : 0) === 6;
    expect(await runUntil(crowd, isAtRest, 60, 7, 1 / 20)).toBeLessThan(60);
  });

  it("chases the target that is nearest by way of travel, and the next when that is removed", async () => {
    const crowd = await createCrowd(backend, bakeField(twoRooms()));
    const [behindWall, acrossRoom] = [send(crowd, at(9.5, 8), null), send(crowd, at(1, 8), null)];
    const agent = send(crowd, at(7.5, 8), nearestOf([behindWall, acrossRoom]));
    await runUntil(crowd, allArrived([agent]), 10, 5);
    expect([agent.targetIndex, planDistance(agent.position, at(1, 8)) < 0.11]).toEqual([1, true]);
    crowd.removeAgent(acrossRoom);
    await advance(crowd, 210);
    expect([agent.targetIndex, agent.state]).toEqual([0, "arrived"]);
    crowd.removeAgent(behindWall);
    expect(agent.state).toBe("idle");
  });

  /** How much dearer each agent's first choice of six targets is than the best. */
  async function rateChoices(
    count: number,
    field: NavField,
    place: () => Point,
    exact: (from: Point, to: Point) => number,
  ) {
    const crowd = await createCrowd(backend, field);
    const [targets, starts] = [6, count].map((length) => Array.from({ length }, place));
    const order = nearestOf(targets);
    const agents = starts.map((start) => send(crowd, start, order));
    await advance(crowd);
    const choices = agents.map((agent) => agent.targetIndex);
    expect(await runUntil(crowd, allArrived(agents), 30, 15)).toBeLessThan(30);
    expect(agents.map((agent) => agent.targetIndex)).toEqual(choices);
    return starts.map((start, i) => {
      const lengths = targets.map((target) => exact(start, target));
      return lengths[choices[i]] / Math.min(...lengths);
    });
  }

  it("chooses the nearest target, by exact lengths in a maze, and keeps to it", async () => {
    const [level, random] = [maze(8, 0.3, 5), seeded(2)];
    const field = bakeField(level);
    const ratios = await rateChoices(50, field, () => field.randomPoint(random), shortestOracle(level));
    expect(Math.max(...ratios)).toBeLessThan(1.05);
  });

  it("counts links when it chooses the nearest", async () => {
    const [level, random] = [maze(8, 0.2, 6), seeded(3)];
    const plain = bakeField(level);
    const links = [0, 1, 2].map(() => ({ from: plain.randomPoint(random), to: plain.randomPoint(random) }));
    const field = bakeField(level, { links });
    const lengthOf = (from: Point, to: Point) => field.findPath(from, to).length;
    expect(Math.max(...(await rateChoices(40, field, () => field.randomPoint(random), lengthOf)))).toBeLessThan(1.1);
  });

  it("counts what areas cost when it chooses the nearest", async () => {
    const { level, areas, place, cheapest } = country(2);
    expect(Math.max(...(await rateChoices(10, bakeField(level, { areas }), place, cheapest)))).toBeLessThan(1.1);
  });

  it("changes to a target that has come clearly nearer, out of sight", async () => {
    const crowd = await createCrowd(backend, bakeField(twoRooms()));
    const mover = at(16.5, 2);
    const agent = send(crowd, at(7.5, 5), nearestOf([at(9, 8), mover]), { maxSpeed: 0 });
    const choices: number[] = [];
    // The way to the first is 10.04, and those to the second are 11.54, 9.54 and 8.54.
    for (const x of [16.5, 14.5, 13.5]) {
      mover.x = x;
      await advance(crowd, 30);
      choices.push(agent.targetIndex);
    }
    expect(choices).toEqual([0, 0, 1]);
  });

  it.each([true, false])("patrols with an event and a wait at each stop (loop: %s)", async (loop) => {
    const crowd = await createCrowd(backend, hall);
    const stops = [at(5, 5), at(8.5, 5), at(8.5, 8.5)];
    const agent = send(crowd, stops[0], patrol(stops, { loop, wait: 1 }));
    const visits: number[] = [];
    agent.onReachTarget = () => {
      expect(planDistance(agent.position, stops[agent.targetIndex])).toBeLessThan(0.11);
      visits.push(agent.targetIndex);
    };
    await runUntil(crowd, () => false, 9.5, 5);
    expect(visits).toEqual(loop ? [0, 1, 2, 0, 1] : [0, 1, 2]);
  });

  it.each([
    [true, [1, 2, 0, 1]],
    [false, [1, 2]],
  ])("begins a patrol at a given stop (loop: %s)", async (loop, expected) => {
    const crowd = await createCrowd(backend, hall);
    const stops = [at(5, 5), at(6, 5), at(6, 6)];
    const agent = send(crowd, at(3, 3), patrol(stops, { loop, wait: 0.5, start: 1 }));
    const visits: number[] = [];
    expect(agent.targetIndex).toBe(1);
    agent.onReachTarget = () => {
      expect(planDistance(agent.position, stops[agent.targetIndex])).toBeLessThan(0.11);
      visits.push(agent.targetIndex);
    };
    await runUntil(crowd, () => visits.length === 4, 5, 5);
    expect(visits).toEqual(expected);
  });

  it("patrols on from a stop that someone will not leave, but waits for one that is cut off", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(20, 10, (x) => x !== 15)), { avoidance: true });
    const stops = [at(6, 5), at(10, 2), at(12, 8), at(18, 5), at(2, 2)];
    send(crowd, stops[0], null, { radius: 1, immovable: true });
    const agent = send(crowd, at(1, 5), patrol(stops, { wait: 0.5 }), { radius: 0.4, maxAcceleration: 20 });
    const visits: number[] = [];
    let nearest = Infinity;
    agent.onReachTarget = () => visits.push(agent.targetIndex);
    await runUntil(crowd, () => ((nearest = Math.min(nearest, planDistance(agent.position, stops[0]))), false), 16, 6);
    expect([visits, agent.targetIndex, agent.state, agent.isSettled]).toEqual([[1, 2], 3, "unreachable", true]);
    expect(nearest).toBeLessThan(1.8);
  });

  it("stands while paused, and resumes its leg", async () => {
    const crowd = await createCrowd(backend, hall, { avoidance: true });
    const agent = send(crowd, at(5, 5), at(15, 5));
    await advance(crowd, 30);
    agent.pause();
    await advance(crowd, 60);
    expect([agent.isPaused, agent.state, speedOf(agent), Math.round(agent.position.x - 0.2)]).toEqual([
      true,
      "moving",
      0,
      8,
    ]);
    agent.resume();
    expect(await runUntil(crowd, allArrived([agent]), 5, 3)).toBeLessThan(2.2);
    expect(crowd.stats.trips).toBe(1);
  });

  it("only steers a body that the game moves, and leads it back when it is thrown off the navmesh", async () => {
    const crowd = await createCrowd(backend, bakeField(twoRooms()));
    const body = at(2, 7);
    const agent = send(crowd, body, at(15, 7), { steerOnly: true, maxAcceleration: 20, reachRadius: 0.3 });
    await advance(crowd, 30);
    expect(planDistance(agent.position, body)).toBeLessThan(0.15);
    let frames = 0;
    const drive = () => {
      body.x += (0.6 * agent.desiredVelocity.x) / 30;
      body.z += (0.6 * agent.desiredVelocity.z) / 30;
      if (++frames === 20) body.x = -4;
      agent.setBodyPosition(body);
      return agent.state === "arrived";
    };
    expect(await runUntil(crowd, drive, 20)).toBeGreaterThan(9);
    expect(planDistance(body, at(15, 7))).toBeLessThan(0.45);
  });
});

it("orders free their goals, and bad ones change nothing", () => {
  const crowd = new Crowd(hall);
  const agent = crowd.addAgent(at(1, 1));
  const order = (agent.target = patrol([at(2, 2), at(3, 3)]));
  const bad = [
    () => nearestOf([]),
    () => nearestOf([null]),
    () => flee(order),
    () => keepDistance(at(1, 1), 0),
    () => patrol([at(1, 1)], { wait: -1 }),
    () => patrol([at(1, 1)], { start: 1 }),
    () => (agent.target = nearestOf([at(1, 1), at(NaN, 1)])),
    () => (agent.target = flee(agent)),
  ];
  for (const call of bad) expect(call).toThrow(NavError);
  expect([agent.target, crowd.roster.goals.size]).toEqual([order, 3]);
  crowd.removeAgent(agent);
  expect(crowd.roster.goals.size).toBe(0);
});
