import { bakeField, NavError, patrol } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, createCrowd, describeBackends } from "../support/backends.js";
import { block, door, hall } from "../support/doorways.js";
import { planDistance } from "../support/floorOracle.js";
import { at, seeded } from "../support/levels.js";

const near = ({ x, z }) => ({ x: expect.closeTo(x, 3), y: 0, z: expect.closeTo(z, 3) });

describeBackends("drive", (backend) => {
  it.each([true, false])(
    "takes the place of a target, within the agent's limits (avoidance: %s)",
    async (avoidance) => {
      const crowd = await createCrowd(backend, bakeField(hall), { avoidance });
      const agent = crowd.addAgent(at(10, 10), { maxAcceleration: 6 });
      agent.target = patrol([at(1, 1), at(2, 2)]);
      agent.drive(at(0, 2, 9));
      await advance(crowd, 5);
      expect([agent.target, agent.state, agent.velocity, agent.isSettled]).toEqual([
        null,
        "moving",
        near(at(0, 1)),
        false,
      ]);
      agent.drive(at(30, 40));
      await advance(crowd, 30);
      expect(agent.velocity).toEqual(near(at(2.1, 2.8)));
      agent.pause();
      await advance(crowd, 30);
      expect(agent.velocity).toEqual(at(0, 0));
      agent.resume();
      agent.target = at(5, 5);
      await advance(crowd, 150);
      expect(agent.state).toBe("arrived");
      agent.drive(at(1, 0));
      await advance(crowd, 10);
      agent.target = null;
      await advance(crowd, 10);
      expect([agent.state, agent.velocity]).toEqual(["idle", at(0, 0)]);
    },
  );

  it("slides along walls, heeds slow ground and obstacles, and can be chased", async () => {
    const areas = [{ points: [at(0, 0), at(9, 0), at(9, 4), at(0, 4)], speedFactor: 0.5 }];
    const crowd = await createCrowd(backend, bakeField(door(1), { areas }), { autoRebake: false });
    const [slider, wader, walled, hound] = [at(19, 12), at(1, 2), at(5, 17), at(12, 12)].map((place) =>
      crowd.addAgent(place),
    );
    crowd.addObstacle({ type: "box", center: at(8, 17), size: at(2, 4, 2) });
    slider.drive(at(2, 1));
    wader.drive(at(2, 0));
    walled.drive(at(2, 0));
    hound.target = slider;
    await advance(crowd, 120);
    expect(slider.position.x).toBeCloseTo(20, 3);
    expect(slider.position.z).toBeCloseTo(16, 0);
    expect(wader.velocity).toEqual(near(at(1, 0)));
    expect(walled.position.x).toBeCloseTo(7, 1);
    expect(hound.state).toBe("arrived");
  });

  it("gets through a throng and round one who stands fast, and sinks into nobody", async () => {
    const crowd = await createCrowd(backend, bakeField(hall), { avoidance: true });
    const others = [
      ...block(25, 14, 27.6, 5).map((place) => crowd.addAgent(place)),
      crowd.addAgent(at(24, 30), { immovable: true }),
    ];
    const player = crowd.addAgent(at(10, 30));
    player.drive(at(3, 0));
    let nearest = Infinity;
    for (let round = 0; round < 100; round++) {
      await advance(crowd, 3);
      nearest = Math.min(nearest, ...others.map((other) => planDistance(other.position, player.position)));
    }
    expect(player.position.x).toBeGreaterThan(28);
    expect(nearest).toBeGreaterThan(0.75);
  });
});

describeBackends("an agent that is placed with a velocity", (backend) => {
  it.each([true, false])("walks on as the saved one does (avoidance: %s)", async (avoidance) => {
    const crowd = await createCrowd(backend, bakeField(hall), { avoidance });
    const options = { maxAcceleration: 2, radius: 0 };
    const saved = Object.assign(crowd.addAgent(at(10, 10), options), { target: at(50, 30) });
    await advance(crowd, 40);
    const { position, velocity, target } = saved;
    const [added, teleported, rested] = [{ velocity }, {}, {}].map((more) =>
      Object.assign(crowd.addAgent(position, { ...options, ...more }), { target }),
    );
    teleported.teleport(position, velocity);
    expect(added.velocity).toEqual(velocity);
    await advance(crowd, 30);
    expect([added.position, teleported.position]).toEqual([near(saved.position), near(saved.position)]);
    expect(planDistance(rested.position, saved.position)).toBeGreaterThan(1);
  });
});

describeBackends("agentsWithin", (backend) => {
  it("lists those within the radius, nearest first", async () => {
    const crowd = await createCrowd(backend, bakeField(hall));
    const random = seeded(1);
    const agents = Array.from({ length: 200 }, () => crowd.addAgent(crowd.field.randomPoint(random)));
    for (const agent of agents) agent.target = crowd.field.randomPoint(random);
    for (const agent of agents.splice(0, 50)) crowd.removeAgent(agent);
    await advance(crowd, 30);
    const center = at(25, 35, 6);
    const range = ({ position }) => Math.hypot(planDistance(position, center), 6);
    const expected = agents.filter((agent) => range(agent) <= 15).sort((a, b) => range(a) - range(b));
    expect(expected.length).toBeGreaterThan(10);
    expect(crowd.agentsWithin(center, 15).map(range)).toEqual(expected.map(range));
    expect([crowd.agentsWithin(center, 5).length, crowd.agentsWithin(center, Infinity).length]).toEqual([0, 150]);
  });
});

it("refuses bad velocities and radii, and changes nothing", async () => {
  const crowd = await createCrowd("cpu", bakeField(hall));
  const agent = Object.assign(crowd.addAgent(at(5, 5)), { target: at(9, 9) });
  const calls = [
    () => agent.drive(at(NaN, 0)),
    () => agent.drive(null),
    () => agent.teleport(at(1, 1), { x: 1 }),
    () => crowd.addAgent(at(1, 1), { velocity: 3 }),
    () => crowd.agentsWithin(at(1, 1), -1),
    () => crowd.agentsWithin(at(1, 1), NaN),
    () => crowd.agentsWithin(undefined, 1),
  ];
  for (const call of calls) expect(call).toThrow(NavError);
  expect([agent.target, agent.position, crowd.agents.length]).toEqual([at(9, 9), near(at(5, 5)), 1]);
});
