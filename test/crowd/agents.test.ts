import { bakeField, Crowd, NavError } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, twoRooms } from "../support/levels.js";

const rooms = bakeField(twoRooms());
const hall = bakeField(cells(40, 10));

describeBackends("an agent", (backend) => {
  it("keeps to its acceleration, and brakes to rest within reach", async () => {
    const crowd = await createCrowd(backend, hall);
    const agent = send(crowd, at(1, 5), at(11, 5), { maxSpeed: 4, maxAcceleration: 4 });
    const speeds = [0];
    const isAtRest = () => speeds.push(agent.velocity.x) > 2 && speeds.at(-1) === 0;
    // 1 s up to speed, 1.5 s at speed, and 1 s down.
    expect(await runUntil(crowd, isAtRest, 5)).toBeCloseTo(3.55, 0);
    expect(Math.max(...speeds)).toBeCloseTo(4, 4);
    expect(Math.max(...speeds.slice(1).map((speed, i) => Math.abs(speed - speeds[i])))).toBeLessThan(4 / 30 + 1e-4);
    expect(agent.state).toBe("arrived");
    expect(planDistance(agent.position, at(11, 5))).toBeLessThan(0.1);
  });

  it("catches a point and an agent that walk away, though it brakes gently", async () => {
    const crowd = await createCrowd(backend, hall);
    const point = at(6, 2);
    const runner = send(crowd, at(6, 8), at(39, 8), { maxSpeed: 2 });
    const chasers = [
      send(crowd, at(1, 2), point, { maxAcceleration: 3 }),
      send(crowd, at(1, 8), runner, { maxAcceleration: 3 }),
    ];
    const caught = new Set();
    for (const chaser of chasers) chaser.onReachTarget = (agent) => caught.add(agent);
    const hasCaught = () => (point.x += 2 / 30) > 0 && caught.size === 2;
    expect(await runUntil(crowd, hasCaught, 10)).toBeLessThan(8);
  });

  it("does not arrive through a wall", async () => {
    const crowd = await createCrowd(backend, rooms);
    const agent = send(crowd, at(7.9, 8), at(9.1, 8), { reachRadius: 2 });
    expect(await runUntil(crowd, allArrived([agent]), 10, 3)).toBeGreaterThan(2);
    expect(agent.position.x).toBeGreaterThan(8.9);
  });

  it("goes idle and stops when its target is taken away, and goes on after a teleport", async () => {
    const crowd = await createCrowd(backend, rooms);
    const agent = send(crowd, at(1, 8), at(16, 8));
    expect(agent.state).toBe("moving");
    await advance(crowd, 10);
    agent.target = null;
    await advance(crowd, 5);
    expect([agent.state, agent.velocity]).toEqual(["idle", at(0, 0)]);
    agent.target = at(16, 8);
    agent.teleport(at(14, 8));
    expect(await runUntil(crowd, allArrived([agent]), 1, 3)).toBeLessThan(1);
  });
});

describe("senseless parameters", () => {
  it.each([
    ["radius", -1],
    ["maxSpeed", NaN],
    ["maxSpeed", "3"],
    ["maxAcceleration", 0],
    ["reachRadius", Infinity],
  ])("such as %s %s are refused by name, and change nothing", (name, value) => {
    const crowd = new Crowd(rooms);
    expect(() => crowd.addAgent(at(1, 1), { [name]: value })).toThrow(new RegExp(`^${name} must`));
    expect(crowd.agents).toEqual([]);
    const agent = crowd.addAgent(at(1, 1), { [name]: 2 });
    expect(() => (agent[name] = value)).toThrow(NavError);
    expect(agent[name]).toBe(2);
  });

  it("include targets that cannot be followed", () => {
    const crowd = new Crowd(rooms);
    const agent = send(crowd, at(1, 1), at(5, 5));
    const stranger = new Crowd(rooms).addAgent(at(2, 2));
    for (const target of [at(NaN, 0), agent, stranger, 7])
      expect(() => (agent.target = target as never)).toThrow(NavError);
    expect(agent.target).toEqual(at(5, 5));
    expect(() => new Crowd({} as never)).toThrow(/needs a field/);
  });
});
