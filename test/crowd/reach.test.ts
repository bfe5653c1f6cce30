import { type Agent, bakeField, keepDistance, nearestOf, patrol, type Point } from "harmonav/core";
import { expect, test, vi } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, forest, seeded } from "../support/levels.js";

const box = (x: number, z: number, width: number, depth: number) =>
  ({ type: "box", center: at(x, z, 1), size: { x: width, y: 2, z: depth } }) as const;

const manual = { autoRebake: false };
const CENTRE = at(15, 15);
const isOutside = (x: number, z: number) => x < 11 || x > 18 || z < 11 || z > 18;
const yard = cells(30, 30);
const withHole = bakeField(cells(30, 30, isOutside));
const ring = (count: number) =>
  Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count).map((angle) =>
    at(15 + 13 * Math.cos(angle), 15 + 13 * Math.sin(angle)),
  );

/** The angle at the centre between two places, in degrees. */
function turnBetween(a: Point, b: Point) {
  const turn = Math.atan2(a.z - 15, a.x - 15) - Math.atan2(b.z - 15, b.x - 15);
  return (180 / Math.PI) * Math.acos(Math.cos(turn));
}

describeBackends("A door that is not baked yet", (backend) => {
  test("lets nobody arrive through it, whatever the target", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(12, 4)), manual);
    const place = at(7, 2);
    const targets = [place, crowd.addAgent(place), keepDistance(place, 2), nearestOf([place]), patrol([place])];
    const onReach = vi.fn();
    const agents = targets.map((target) =>
      Object.assign(crowd.addAgent(at(1, 2), { reachRadius: 3 }), { target, onReachTarget: onReach }),
    );
    const onThisSide = send(crowd, at(1, 1), at(5.5, 1), { reachRadius: 3 });
    const door = crowd.addDoor(box(6, 2, 0.2, 5));
    await advance(crowd, 60);
    expect(agents.map(({ state }) => state)).toEqual(targets.map(() => "moving"));
    expect(onReach).not.toHaveBeenCalled();
    expect(onThisSide.state).toBe("arrived");

    door.open();
    await advance(crowd, 30);
    expect(agents.map(({ state }) => state)).toEqual(targets.map(() => "arrived"));
    door.shut();
    await advance(crowd, 1);
    expect(agents.map(({ state }) => state)).toEqual(targets.map(() => "moving"));
    door.open();
    await advance(crowd, 1);
    expect(onReach).toHaveBeenCalledTimes(targets.length);
  });
});

describeBackends("A target inside a building", (backend) => {
  const cut = (obstacle: object) => () => bakeField(yard, { obstacles: [obstacle as ReturnType<typeof box>] });
  const ell = [at(11, 11), at(19, 11), at(19, 17), at(17, 17), at(17, 19), at(11, 19)];
  test.each([
    ["a hole", () => withHole, 5],
    ["a hole that the reach only just spans", () => withHole, 4.05],
    ["a hole in a slope", () => bakeField(cells(30, 30, isOutside, (x) => x / 3)), 5],
    ["a box", cut(box(15, 15, 8, 8)), 5],
    ["a turned box", cut({ ...box(15, 15, 8, 9), rotation: 0.5 }), 5],
    ["a cylinder", cut({ type: "cylinder", center: at(15, 15, 1), radius: 4, height: 2 }), 5],
    ["an L", cut({ type: "polygon", points: ell, height: 2 }), 5],
  ])("is reached from each agent's own side: %s", async (name, bake, reachRadius) => {
    const crowd = await createCrowd(backend, bake());
    const starts = ring(24);
    const centre = at(15, 15, name.includes("slope") ? 6 : 1);
    const agents = starts.map((start) => send(crowd, start, centre, { reachRadius }));
    const onReach = vi.fn();
    for (const agent of agents) agent.onReachTarget = onReach;
    expect(await runUntil(crowd, allArrived(agents), 4, 10)).toBeLessThan(4);
    await advance(crowd, 30);
    agents.forEach(({ position, velocity }, i) => {
      expect(planDistance(position, CENTRE)).toBeLessThanOrEqual(reachRadius);
      // From a corner, the middle of either side is 45° round.
      expect(turnBetween(position, starts[i])).toBeLessThan(50);
      expect(planDistance(velocity, at(0, 0))).toBe(0);
    });
    expect(onReach).toHaveBeenCalledTimes(agents.length);
  });

  test("is reached from both sides of a gate that parts the level, and stays so through a re-bake", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(20, 4), { obstacles: [box(10, 2, 4, 5)] }), manual);
    const agents = [1, 19].map((x) => send(crowd, at(x, 2), at(9, 2), { reachRadius: 3.5 }));
    const onReach = (agents[0].onReachTarget = agents[1].onReachTarget = vi.fn());
    expect(await runUntil(crowd, allArrived(agents), 3, 10)).toBeLessThan(3);
    crowd.addObstacle(box(2, 1, 1, 1));
    crowd.rebake();
    await advance(crowd, 5);
    expect([allArrived(agents)(), onReach.mock.calls.length]).toEqual([true, 2]);
  });

  test("is not reached from behind another wall", async () => {
    const field = bakeField(yard, { obstacles: [box(15, 15, 8, 8), box(19.6, 15, 0.2, 16)] });
    const crowd = await createCrowd(backend, field);
    const agent = send(crowd, at(21, 15), CENTRE, { reachRadius: 7 });
    expect(await runUntil(crowd, allArrived([agent]), 8)).toBeLessThan(8);
    expect(agent.position.x).toBeLessThan(19.5);
  });

  test("is not one that stands on the floor, or with its back to a wall", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(12, 4, (x) => x !== 6)));
    const agents = [5.9, 6.3].map((x) => send(crowd, at(11, 2), at(x, 2), { reachRadius: 3, radius: 0.5 }));
    await advance(crowd, 60);
    expect(agents.map(({ state }) => state)).toEqual(["unreachable", "unreachable"]);
  });

  test("is not reached through the wall once it has come out on the far side", async () => {
    const crowd = await createCrowd(backend, withHole);
    const target = at(15, 15);
    const agent = send(crowd, at(29, 15), target, { reachRadius: 10 });
    await advance(crowd, 10);
    target.x = 10.9;
    expect(await runUntil(crowd, allArrived([agent]), 8)).toBeLessThan(8);
    expect(crowd.field.raycast(agent.position, target).hit).toBe(false);
  });

  test("is reached by all of a group that keeps apart", async () => {
    const crowd = await createCrowd(backend, withHole, { avoidance: true });
    const waiting = new Set<Agent>();
    for (let i = 0; i < 8; i++) {
      const agent = crowd.addAgent(at(26 + (i % 2), 13 + i / 2), { reachRadius: 6, radius: 0.35 });
      waiting.add(Object.assign(agent, { target: CENTRE, onReachTarget: () => waiting.delete(agent) }));
    }
    expect(await runUntil(crowd, () => waiting.size === 0, 10, 10)).toBeLessThan(10);
    expect(Math.min(...crowd.agents.map(({ position }) => position.x))).toBeGreaterThan(18.9);
  });

  test.each([1, 2, 3])("is reached from anywhere among other walls, for seed %i", async (seed) => {
    const random = seeded(seed);
    const anywhere = () => at(3 + 15 * random(), 3 + 15 * random());
    const obstacles = Array.from({ length: 5 }, anywhere).map(({ x, z }) => ({
      ...box(x, z, 1 + 3 * random(), 1 + 6 * random()),
      rotation: 3 * random(),
    }));
    const field = bakeField(forest(21, 0.4, seed), { obstacles });
    const crowd = await createCrowd(backend, field);
    const trips = Array.from({ length: 150 }, (_, i) => ({
      from: field.randomPoint(random),
      to: obstacles[i % 5].center,
    })).filter(({ from, to }) => field.findPath(from, to).complete);
    const agents = trips.map(({ from, to }) => send(crowd, from, to, { reachRadius: 0.5 + 5 * random() }));
    expect(agents.length).toBeGreaterThan(50);
    expect(await runUntil(crowd, allArrived(agents), 20, 30)).toBeLessThan(20);
  });
});
