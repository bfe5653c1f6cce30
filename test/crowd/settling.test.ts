import { bakeField, flee, NavError } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, createCrowd, describeBackends, runUntil } from "../support/backends.js";
import { block, door, hall, rectangle } from "../support/doorways.js";
import { planDistance } from "../support/floorOracle.js";
import { at, fromQuads } from "../support/levels.js";

describeBackends("settling", (backend) => {
  async function stage(level, places, target, avoidance = true) {
    const crowd = await createCrowd(backend, bakeField(level), { avoidance });
    const events = places.map(() => []);
    const agents = places.map((place, i) =>
      Object.assign(crowd.addAgent(place), {
        target,
        onReachTarget: () => events[i].push("reach"),
        onSettle: () => events[i].push("settle"),
      }),
    );
    const settle = async (some = agents) => {
      await advance(crowd, 30);
      expect(await runUntil(crowd, () => some.every((agent) => agent.isSettled), 40, 30)).toBeLessThan(40);
    };
    const settlings = () => events.map((own) => own.filter((event) => event === "settle").length);
    return { crowd, agents, events, settle, settlings };
  }

  it.each([true, false])("follows the arrival, once for each target (avoidance: %s)", async (avoidance) => {
    const target = at(12, 10);
    const { crowd, agents, events, settle } = await stage(hall, [at(10, 10)], target, avoidance);
    const [agent] = agents;
    expect(agent.isSettled).toBe(false);
    await settle();
    await advance(crowd, 30);
    expect(events[0]).toEqual(["reach", "settle"]);
    target.x = 16;
    await advance(crowd, 2);
    expect(agent.isSettled).toBe(false);
    await settle();
    agent.target = at(16, 12);
    expect(agent.isSettled).toBe(false);
    await settle();
    expect(events[0]).toEqual(["reach", "settle", "reach", "settle", "reach", "settle"]);
    agent.target = null;
    expect(agent.isSettled).toBe(false);
  });

  it.each([false, true])("is told once by each of ten who share a point (taken: %s)", async (isTaken) => {
    const { crowd, agents, settle, settlings } = await stage(hall, block(10, 20, 25, 3), at(30, 30));
    if (isTaken) crowd.addAgent(at(30, 30), { immovable: true });
    await settle();
    const before = agents.map((agent) => agent.position);
    await advance(crowd, 90);
    expect(agents.map((agent) => agent.position)).toEqual(before);
    expect(settlings()).toEqual(agents.map(() => 1));
    expect(agents.filter((agent) => agent.state === "moving").length).toBeGreaterThan(6);
    expect(Math.max(...before.map((place) => planDistance(place, at(30, 30))))).toBeLessThan(2.6);
  });

  it("ends when there is room, and when the target moves", async () => {
    const target = at(30, 30);
    const { crowd, agents, settle, settlings } = await stage(hall, block(40, 20, 25, 8), target);
    await settle();
    const inner = crowd.agentsWithin(target, 2.2);
    const outer = agents.filter((agent) => !inner.includes(agent));
    for (const agent of inner) crowd.removeAgent(agent);
    await settle(outer);
    expect(crowd.agentsWithin(target, 2.2).length).toBeGreaterThan(0.8 * inner.length);
    expect(Math.max(...settlings())).toBe(1);
    target.z = 45;
    await settle(outer);
    expect(crowd.agentsWithin(target, 5)).toHaveLength(outer.length);
    expect(settlings()).toEqual(agents.map((agent) => (outer.includes(agent) ? 2 : 1)));
  });

  it("comes behind one who plugs the only door, and ends when that one goes", async () => {
    const { crowd, agents, settle } = await stage(door(0.8), block(5, 14, 8, 3), at(30, 10));
    const plug = crowd.addAgent(at(20.5, 10), { immovable: true });
    await settle();
    expect(agents.every(({ position }) => position.x < 21)).toBe(true);
    crowd.removeAgent(plug);
    await settle();
    expect(crowd.agentsWithin(at(30, 10), 2.5)).toHaveLength(5);
  });

  it("comes at the shore and out of danger, but not in a pause", async () => {
    const level = fromQuads([rectangle(0, 0, 20, 20), rectangle(22, 0, 30, 20)]);
    const { agents, events, settle } = await stage(level, [at(15, 2), at(10, 10), at(15, 18)], at(25, 2));
    const [stranded, coward, paused] = agents;
    coward.target = flee(at(11, 10), 4);
    paused.pause();
    await settle([stranded, coward]);
    expect([stranded.state, events[0], events[1].at(-1)]).toEqual(["unreachable", ["settle"], "settle"]);
    expect([paused.isSettled, events[2]]).toEqual([false, []]);
  });

  it("lets a handler set the next target, or throw without robbing the others", async () => {
    const { crowd, agents, settlings } = await stage(hall, [at(10, 10), at(10, 20)], null);
    agents[0].onSettle = (agent) => {
      agent.target = at(20, 10);
      throw new NavError("from the game");
    };
    for (const agent of agents) agent.target = agent.position;
    await expect(advance(crowd, 3)).rejects.toThrow("from the game");
    await advance(crowd, 30);
    expect([agents[0].position.x > 12, settlings()[1]]).toEqual([true, 1]);
  });
});
