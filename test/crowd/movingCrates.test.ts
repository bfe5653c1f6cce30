import { bakeField, type Obstacle, type Point } from "harmonav/core";
import { expect, test } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, join, seeded, transformed } from "../support/levels.js";

const box = (x: number, z: number, width: number, depth: number) =>
  ({ type: "box", center: at(x, z, 1), size: { x: width, y: 2, z: depth } }) as const;

/** A corridor from x 0 to 10, and a sealed room from x 11 to 17. */
const corridor = cells(17, 6, (x, z) => x > 10 || (x < 10 && z < 2));
const manual = { autoRebake: false };

describeBackends("A crate that moves onto an agent", (backend) => {
  test.each([
    ["at once", 0, 0],
    ["in the background", 3, 0],
    ["with a clearance", 0, 0.1],
  ])("puts it out over where the crate has been: %s", async (_, frames, clearance) => {
    const crowd = await createCrowd(backend, bakeField(corridor, { clearance }), manual);
    const agent = crowd.addAgent(at(9.8, 1));
    const events: string[] = [];
    agent.onLeaveFloor = () => events.push("leave");
    const crate = crowd.addObstacle(box(8.5, 1, 2, 3));
    crowd.rebake();
    crate.moveTo(at(9.1, 1, 1));
    await advance(crowd, frames);
    if (frames > 0) await crowd.rebakeAsync();
    else crowd.rebake();
    await advance(crowd, 1);
    expect(agent.position.x).toBeLessThan(8.1 - clearance);
    expect(agent.position.x).toBeGreaterThan(8.09 - clearance);
    agent.target = at(1, 1);
    expect(await runUntil(crowd, allArrived([agent]), 4, 10)).toBeLessThan(4);
    expect(events).toEqual([]);
  });

  test("never puts it through an obstacle that stands, and frees it when it moves on", async () => {
    const crowd = await createCrowd(backend, bakeField(corridor), manual);
    const agent = crowd.addAgent(at(9.8, 1));
    const crate = crowd.addObstacle(box(8.5, 1, 2, 3));
    const fence = crowd.addObstacle(box(8.3, 1, 0.05, 3));
    crowd.rebake();
    crate.moveTo(at(9.1, 1, 1));
    crowd.rebake();
    await advance(crowd, 2);
    expect(agent.isOnFloor).toBe(false);
    expect(agent.position.x).toBeCloseTo(9.8);
    fence.remove();
    crate.moveTo(at(9.2, 1, 1));
    crowd.rebake();
    await advance(crowd, 2);
    expect(agent.isOnFloor).toBe(true);
    expect(agent.position.x).toBeCloseTo(8.2, 2);
  });

  test("does so in several dead ends at once, and through a train of crates", async () => {
    const level = cells(40, 30, (_, z) => z % 6 < 2);
    const crowd = await createCrowd(backend, bakeField(level), manual);
    const rows = [1, 7, 13, 19, 25];
    const agents = rows.map((z) => crowd.addAgent(at(39.8, z)));
    const crates = rows.map((z) => crowd.addObstacle(box(38.5, z, 2, 3)));
    crowd.rebake();
    rows.forEach((z, row) => {
      crates[row].moveTo(at(39.1, z, 1));
      for (let i = 1; i <= row; i++) crowd.addObstacle(box(39.1 - 1.9 * i, z, 2, 3));
    });
    crowd.rebake();
    await advance(crowd, 1);
    agents.forEach(({ position }, row) => {
      expect(planDistance(position, at(38.1 - 1.9 * row, rows[row]))).toBeLessThan(0.01);
    });
  });

  test.each([1, 2, 3])("never changes anybody's room, among crates that come, move and go: seed %i", async (seed) => {
    // Walls of 0.1 part the columns of rooms, and fences that always stand part the rows.
    const level = join(...[0, 1, 2, 3].map((i) => transformed(cells(3, 12), (x, y, z) => [x + 3.1 * i, y, z])));
    const obstacles = [3, 6, 9].map((z) => box(6, z, 14, 0.05));
    const roomOf = ({ x, z }: Point) => [Math.floor((x + 0.05) / 3.1), Math.floor(z / 3)].join();
    const field = bakeField(level, { obstacles, weldDistance: 0 });
    const crowd = await createCrowd(backend, field, { ...manual, avoidance: seed === 3 });
    const random = seeded(seed);
    const agents = Array.from({ length: 100 }, () => send(crowd, field.randomPoint(random), field.randomPoint(random)));
    const rooms = agents.map(({ position }) => roomOf(position));
    const crates: Obstacle[] = [];
    let everOff = 0;
    for (let round = 0; round < 40; round++) {
      if (crates.length > 5) crates.splice(Math.floor(6 * random()), 1)[0].remove();
      crates.push(crowd.addObstacle(box(12 * random(), 12 * random(), 1 + 3 * random(), 1 + 3 * random())));
      for (const crate of crates) {
        const { x, z } = (crate.shape as { center: Point }).center;
        if (random() < 0.6)
          crate.moveTo(at(x + 2 * random() - 1, z + 2 * random() - 1, 1), random() < 0.3 ? random() : 0);
      }
      if (random() < 0.5) await advance(crowd, 1);
      crowd.rebake();
      await advance(crowd, 2);
      expect(agents.map(({ position }) => roomOf(position))).toEqual(rooms);
      for (const { position, isOnFloor } of agents) {
        everOff += Number(!isOnFloor);
        expect(planDistance(crowd.field.closestPoint(position), position) < 1e-3 || !isOnFloor).toBe(true);
      }
    }
    expect(everOff).toBeGreaterThan(0);
    for (const crate of crates) crate.remove();
    crowd.rebake();
    await advance(crowd, 1);
    expect(agents.filter(({ isOnFloor }) => !isOnFloor)).toEqual([]);
  });
});
