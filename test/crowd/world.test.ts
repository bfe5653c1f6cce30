import { bakeField, loadField, type Point, saveField } from "harmonav/core";
import { expect, test, vi } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { floorOracle, planDistance } from "../support/floorOracle.js";
import { at, cells, join, plan, seeded, transformed } from "../support/levels.js";

const box = (x: number, z: number, width: number, depth: number, y = 0) =>
  ({ type: "box", center: at(x, z, y + 1), size: { x: width, y: 2, z: depth } }) as const;

/** Two rooms, with a gap at z = 1 to 3 and another at z = 10 to 12. */
const rooms = cells(17, 12, (x, z) => x !== 8 || z === 1 || z === 2 || z >= 10);
const roomsField = bakeField(rooms);
const DOOR = { ...box(8.5, 2, 0.4, 3), name: "gate" };
const hallField = bakeField(cells(12, 12));
const manual = { autoRebake: false };

describeBackends("A changing world", (backend) => {
  test("a door shuts on a walking crowd, with one agent in the frame, and opens again", async () => {
    const crowd = await createCrowd(backend, roomsField, { avoidance: true });
    const door = crowd.addDoor({ ...DOOR, open: true });
    await crowd.rebakeAsync();
    const walkers = Array.from({ length: 8 }, (_, i) => send(crowd, at(2 + i / 2, 1.5 + (i % 2)), at(14, 1 + i / 2)));
    await advance(crowd, 10);
    const inFrame = send(crowd, at(8.45, 2), at(12, 2));
    const agents = [...walkers, inFrame];
    const isOnFloor = floorOracle(rooms);
    let places = agents.map(({ position }) => position);
    const crossings: number[] = [];
    const watch = () => {
      const now = agents.map(({ position }) => position);
      expect(now.filter((place) => !isOnFloor(place))).toEqual([]);
      now.forEach(({ x, z }, i) => x > 8.5 !== places[i].x > 8.5 && crossings.push(z));
      places = now;
      return allArrived(agents)();
    };

    door.shut();
    // Without a pause between these frames no re-bake can land, so only the blocker holds them.
    const before = crowd.field;
    for (let frame = 0; frame < 60; frame++) crowd.update(1 / 30);
    expect(crowd.field).toBe(before);
    await advance(crowd, 0);
    watch();
    expect(Math.max(...places.map(({ x }) => x))).toBeCloseTo(8.3, 2);

    await crowd.rebakeAsync();
    expect(await runUntil(crowd, watch, 20, 4)).toBeLessThan(20);
    expect(crossings.splice(0).map((z) => z > 9)).toEqual(agents.map(() => true));

    door.open();
    await crowd.rebakeAsync();
    agents.forEach((agent, i) => (agent.target = at(2, 0.5 + i / 2)));
    expect(await runUntil(crowd, watch, 10, 4)).toBeLessThan(10);
    expect(crossings.map((z) => z < 4)).toEqual(agents.map(() => true));
    expect(roomsField.obstacles).toEqual([]);
  });

  test("1,000 obstacles added in one frame are all honoured, by one re-bake", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(41, 26)));
    const onFieldChange = (crowd.onFieldChange = vi.fn());
    const random = seeded(1);
    const agents = Array.from({ length: 40 }, () =>
      send(crowd, at(41 * random(), 26 * random()), at(0.5 + Math.floor(40 * random()), 0.5)),
    );
    const posts = Array.from({ length: 1000 }, (_, i) => at(1 + (i % 40), 1 + Math.floor(i / 40)));
    for (const { x, z } of posts) crowd.addObstacle(box(x, z, 0.5, 0.5));
    const isClear = () => {
      const gaps = agents.flatMap(({ position: { x, z } }) =>
        posts.map((post) => Math.max(Math.abs(x - post.x), Math.abs(z - post.z))),
      );
      expect(gaps.reduce((a, b) => Math.min(a, b))).toBeGreaterThan(0.249);
      return allArrived(agents)();
    };
    await runUntil(crowd, isClear, 0.5);
    await crowd.rebakeAsync();
    for (const post of posts) expect(planDistance(crowd.field.closestPoint(post), post)).toBeCloseTo(0.25, 2);
    expect(await runUntil(crowd, isClear, 40, 30)).toBeLessThan(40);
    expect(onFieldChange.mock.calls).toEqual([[crowd.field]]);
  });

  test("nothing tunnels through a thin blocker, or a seam between two, at any speed", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(12, 12, undefined, (x) => x / 3)), manual);
    for (const z of [2, 10]) crowd.addObstacle({ ...box(6, z, 0.01, 8, 1), size: { x: 0.01, y: 4, z: 8 } });
    const random = seeded(2);
    const agents = Array.from({ length: 60 }, (_, i) => {
      const [from, to] = i < 6 ? [6, 6] : [12 * random(), 12 * random()];
      return send(crowd, at(5 * random(), from), at(11, to, 4), { maxSpeed: 4 ** (1 + (i % 6)), maxAcceleration: 1e6 });
    });
    await advance(crowd, 75);
    for (const { position } of agents) expect(position.x).toBeCloseTo(5.9945, 2);
    expect(crowd.stats.stalledTrips).toBe(0);
  });

  test("an agent slides round a blocker, and one on another storey ignores it", async () => {
    const storeys = join(
      cells(12, 6),
      transformed(cells(12, 6), (x, y, z) => [x, y + 3, z]),
    );
    const crowd = await createCrowd(backend, bakeField(storeys), manual);
    crowd.addObstacle({ type: "cylinder", center: at(6, 3, 1), radius: 1, height: 2 });
    const [below, above] = [0, 3].map((y) => send(crowd, at(1, 3.5, y), at(11, 3.5, y)));
    const nearest = [Infinity, Infinity];
    const watch = () => {
      [below, above].forEach(
        ({ position }, i) => (nearest[i] = Math.min(nearest[i], planDistance(position, at(6, 3)))),
      );
      return allArrived([below, above])();
    };
    expect(await runUntil(crowd, watch, 6, 2)).toBeLessThan(6);
    expect(nearest[0]).toBeGreaterThan(0.999);
    expect(nearest[1]).toBeLessThan(0.52);
  });

  test.each(["an update", "the swap"])("%s puts an agent out by a side that it can walk to", async (cause) => {
    // The nearest free floor is behind a wall of 0.1, and there is more just below.
    const level = join(
      cells(8, 4),
      transformed(cells(8, 4), (x, y, z) => [x, y, z - 4.1]),
      transformed(cells(8, 4), (x, y, z) => [x, y - 2, z]),
    );
    const crowd = await createCrowd(backend, bakeField(level, { weldDistance: 0 }), manual);
    const agent = crowd.addAgent(at(3.5, 0.1));
    crowd.addObstacle(box(3, 1.45, 2, 3));
    crowd.addObstacle(box(4.5, 1.45, 2, 3));
    if (cause === "the swap") crowd.rebake();
    else crowd.update(0.01);
    await advance(crowd, 0);
    expect(planDistance(agent.position, at(2, 0.1))).toBeLessThan(0.01);
    expect(agent.position.y).toBeCloseTo(0);
  });

  test("an agent whose only way out is round a corner does not pass the wall", async () => {
    const level = plan([".....", ".###.", ".#...", ".#.##", ".#.##"]);
    const crowd = await createCrowd(backend, bakeField(level), manual);
    const agent = crowd.addAgent(at(2.1, 4.5));
    crowd.addObstacle(box(3.6, 3.5, 3.6, 4));
    crowd.rebake();
    await advance(crowd, 0);
    expect(agent.position.x).toBeGreaterThan(3.99);
    expect(agent.position.z).toBeCloseTo(1.5, 2);
  });

  test("a swap keeps places, velocities and states, and repeats no arrival", async () => {
    const crowd = await createCrowd(backend, hallField, manual);
    const [rested, covered] = [send(crowd, at(1, 1), at(2, 1)), send(crowd, at(1, 9), at(2, 9))];
    const walker = send(crowd, at(1, 4), at(11, 4));
    const pursuer = send(crowd, at(1, 6), walker, { maxSpeed: 2 });
    const idler = crowd.addAgent(at(10, 10));
    const onReach = (rested.onReachTarget = covered.onReachTarget = vi.fn());
    await advance(crowd, 20);
    const read = () =>
      [rested, walker, pursuer, idler].map(({ position, velocity, state }) => ({ position, velocity, state }));
    const before = read();
    const { trips } = crowd.stats;

    const cover = crowd.addObstacle(box(2.2, 9, 2, 2));
    crowd.addObstacle(box(7, 4, 1, 3));
    crowd.rebake();
    await advance(crowd, 0);
    read().forEach(({ position, velocity, state }, i) => {
      expect(planDistance(position, before[i].position)).toBeLessThan(1e-4);
      expect([velocity, state]).toEqual([before[i].velocity, before[i].state]);
    });
    expect(await runUntil(crowd, allArrived([rested, covered, walker, pursuer]), 10, 10)).toBeLessThan(10);
    expect(covered.position.x).toBeCloseTo(1.2, 2);

    cover.remove();
    crowd.rebake();
    await advance(crowd, 30);
    expect(planDistance(covered.position, at(2, 9))).toBeLessThan(0.11);
    expect(onReach).toHaveBeenCalledTimes(2);
    expect(crowd.stats.trips).toBe(trips);
  });

  test("a target that is cut off is unreachable, until the obstacle moves away", async () => {
    const crowd = await createCrowd(backend, hallField, manual);
    const agent = send(crowd, at(1, 6), at(11, 6));
    const wall = crowd.addObstacle(box(6, 6, 1, 14));
    crowd.rebake();
    await advance(crowd, 60);
    expect(agent.state).toBe("unreachable");
    wall.moveTo(at(6, 6, 1), Math.PI / 2);
    wall.moveTo(at(6, 2, 1));
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([agent]), 3, 10)).toBeLessThan(3);
  });

  test("agents that are added, moved and reported between swaps stand on the right triangles", async () => {
    const crowd = await createCrowd(backend, roomsField, manual);
    const random = seeded(3);
    const crate = crowd.addObstacle(box(4, 6, 2, 2));
    const agents = [send(crowd, at(1, 1), at(16, 6))];
    for (let round = 0; round < 8; round++) {
      crowd.update(0.1);
      agents.push(send(crowd, at(7 * random(), 12 * random()), at(16, 12 * random())));
      agents[0].teleport(at(7 * random(), 12 * random()));
      crate.moveTo(at(2 + 4 * random(), 2 + 8 * random(), 1), random());
      crowd.rebake();
      if (round % 2 === 1) await advance(crowd, 0);
      for (const { position } of agents) {
        expect(planDistance(crowd.field.closestPoint(position), position)).toBeLessThan(1e-4);
      }
    }
    expect(await runUntil(crowd, allArrived(agents), 12, 30)).toBeLessThan(12);
  });

  test("on hills, no agent is ever inside a box that turns and leaps, nor off the floor", async () => {
    const level = cells(
      14,
      14,
      (x, z) => x % 5 !== 2 || z % 5 !== 2,
      (x, z) => Math.sin(x / 2) * Math.cos(z / 3),
    );
    const isOnFloor = floorOracle(level);
    const crowd = await createCrowd(backend, bakeField(level), { ...manual, avoidance: true });
    const random = seeded(4);
    const anywhere = () => at(14 * random(), 14 * random());
    const agents = Array.from({ length: 60 }, () =>
      send(crowd, anywhere(), anywhere(), { maxSpeed: 1 + 30 * random() }),
    );
    const size = { x: 3, y: 9, z: 0.8 };
    const boxes = [0, 1, 2, 3].map(() => crowd.addObstacle({ type: "box", center: anywhere(), size }));
    for (let round = 0; round < 40; round++) {
      boxes[round % 4].moveTo(anywhere(), 7 * random());
      agents[round].target = anywhere();
      if (round % 10 === 9) crowd.rebake();
      await advance(crowd, 3);
      const isInside = ({ x, z }: Point) =>
        boxes.some(({ shape }) => {
          const { center, rotation = 0 } = shape as { center: Point; rotation?: number };
          const [dx, dz, cos, sin] = [x - center.x, z - center.z, Math.cos(rotation), Math.sin(rotation)];
          return Math.abs(dx * cos - dz * sin) < 1.499 && Math.abs(dx * sin + dz * cos) < 0.399;
        });
      expect(agents.map(({ position }) => position).filter((place) => isInside(place) || !isOnFloor(place))).toEqual(
        [],
      );
    }
  });

  test("a target that was named while its deck was covered returns to the deck", async () => {
    const deck = cells(
      12,
      12,
      () => true,
      () => 3,
    );
    const crowd = await createCrowd(backend, bakeField(join(cells(12, 12), deck)), manual);
    const cover = crowd.addObstacle(box(6, 6, 9, 9, 3));
    crowd.rebake();
    const agent = send(crowd, at(1, 1, 3), at(6, 6, 3.9));
    await advance(crowd, 2);
    expect(agent.state).toBe("unreachable");
    cover.remove();
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([agent]), 5, 10)).toBeLessThan(5);
  });

  test("a saved door is found by name, and opens", async () => {
    const first = await createCrowd("cpu", roomsField, manual);
    first.addDoor(DOOR);
    first.addDoor({ ...box(8.5, 11, 0.4, 3), name: "hatch", open: true });
    first.rebake();
    const crowd = await createCrowd(backend, loadField(saveField(first.field)), manual);
    expect(crowd.obstacles.map(({ name, isOpen }) => [name, isOpen])).toEqual([
      ["gate", false],
      ["hatch", true],
    ]);
    const agent = send(crowd, at(6, 2), at(11, 2));
    expect(await runUntil(crowd, allArrived([agent]), 8, 6)).toBeGreaterThan(16 / 3.5);
    crowd.obstacles.find(({ name }) => name === "gate")!.open();
    await crowd.rebakeAsync();
    agent.target = at(6, 2);
    expect(await runUntil(crowd, allArrived([agent]), 2, 6)).toBeLessThan(2);
  });
});
