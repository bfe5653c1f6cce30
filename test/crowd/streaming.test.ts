import { bakeField, type BakeOptions, Crowd, loadField, NavError, type NavField, saveField } from "harmonav/core";
import { describe, expect, test } from "vitest";
import {
  advance,
  allArrived,
  createCrowd,
  describeBackends,
  mean,
  randomTrips,
  runUntil,
  send,
  walkTrips,
} from "../support/backends.js";
import { planDistance, planLength } from "../support/floorOracle.js";
import { at, cells, join, type Level, seeded, transformed } from "../support/levels.js";
import { shortestOracle } from "../support/shortest.js";

const manual = { autoRebake: false };
/** A rectangle in `columns` by `rows` quads. */
const slab = (x0: number, z0: number, x1: number, z1: number, y = 0, columns = 1, rows = columns) =>
  transformed(cells(columns, rows), (x, _, z) => [x0 + (x * (x1 - x0)) / columns, y, z0 + (z * (z1 - z0)) / rows]);
/** Chunk i, j of an endless hall with pillars. */
const hall = (i: number, j: number) => {
  const random = seeded(1000 * i + j);
  const level = cells(12, 12, (x, z) => x % 2 === 0 || z % 2 === 0 || random() < 0.5);
  return transformed(level, (x, y, z) => [x + 12 * i, y, z + 12 * j]);
};

function areaOf(field: NavField) {
  const { positions: p } = field.triangulation();
  let area = 0;
  for (let i = 0; i < p.length; i += 9) {
    area += Math.abs((p[i + 3] - p[i]) * (p[i + 8] - p[i + 2]) - (p[i + 6] - p[i]) * (p[i + 5] - p[i + 2])) / 2;
  }
  return area;
}

function stream([first, ...rest]: Level[], options: BakeOptions = {}) {
  const crowd = new Crowd(bakeField(first, options), manual);
  for (const piece of rest) {
    crowd.addFloor(piece);
    crowd.rebake();
  }
  return crowd;
}

/** Each lies against the side x = 10 of a square of 10, and covers z 3 to 7 there. */
const NEIGHBOURS = {
  "a whole edge": slab(10, 0, 20, 10),
  "T-junctions": slab(10, 0, 20, 10, 0, 3),
  "part of an edge": slab(10, 3, 20, 7),
  "a longer edge": slab(10, -5, 20, 15),
  "a step": slab(10, 0, 20, 10, 0.2),
  "a crack": slab(10.0002, 0, 20, 10),
  "a slight overlap": slab(9.99, 0, 20, 10, 0, 3),
};

describeBackends("Added floor", (backend) => {
  test.each(Object.entries(NEIGHBOURS))("is walked straight onto across %s", async (_, piece) => {
    const first = slab(0, 0, 10, 10);
    for (const clearance of [0, 0.5]) {
      const crowd = await createCrowd(backend, bakeField(first, { stepHeight: 0.3, clearance }));
      crowd.addFloor(piece);
      await crowd.rebakeAsync();
      expect(crowd.field.islandCount).toBe(1);
      const y = piece.positions[1];
      const trips = [3.6, 5, 6.4].map((z) => ({ from: at(7, 10 - z), to: at(13, z, y) }));
      const lengths = await walkTrips(crowd, join(first, piece), trips, { stride: 5 });
      trips.forEach(({ from, to }, i) => expect(lengths[i]).toBeCloseTo(planDistance(from, to), 2));
    }
  });

  test("carries trips over many chunks, nearly by the shortest way", async () => {
    const chunks = [hall(0, 0), hall(1, 1), hall(1, 0), hall(0, 1)];
    const crowd = await createCrowd(backend, bakeField(chunks[0]), manual);
    for (const chunk of chunks.slice(1)) {
      crowd.addFloor(chunk);
      crowd.rebake();
    }
    const level = join(...chunks);
    const [shortest, trips] = [shortestOracle(level), randomTrips(crowd.field, 25, seeded(1))];
    const lengths = await walkTrips(crowd, level, trips, { stride: 2 });
    expect(mean(trips.map(({ from, to }, i) => lengths[i] / shortest(from, to)))).toBeLessThan(1.05);
  });

  test("keeps its agents until the swap, tells them when it goes, and lets them on when it is back", async () => {
    const crowd = await createCrowd(backend, bakeField(slab(0, 0, 10, 10)), manual);
    const piece = crowd.addFloor(slab(10, 0, 30, 10));
    crowd.rebake();
    const agent = send(crowd, at(28, 5), at(8, 5));
    const events: string[] = [];
    agent.onLeaveFloor = () => events.push("leave");
    agent.onReturnToFloor = () => events.push("return");
    piece.remove();
    await advance(crowd, 20);
    const place = agent.position;
    expect([place.x < 27.5, agent.isOnFloor, piece.isRemoved]).toEqual([true, true, true]);
    crowd.rebake();
    await advance(crowd, 20);
    expect([agent.position, agent.isOnFloor, events]).toEqual([place, false, ["leave"]]);
    crowd.addFloor(slab(10, 0, 30, 10, 0, 3));
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([agent]), 15, 10)).toBeLessThan(15);
    expect(events).toEqual(["leave", "return"]);
  });

  test("tells an agent again who is put on floor that goes before the next update", async () => {
    const crowd = await createCrowd(backend, bakeField(slab(0, 0, 10, 10)), manual);
    const pieces = [crowd.addFloor(slab(20, 0, 30, 10)), crowd.addFloor(slab(10, 0, 20, 10))];
    crowd.rebake();
    const agent = crowd.addAgent(at(25, 5));
    const events: string[] = [];
    agent.onReturnToFloor = () => events.push("return");
    agent.onLeaveFloor = () => {
      events.push("leave");
      agent.teleport(at(agent.position.x - 10, 5));
    };
    for (const piece of pieces) {
      piece.remove();
      crowd.rebake();
      await advance(crowd);
    }
    await advance(crowd);
    expect(events).toEqual(["leave", "return", "leave", "return"]);
    expect(agent.position.x).toBeCloseTo(5, 3);
  });

  test("meets the obstacles, areas and links that were there before it", async () => {
    const crowd = await createCrowd(backend, bakeField(slab(0, 0, 10, 4)), manual);
    crowd.addLink({ from: at(9, 2), to: at(21, 2), motion: "teleport" });
    crowd.addObstacle({ type: "box", center: at(25, 1), size: at(2, 4, 2) });
    crowd.addArea({ points: [at(30, -1), at(34, -1), at(34, 5), at(30, 5)], speedFactor: 0.5 });
    crowd.rebake();
    expect(crowd.field.bake.ways.map(({ isOpen }) => isOpen)).toEqual([false, false]);
    crowd.addFloor(slab(20, 0, 40, 4));
    crowd.rebake();
    expect(areaOf(crowd.field)).toBeCloseTo(40 + 80 - 6, 2);
    const parameters = { radius: 0.05, maxSpeed: 2, maxAcceleration: 200, reachRadius: 0.05 };
    const agent = send(crowd, at(5, 2), at(38, 3), parameters);
    const seconds = (4 + Math.hypot(3, 1) + 14 + 4) / 2;
    expect(Math.abs((await runUntil(crowd, allArrived([agent]), 20, 3)) - seconds)).toBeLessThan(0.4);
  });

  test("is one crowd's own, and changes no field that a game holds", async () => {
    const shared = bakeField(hall(0, 0));
    const [builder, other] = [await createCrowd(backend, shared, manual), await createCrowd(backend, shared, manual)];
    const answersOf = (field: NavField) => [
      areaOf(field),
      field.findPath(at(0.5, 0.5), at(40, 10.5)),
      field.byteLength,
    ];
    const held = new Map([[shared, answersOf(shared)]]);
    for (let i = 1; i < 4; i++) {
      builder.addFloor(hall(i, 0));
      if (i > 1) builder.floors[0].remove();
      builder.rebake();
      held.set(builder.field, answersOf(builder.field));
    }
    for (const [field, answers] of held) expect(answersOf(field)).toEqual(answers);
    expect([other.field, other.floors.length]).toEqual([shared, 1]);
    await walkTrips(other, hall(0, 0), randomTrips(shared, 5, seeded(1)), { stride: 5 });
    await walkTrips(builder, join(hall(2, 0), hall(3, 0)), randomTrips(builder.field, 5, seeded(1)), { stride: 5 });
  });
});

describe("Floor that streams", () => {
  test("is pulled in at its open rim only, and again when a neighbour goes", () => {
    const corners = [0, 10].flatMap((x) => [0, 10].map((z) => slab(x, z, x + 10, z + 10, 0, 1 + x / 10 + z / 5)));
    const crowd = stream(corners, { clearance: 0.5 });
    expect(areaOf(crowd.field)).toBeCloseTo(19 * 19, 1);
    expect(crowd.field.raycast(at(1, 1), at(19, 19)).hit).toBe(false);
    for (const floor of crowd.floors.slice(2)) floor.remove();
    crowd.rebake();
    expect(areaOf(crowd.field)).toBeCloseTo(9 * 19, 1);
    expect(crowd.field.raycast(at(5, 5), at(15, 5)).point.x).toBeCloseTo(9.5, 3);
  });

  test.each([0, 0.3])("has the floor and the ways of a bake in one go, with clearance %d", (clearance) => {
    const hills = (level: Level) => transformed(level, (x, _, z) => [x, Math.sin(x / 4) * Math.cos(z / 5), z]);
    const chunks = [4, 0, 8, 2, 6, 1, 7, 3, 5].map((i) => hills(hall(i % 3, Math.floor(i / 3))));
    const [{ field }, whole] = [stream(chunks, { clearance }), bakeField(join(...chunks), { clearance })];
    expect(field.islandCount).toBe(whole.islandCount);
    expect(areaOf(field) / areaOf(whole)).toBeCloseTo(1, 3);
    const ratios = randomTrips(whole, 60, seeded(1)).map(({ from, to }) => {
      return planLength(field.findPath(from, to).points) / planLength(whole.findPath(from, to).points);
    });
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.02);
  });

  test("keeps a storey apart, and a ledge that is higher than a step", () => {
    const { field } = stream([slab(0, 0, 10, 10), slab(0, 0, 10, 10, 3), slab(10, 0, 20, 10, 1)], { stepHeight: 0.3 });
    expect([field.islandCount, areaOf(field)]).toEqual([3, expect.closeTo(300, 2)]);
  });

  test("takes memory for what is loaded, and not for what has been", () => {
    const crowd = stream([hall(0, 0), hall(1, 0), hall(2, 0)]);
    const sizes = () => [crowd.field.byteLength, crowd.field.tables.triangles.ints.byteLength];
    const start = sizes();
    for (let i = 3; i < 40; i++) {
      crowd.addFloor(hall(i, 0));
      crowd.floors[0].remove();
      crowd.rebake();
      sizes().forEach((size, i) => expect(size).toBeLessThan(2 * start[i]));
    }
    const many = Array.from({ length: 30 }, (_, i) => crowd.addFloor(hall(37 + (i % 3), 1 + Math.floor(i / 3))));
    crowd.rebake();
    const most = sizes();
    for (const floor of many) floor.remove();
    crowd.rebake();
    sizes().forEach((size, i) => expect(size).toBeLessThan(most[i] / 3));
  });

  test("is saved with its names and warnings, and an area of the first floor's triangles outlasts that floor", () => {
    const crowd = stream([slab(0, 0, 10, 10)], { areas: [{ name: "road", triangles: [0], cost: 0.5 }] });
    const doubled = crowd.addFloor(join(slab(10, 0, 20, 10), slab(10, 0, 20, 10)), { name: "east" });
    expect(doubled.warnings.map(({ kind }) => kind)).toEqual(["duplicate-triangle"]);
    crowd.addFloor(slab(20, 0, 30, 10), { name: "far east" });
    crowd.floors[0].remove();
    crowd.areas[0].cost = 2;
    crowd.rebake();
    const later = new Crowd(loadField(saveField(crowd.field)), manual);
    expect(later.floors.map(({ name }) => name)).toEqual(["east", "far east"]);
    expect([later.floors[0].warnings, later.field.warnings]).toEqual([doubled.warnings, doubled.warnings]);
    expect([later.areas[0].name, later.areas[0].cost, later.field.tables.hasGrounds]).toEqual(["road", 2, false]);
    later.floors[1].remove();
    later.addFloor(slab(10, 10, 20, 15));
    later.rebake();
    expect([later.field.islandCount, areaOf(later.field)]).toEqual([1, expect.closeTo(150, 2)]);
  });

  test("may all be replaced in one re-bake, but a re-bake with none fails and keeps the old field", () => {
    const crowd = stream([slab(0, 0, 10, 10)]);
    const { field } = crowd;
    crowd.floors[0].remove();
    expect(() => crowd.rebake()).toThrow(/No floor is left/);
    expect(crowd.field).toBe(field);
    crowd.addFloor(slab(500, 0, 505, 10));
    crowd.rebake();
    expect(areaOf(crowd.field)).toBeCloseTo(50, 2);
  });

  test("is copied at the call, refused at once if it is bad, and warned of if it is far", () => {
    const crowd = stream([slab(0, 0, 10, 10)]);
    const { field } = crowd;
    const bad: [unknown, unknown, RegExp][] = [
      [null, {}, /must be an object/],
      [{ positions: [], indices: [] }, {}, /no triangles/],
      [{ positions: [0, 0, 0, 1, 0, 0, 1, 0, NaN], indices: [0, 1, 2] }, {}, /Vertex 2 has z = NaN/],
      [{ positions: [0, 0, 0, 1, 0, 0, 2, 0, 0], indices: [0, 1, 2] }, {}, /no area to stand on/],
      [slab(10, 0, 20, 10), { name: 7 }, /name must be a string/],
      [slab(10, 0, 20, 10), "east", /options must be an object/],
      [slab(1e7, 0, 1e7 + 10, 10), {}, /from the field's origin.*float32/],
    ];
    for (const [geometry, options, message] of bad) {
      const act = () => crowd.addFloor(geometry as never, options as never);
      expect(act).toThrow(NavError);
      expect(act).toThrow(message);
    }
    crowd.rebake();
    expect([crowd.field === field, crowd.floors.length]).toEqual([true, 1]);

    const geometry = slab(10, 0, 20, 10);
    crowd.addFloor(geometry);
    geometry.positions.fill(NaN);
    crowd.rebake();
    expect(areaOf(crowd.field)).toBeCloseTo(200, 2);
    expect(crowd.addFloor(hall(400, 0)).warnings).toEqual([]);
    expect(crowd.addFloor(hall(2000, 0)).warnings.map(({ kind }) => kind)).toEqual(["far-floor"]);
  });
});
