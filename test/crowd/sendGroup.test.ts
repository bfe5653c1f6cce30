import { type Agent, bakeField, Crowd, type Group, NavError, type Point, sendGroup } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, createCrowd, describeBackends, mean, runUntil } from "../support/backends.js";
import { floorOracle, planDistance } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, forest, maze, seeded } from "../support/levels.js";

const hall = bakeField(cells(40, 40));
/** A wall along z, from x = 20 to 21, that is open beyond z = 30. */
const walled = bakeField(cells(40, 40, (x, z) => x !== 20 || z >= 30));
const BODY = { radius: 0.4, reachRadius: 0.2 };

function squad(crowd: Crowd, count: number, corner: Point, options = {}) {
  const files = Math.ceil(Math.sqrt(count));
  const placeOf = (i: number) => at(corner.x + (i % files), corner.z + Math.floor(i / files), corner.y);
  return Array.from({ length: count }, (_, i) => crowd.addAgent(placeOf(i), { ...BODY, ...options }));
}

const placesOf = (agents: Agent[]) => agents.map(({ target }) => ({ ...(target as Point) }));
const sketch = (points: Point[]) => points.map(({ x, z }) => `${x.toFixed(1)} ${z.toFixed(1)}`).sort();

/** The least gap between two members' bodies, were they at their places. */
function leastGap(agents: Agent[]) {
  const places = placesOf(agents);
  const gap = (i, j) => Math.hypot(planDistance(places[i], places[j]), places[i].y - places[j].y);
  return Math.min(...agents.flatMap((a, i) => agents.slice(0, i).map((b, j) => gap(i, j) - a.radius - b.radius)));
}

function countReports(group: Group) {
  const reports = { count: 0 };
  group.onSettle = () => {
    expect(group.members.filter((member) => !member.isSettled)).toEqual([]);
    reports.count++;
  };
  return reports;
}

it.each([
  ["box", [at(29, 9), at(29, 11), at(31, 9), at(31, 11)]],
  ["line", [at(30, 8), at(30, 10), at(30, 12)]],
  ["wedge", [at(30, 10), at(28, 9), at(28, 11)]],
  [
    [at(0, 3), at(1, -2)],
    [at(33, 10), at(28, 9)],
  ],
] as const)("the formation %j faces the way that the group came", (formation, places) => {
  const crowd = new Crowd(hall);
  const agents = places.map((_, i) => crowd.addAgent(at(2 + i, 10)));
  sendGroup(agents, at(30, 10), { formation, spacing: 2 });
  expect(sketch(placesOf(agents))).toEqual(sketch([...places]));
});

it("a group faces along the last stretch of its path, unless it is given a way", () => {
  const agents = squad(new Crowd(walled), 4, at(18, 5));
  expect(planDistance(sendGroup(agents, at(33, 14)).facing, at(0.6, -0.8))).toBeLessThan(0.01);
  const { facing } = sendGroup(agents, at(33, 14), { formation: "line", spacing: 2, facing: at(0, 5) });
  expect([facing, sketch(placesOf(agents))]).toEqual([at(0, 1), sketch([30, 32, 34, 36].map((x) => at(x, 14)))]);
});

it("places are assigned nearly as well as by trying every way", () => {
  const [crowd, random] = [new Crowd(hall), seeded(1)];
  const least = (starts: Point[], places: Point[]): number =>
    starts.length === 0
      ? 0
      : Math.min(
          ...places.map(
            (place, i) => planDistance(starts[0], place) ** 2 + least(starts.slice(1), places.toSpliced(i, 1)),
          ),
        );
  const ratios = Array.from({ length: 20 }, () => {
    const starts = Array.from({ length: 7 }, () => at(15 + 10 * random(), 15 + 10 * random()));
    const agents = starts.map((start) => crowd.addAgent(start));
    sendGroup(agents, at(20, 20), { spacing: 3 });
    const places = placesOf(agents);
    return starts.reduce((sum, start, i) => sum + planDistance(start, places[i]) ** 2, 0) / least(starts, places);
  });
  expect(mean(ratios)).toBeLessThan(1.03);
});

it.each([
  ["a maze", maze(9, 0.3, 1)],
  ["a forest", forest(21, 0.6, 1)],
  ["two storeys", deckOverFloor()],
])("places are on the floor, apart, and near the target by way of travel, in %s", (_, level) => {
  const [field, isOnFloor, random] = [bakeField(level), floorOracle(level, 1e-3), seeded(3)];
  for (let round = 0; round < 24; round++) {
    const [crowd, target] = [new Crowd(field), field.randomPoint(random)];
    const agents = Array.from({ length: 2 + round }, () =>
      crowd.addAgent(field.randomPoint(random), { radius: random() < 0.15 ? 0.8 : 0.3 }),
    );
    sendGroup(agents, target, { formation: (["box", "line", "wedge"] as const)[round % 3], spacing: 0.9 });
    expect(placesOf(agents).filter((place) => !isOnFloor(place))).toEqual([]);
    expect(leastGap(agents)).toBeGreaterThan(-0.02);
    for (const place of placesOf(agents))
      expect(field.findPath(target, place).length).toBeLessThan(3 + 0.7 * agents.length);
  }
});

it("each member's place is on the floor of its profile, and moves off a new obstacle", () => {
  const crowd = new Crowd(walled, { autoRebake: false });
  const ogres = squad(crowd, 3, at(5, 5), { profile: crowd.addProfile({ clearance: 1.5 }) });
  const agents = [...ogres, ...squad(crowd, 13, at(5, 8))];
  sendGroup(agents, at(19, 10), { facing: at(-1, 0) });
  expect(Math.max(...placesOf(ogres).map(({ x }) => x))).toBeLessThan(18.51);
  crowd.addObstacle({ type: "cylinder", center: at(17, 10), radius: 1, height: 2 });
  crowd.rebake();
  crowd.update(0.01);
  expect(Math.min(...placesOf(agents).map((place) => planDistance(place, at(17, 10))))).toBeGreaterThan(0.95);
  expect(leastGap(agents)).toBeGreaterThan(0);
});

it("a formation closes ranks on an island that is too small for it", () => {
  const agents = squad(new Crowd(bakeField(cells(7, 7))), 40, at(0.5, 0.5), { radius: 0.5 });
  sendGroup(agents, at(1, 1));
  expect(leastGap(agents)).toBeGreaterThan(-0.02);
});

it("a bad group is refused, and changes nothing", () => {
  const crowd = new Crowd(hall);
  const [a, b, gone] = squad(crowd, 3, at(5, 5));
  crowd.removeAgent(gone);
  const place = at(9, 9);
  const bad = [
    [[], place],
    [a, place],
    [[a, a], place],
    [[a, gone], place],
    [[a, place], place],
    [[a, new Crowd(hall).addAgent(place)], place],
    [[a, b], b],
    [[a, b], gone],
    [[a, b], null],
    [[a, b], place, null],
    [[a, b], place, { formation: "ring" }],
    [[a, b], place, { formation: [place] }],
    [[a, b], place, { formation: [place, at(NaN, 0)] }],
    [[a, b], place, { spacing: 0 }],
    [[a, b], place, { facing: at(0, 0, 1) }],
  ];
  for (const words of bad) expect(() => sendGroup(...words)).toThrow(NavError);
  expect([a.target, b.target]).toEqual([null, null]);
});

describeBackends("a group", (backend) => {
  const stage = (field = hall) => createCrowd(backend, field, { avoidance: true });
  const offPlace = (agents: Agent[]) =>
    Math.max(...agents.map(({ position, target }) => planDistance(position, target)));

  it("goes round a wall into its formation, and reports once", async () => {
    const crowd = await stage(walled);
    const agents = squad(crowd, 25, at(12, 20));
    const reports = countReports(sendGroup(agents, at(30, 20), { spacing: 1.5 }));
    expect(await runUntil(crowd, () => reports.count > 0, 30, 10)).toBeLessThan(30);
    await advance(crowd, 60);
    expect(reports.count).toBe(1);
    expect(offPlace(agents)).toBeLessThan(0.5);
  });

  it("keeps to the target's side of a wall", async () => {
    const crowd = await stage(walled);
    const agents = squad(crowd, 12, at(10, 24));
    const formation = agents.map((_, i) => at(1.5 * (i % 6) - 3.75, i < 6 ? 0 : -1.5));
    const group = sendGroup(agents, at(19.5, 24), { formation, facing: at(0, 1) });
    expect(await runUntil(crowd, () => group.isSettled, 20, 10)).toBeLessThan(20);
    expect(Math.max(...agents.map(({ position }) => position.x))).toBeLessThanOrEqual(20);
    expect(leastGap(agents)).toBeGreaterThan(0);
  });

  it("follows a leader, turns with it, and reports at each halt", async () => {
    const crowd = await stage();
    const leader = crowd.addAgent(at(12, 10), { ...BODY, maxSpeed: 1.5 });
    const agents = squad(crowd, 5, at(5, 9));
    const group = sendGroup(agents, leader, { formation: "wedge", spacing: 2 });
    const reports = countReports(group);
    await runUntil(crowd, () => reports.count > 0, 10, 5);
    leader.target = at(12, 30);
    await runUntil(crowd, () => leader.state === "arrived", 20, 5);
    expect([reports.count <= 2, offPlace(agents) < 1, group.facing.z > 0.99]).toEqual([true, true, true]);
    await runUntil(crowd, () => false, 2, 5);
    expect(reports.count).toBe(2);
    expect(agents.map(({ position }) => Math.round(leader.position.z - position.z)).sort()).toEqual([2, 2, 4, 4, 4]);
  });

  it("settles without those that are removed or sent elsewhere", async () => {
    const crowd = await stage();
    const agents = [...squad(crowd, 4, at(5, 5)), ...squad(crowd, 2, at(30, 30), { maxSpeed: 0.1 })];
    const group = sendGroup(agents, at(10, 10));
    const reports = countReports(group);
    await runUntil(crowd, () => false, 5, 30);
    crowd.removeAgent(agents[4]);
    await advance(crowd, 3);
    expect(reports.count).toBe(0);
    const elsewhere = (agents[5].target = at(35, 35));
    await advance(crowd, 3);
    expect([reports.count, group.members.length, agents[5].target]).toEqual([1, 4, elsewhere]);
  });
});

it("a group ends in the same places on both back ends", async () => {
  const ends: Point[][] = [];
  for (const backend of ["cpu", "gpu"] as const) {
    const crowd = await createCrowd(backend, walled);
    const [agents, target] = [squad(crowd, 9, at(5, 5)), at(10, 10)];
    sendGroup(agents, target, { spacing: 2 });
    await runUntil(crowd, () => ((target.x = Math.min(target.x + 0.1, 19)), false), 6);
    ends.push(agents.map(({ position }) => position));
  }
  expect(Math.max(...ends[0].map((end, i) => planDistance(end, ends[1][i])))).toBeLessThan(0.1);
});
