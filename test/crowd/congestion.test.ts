import { type BakeOptions, bakeField, Crowd, NavError, saveField } from "harmonav/core";
import { expect, it } from "vitest";
import { finish } from "../../src/bake/tasks.js";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, seeded } from "../support/levels.js";
import { sendThrough, twoDoors, WALKER } from "../support/twoDoors.js";

const CONGESTED = { avoidance: true, congestion: true, autoRebake: false };
const halls = bakeField(twoDoors());

type Kind = "door" | "bridge" | "link";

/** Two rooms with a near way between them, at z = 4, and one that is `far` further along z. */
function twoWays(kind: Kind, { room = 10, width = 1, far = 12 } = {}, options: BakeOptions = {}) {
  const length = kind === "door" ? 1 : 5;
  const isWay = (z) => (kind !== "link" && z >= 4 && z < 4 + width) || (z >= 4 + far && z < 6 + far);
  const level = cells(2 * room + length, far + 9, (x, z) => x < room || x >= room + length || isWay(z));
  const z = 4 + width / 2;
  const links = kind === "link" ? [{ from: at(room - 0.5, z), to: at(room + length + 0.5, z) }] : [];
  const field = bakeField(level, { links, ...options });
  const block = (crowd: Crowd) =>
    crowd.addAgent(at(kind === "link" ? room - 0.5 : room + length / 2, z), {
      radius: width / 2 + 0.2,
      immovable: true,
    });
  return { field, block, from: at(room - 4, z), to: at(room + length + 3, z), farZ: 4 + far };
}

/** Sends one agent, and returns how long it took and how far along z it went. */
async function walk(crowd: Crowd, { from, to }, seconds: number, more = {}, onLook = () => {}) {
  const agent = send(crowd, from, to, { ...WALKER, ...more });
  let mostZ = 0;
  const isDone = () => (onLook(), (mostZ = Math.max(mostZ, agent.position.z)), agent.state === "arrived");
  const time = await runUntil(crowd, isDone, seconds, 5);
  crowd.removeAgent(agent);
  return { time, mostZ };
}

describeBackends("congestion", (backend) => {
  it.each<Kind>(["door", "bridge", "link"])(
    "takes a walker round a %s that an immovable agent fills, and back by it once it is clear",
    async (kind) => {
      const ways = twoWays(kind);
      const crowd = await createCrowd(backend, ways.field, CONGESTED);
      const blocker = ways.block(crowd);
      const round = await walk(crowd, ways, 25);
      expect(round.time).toBeLessThan(25);
      expect(round.mostZ).toBeGreaterThan(ways.farZ - 0.5);

      crowd.removeAgent(blocker);
      expect(await runUntil(crowd, () => !crowd.roster.tables.hasTolls, 40, 4, 1 / 15)).toBeLessThan(40);
      expect((await walk(crowd, ways, 6)).time).toBeLessThan(5);
    },
  );

  it("keeps its tolls through re-bakes, near the jam and far from it", async () => {
    const ways = twoWays("door", { far: 20 });
    const crowd = await createCrowd(backend, ways.field, CONGESTED);
    ways.block(crowd);
    const crate = crowd.addObstacle({ type: "box", center: at(2, 2), size: { x: 1, y: 2, z: 1 } });
    let looks = 0;
    const moveCrate = () => {
      if (++looks % 6 !== 0) return;
      crate.enabled = !crate.enabled;
      crowd.rebake();
    };
    expect((await walk(crowd, ways, 35, {}, moveCrate)).time).toBeLessThan(35);
  });

  it("tells one of another profile, with a floor of its own, of a jam that it has not met", async () => {
    const crowd = await createCrowd(backend, halls, CONGESTED);
    const profile = crowd.addProfile({ clearance: 0.1 });
    const [from, to] = [at(14, 22), at(45, 19)];
    expect(Math.max(...profile.field.findPath(from, to).points.map(({ z }) => z))).toBeLessThan(23);
    sendThrough(crowd, 200, 1);
    await runUntil(crowd, () => false, 7, 3, 1 / 15);
    const latecomer = send(crowd, from, to, { ...WALKER, radius: 0, profile });
    await advance(crowd, 30, 1 / 15);
    expect(latecomer.position.z).toBeGreaterThan(24);
  });

  it("sends some of a queue at a ladder to the next one", async () => {
    const ladders = [4, 14].map((z) => ({ from: at(9.5, z), to: at(12.5, z), capacity: 1, duration: 1, name: `${z}` }));
    const crowd = await createCrowd(
      backend,
      bakeField(
        cells(22, 18, (x) => x < 10 || x > 11),
        { links: ladders },
      ),
      CONGESTED,
    );
    const taken: string[] = [];
    for (let i = 0; i < 24; i++) {
      const [x, z] = [1.2 * (i % 4), 1 + 1.2 * Math.floor(i / 4)];
      send(crowd, at(2 + x, z), at(16 + x, z), WALKER).onEnterLink = (_, { link }) => taken.push(link.name!);
    }
    // One ladder alone takes 24 s.
    expect(await runUntil(crowd, () => taken.length === 24, 22, 5)).toBeLessThan(22);
    expect(taken.filter((name) => name === "14").length).toBeGreaterThan(5);
  });
});

it("without congestion, the walker waits behind the immovable agent", async () => {
  const ways = twoWays("door");
  const crowd = new Crowd(ways.field);
  ways.block(crowd);
  expect((await walk(crowd, ways, 25)).time).toBe(Infinity);
});

it("a walker gets round, over seeded kinds and sizes of way, speeds, frame rates and directness", async () => {
  for (let seed = 0; seed < 18; seed++) {
    const random = seeded(seed);
    const pick = (least, most) => least + Math.floor(random() * (most - least + 1));
    const sizes = { room: pick(8, 24), width: pick(1, 3), far: pick(6, 36) };
    const ways = twoWays((["door", "bridge", "link"] as const)[seed % 3], sizes, {
      directness: [20, 20, 3, 0][seed % 4],
    });
    const crowd = new Crowd(ways.field, CONGESTED);
    ways.block(crowd);
    const maxSpeed = pick(2, 5);
    const agent = send(crowd, ways.from, ways.to, { ...WALKER, maxSpeed });
    const limit = 15 + (2 * (2 * sizes.far + 12)) / maxSpeed;
    const time = await runUntil(crowd, allArrived([agent]), limit, 10, 1 / pick(15, 60));
    expect({ seed, hasArrived: time < limit }).toEqual({ seed, hasArrived: true });
  }
});

it("400 agents with targets of their own pass two doors in under 0.7 of the time, and do not swing between them", async () => {
  const [plain, congested] = await Promise.all(
    [false, true].map(async (congestion) => {
      const crowd = new Crowd(halls, { congestion });
      const { tally, look } = sendThrough(crowd, 400, 1);
      return { tally, time: await runUntil(crowd, look, 150, 10) };
    }),
  );
  expect(plain.time).toBeLessThan(150);
  expect(congested.time / plain.time).toBeLessThan(0.7);
  expect(congested.tally.turnedBack).toBeLessThan(20);
  expect(congested.tally.turnedTwice).toBe(0);
});

it.each([
  ["plain floor", []],
  ["areas", [{ points: [at(5, 25), at(12, 25), at(12, 30), at(5, 30)], cost: 3 }]],
])("under the same tolls, both back ends take the same ways over %s", async (_, areas) => {
  const field = bakeField(twoDoors(), { areas });
  // Jostling is chaotic, so the tolls of one jam are handed to crowds that do not avoid.
  const jammed = new Crowd(field, CONGESTED);
  sendThrough(jammed, 200, 2);
  await advance(jammed, 150, 1 / 15);
  const { tolls } = jammed.traffic!["jams"];
  const runs = [];
  for (const [backend, isTolled] of [
    ["cpu", false],
    ["cpu", true],
    ["gpu", true],
  ] as const) {
    const crowd = await createCrowd(backend, field, { congestion: true });
    const tables = crowd.traffic!["tables"];
    const written = isTolled ? finish(tables.solve(tolls)) : [];
    crowd.backend.takeTolls({ layers: tables.describe(), written, rects: [] });
    const random = seeded(1);
    const trip = () => [at(10 + 19 * random(), 25 * random()), at(32 + 20 * random(), 25 * random())] as const;
    const agents = Array.from({ length: 60 }, () => send(crowd, ...trip(), WALKER));
    await advance(crowd, 90, 1 / 15);
    runs.push(agents.map(({ position }) => position));
  }
  const [plain, cpu, gpu] = runs;
  const countApart = (places, gap) => places.filter((place, i) => planDistance(place, cpu[i]) > gap).length;
  expect(countApart(plain, 3)).toBeGreaterThan(10);
  expect(countApart(gpu, 0.1)).toBeLessThan(4);
});

it("a crowd that leaves the GPU takes its tolls along", async () => {
  const ways = twoWays("door", { far: 20 });
  const crowd = await createCrowd("gpu", ways.field, CONGESTED);
  ways.block(crowd);
  const agent = send(crowd, ways.from, ways.to, WALKER);
  await runUntil(crowd, () => agent.position.z > 9, 25, 5);
  crowd.update(1 / 30);
  crowd.moveToCpu();
  // It is still nearer to the blocked door than to the other.
  expect(await runUntil(crowd, allArrived([agent]), 13, 5)).toBeLessThan(13);
});

it("the CPU repeats a run exactly, whatever else is baked meanwhile, and the field stays as it was", async () => {
  const trip = [at(20, 12), at(40, 12)] as const;
  const describeField = () => [
    halls.findPath(...trip),
    Buffer.from(saveField(halls)).toString("base64"),
    halls.tables.triangles.ints.join(),
  ];
  const before = describeField();
  const runs = [];
  for (const isBusy of [false, true]) {
    const crowd = new Crowd(halls, { congestion: true });
    sendThrough(crowd, 150, 3);
    for (let frame = 0; frame < 300; frame++) {
      await advance(crowd);
      if (isBusy && frame % 5 === 0) bakeField(cells(3, 3));
    }
    expect(crowd.roster.tables.hasTolls).toBe(true);
    expect(crowd.field).toBe(halls);
    runs.push(crowd.agents.map(({ position }) => position));
  }
  expect(runs[1]).toEqual(runs[0]);
  expect(describeField()).toEqual(before);
});

it("congestion is off unless asked for, and must be a boolean", () => {
  expect([new Crowd(halls).congestion, new Crowd(halls, { congestion: true }).congestion]).toEqual([false, true]);
  expect(() => new Crowd(halls, { congestion: 1 as never })).toThrow(NavError);
});
