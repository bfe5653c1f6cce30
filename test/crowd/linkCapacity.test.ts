import { type Agent, bakeField, Crowd, loadField, NavError, saveField } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { at, cells, join, seeded, transformed } from "../support/levels.js";

/** A yard of 12 by 12, and beside it a roof of the same size, 6 higher. */
const level = join(
  cells(12, 12),
  transformed(cells(12, 12), (x, y, z) => [x + 13, y + 6, z]),
);
const ladder = { name: "ladder", from: at(11.5, 6), to: at(13.5, 6, 6) };
const fields = [1, 2].map((capacity) => bakeField(level, { links: [{ ...ladder, capacity }] }));
const BODY = { radius: 0.3, maxAcceleration: 20, reachRadius: 0.3 };

const inYard = (i) => at(2 + 1.5 * (i % 5), 2 + 1.5 * Math.floor(i / 5));
const onRoof = (i) => at(17 + 1.5 * (i % 5), 2 + 1.5 * Math.floor(i / 5), 6);
const sendUp = (crowd, i, more = {}) => send(crowd, inYard(i), onRoof(i), { ...BODY, ...more });
const sendDown = (crowd, i, more = {}) => send(crowd, onRoof(i), inYard(i), { ...BODY, ...more });
const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));
/** By their height, which owes nothing to the count that the crowd keeps. */
const climbers = (crowd: Crowd) => crowd.agents.filter(({ position: { y } }) => y > 0.01 && y < 5.99);

async function runAll(crowd: Crowd, seconds: number, stride = 5) {
  let most = 0;
  const isDone = () => ((most = Math.max(most, climbers(crowd).length)), allArrived(crowd.agents)());
  return { seconds: await runUntil(crowd, isDone, seconds, stride), most };
}

describeBackends("a link with a capacity", (backend) => {
  it("takes 20 agents up a ladder of 6 in turns, and is never idle for long", async () => {
    const crowd = await createCrowd(backend, fields[1], { avoidance: true });
    times(20, (i) => sendUp(crowd, i));
    const { seconds, most } = await runAll(crowd, 60);
    expect(most).toBe(2);
    // Ten climbs of under 2 s, and the walks to the ladder and from it.
    expect(seconds).toBeLessThan(27);
  });

  it("is shared by both directions and all profiles, and neither end waits for the other to empty", async () => {
    const crowd = await createCrowd(backend, fields[0], { avoidance: true });
    const profile = crowd.addProfile({ costs: { ladder: 3 } });
    const order: number[] = [];
    const agents = [...times(6, (i) => sendUp(crowd, i)), ...times(6, (i) => sendDown(crowd, i, { profile }))];
    agents.forEach((agent, i) => (agent.onEnterLink = () => order.push(i < 6 ? 1 : -1)));
    const { seconds, most } = await runAll(crowd, 45);
    expect([most, order.length]).toEqual([1, 12]);
    expect(seconds).toBeLessThan(45);
    expect(new Set(order.slice(0, 6)).size).toBe(2);
  });

  it("lets in whoever came first", async () => {
    const crowd = await createCrowd(backend, fields[0]);
    const order: number[] = [];
    const agents = [1, 7, 3, 9, 5].map((x) => send(crowd, at(x, 6), onRoof(0), BODY));
    agents.forEach((agent, i) => (agent.onEnterLink = () => order.push(i)));
    await runAll(crowd, 20, 10);
    expect(order).toEqual([3, 1, 4, 2, 0]);
  });

  it.each<[string, (agent: Agent, crowd: Crowd) => void]>([
    ["is removed", (agent, crowd) => crowd.removeAgent(agent)],
    ["is teleported", (agent) => agent.teleport(onRoof(0))],
    ["finishes by hand", (agent) => agent.link!.finish()],
    [
      "loses the link to another",
      (_, crowd) => (
        crowd.links[0].remove(),
        crowd.addLink({ ...ladder, from: at(11.5, 7), capacity: 1 }),
        crowd.rebake()
      ),
    ],
    ["is joined by a second place", (_, crowd) => ((crowd.links[0].capacity = 2), crowd.rebake())],
  ])("holds the next back until the one on it %s", async (_, release) => {
    const crowd = await createCrowd(backend, fields[0], { autoRebake: false });
    const first = Object.assign(send(crowd, at(11, 6), onRoof(0), BODY), { manualLinks: true });
    const next = send(crowd, at(10, 6), onRoof(1), BODY);
    await advance(crowd, 45);
    expect([first.link !== null, next.link, next.state]).toEqual([true, null, "moving"]);
    release(first, crowd);
    expect(await runUntil(crowd, allArrived([next]), 6, 15)).toBeLessThan(6);
  });
});

it("a link's capacity holds, and all arrive, over seeded sizes, speeds, frame rates and motions", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const capacity = 1 + Math.floor(3 * random());
    const motion = (["straight", "jump", "teleport"] as const)[seed % 3];
    const links = [{ ...ladder, capacity, motion, duration: 0.2 + random() }];
    const crowd = new Crowd(bakeField(level, { links }), { congestion: seed % 2 === 0 });
    const body = () => ({ radius: 0.15 + 0.25 * random(), maxSpeed: 2 + 3 * random(), reachRadius: 0.6 });
    const agents = times(25, (i) => (random() < 0.6 ? sendUp : sendDown)(crowd, i, body()));
    let most = 0;
    const isDone = () => ((most = Math.max(most, agents.filter(({ link }) => link).length)), allArrived(agents)());
    const seconds = await runUntil(crowd, isDone, 90, 1, 1 / (15 + 60 * random()));
    expect({ seed, most, isDone: seconds < 90 }).toEqual({ seed, most: capacity, isDone: true });
  }
});

it("agents take a link with a capacity at the same times on both back ends", async () => {
  const heights: number[][] = [];
  for (const backend of ["cpu", "gpu"] as const) {
    const crowd = await createCrowd(backend, fields[1]);
    const agents = times(7, (i) => (i % 2 ? sendUp : sendDown)(crowd, 2 * i, { maxSpeed: 3 + 0.13 * i }));
    await advance(crowd, 170);
    heights.push(agents.map(({ position }) => position.y));
  }
  expect(heights[0].filter((y) => y > 0.01 && y < 5.99)).toHaveLength(2);
  heights[0].forEach((y, i) => expect(Math.abs(heights[1][i] - y)).toBeLessThan(0.3));
});

it("a capacity is saved with the field, can be lifted, and must be a whole number from 1 up", () => {
  const crowd = new Crowd(loadField(saveField(fields[1])), { autoRebake: false });
  const [link] = crowd.links;
  for (const capacity of [0, -1, 1.5, NaN, "2", null] as number[]) {
    expect(() => (link.capacity = capacity)).toThrow(NavError);
    expect(() => crowd.addLink({ ...ladder, capacity })).toThrow(/capacity must be a whole number from 1 up/);
  }
  expect([link.capacity, crowd.links.length]).toEqual([2, 1]);
  link.capacity = Infinity;
  crowd.rebake();
  expect(new Crowd(loadField(saveField(crowd.field))).links[0].capacity).toBe(Infinity);
  times(5, (i) => send(crowd, at(10, 6), onRoof(i), { radius: 0 }));
  for (let frame = 0; frame < 30; frame++) crowd.update(1 / 30);
  expect(climbers(crowd)).toHaveLength(5);
});
