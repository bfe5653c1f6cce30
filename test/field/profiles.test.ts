import { bakeField, bakeFieldAsync, Crowd, loadField, NavError, rebakeField, saveField } from "harmonav/core";
import { describe, expect, test, vi } from "vitest";
import { mean, randomTrips } from "../support/backends.js";
import { planLength } from "../support/floorOracle.js";
import { at, cells, forest, seeded, transformed } from "../support/levels.js";
import { isSameField } from "../support/sameField.js";
import { country, weightedGrid } from "../support/weighted.js";

const box = (x, z, width, depth, more = {}) => ({ type: "box", center: at(x, z), size: at(width, depth, 2), ...more });
const rectangle = (x, z, width, depth) => [at(x, z), at(x + width, z), at(x + width, z + depth), at(x, z + depth)];

/** Whether two fields have the same floor, and lead the same ways over it. */
function expectSameWays(field, plain, seed) {
  expect(field.islandCount).toBe(plain.islandCount);
  expect(field.triangulation().indices.length).toBe(plain.triangulation().indices.length);
  for (const { from, to } of randomTrips(plain, 30, seeded(seed))) {
    expect(planLength(field.findPath(from, to).points)).toBeCloseTo(planLength(plain.findPath(from, to).points), 3);
    expect(field.raycast(from, to).point.x).toBeCloseTo(plain.raycast(from, to).point.x, 3);
  }
}

describe("a profile's field", () => {
  test.each([1, 2, 3])("is that of a bake of its own world, through changes of seed %i", (seed) => {
    const [level, random] = [forest(45, 0.35, seed), seeded(seed)];
    const pick = (list) => list[Math.floor(random() * list.length)];
    const crowd = new Crowd(bakeField(level), { autoRebake: false });
    const kinds = [{ ignores: ["a"] }, { ignores: ["b"] }, { ignores: ["a", "b"] }, { clearance: 0.2, ignores: ["b"] }];
    const add = (name) => crowd.addObstacle(box(45 * random(), 45 * random(), 1 + 4 * random(), 0.5, { name }));
    for (const name of "abc") add(name);
    const profiles = kinds.slice(0, 2).map((kind) => crowd.addProfile(kind));
    for (let round = 0; round < 8; round++) {
      for (let i = 0; i < 3; i++) add(pick("abc"));
      pick(crowd.obstacles).enabled = random() < 0.5;
      pick(crowd.obstacles.slice(3)).remove();
      if (round % 3 === 1) profiles.splice(Math.floor(random() * profiles.length), 1)[0].remove();
      if (round % 2 === 1) profiles.push(crowd.addProfile(kinds[(round >> 1) % 4]));
      crowd.rebake();
      const profile = pick(profiles);
      const obstacles = crowd.field.obstacles.filter(({ name }) => !profile.ignores.includes(name));
      expectSameWays(profile.field, bakeField(level, { obstacles, clearance: profile.clearance }), round);
    }
    expectSameWays(crowd.field, bakeField(level, { obstacles: crowd.field.obstacles }), seed);
    crowd.dispose();
  });

  test("takes ways that are cheap by its own costs, and none over what it forbids", () => {
    const { level, areas: given } = country(4);
    const areas = given.map((area, i) => ({ ...area, name: ["mud", "lava", "sand"][i % 3] }));
    const costs = { mud: 0.6, lava: Infinity };
    const field = bakeField(level, { areas, profiles: [{ name: "newt", costs }] });
    const floor = bakeField(level);
    const { cheapest, costOfLine } = weightedGrid(32, (x, z) => {
      if (floor.closestPoint(at(x + 0.5, z + 0.5)).x !== x + 0.5) return 0;
      if (floor.closestPoint(at(x + 0.5, z + 0.5)).z !== z + 0.5) return 0;
      const area = areas.findLast(({ points: [low, , high] }) => x >= low.x && x < high.x && z >= low.z && z < high.z);
      const cost = costs[area?.name] ?? area?.cost ?? 1;
      return cost === Infinity ? 0 : cost;
    });
    const newt = field.forProfile("newt");
    const shares = randomTrips(newt, 25, seeded(1)).map(({ from, to }) => {
      const { points } = newt.findPath(from, to);
      return points.slice(1).reduce((sum, point, i) => sum + costOfLine(points[i], point), 0) / cheapest(from, to);
    });
    expect(mean(shares)).toBeGreaterThan(0.97);
    expect(mean(shares)).toBeLessThan(1.08);
  });

  test.each([0, 0.3, 1.1])("crosses a forbidden river only by a later area over it, turned by %f", (angle) => {
    const turn = ({ x, z }) => at(x * Math.cos(angle) - z * Math.sin(angle), x * Math.sin(angle) + z * Math.cos(angle));
    const level = transformed(cells(20, 10), (x, y, z) => Object.values(turn({ x, z })));
    const river = { name: "river", points: rectangle(8, 0, 4, 10).map(turn) };
    const bridge = { points: rectangle(8, 7, 4, 2).map(turn) };
    const pathOver = (areas) =>
      bakeField(level, { areas, profiles: [{ name: "cat", costs: { river: Infinity } }] })
        .forProfile("cat")
        .findPath(turn(at(4, 4)), turn(at(16, 4)));
    expect(pathOver([river]).complete).toBe(false);
    expect(pathOver([bridge, river]).complete).toBe(false);
    expect(planLength(pathOver([river, bridge]).points)).toBeCloseTo(14, 1);
  });

  test("has no link that it forbids, nor one whose end it cannot stand at", () => {
    const level = cells(30, 9, (x, z) => x < 9 || x > 20 || (x < 15 && z === 4));
    const links = [{ name: "rope", from: at(14.5, 4.5), to: at(25, 4.5) }];
    const profiles = [{ costs: { rope: Infinity } }, { ignores: ["rope"] }, { clearance: 1 }, { clearance: 0.3 }];
    const field = bakeField(level, { links, profiles });
    const isLinked = (each) => each.findPath(at(4, 4), at(26, 4)).complete;
    expect(field.profiles.map((profile) => isLinked(field.forProfile(profile)))).toEqual([false, false, false, true]);
    expect(isLinked(field)).toBe(true);
  });

  test("keeps as much further from an obstacle that has a clearance of its own", () => {
    const obstacles = [box(10, 10, 2, 2, { clearance: 0.1 })];
    const field = bakeField(cells(20, 20), { clearance: 0.5, obstacles, profiles: [{ name: "ogre", clearance: 2 }] });
    expect(field.forProfile("ogre").raycast(at(3, 10), at(10, 10)).point.x).toBeCloseTo(9 - 1.6, 3);
    expect(field.forProfile("ogre").raycast(at(3, 10), at(-5, 10)).point.x).toBeCloseTo(2, 3);
  });

  test("only answers queries", () => {
    const ogre = bakeField(cells(9, 9), { profiles: [{ name: "ogre", clearance: 1 }] }).forProfile("ogre");
    for (const use of [() => new Crowd(ogre), () => saveField(ogre), () => rebakeField(ogre, [])]) {
      expect(use).toThrow(/needs the whole field/);
    }
  });
});

describe("profiles of a bake", () => {
  const level = forest(31, 0.3, 5);
  const options = {
    obstacles: [box(15, 15, 9, 0.5, { name: "gate" })],
    areas: [{ name: "bog", points: rectangle(3, 3, 8, 8), cost: 3 }],
    profiles: [{ name: "ogre", clearance: 0.4, costs: { bog: Infinity } }, { name: "guard", ignores: ["gate"] }, {}],
  };
  const field = bakeField(level, options);

  test("leave the plain field as it is without them", () => {
    expectSameWays(field, bakeField(level, { ...options, profiles: [] }), 1);
    expect(field.forProfile(field.profiles[2])).toBe(field);
  });

  test("come back from a file and from a worker, and stay through a re-bake", async () => {
    const shares = [];
    const others = [
      loadField(saveField(field)),
      await bakeFieldAsync(level, { ...options, onProgress: (share) => shares.push(share) }),
      rebakeField(rebakeField(field, []), options.obstacles),
    ];
    for (const other of others) {
      expect(other.profiles).toEqual(field.profiles);
      expect(other.profiles[0].costs.bog).toBe(Infinity);
      for (const name of ["ogre", "guard"]) expectSameWays(other.forProfile(name), field.forProfile(name), 2);
    }
    expect(isSameField(others[0], field)).toBe(true);
    expect(shares.filter((share) => share > 0.5 && share < 0.9).length).toBeGreaterThan(2);
  });

  test("share the cells in which they do not differ, however the world came about", () => {
    const crowd = new Crowd(bakeField(forest(61, 0.4, 1)), { autoRebake: false });
    const door = crowd.addDoor(box(30, 30, 3, 0.5, { name: "gate" }));
    const guards = crowd.addProfile({ ignores: ["gate"] });
    const random = seeded(1);
    for (let i = 0; i < 30; i++) {
      crowd.addObstacle(box(61 * random(), 61 * random(), 1, 1));
      crowd.rebake();
    }
    const blocks = (each) => [...each.bake.cells.values()].map(({ block }) => block);
    const ownBlocks = () => blocks(guards.field).filter((block) => !blocks(crowd.field).includes(block)).length;
    expect(ownBlocks()).toBeGreaterThan(0);
    expect(ownBlocks()).toBeLessThan(blocks(crowd.field).length / 4);
    const { joint } = guards.field.bake;
    door.open();
    crowd.rebake();
    expect(guards.field.bake.joint).toBe(joint);
    expect(ownBlocks()).toBe(0);
    crowd.dispose();
  });

  test("warn once of each name that matches nothing, but not of one whose door comes in time", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const crowd = new Crowd(field, { autoRebake: false });
    crowd.addProfile({ name: "rat", costs: { bgo: 2, gate: 1 }, ignores: ["hatch", "bog"] });
    crowd.addDoor(box(5, 20, 1, 1, { name: "hatch" }));
    await Promise.resolve();
    crowd.getProfile("rat").setCost("bog", 2);
    crowd.update(0.1);
    crowd.rebake();
    const expected = ["bgo", "gate"].map((name) => expect.stringContaining(`"rat" has a cost for "${name}"`));
    expect(warn.mock.calls.flat()).toEqual(expected);
    expect(crowd.field.warnings.filter(({ kind }) => kind === "unknown-name").map(String)).toEqual(expected);
    warn.mockRestore();
    crowd.dispose();
  });

  test.each([
    [{ clearance: -1 }, /clearance/],
    [{ radius: 1.2 }, /has a radius.*give its clearance/],
    [{ clearance: 40 }, /cannot be baked.*leaves no floor/],
    [{ clearance: 6 }, /cannot be baked/],
    [{ costs: { bog: NaN } }, /costs.bog/],
    [{ costs: { bog: 500 } }, /area "bog" a cost of 500/],
    [{ costs: new Map() }, /costs must be an object/],
    [{ ignores: "gate" }, /ignores must be an array/],
    [{ name: "ogre" }, /Two profiles are named "ogre"/],
  ])("refuse %o, and leave the crowd as it was", async (bad, message) => {
    const crowd = new Crowd(field, { autoRebake: false });
    expect(() => crowd.addProfile(bad)).toThrow(message);
    await expect(crowd.addProfileAsync(bad)).rejects.toThrow(NavError);
    expect(crowd.field).toBe(field);
    crowd.rebake();
    expect(crowd.profiles.length).toBe(3);
    expect(() => crowd.getProfile("troll")).toThrow(/no profile named "troll"/);
    crowd.dispose();
  });
});
