import { type Agent, bakeField, flee, keepDistance, nearestOf, patrol } from "harmonav/core";
import { expect, test } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, join, seeded, transformed } from "../support/levels.js";

const box = (x: number, z: number, width: number, depth: number, y = 0) =>
  ({ type: "box", center: at(x, z, y + 1), size: { x: width, y: 2, z: depth } }) as const;

/** A corridor from x 0 to 10, and a sealed room from x 11 to 17. */
const field = bakeField(cells(17, 6, (x, z) => x > 10 || (x < 10 && z < 2)));
const COVER = box(14, 3, 7, 7);
const manual = { autoRebake: false };

function listen(agent: Agent) {
  const events: string[] = [];
  agent.onLeaveFloor = () => events.push("leave");
  agent.onReturnToFloor = () => events.push("return");
  agent.onReachTarget = () => events.push("reach");
  return events;
}

describeBackends("An agent whose floor goes", (backend) => {
  test.each([false, true])("waits where it is, is told once, and carries on (avoidance %s)", async (avoidance) => {
    const crowd = await createCrowd(backend, field, { ...manual, avoidance });
    const walker = send(crowd, at(12, 1), at(16, 5));
    const idlers = [crowd.addAgent(at(15, 1)), crowd.addAgent(at(15.1, 1), { maxSpeed: 0.1 })];
    const agents = [walker, ...idlers];
    const events = listen(walker);
    await advance(crowd, 3);
    const places = agents.map(({ position }) => position);
    const cover = crowd.addObstacle(COVER);
    for (const x of [2, 4]) {
      crowd.rebake();
      crowd.addObstacle(box(x, 1, 0.5, 0.5));
      await advance(crowd, 10);
    }
    expect(agents.map(({ position }) => position)).toEqual(places);
    expect(agents.map(({ isOnFloor }) => isOnFloor)).toEqual([false, false, false]);
    expect(agents.map(({ state }) => state)).toEqual(["unreachable", "idle", "idle"]);
    expect(planDistance(walker.velocity, at(0, 0))).toBe(0);
    expect(events).toEqual(["leave"]);

    cover.remove();
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([walker]), 4, 10)).toBeLessThan(4);
    expect(agents.map(({ isOnFloor }) => isOnFloor)).toEqual([true, true, true]);
    expect(events).toEqual(["leave", "return", "reach"]);
  });

  test("does not drop to the storey below, and is back once teleported", async () => {
    const deck = transformed(cells(4, 4), (x, y, z) => [x, y + 3, z]);
    const crowd = await createCrowd(backend, bakeField(join(cells(8, 8), deck)), manual);
    const agent = send(crowd, at(2, 2, 3), at(2, 2));
    const events = listen(agent);
    crowd.addObstacle(box(2, 2, 5, 5, 3));
    crowd.rebake();
    await advance(crowd, 10);
    expect(agent.position.y).toBeCloseTo(3);
    expect(events).toEqual(["leave"]);
    agent.teleport(at(6, 6));
    expect(agent.isOnFloor).toBe(true);
    await advance(crowd, 60);
    expect(events).toEqual(["leave", "return", "reach"]);
  });

  test("is waited for by its pursuers, and is in nobody's way", async () => {
    const crowd = await createCrowd(backend, field, { ...manual, avoidance: true });
    const quarry = crowd.addAgent(at(11.1, 1), { radius: 2, immovable: true });
    const pursuer = send(crowd, at(5, 1), quarry, { reachRadius: 3 });
    const chooser = send(crowd, at(4, 1), at(4, 1));
    const events = listen(pursuer);
    crowd.addObstacle(COVER);
    crowd.rebake();
    chooser.target = nearestOf([quarry, at(0.5, 1)]);
    chooser.teleport(at(8, 0.3));
    await advance(crowd, 90);
    expect([pursuer.state, events]).toEqual(["unreachable", []]);
    expect(planDistance(pursuer.position, at(10, 1))).toBeLessThan(0.05);
    expect([chooser.state, chooser.targetIndex]).toEqual(["arrived", 1]);
    quarry.teleport(at(9.9, 1));
    await advance(crowd, 30);
    expect(events).toEqual(["reach"]);
  });

  test("follows no order until it is back", async () => {
    const crowd = await createCrowd(backend, field, manual);
    const near = at(12.2, 1);
    const orders = [flee(near, 2), keepDistance(near, 2), nearestOf([at(1, 1), near]), patrol([near, at(16, 5)])];
    const agents = orders.map(() => crowd.addAgent(at(12.5, 1.3)));
    const events = agents.map(listen);
    const cover = crowd.addObstacle(COVER);
    crowd.rebake();
    agents.forEach((agent, i) => (agent.target = orders[i]));
    await advance(crowd, 30);
    for (const { position, state } of agents) {
      expect(planDistance(position, at(12.5, 1.3))).toBeLessThan(1e-4);
      expect(state).toBe("unreachable");
    }
    expect(events).toEqual(orders.map(() => ["leave"]));
    cover.remove();
    crowd.rebake();
    await advance(crowd, 90);
    expect(agents.slice(0, 3).map(({ state }) => state)).toEqual(["arrived", "arrived", "arrived"]);
    expect(events[3].slice(0, 4)).toEqual(["leave", "return", "reach", "reach"]);
  });

  test("that only steers leads its body nowhere, until that is over floor", async () => {
    const crowd = await createCrowd(backend, field, manual);
    const agent = crowd.addAgent(at(12, 1), { steerOnly: true });
    const events = listen(agent);
    crowd.addObstacle(COVER);
    crowd.rebake();
    agent.target = at(1, 1);
    agent.setBodyPosition(at(11.5, 1));
    await advance(crowd, 5);
    expect(planDistance(agent.desiredVelocity, at(0, 0))).toBe(0);
    expect(events).toEqual(["leave"]);
    agent.setBodyPosition(at(9, 1, 0.1));
    await advance(crowd, 5);
    expect(agent.desiredVelocity.x).toBeLessThan(-1);
    expect(events).toEqual(["leave", "return"]);
  });

  test("is only ever one that is covered: new cuts keep those who stand at walls, on hills", async () => {
    const hills = cells(14, 14, undefined, (x, z) => 2 * Math.sin(x / 2) * Math.cos(z / 3));
    const crowd = await createCrowd(backend, bakeField(hills), manual);
    const random = seeded(5);
    const anywhere = () => at(2 + 10 * random(), 2 + 10 * random());
    const agents = Array.from({ length: 200 }, () => crowd.addAgent(anywhere(), { radius: 0 }));
    const size = { x: 3, y: 20, z: 0.8 };
    const boxes = [0, 1, 2].map(() => crowd.addObstacle({ type: "box", center: anywhere(), size }));
    for (let round = 0; round < 20; round++) {
      boxes[round % 3].moveTo(anywhere(), 7 * random());
      crowd.rebake();
      await advance(crowd, 1);
      expect(agents.filter(({ isOnFloor }) => !isOnFloor).map(({ position }) => position)).toEqual([]);
    }
  });
});
