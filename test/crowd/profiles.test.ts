import { bakeField, patrol } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, fromQuads, join, transformed } from "../support/levels.js";

const box = (x, z, width, depth, more = {}) => ({ type: "box", center: at(x, z), size: at(width, depth, 2), ...more });
const rectangle = (x, z, width, depth) => [at(x, z), at(x + width, z), at(x + width, z + depth), at(x, z + depth)];
const slab = (...sides) => rectangle(...sides).map(({ x, y, z }) => [x, y, z]);

/** A wall from x 10 to 11, with a door 1.2 wide at z 5, and a gate 4 wide at z 20. */
const yard = fromQuads([slab(0, 0, 10, 24), slab(11, 0, 10, 24), slab(10, 4.4, 1, 1.2), slab(10, 18, 1, 4)]);
const OGRE = { radius: 1.2, reachRadius: 0.3 };

/** Runs until all have arrived, and returns the z at which each passed the wall. */
async function crossingsOf(crowd, agents, seconds = 30) {
  const passed = agents.map(() => NaN);
  const hasEnded = () => {
    agents.forEach(({ position }, i) => Math.abs(position.x - 10.5) < 0.5 && (passed[i] = position.z));
    return allArrived(agents)();
  };
  expect(await runUntil(crowd, hasEnded, seconds, 3)).toBeLessThan(Infinity);
  return passed.map((z) => (z < 12 ? "door" : z > 12 ? "gate" : "neither"));
}

describeBackends("profiles", (backend) => {
  it("an ogre takes the gate and keeps clear of its posts, while small agents of its crowd take the door", async () => {
    const crowd = await createCrowd(backend, bakeField(yard), { avoidance: true });
    const ogre = send(crowd, at(5, 5), at(16, 9), { ...OGRE, profile: crowd.addProfile({ clearance: 1.2 }) });
    const goblins = [2, 3].map((z) => send(crowd, at(7, z), at(16, z), { radius: 0.3 }));
    let least = Infinity;
    await runUntil(
      crowd,
      () => (least = Math.min(least, planDistance(ogre.position, at(10, 18)))) < 1.3 && ogre.position.x > 9,
      10,
    );
    expect(least).toBeGreaterThan(1.199);
    goblins.forEach((goblin, i) => goblin.teleport(at(7, 2 + i)));
    expect(await crossingsOf(crowd, [ogre, ...goblins])).toEqual(["gate", "door", "door"]);
  });

  it("a guard walks through his shut door, baked or not, and a thief follows once he has the key", async () => {
    const crowd = await createCrowd(backend, bakeField(yard), { autoRebake: false });
    const door = crowd.addDoor(box(10.5, 5, 0.5, 2, { name: "postern", open: true }));
    crowd.addObstacle(box(10.5, 20, 0.5, 5));
    const guards = crowd.addProfile({ ignores: ["postern"] });
    door.shut();
    const [guard, thief] = [guards, null].map((profile) => send(crowd, at(7, 5), at(14, 5), { profile }));
    let arrivals = 0;
    thief.onReachTarget = () => arrivals++;
    await advance(crowd, 90);
    expect([guard.state, thief.position.x < 10.3]).toEqual(["arrived", true]);
    crowd.rebake();
    guard.target = at(3, 9);
    await advance(crowd, 150);
    expect([guard.state, thief.state]).toEqual(["arrived", "unreachable"]);
    thief.profile = guards;
    expect(await crossingsOf(crowd, [thief])).toEqual(["door"]);
    expect(arrivals).toBe(1);
  });

  it("an ogre catches a goblin against a wall, but not one in a burrow until that comes out", async () => {
    const level = cells(20, 12, (x, z) => x < 12 || z === 6);
    const crowd = await createCrowd(backend, bakeField(level), { avoidance: true });
    const goblin = crowd.addAgent(at(0.3, 3), { radius: 0.3, immovable: true });
    const ogre = send(crowd, at(8, 9), goblin, { ...OGRE, profile: crowd.addProfile({ clearance: 1.2 }) });
    const gaps = [];
    ogre.onReachTarget = () => gaps.push(planDistance(ogre.position, goblin.position));
    expect(await runUntil(crowd, allArrived([ogre]), 10)).toBeLessThan(5);
    goblin.teleport(at(18, 6.5));
    await advance(crowd, 150);
    expect([ogre.state, gaps.length]).toEqual(["unreachable", 1]);
    expect(ogre.position.x).toBeGreaterThan(10.5);
    goblin.target = ogre;
    expect(await runUntil(crowd, allArrived([ogre, goblin]), 10)).toBeLessThan(4);
    expect(gaps.length).toBe(2);
    expect(Math.max(...gaps)).toBeLessThan(1.25 * 1.5 + 0.01);
  });

  it("nobody arrives at an agent of another profile through a wall", async () => {
    const level = fromQuads([slab(0, 0, 10, 10), slab(10.1, 0, 0.5, 10)]);
    const crowd = await createCrowd(backend, bakeField(level));
    const profile = crowd.addProfile({ clearance: 0.5 });
    const ogre = send(crowd, at(3, 5), crowd.addAgent(at(10.3, 5)), { profile, reachRadius: 2 });
    await advance(crowd, 90);
    expect(ogre.state).toBe("unreachable");
  });

  it("agents of different profiles keep apart, also where only one of them has floor", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(24, 3)), { avoidance: true });
    const ogre = send(crowd, at(2, 1.5), at(22, 1.5), { ...OGRE, profile: crowd.addProfile({ clearance: 1.2 }) });
    const goblins = [0.6, 2.4, 0.9].map((z, i) => send(crowd, at(16 + i, z), at(1 + i, z), { radius: 0.25 }));
    let least = Infinity;
    const hasEnded = () => {
      least = Math.min(least, ...goblins.map(({ position }) => planDistance(position, ogre.position)));
      return allArrived([ogre, ...goblins])();
    };
    expect(await runUntil(crowd, hasEnded, 30)).toBeLessThan(Infinity);
    expect(least).toBeGreaterThan(0.9 * 1.45);
  });

  it("a change of cost turns those of that profile alone, and ground that is forbidden puts them off it", async () => {
    const areas = [{ name: "mud", points: rectangle(9, 4, 3, 2), cost: 2 }];
    const crowd = await createCrowd(backend, bakeField(yard, { areas }), { autoRebake: false });
    const knights = crowd.addProfile({});
    const trip = () => [knights, null].map((profile) => send(crowd, at(7, 5), at(14, 5), { profile }));
    expect(await crossingsOf(crowd, trip())).toEqual(["door", "door"]);
    knights.setCost("mud", 50);
    crowd.rebake();
    expect(await crossingsOf(crowd, trip())).toEqual(["gate", "door"]);
    const wader = crowd.addAgent(at(9.6, 5), { profile: knights });
    knights.costs = { mud: Infinity };
    crowd.rebake();
    await advance(crowd);
    expect([wader.isOnFloor, wader.position.x]).toEqual([true, expect.closeTo(9, 2)]);
    knights.remove();
    crowd.rebake();
    wader.target = at(14, 5);
    expect([wader.profile, await crossingsOf(crowd, [wader])]).toEqual([null, ["door"]]);
    expect(() => (wader.profile = knights)).toThrow(/has been removed/);
  });

  it("one who grows steps clear of the wall, but never through it", async () => {
    const level = fromQuads([slab(0, 0, 10, 10), slab(10.1, 0, 0.5, 10)]);
    const crowd = await createCrowd(backend, bakeField(level));
    const [free, walledIn] = [at(9.8, 5), at(10.3, 5)].map((place) => crowd.addAgent(place));
    free.profile = walledIn.profile = crowd.addProfile({ clearance: 1 });
    await advance(crowd);
    expect([free.isOnFloor, free.position.x]).toEqual([true, expect.closeTo(9, 2)]);
    expect([walledIn.isOnFloor, walledIn.position.x]).toEqual([false, expect.closeTo(10.3, 3)]);
    walledIn.profile = null;
    await advance(crowd);
    expect(walledIn.isOnFloor).toBe(true);
  });

  it("a change of profile keeps a patrol's place, and ends a crossing that has begun", async () => {
    const level = join(
      cells(6, 6),
      transformed(cells(6, 6), (x, y, z) => [x + 12, y, z]),
    );
    const links = [{ name: "rope", from: at(5, 3), to: at(13, 3) }];
    const field = bakeField(level, { links, profiles: [{ name: "lame", clearance: 0.5, costs: { rope: Infinity } }] });
    const crowd = await createCrowd(backend, field);
    const agent = send(crowd, at(1, 1), patrol([at(2, 2), at(16, 5), at(1, 5)]));
    const crossed = [];
    agent.onLeaveLink = (_, { link }) => crossed.push(link);
    await runUntil(crowd, () => agent.position.x > 8, 10);
    agent.profile = crowd.getProfile("lame");
    await runUntil(crowd, () => agent.state === "unreachable", 10);
    expect([agent.targetIndex, crossed]).toEqual([2, [field.links[0]]]);
    expect(agent.position.x).toBeGreaterThan(12);
  });

  it("refuses a profile of another crowd, and anything that is none", async () => {
    const [crowd, other] = [await createCrowd(backend, bakeField(yard)), await createCrowd("cpu", bakeField(yard))];
    expect(() => crowd.addAgent(at(1, 1), { profile: other.addProfile({}) })).toThrow(/another crowd/);
    expect(() => crowd.addAgent(at(1, 1), { profile: "ogre" })).toThrow(/must come from addProfile/);
    expect(crowd.agents).toEqual([]);
  });
});
