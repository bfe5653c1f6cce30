import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, join, transformed, twoRooms } from "../support/levels.js";

const HURRY = { maxSpeed: 10, maxAcceleration: 200 };
const rooms = bakeField(twoRooms());

describeBackends("places", (backend) => {
  it("exactly on a vertex or an edge are located, on the same island", async () => {
    const crowd = await createCrowd(backend, rooms);
    const places = [at(0, 0), at(8, 2), at(9, 1), at(17, 9), at(8, 5.5), at(9, 9), at(4, 4), at(8.5, 2), at(12.5, 3.5)];
    const trips = places.flatMap((from) =>
      places.map((to) => ({ from, to: rooms.closestPoint(rooms.closestPoint(to)) })),
    );
    const agents = trips.map(({ from, to }) => send(crowd, from, to, HURRY));
    agents.forEach((agent, i) => expect(planDistance(agent.position, trips[i].from)).toBeLessThan(1e-4));
    expect(await runUntil(crowd, allArrived(agents), 5, 10)).toBeLessThan(4);
    agents.forEach((agent, i) => expect(planDistance(agent.position, trips[i].to)).toBeLessThan(0.101));
    expect(crowd.stats.stalledTrips).toBe(0);
  });

  it("above, below or beside the mesh are snapped to it", async () => {
    const crowd = await createCrowd(backend, rooms);
    const offs = [0.01, 0.2, 5, 1000].flatMap((gap) => [at(17, 5.5, gap), at(17, 5.5, -gap), at(17 + gap, 5.5)]);
    for (const off of offs)
      expect(crowd.addAgent(off).position).toEqual({ x: expect.closeTo(17), y: 0, z: expect.closeTo(5.5) });
    const agents = offs.map((off) => send(crowd, at(2, 7), off, HURRY));
    expect(await runUntil(crowd, allArrived(agents), 5, 10)).toBeLessThan(4);
    for (const agent of agents) expect(planDistance(agent.position, at(17, 5.5))).toBeLessThan(0.101);
  });

  it.each(["one point that moves", "a new point each frame"])(
    "beneath a ramp keep their floor, when %s walks and jumps at head height",
    async (kind) => {
      // The ramp starts from the floor's far end, and climbs back over it to 4.
      const ramp = transformed(cells(16, 2), (x, _, z) => [16 - x, x / 4, z + 2]);
      const field = bakeField(
        join(
          cells(20, 6, (x, z) => x >= 16 || (x < 10 && z > 0) || z === 0),
          ramp,
        ),
      );
      const crowd = await createCrowd(backend, field);
      const head = at(1, 3, 1.7);
      const pursuer = send(crowd, at(1, 5.5), head, { maxSpeed: 2.5 });
      let highest = 0;
      for (let frame = 0; frame < 120; frame++) {
        Object.assign(head, {
          x: 1 + frame * 0.06,
          y: 1.7 + (frame < 10 ? 0 : 1.2 * Math.abs(Math.sin((frame - 10) / 6))),
        });
        if (kind.includes("new")) pursuer.target = { ...head };
        await advance(crowd);
        highest = Math.max(highest, head.y - (16 - head.x) / 4);
        expect(pursuer.position.y).toBe(0);
        if (frame > 60) expect(planDistance(pursuer.position, head)).toBeLessThan(0.3);
      }
      expect(field.islandCount).toBe(1);
      expect(highest).toBeGreaterThan(0.3);
    },
  );

  it("change floor when the target is put on the floor above, or rides up to it", async () => {
    const crowd = await createCrowd(backend, bakeField(deckOverFloor()));
    const [put, lifted] = [at(5, 6, 1.7), at(5, 6, 1.7)];
    const agents = [put, lifted].map((target) => send(crowd, at(5, 5), target, HURRY));
    await advance(crowd, 15);
    put.y = 3;
    const isUp = () =>
      (lifted.y = Math.min(lifted.y + 0.2, 4.7)) > 0 && agents.every((agent) => agent.position.y === 3);
    expect(await runUntil(crowd, () => isUp() && allArrived(agents)(), 8, 2)).toBeLessThan(6);
  });

  it("on another island are unreachable: the agent waits at the nearest shore, and then resumes", async () => {
    const crowd = await createCrowd(
      backend,
      bakeField(
        join(
          twoRooms(),
          transformed(cells(3, 9), (x, y, z) => [x + 20, y, z]),
        ),
      ),
    );
    const target = at(21, 6.5);
    const agent = send(crowd, at(2, 7), target, HURRY);
    let arrivals = 0;
    agent.onReachTarget = () => arrivals++;
    await advance(crowd);
    expect(agent.state).toBe("unreachable");
    await advance(crowd, 100);
    const shore = agent.position;
    expect(planDistance(shore, at(17, 6.5))).toBeLessThan(0.01);
    await advance(crowd, 50);
    expect([agent.position, agent.velocity, agent.state, arrivals]).toEqual([shore, at(0, 0), "unreachable", 0]);
    target.x = 3;
    expect(await runUntil(crowd, allArrived([agent]), 5, 5)).toBeLessThan(4);
    expect(arrivals).toBe(1);
  });
});
