import { type Agent, bakeField, patrol } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, mean, runUntil, send } from "../support/backends.js";
import { at, cells, maze, seeded, twoRooms } from "../support/levels.js";
import { shortestOracle } from "../support/shortest.js";

const readerOf = (agent: Agent) => () => agent.remainingDistance;

describeBackends("the remaining distance", (backend) => {
  it("is near the shortest length all the way, to points and to agents that move", async () => {
    const level = maze(7, 0.2, 3);
    const [crowd, shortest, random] = [await createCrowd(backend, bakeField(level)), shortestOracle(level), seeded(1)];
    const place = () => crowd.field.randomPoint(random);
    const leaders = Array.from({ length: 6 }, () => send(crowd, place(), place(), { maxSpeed: 2 }));
    const agents = [...leaders, ...leaders.map((leader) => send(crowd, place(), leader))];
    const readers = agents.map(readerOf);
    const errors: number[] = [];
    const check = () => {
      agents.forEach(({ position, target }, i) => {
        const exact = shortest(position, i < 6 ? target : leaders[i - 6].position);
        if (exact > 0.2) errors.push(Math.abs(readers[i]() / exact - 1));
      });
      return allArrived(agents)();
    };
    check();
    expect(await runUntil(crowd, check, 30, 4)).toBeLessThan(30);
    expect(errors.length).toBeGreaterThan(200);
    expect(mean(errors.map((error) => Number(error <= 0.1)))).toBeGreaterThanOrEqual(0.95);
  });

  it("keeps a file of agents in order", async () => {
    const crowd = await createCrowd(backend, bakeField(maze(7, 0, 2)));
    const readers: (() => number)[] = [];
    for (let round = 0; round < 40; round++) {
      if (round < 8) readers.push(readerOf(send(crowd, at(0.5, 0.5), at(12.5, 12.5))));
      const lengths = readers.map((read) => read()).filter((length) => length > 0.2);
      expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
      await advance(crowd, 5);
    }
  });

  it("follows a new target, a teleport, an order and a door at once", async () => {
    const crowd = await createCrowd(backend, bakeField(twoRooms()), { autoRebake: false });
    const agent = send(crowd, at(2, 1.5), null, { maxSpeed: 0 });
    const read = readerOf(agent);
    expect(read()).toBe(0);
    agent.target = at(15, 1.5);
    expect(read()).toBeCloseTo(13, 2);
    agent.teleport(at(3, 1.5));
    expect(read()).toBeCloseTo(12, 2);
    agent.target = patrol([at(3, 1.5), at(12, 1.5)], { loop: false });
    await advance(crowd, 5);
    expect(read()).toBeCloseTo(9, 2);
    const door = crowd.addDoor({ type: "box", center: at(8.5, 1.5), size: at(0.5, 3, 2) });
    crowd.rebake();
    expect(read()).toBe(Infinity);
    door.open();
    crowd.rebake();
    await advance(crowd, 5);
    expect(read()).toBeCloseTo(9, 2);
    const other = (agent.target = send(crowd, at(5, 1.5), null));
    expect(read()).toBeCloseTo(2, 2);
    crowd.removeAgent(other);
    expect(read()).toBe(0);
  });

  it("falls evenly over a link", async () => {
    const level = cells(14, 1, (x) => x < 4 || x > 9);
    const crowd = await createCrowd(backend, bakeField(level, { links: [{ from: at(3.5, 0.5), to: at(10.5, 0.5) }] }));
    const agent = send(crowd, at(0.5, 0.5), at(13.5, 0.5));
    const read = readerOf(agent);
    const check = () => (expect(read()).toBeCloseTo(13.5 - agent.position.x, 1), agent.state === "arrived");
    expect(await runUntil(crowd, check, 6, 3)).toBeLessThan(6);
  });
});
