import { bakeField, Crowd, loadField, NavError, type NavField, type Point, saveField } from "harmonav/core";
import { describe, expect, onTestFinished, test } from "vitest";
import { allArrived, createCrowd, describeBackends, mean, runUntil, send, walkTrips } from "../support/backends.js";
import { planLength } from "../support/floorOracle.js";
import { at, cells, forest, twoRooms } from "../support/levels.js";
import { country } from "../support/weighted.js";

const manual = { autoRebake: false };
const outline = (x0: number, z0: number, x1: number, z1: number) => [at(x0, z0), at(x1, z0), at(x1, z1), at(x0, z1)];
const post = (x: number, z: number) => ({ type: "cylinder", center: at(x, z), radius: 0.4, height: 2 }) as const;
const lengthOf = (field: NavField, from: Point, to: Point) => planLength(field.findPath(from, to).points);

/** Two islands, from x 0 to 8 and from 12 to 20. */
const islands = cells(20, 8, (x) => x < 8 || x >= 12);

async function walk(crowd: Crowd, from: Point, to: Point, seconds = 20) {
  const agent = send(crowd, from, to, { maxSpeed: 4, maxAcceleration: 200, reachRadius: 0.1 });
  const links: (string | undefined)[] = [];
  agent.onEnterLink = (_, { link }) => links.push(link.name);
  const time = await runUntil(crowd, allArrived([agent]), seconds, 3);
  const { state } = agent;
  crowd.removeAgent(agent);
  return { time, links, state };
}

describeBackends("A live area", (backend) => {
  test("is walked round while it is dear, and through while it is cheap, off or gone", async () => {
    const level = cells(20, 20);
    const crowd = await createCrowd(backend, bakeField(level), manual);
    const swamp = crowd.addArea({ name: "swamp", points: outline(6, 4, 14, 16), cost: 8 });
    const [round, through] = [8 + 2 * Math.hypot(4, 6), 16];
    const changes = [
      [() => {}, round],
      [() => (swamp.cost = 1.05), through],
      [() => (swamp.cost = 30), round],
      [() => (swamp.enabled = false), through],
      [() => (swamp.enabled = true), round],
      [() => swamp.remove(), through],
    ] as const;
    for (const [change, shortest] of changes) {
      change();
      await crowd.rebakeAsync();
      const [length] = await walkTrips(crowd, level, [{ from: at(2, 10), to: at(18, 10) }], { stride: 2 });
      expect(length / shortest).toBeGreaterThan(0.98);
      expect(length / shortest).toBeLessThan(1.08);
    }
  });

  test("slows those in it by its speed factor, from the next re-bake on", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(20, 2)), manual);
    const mud = crowd.addArea({ points: outline(6, -1, 14, 3), speedFactor: 0.5 });
    const time = async () => (await walk(crowd, at(2, 1), at(18, 1))).time;
    expect(Math.abs((await time()) - 4)).toBeLessThan(0.2);
    crowd.rebake();
    expect(Math.abs((await time()) - 6)).toBeLessThan(0.2);
    mud.speedFactor = 0.25;
    crowd.rebake();
    expect(Math.abs((await time()) - 10)).toBeLessThan(0.3);
    expect([mud.cost, mud.speedFactor]).toEqual([2, 0.25]);
  });
});

describeBackends("A live link", (backend) => {
  test("is taken while it is the cheapest that is on", async () => {
    const crowd = await createCrowd(backend, bakeField(islands), manual);
    const near = crowd.addLink({ name: "near", from: at(7, 1), to: at(13, 1) });
    const far = crowd.addLink({ name: "far", from: at(7, 7), to: at(13, 7) });
    const changes = [
      [() => {}, ["near"]],
      [() => (near.cost = 30), ["far"]],
      [() => (near.cost = undefined), ["near"]],
      [() => (near.enabled = false), ["far"]],
      [() => far.remove(), []],
      [() => (near.enabled = true), ["near"]],
    ] as const;
    for (const [change, links] of changes) {
      change();
      await crowd.rebakeAsync();
      const state = links.length > 0 ? "arrived" : "unreachable";
      expect(await walk(crowd, at(4, 1), at(16, 1), 7)).toMatchObject({ links, state });
    }
  });

  test("sets going an agent who had no way", async () => {
    const crowd = await createCrowd(backend, bakeField(islands));
    const agent = send(crowd, at(4, 1), at(16, 1));
    expect(await runUntil(crowd, () => agent.state === "unreachable", 1)).toBeLessThan(1);
    crowd.addLink({ from: at(1, 7), to: at(19, 7), motion: "teleport", bidirectional: false });
    await new Promise((resolve) => (crowd.onFieldChange = resolve));
    expect(await runUntil(crowd, allArrived([agent]), 15, 10)).toBeLessThan(15);
  });
});

describe("Areas and links that are added one by one", () => {
  const create = (field: NavField) => {
    const crowd = new Crowd(field, manual);
    onTestFinished(() => crowd.dispose());
    return crowd;
  };

  test.each([1, 2])("give the ways of a bake in one go, which cost near the least, for seed %i", (seed) => {
    const { level, areas, links, place, cheapest, costOfLine } = country(seed, { linkCount: 3 });
    const crowd = create(bakeField(level));
    const handles = areas.map((area) => crowd.addArea({ ...area, cost: 1.5 }));
    for (const link of links) {
      crowd.addLink(link);
      crowd.rebake();
    }
    handles.forEach((area, i) => (area.cost = areas[i].cost));
    crowd.rebake();
    const whole = bakeField(level, { areas, links });
    const ratios = Array.from({ length: 30 }, () => {
      const [from, to] = [place(), place()];
      const { points, crossings = [] } = crowd.field.findPath(from, to);
      expect(planLength(points)).toBeCloseTo(lengthOf(whole, from, to), 3);
      const costs = points.slice(1).map((point, i) => {
        const crossing = crossings.find(({ start }) => start === i);
        return crossing ? links[crossing.link].cost : costOfLine(points[i], point);
      });
      return (mean(costs) * costs.length) / cheapest(from, to);
    });
    expect(mean(ratios)).toBeLessThan(1.08);
  });

  test("re-bake only their own cells, and a link's switch none", () => {
    const field = bakeField(forest(41, 0.5, 1), { areas: [{ points: outline(1, 1, 3, 3), cost: 2 }] });
    const crowd = create(field);
    const countNew = (change: () => unknown) => {
      const old = new Set(Array.from(crowd.field.bake.cells.values(), ({ block }) => block));
      change();
      crowd.rebake();
      return [...crowd.field.bake.cells.values()].filter(({ block }) => !old.has(block)).length;
    };
    const few = field.bake.cells.size / 4;
    expect(countNew(() => (crowd.areas[0].cost = 3))).toBeLessThan(few);
    expect(countNew(() => crowd.addLink({ from: at(0.5, 20), to: at(40.5, 20) }))).toBeLessThan(few);
    expect(countNew(() => (crowd.links[0].enabled = false))).toBe(0);
    expect(countNew(() => (crowd.links[0].cost = 3))).toBe(0);
    const { links, areas } = crowd.field.bake.contents;
    expect(countNew(() => crowd.addObstacle(post(20.5, 0.5)))).toBeLessThan(few);
    expect(crowd.field.bake.contents.links).toBe(links);
    expect(crowd.field.bake.contents.areas).toBe(areas);
  });

  test("are listed with those of the bake, and come back from a file as they were left", () => {
    const baked = {
      areas: [{ name: "road", triangles: [0, 1], cost: 0.5 }],
      links: [{ from: at(7, 7), to: at(13, 7) }],
    };
    const crowd = create(bakeField(islands, baked));
    crowd.addArea({ name: "swamp", points: outline(2, 2, 5, 5), speedFactor: 0.5 }).enabled = false;
    crowd.addLink({ name: "ladder", from: at(7, 1), to: at(13, 1) }).cost = 9;
    crowd.areas[0].cost = 0.25;
    crowd.links[0].enabled = false;
    crowd.rebake();
    const later = create(loadField(saveField(crowd.field)));
    expect(later.areas.map(({ name, cost, speedFactor, enabled }) => [name, cost, speedFactor, enabled])).toEqual([
      ["road", 0.25, 1, true],
      ["swamp", 2, 0.5, false],
    ]);
    expect(later.links.map(({ name, from, cost, enabled }) => [name, from, cost, enabled])).toEqual([
      [undefined, at(7, 7), undefined, false],
      ["ladder", at(7, 1), 9, true],
    ]);
    expect(later.field.links.map(({ snapDistance }) => snapDistance)).toEqual([undefined, 2]);
    expect(later.field.findPath(at(6, 7), at(14, 7)).crossings).toMatchObject([{ link: 1 }]);
  });

  test("start no re-bake for what is set already, or for bad input", () => {
    const crowd = create(bakeField(islands));
    const area = crowd.addArea({ points: outline(2, 2, 5, 5), cost: 3 });
    const link = crowd.addLink({ from: at(7, 1), to: at(13, 1) });
    const gone = [crowd.addArea({ points: outline(2, 2, 5, 5) }), crowd.addLink({ from: at(1, 1), to: at(2, 2) })];
    for (const handle of gone) handle.remove();
    crowd.rebake();
    const { field } = crowd;
    Object.assign(area, { cost: 3, speedFactor: 1, enabled: true });
    Object.assign(link, { cost: undefined, enabled: true });
    for (const handle of gone) handle.remove();
    const bad: [() => unknown, RegExp][] = [
      [() => crowd.addArea({ triangles: [0] }), /outline of points/],
      [() => crowd.addArea(null as never), /must be an object/],
      [() => crowd.addArea({ points: [at(0, 0), at(1, 1)] }), /points/],
      [() => crowd.addLink({ from: at(NaN, 0), to: at(1, 1) }), /from must have finite/],
      [() => crowd.addLink({ from: at(0, 0), to: at(1, 1), snapDistance: -1 }), /snapDistance/],
      [() => (area.cost = 0), /cost must be a number from 0.01/],
      [() => (area.cost = undefined as never), /undefined/],
      [() => (area.speedFactor = NaN), /speedFactor/],
      [() => (area.enabled = 1 as never), /true or false/],
      [() => (link.cost = -1), /cost/],
      [() => (link.enabled = undefined as never), /true or false/],
      [() => (gone[0].cost = 1), /area has been removed/],
      [() => (gone[1].enabled = true), /link has been removed/],
    ];
    for (const [act, message] of bad) {
      expect(act).toThrow(NavError);
      expect(act).toThrow(message);
    }
    crowd.rebake();
    expect(crowd.field).toBe(field);
    expect([crowd.areas, crowd.links, area.cost, link.cost]).toEqual([[area], [link], 3, undefined]);
    crowd.dispose();
    expect([area.isRemoved, link.isRemoved]).toEqual([true, true]);
    expect(() => crowd.addArea({ points: outline(2, 2, 5, 5) })).toThrow(/disposed of/);
  });

  test("share one re-bake with all else that a frame changes, across its awaits", async () => {
    const crowd = new Crowd(bakeField(twoRooms()));
    const fields: NavField[] = [];
    crowd.onFieldChange = (field) => fields.push(field);
    crowd.addArea({ points: outline(2, 2, 5, 5), cost: 3 });
    for (let i = 0; i < 20; i++) await undefined;
    const door = crowd.addDoor(post(8.5, 1.5));
    door.moveTo(at(8.4, 1.5));
    door.shape = post(8.6, 1.5);
    await crowd.rebakeAsync();
    expect(fields.map(({ areas, obstacles }) => [areas.length, obstacles[0].isDoor])).toEqual([[1, true]]);
  });
});
