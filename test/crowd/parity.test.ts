import { type Agent, bakeField, type Crowd, type NavField, type NavLink, type Point } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, type BackendName, createCrowd, mean, percentile, randomTrips, send } from "../support/backends.js";
import { block, hall } from "../support/doorways.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, forest, join, maze, seeded, transformed } from "../support/levels.js";

const levels = {
  forest: forest(21, 0.6, 1),
  maze: maze(8, 0.2, 2),
  deck: deckOverFloor(),
  "maze of many cells": maze(30, 0.2, 3),
  "hall whose cells meet on open floor": forest(71, 0.2, 4),
};

type Trip = { from: Point; to: Point; profile?: string };
type Move = (crowd: Crowd, frame: number, agents: Agent[]) => void;

const profileOf = (crowd: Crowd, name?: string) => (name ? crowd.getProfile(name) : null);

/** Runs the same trips on both back ends for three seconds. Some agents chase a runner, and some each other. */
async function expectSameTracks(field: NavField, trips: Trip[], beforeFrame?: Move) {
  const run = async (backend: BackendName) => {
    const crowd = await createCrowd(backend, field, { autoRebake: false });
    const runner = { ...trips[0].to };
    const agents = trips.map(({ from, to, profile }, i) =>
      send(crowd, from, i % 3 === 0 ? runner : to, { maxAcceleration: 30, profile: profileOf(crowd, profile) }),
    );
    for (let i = 1; i < agents.length; i += 3) agents[i].target = agents[i + 1];
    for (let frame = 0; frame < 90; frame++) {
      beforeFrame?.(crowd, frame, agents);
      Object.assign(runner, crowd.field.moveAlong(runner, { ...runner, x: runner.x + 0.04, z: runner.z + 0.02 }));
      crowd.update(1 / 30);
    }
    await advance(crowd);
    return agents.map((agent) => ({ ...agent.position, state: agent.state }));
  };
  // One after the other, since crowds that share tables cannot change them in place.
  const [onCpu, onGpu] = [await run("cpu"), await run("gpu")];
  const gaps = onCpu.map((place, i) => planDistance(place, onGpu[i]) + Math.abs(place.y - onGpu[i].y));
  expect(mean(onCpu.map((place, i) => planDistance(place, trips[i].from)))).toBeGreaterThan(3);
  // float32 may break a tie between two equal routes the other way, so a few agents may part.
  expect(percentile(gaps, 0.95)).toBeLessThan(0.01);
  // A fault of one kind must not hide among the others.
  for (const kind of new Set(trips.map(({ profile }) => profile))) {
    const own = gaps.filter((_, i) => trips[i].profile === kind);
    expect(percentile(own, 0.9), kind).toBeLessThan(0.01);
  }
  expect(mean(onCpu.map(({ state }, i) => Number(state === onGpu[i].state)))).toBeGreaterThan(0.97);
  return onGpu;
}

/** The ends may be on different islands. */
const anyTrips = (field: NavField, random: () => number) =>
  Array.from({ length: 150 }, () => ({ from: field.randomPoint(random), to: field.randomPoint(random) }));

const square = (x: number, z: number, side: number) => [
  at(x, z),
  at(x + side, z),
  at(x + side, z + side),
  at(x, z + side),
];

const box = (center: Point, width: number, depth: number) =>
  ({ type: "box", center, size: at(width, depth, 2) }) as const;

it.each(Object.entries(levels))("both back ends walk the same tracks in a %s", async (name, level) => {
  const field = bakeField(level);
  if (name.includes("cells")) expect(field.bake.cells.size).toBeGreaterThan(8);
  await expectSameTracks(field, randomTrips(field, 150, seeded(3)));
});

it("both back ends take the same one-way links, and wait at the same shore where none leads", async () => {
  const island = (i: number) => transformed(forest(21, 0.5, i), (x, y, z) => [x + 23 * i, y, z]);
  const links: NavLink[] = [
    { from: at(20.5, 4.5), to: at(23.5, 4.5), bidirectional: false },
    { from: at(20.5, 16.5), to: at(23.5, 14.5), bidirectional: false, motion: "jump" },
    { from: at(10.5, 10.5), to: at(2.5, 18.5), bidirectional: false, motion: "teleport" },
    { from: at(43.5, 10.5), to: at(46.5, 10.5) },
  ];
  const field = bakeField(join(...[0, 1, 2, 3].map(island)), { links });
  const trips = anyTrips(field, seeded(5));
  const ends = await expectSameTracks(field, trips);
  expect(ends.filter(({ x }, i) => trips[i].from.x < 22 && x > 23).length).toBeGreaterThan(2);
  expect(ends.filter(({ state }) => state === "unreachable").length).toBeGreaterThan(20);
});

it("both back ends weigh areas alike", async () => {
  const random = seeded(6);
  const areas = [8, 0.5, 3, 20, 0.7, 2].map((cost) => ({
    points: square(32 * random(), 32 * random(), 9),
    cost,
    speedFactor: 0.6 + random(),
  }));
  const field = bakeField(forest(41, 0.4, 6), { areas });
  await expectSameTracks(field, randomTrips(field, 150, random));
});

it("both back ends wait at the same shut doors", async () => {
  // Nine rooms, with an opening in the middle of each wall between two. One opening holds a crate and no door.
  const rooms = cells(26, 26, (x, z) => (x % 9 !== 8 || z % 9 === 4) && (z % 9 !== 8 || x % 9 === 4));
  const obstacles = [8.5, 17.5]
    .flatMap((wall) =>
      [4.5, 13.5, 22.5].flatMap((along) => [box(at(wall, along), 0.4, 2), box(at(along, wall), 2, 0.4)]),
    )
    .map((shape, i) => ({ ...shape, isDoor: i > 0 }));
  const field = bakeField(rooms, { obstacles });
  const ends = await expectSameTracks(field, anyTrips(field, seeded(7)));
  const isAtDoor = (place: Point) => obstacles.some(({ center }) => planDistance(center, place) < 1.5);
  expect(ends.filter((end) => end.state === "unreachable" && isAtDoor(end)).length).toBeGreaterThan(100);
});

it("both back ends keep together while obstacles, the first area and the first link come and go", async () => {
  const field = bakeField(forest(51, 0.4, 8));
  const additions = [
    (crowd: Crowd) => crowd.addObstacle(box(at(12.3, 30.1), 5, 1.3)),
    (crowd: Crowd) => crowd.addArea({ points: square(18.2, 18.4, 14), cost: 6, speedFactor: 0.7 }),
    (crowd: Crowd) => crowd.addObstacle(box(at(38.6, 11.2), 1.1, 7)),
    (crowd: Crowd) =>
      crowd.addLink({ from: at(14.5, 14.5), to: at(36.5, 38.5), motion: "teleport", bidirectional: false }),
  ];
  const added = new Map<Crowd, { remove(): void }[]>();
  await expectSameTracks(field, randomTrips(field, 150, seeded(8)), (crowd, frame) => {
    if (frame === 0) added.set(crowd, []);
    if (frame % 10 !== 5) return;
    const add = additions[Math.floor(frame / 10)];
    if (add) added.get(crowd)!.push(add(crowd));
    else added.get(crowd)!.shift()?.remove();
    crowd.rebake();
  });
});

/** A hall with a shut gate across its middle, a link over the gate, and a swamp on each side. */
const kindsField = bakeField(forest(21, 0.3, 9), {
  obstacles: [{ ...box(at(10.6, 10.5), 0.4, 23), name: "gate", isDoor: true }],
  areas: [square(2.2, 6.3, 6), square(13.1, 9.2, 5)].map((points) => ({ name: "swamp", points, cost: 2 })),
  links: [{ name: "rope", from: at(8.5, 2.5), to: at(12.5, 2.5) }],
  profiles: [
    { name: "ogre", clearance: 0.7 },
    { name: "guard", ignores: ["gate"] },
    { name: "knight", costs: { swamp: 12, rope: Infinity } },
    { name: "cat", clearance: 0.2, costs: { swamp: Infinity } },
  ],
});
/** Their number is prime to 3, so each kind chases the next, the runner and points. */
const KINDS = [undefined, "ogre", "guard", "knight", "cat"];
const tripsOfKinds = (seed: number) =>
  anyTrips(kindsField, seeded(seed)).map((trip, i) => ({ ...trip, profile: KINDS[i % 5] }));

it("both back ends walk the same tracks for each profile, and chase across profiles", async () => {
  const trips = tripsOfKinds(9);
  const ends = await expectSameTracks(kindsField, trips);
  const countCrossings = (kind: string) =>
    trips.filter(({ from, profile }, i) => profile === kind && from.x < 10.6 !== ends[i].x < 10.6).length;
  expect(countCrossings("guard")).toBeGreaterThan(5);
  expect(countCrossings("knight")).toBe(0);
});

it("both back ends keep together while agents change profile, and profiles change and go", async () => {
  await expectSameTracks(kindsField, tripsOfKinds(10), (crowd, frame, agents) => {
    if (frame < 60) {
      for (let i = frame % 30; i < agents.length; i += 30)
        agents[i].profile = profileOf(crowd, KINDS[(i + Math.floor(i / 5) + Math.floor(frame / 30)) % 5]);
    }
    if (frame === 40) crowd.getProfile("knight").costs = { swamp: Infinity };
    if (frame === 65) crowd.getProfile("guard").remove();
    if (frame === 40 || frame === 65) crowd.rebake();
  });
});

const mixes = {
  "one size": () => ({ radius: 0.3 }),
  "mixed sizes": (i: number) => ({ radius: i % 50 === 1 ? 2 : [0.1, 0.25, 0.3, 0.6][(i >> 1) % 4] }),
  profiles: (i: number, crowd: Crowd) => ({ radius: i % 5 === 1 ? 0.7 : 0.3, profile: profileOf(crowd, KINDS[i % 5]) }),
  groups: (i: number) => ({ radius: 0.35, avoidanceGroup: 1 << (i % 3), avoidanceMask: [-1, ~2, 3, 5, 7][i % 5] }),
};

it.each([
  ["one size", 1],
  ["one size", 2],
  ["mixed sizes", 1],
  ["groups", 2],
  ["profiles", 1],
] as const)("both back ends avoid alike with %s and %i steps a survey, until differences grow", async (mix, steps) => {
  const field = mix === "profiles" ? kindsField : bakeField(levels.forest);
  const trips = randomTrips(field, 150, seeded(4));
  const ends = async (backend, avoidance) => {
    const crowd = await createCrowd(backend, field, { avoidance });
    const agents = trips.map(({ from, to }, i) =>
      send(crowd, from, to, { ...mixes[mix](i, crowd), priority: i % 2, immovable: i % 17 === 0 }),
    );
    await advance(crowd, 14 * steps, 0.031 / steps);
    return agents.map((agent) => agent.position);
  };
  const [onCpu, onGpu, alone] = [await ends("cpu", true), await ends("gpu", true), await ends("cpu", false)];
  expect(
    percentile(
      onCpu.map((place, i) => planDistance(place, onGpu[i])),
      0.9,
    ),
  ).toBeLessThan(0.002);
  expect(
    percentile(
      onCpu.map((place, i) => planDistance(place, alone[i])),
      0.5,
    ),
  ).toBeGreaterThan(0.05);
});

it("both back ends drive, queue and settle alike, until differences grow", async () => {
  const field = bakeField(hall);
  const ends = async (backend) => {
    const crowd = await createCrowd(backend, field, { avoidance: true });
    const random = seeded(8);
    // Each knot has a target of its own, so that one which goes another way takes no others with it.
    const knots = block(25, 6, 6, 5, 11).map((target) =>
      block(5, target.x - 0.1, target.z - 1.1, 3, 1.05).map(({ x, z }) => {
        const velocity = at(random() - 0.5, random() - 0.5);
        return Object.assign(crowd.addAgent(at(x + 0.02 * random(), z), { velocity }), { target });
      }),
    );
    const driven = block(5, 1, 3, 5, 11).map((place) => crowd.addAgent(place));
    for (const agent of driven) agent.drive(at(-random(), random()));
    await advance(crowd, 80, 0.031);
    return [...knots.flat(), ...driven].map(({ position, isSettled }) => ({ ...position, isSettled }));
  };
  const [onCpu, onGpu] = [await ends("cpu"), await ends("gpu")];
  const gaps = onCpu.map((place, i) => planDistance(place, onGpu[i]));
  expect(percentile(gaps, 0.9)).toBeLessThan(0.01);
  expect(Math.max(...gaps.slice(-5))).toBeLessThan(0.001);
  expect(mean(onCpu.map(({ isSettled }) => Number(isSettled)))).toBeGreaterThan(0.3);
  expect(mean(onCpu.map(({ isSettled }, i) => Number(isSettled === onGpu[i].isSettled)))).toBeGreaterThan(0.95);
});
