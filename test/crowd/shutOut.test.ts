import { bakeField, type BakeOptions, loadField, type Point, saveField } from "harmonav/core";
import { expect, test } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, join, type Level, transformed } from "../support/levels.js";

const box = (x: number, z: number, width: number, depth: number, y = 0) =>
  ({ type: "box", center: at(x, z, y + 1), size: { x: width, y: 2, z: depth } }) as const;
const door = (x: number, z: number, y = 0) => ({ ...box(x, z, 0.4, 2.5, y), isDoor: true });
const manual = { autoRebake: false };

/** Rooms of 20 by 20 in a row, with a doorway of 2 in each wall between, at these z. */
const rooms = (...doorways: number[][]) =>
  cells(
    21 * doorways.length + 20,
    20,
    (x, z) => x % 21 < 20 || doorways[(x - 20) / 21].some((at) => z === at || z === at - 1),
  );
const platform = (x: number, z: number) => transformed(cells(6, 6), (u, y, v) => [u + x, y, v + z]);

describeBackends("One who is shut out", (backend) => {
  /** Where it comes to rest, which must also be where its path ends. */
  async function waitingPlace(level: Level, options: BakeOptions, from: Point, to: Point) {
    const field = bakeField(level, options);
    const crowd = await createCrowd(backend, field, manual);
    const agent = send(crowd, from, to, { maxSpeed: 12, maxAcceleration: 60 });
    // An agent takes no second link before the game has heard of the first.
    for (let round = 0; round < 5; round++) await advance(crowd, 40);
    const { complete, points } = field.findPath(from, to);
    expect([agent.state, complete]).toEqual(["unreachable", false]);
    expect(planDistance(agent.position, points.at(-1)!)).toBeLessThan(0.05);
    return agent.position;
  }
  const expectAt = (place: Point, x: number, z: number) => expect(planDistance(place, at(x, z))).toBeLessThan(1.05);

  test("waits at a door that is shut 4 s and open 4 s, and passes at its first opening", async () => {
    const crowd = await createCrowd(backend, bakeField(rooms([18])), manual);
    const gate = crowd.addDoor(box(20.5, 18, 0.4, 2.5));
    crowd.rebake();
    const agent = send(crowd, at(18, 18), at(25, 2));
    await advance(crowd, 120);
    expect(agent.state).toBe("unreachable");
    expectAt(agent.position, 20.3, 18);
    gate.open();
    crowd.rebake();
    await advance(crowd, 120);
    gate.shut();
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([agent]), 2, 10)).toBeLessThan(2);
  });

  test("passes a chain of doors that are never open together", async () => {
    const crowd = await createCrowd(backend, bakeField(rooms([18], [2], [18])), manual);
    const places = [at(20.5, 18), at(41.5, 2), at(62.5, 18)];
    const doors = places.map(({ x, z }) => crowd.addDoor(box(x, z, 0.4, 2.5)));
    crowd.rebake();
    const agent = send(crowd, at(2, 2), at(65, 10), { maxSpeed: 12, maxAcceleration: 60 });
    for (const [i, { x, z }] of places.entries()) {
      await advance(crowd, 90);
      expectAt(agent.position, x - 0.2, z);
      doors[i].open();
      crowd.rebake();
      await advance(crowd, 15);
      doors[i].shut();
      crowd.rebake();
    }
    expect(await runUntil(crowd, allArrived([agent]), 2, 10)).toBeLessThan(2);
  });

  test("takes no door that leads only away from its target, however near that is", async () => {
    const obstacles = [door(20.5, 2), door(41.5, 18)];
    // A closet beside the target, which opens only to the middle room.
    const level = rooms([2], [18]);
    const closet = [box(38, 2, 0.4, 4.4), box(39.5, 4, 3.4, 0.4)].map((wall) => ({ ...wall, isDoor: true }));
    expectAt(await waitingPlace(level, { obstacles: [...obstacles, ...closet] }, at(30, 8), at(43, 1)), 41.3, 18);
  });

  test("of two doors takes the one nearer to its target", async () => {
    const obstacles = [door(20.5, 3), door(20.5, 17)];
    expectAt(await waitingPlace(rooms([3, 17]), { obstacles }, at(18, 18), at(25, 6)), 20.3, 3);
  });

  test("waits at the door in a wall of obstacles", async () => {
    const obstacles = [box(10, 7.5, 0.4, 17), { ...box(10, 17, 0.4, 2), isDoor: true }, box(10, 20, 0.4, 4)];
    expectAt(await waitingPlace(cells(20, 20), { obstacles }, at(2, 2), at(15, 2)), 9.8, 17);
  });

  test("waits at a thin door in a thick wall of obstacles, and at a pair of doors back to back", async () => {
    const walls = [box(10, 7.5, 3, 17), box(10, 20, 3, 4)];
    for (const xs of [[10], [9.85, 10.15]]) {
      const obstacles = [...walls, ...xs.map((x) => door(x, 17))];
      expectAt(await waitingPlace(cells(20, 20), { obstacles }, at(2, 2), at(15, 2)), 9.7, 17);
    }
  });

  test("waits at the crate that plugs a doorway, unless a way through doors exists", async () => {
    const crate = box(20.5, 3, 2, 3);
    expectAt(await waitingPlace(rooms([3]), { obstacles: [crate] }, at(2, 18), at(25, 18)), 19.5, 4);
    expectAt(await waitingPlace(rooms([3, 17]), { obstacles: [crate, door(20.5, 17)] }, at(2, 2), at(25, 2)), 20.3, 17);
  });

  test("waits at a plug of two crates, neither of which touches both rooms", async () => {
    const obstacles = [box(20, 18, 1.2, 2.5), box(21, 18, 1.2, 2.5)];
    expectAt(await waitingPlace(rooms([18]), { obstacles }, at(2, 2), at(25, 2)), 19.7, 16.8);
  });

  test("waits at a door of a saved field", async () => {
    const first = await createCrowd("cpu", bakeField(cells(20, 20)), manual);
    first.addObstacle(box(10, 7.5, 0.4, 17));
    first.addObstacle(box(10, 20, 0.4, 4));
    first.addDoor(box(10, 17, 0.4, 2));
    first.rebake();
    const crowd = await createCrowd(backend, loadField(saveField(first.field)), manual);
    const agent = send(crowd, at(8, 12), at(15, 2));
    await advance(crowd, 90);
    expectAt(agent.position, 9.8, 17);
  });

  test("waits at a door in a level with a clearance", async () => {
    const options = { obstacles: [door(20.5, 18)], clearance: 0.4 };
    expectAt(await waitingPlace(rooms([18]), options, at(2, 2), at(25, 2)), 19.9, 18);
  });

  test("waits at the door on its own storey", async () => {
    const upper = transformed(rooms([10]), (x, y, z) => [x, y + 4, z]);
    const obstacles = [door(20.5, 18), door(20.5, 10, 4)];
    const place = await waitingPlace(join(rooms([18]), upper), { obstacles }, at(2, 2, 4), at(25, 18, 4));
    expectAt(place, 20.3, 10);
    expect(place.y).toBeCloseTo(4);
  });

  test("takes the links that lead nearer, and none that lead further off", async () => {
    const level = join(platform(0, 0), platform(10, 0), platform(20, 0), platform(30, 0), platform(0, 10));
    const links = [
      { from: at(5.5, 3), to: at(10.5, 3) },
      { from: at(15.5, 3), to: at(20.5, 3), bidirectional: false },
      { from: at(3, 5.5), to: at(3, 10.5) },
    ];
    expectAt(await waitingPlace(level, { links }, at(1, 1), at(33, 2)), 26, 2);
    expectAt(await waitingPlace(level, { links: links.slice(2) }, at(1, 1), at(33, 2)), 6, 2);
  });

  test("takes a link to the door, and heeds a link beyond it", async () => {
    const level = join(rooms([18]), platform(22, -10), platform(30, -10));
    const links = [
      { from: at(25, -5), to: at(2, 2) },
      { from: at(39, 2), to: at(33, -5), bidirectional: false },
    ];
    expectAt(await waitingPlace(level, { links, obstacles: [door(20.5, 18)] }, at(27, -8), at(31, -8)), 20.3, 18);
  });
});
