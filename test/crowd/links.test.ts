import { bakeField, NavError } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, join, transformed } from "../support/levels.js";

/** Platforms of 6 by 6, 10 apart along x, each 2 above the last. */
const platforms = join(...[0, 1, 2].map((i) => transformed(cells(6, 6), (x, y, z) => [x + 10 * i, y + 2 * i, z])));
const hop = (i, more = {}) => ({
  from: at(10 * i + 5.5, 3, 2 * i),
  to: at(10 * i + 10.5, 3, 2 * i + 2),
  name: `hop ${i}`,
  ...more,
});
const [low, high] = [at(1, 1), at(25, 5, 4)];

function record(agent) {
  const events: string[] = [];
  agent.onEnterLink = (_, { link, from, to }) => events.push(`enter ${link.name} ${Math.sign(to.x - from.x)}`);
  agent.onLeaveLink = (_, { link }) => events.push(`leave ${link.name}`);
  agent.onReachTarget = () => events.push("arrive");
  return events;
}

describeBackends("links", (backend) => {
  const stage = (links, options = {}, level = platforms) => createCrowd(backend, bakeField(level, { links }), options);

  it("join islands both ways, with an event on entering and on leaving each, however late the reports", async () => {
    const crowd = await stage([hop(0), { ...hop(1), from: at(10.7, 3, 2), motion: "teleport" }]);
    const [up, down] = [record(send(crowd, low, high)), record(send(crowd, high, low))];
    await runUntil(crowd, allArrived(crowd.agents), 60, 45);
    expect(up).toEqual(["enter hop 0 1", "leave hop 0", "enter hop 1 1", "leave hop 1", "arrive"]);
    expect(down).toEqual(["enter hop 1 -1", "leave hop 1", "enter hop 0 -1", "leave hop 0", "arrive"]);
  });

  it("are not crossed against their way", async () => {
    const crowd = await stage([hop(0, { bidirectional: false }), hop(1)]);
    const [up, down] = [send(crowd, low, high), send(crowd, high, low)];
    await runUntil(crowd, allArrived([up]), 20, 10);
    // The link that it may take leads it nearer.
    expect([up.state, down.state, down.position.y]).toEqual(["arrived", "unreachable", 2]);
    expect(planDistance(down.position, at(10, 1))).toBeLessThan(0.05);
  });

  it.each([
    [5, true],
    [39, false],
  ])("of cost %d across 36 units in plain sight are taken: %s", async (cost, isTaken) => {
    const crowd = await stage([{ from: at(2, 1), to: at(38, 1), motion: "teleport", cost }], {}, cells(40, 3));
    const seconds = await runUntil(crowd, allArrived([send(crowd, at(1, 2), at(39, 2))]), 15, 5);
    expect(isTaken ? seconds < 2 : seconds > 10 && seconds < 12).toBe(true);
  });

  it("give a jump its arc and its duration", async () => {
    const crowd = await stage([hop(0, { motion: "jump", duration: 1 })]);
    const agent = send(crowd, at(5, 3), at(12, 3, 2));
    await runUntil(crowd, () => agent.link !== null, 2);
    await advance(crowd, 15);
    expect(agent.position.y).toBeCloseTo(1 + Math.hypot(5, 2) / 4, 1);
    expect(await runUntil(crowd, () => agent.link === null, 2)).toBeCloseTo(0.5, 1);
  });

  it("wait for a game that animates them itself", async () => {
    const crowd = await stage([hop(0), hop(1)]);
    const agent = send(crowd, low, high, { manualLinks: true });
    for (const i of [0, 1]) {
      await runUntil(crowd, () => agent.link !== null, 5, 5);
      await advance(crowd, 60);
      expect(planDistance(agent.position, hop(i).from)).toBeLessThan(0.11);
      agent.link.finish();
      await advance(crowd);
      expect([agent.link, planDistance(agent.position, hop(i).to) < 1e-3]).toEqual([null, true]);
    }
    expect(await runUntil(crowd, allArrived([agent]), 5, 5)).toBeLessThan(5);
  });

  it("are left by a teleport, and finished before a new target is heeded", async () => {
    const crowd = await stage([hop(0)]);
    const [lifted, recalled] = [send(crowd, at(5, 3), at(12, 3, 2)), send(crowd, at(5, 3), at(12, 3, 2))];
    const events = [record(lifted), record(recalled)];
    await advance(crowd, 20);
    lifted.teleport(at(13, 3, 2));
    recalled.target = low;
    await runUntil(crowd, allArrived(crowd.agents), 10, 5);
    expect(events[0]).toEqual(["enter hop 0 1", "leave hop 0", "arrive"]);
    expect(events[1]).toEqual(["enter hop 0 1", "leave hop 0", "enter hop 0 -1", "leave hop 0", "arrive"]);
  });

  it("let a jostling crowd and its pursuer through", async () => {
    const crowd = await stage([hop(0), hop(1)], { avoidance: true });
    const body = { radius: 0.3, reachRadius: 3, maxAcceleration: 20 };
    const agents = Array.from({ length: 20 }, (_, i) => send(crowd, at(1 + (i % 4), 1 + (i >> 2)), high, body));
    agents.push(send(crowd, at(0.2, 0.2), agents[3], body));
    expect(await runUntil(crowd, () => agents.every((agent) => agent.position.x > 20), 40, 15)).toBeLessThan(30);
  });

  it("shut while an obstacle stands on an end, and carry whoever is on them through a re-bake", async () => {
    const crowd = await stage([hop(0)], { autoRebake: false });
    const [early, late] = [send(crowd, at(5, 3), at(12, 3, 2)), send(crowd, low, at(12, 3, 2))];
    await advance(crowd, 20);
    const door = crowd.addDoor({ type: "cylinder", center: at(5.5, 3), radius: 1, height: 1 });
    crowd.rebake();
    await advance(crowd, 90);
    expect([early.state, late.state]).toEqual(["arrived", "unreachable"]);
    door.open();
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([late]), 10, 5)).toBeLessThan(10);
  });
});

it.each([
  [{}, /links must be an array/],
  [[{ from: low }], /links\[0\]\.to must be a point/],
  [[hop(0), hop(1, { cost: -1 })], /links\[1\]\.cost/],
  [[hop(0, { motion: "fly" })], /links\[0\]\.motion/],
])("bad links are refused (%#)", (links, message) => {
  expect(() => bakeField(platforms, { links })).toThrow(NavError);
  expect(() => bakeField(platforms, { links })).toThrow(message);
});
