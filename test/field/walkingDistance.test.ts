import { bakeField, NavError, type NavField, type Point } from "harmonav/core";
import { expect, it } from "vitest";
import { mean, randomTrips } from "../support/backends.js";
import { corpusNavmesh, corpusTrips } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, forest, join, maze, seeded, spiral, transformed, twoRooms } from "../support/levels.js";
import { shortestOracle } from "../support/shortest.js";
import { country, weightedGrid } from "../support/weighted.js";

type Trip = { from: Point; to: Point; shortest: number };

const shareWithinTenth = (field: NavField, trips: Trip[]) =>
  mean(trips.map(({ from, to, shortest }) => Number(Math.abs(field.walkingDistance(from, to) / shortest - 1) <= 0.1)));

describeCorpus("walkingDistance", () => {
  it.each(["dungeon", "nav_test", "undulating", "level", "arena"])("is near the shortest length on %s", (name) => {
    expect(shareWithinTenth(bakeField(corpusNavmesh(name)), corpusTrips(name))).toBeGreaterThanOrEqual(0.95);
  });
});

it.each([
  ["a maze", maze(9, 0.2, 1)],
  ["a forest", forest(17, 0.6, 2)],
])("walkingDistance is near the shortest length in %s, whatever was asked before", (_, level) => {
  const [field, twin, shortest] = [bakeField(level), bakeField(level), shortestOracle(level)];
  const trips = randomTrips(field, 200, seeded(1)).map(({ from }, i, all) => {
    const { to } = all[i % 10];
    return { from, to, shortest: shortest(from, to) };
  });
  expect(shareWithinTenth(field, trips)).toBeGreaterThanOrEqual(0.95);
  const backwards = trips.toReversed().map(({ from, to }) => twin.walkingDistance(from, to));
  expect(trips.map(({ from, to }) => field.walkingDistance(from, to))).toEqual(backwards.reverse());
});

it("walkingDistance counts links, one-way or not, and is Infinity where there is no way", () => {
  const random = seeded(4);
  const isOpen = (x: number, z: number) => x !== 9 && z !== 9 && (x % 4 !== 2 || z % 5 === 0);
  const place = (): Point => {
    const point = at(20 * random(), 20 * random());
    return isOpen(Math.floor(point.x), Math.floor(point.z)) ? point : place();
  };
  const links = Array.from({ length: 3 }, (_, i) => {
    const [from, to] = [place(), place()];
    return { from, to, cost: planDistance(from, to), bidirectional: i < 1 };
  });
  const { level, cheapest } = weightedGrid(20, (x, z) => Number(isOpen(x, z)), links);
  const field = bakeField(level, { links });
  const trips = Array.from({ length: 100 }, () => [place(), place()]).map(([from, to]) => {
    return { from, to, shortest: cheapest(from, to) };
  });
  const cutOff = trips.filter(({ shortest }) => shortest === Infinity);
  expect(new Set(cutOff.map(({ from, to }) => field.walkingDistance(from, to)))).toEqual(new Set([Infinity]));
  expect(
    shareWithinTenth(
      field,
      trips.filter((trip) => !cutOff.includes(trip)),
    ),
  ).toBeGreaterThanOrEqual(0.95);
});

it("among areas, walkingDistance is the length of the way taken, and not its cost", () => {
  const { level, areas, place } = country(2);
  const field = bakeField(level, { areas });
  const trips = Array.from({ length: 200 }, () => [place(), place()]).map(([from, to]) => {
    const { points } = field.findPath(from, to);
    return { from, to, shortest: points.slice(1).reduce((sum, point, i) => sum + planDistance(point, points[i]), 0) };
  });
  expect(shareWithinTenth(field, trips)).toBeGreaterThanOrEqual(0.95);
});

it("walkingDistance tells storeys apart", () => {
  // Three turns round a shaft of radius 2, from its very edge.
  expect(bakeField(spiral(4)).walkingDistance(at(0, 2.01, 0.75), at(0, 2.01, 9.75)) / (12 * Math.PI)).toBeCloseTo(1, 1);
});

it.each([
  ["straight", 5],
  ["teleport", 0],
] as const)("a path's length counts a %s link as %d, whatever it costs", (motion, length) => {
  const level = join(
    cells(4, 1),
    transformed(cells(4, 1), (x, y, z) => [x + 6, y + 4, z]),
  );
  const field = bakeField(level, { links: [{ from: at(3.5, 0.5), to: at(6.5, 0.5, 4), motion, cost: 20 }] });
  const [from, to] = [at(0.5, 0.5), at(8.5, 0.5, 4)];
  const lengths = [false, true].map((followGround) => field.findPath(from, to, { followGround }).length);
  for (const found of [...lengths, field.walkingDistance(from, to)]) expect(found).toBeCloseTo(5 + length, 2);
});

it("walkingDistance refuses what is no point", () => {
  expect(() => bakeField(twoRooms()).walkingDistance(at(1, 1), at(NaN, 1))).toThrow(NavError);
});
