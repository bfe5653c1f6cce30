import { bakeField, NavError, type Point } from "harmonav/core";
import { expect, test } from "vitest";
import { floorOracle, planDistance, planLength } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, forest, maze, seeded, spiral, transformed } from "../support/levels.js";

const FOLLOW = { followGround: true };
const hill = (x: number) => Math.max(3 - Math.abs(x - 5), 0);
const hilly = (x: number, _: number, z: number) => [x, Math.sin(x / 2) * Math.cos(z / 3), z];

const between = (a: Point, b: Point, share: number) =>
  at(a.x + share * (b.x - a.x), a.z + share * (b.z - a.z), a.y + share * (b.y - a.y));

test("a path over a hill has a point at each foot and at the top, and no others", () => {
  const field = bakeField(cells(10, 4, undefined, hill));
  const [from, to] = [at(0.5, 1.2), at(9.5, 2.7)];
  expect(field.findPath(from, to).points).toHaveLength(2);
  const { points, ...rest } = field.findPath(from, to, FOLLOW);
  expect(points.map(({ x, y }) => `${x.toFixed(2)} ${Math.abs(y).toFixed(2)}`)).toEqual([
    "0.50 0.00",
    "2.00 0.00",
    "5.00 3.00",
    "8.00 0.00",
    "9.50 0.00",
  ]);
  expect(rest).toEqual({ complete: true, length: expect.closeTo(9.124, 2) });
});

test.each([
  ["a forest on hills", transformed(forest(15, 0.6, 1), hilly)],
  ["a maze on hills", transformed(maze(7, 0.3, 2), hilly)],
  ["a spiral", spiral(3)],
  ["a deck over a floor", deckOverFloor()],
])("every line of a path lies on the floor, in %s", (_, level) => {
  const field = bakeField(level);
  const isOnFloor = floorOracle(level);
  const random = seeded(1);
  // Lines between vertices run along walls and through corners.
  const vertex = () => {
    const [x, y, z] = level.positions.slice(3 * Math.floor((random() * level.positions.length) / 3));
    return at(x, z, y);
  };
  for (let trip = 0; trip < 300; trip++) {
    const [from, to] = [0, 1].map(() => (trip % 2 ? vertex() : field.randomPoint(random)));
    const { points } = field.findPath(from, to, FOLLOW);
    const samples = points.slice(1).flatMap((end, i) => [0.2, 0.5, 0.8].map((share) => between(points[i], end, share)));
    expect(samples.filter((place) => !isOnFloor(place))).toEqual([]);
    expect(planLength(points)).toBeCloseTo(planLength(field.findPath(from, to).points), 3);
  }
});

test("crossings still name the ends of their links", () => {
  const level = cells(
    32,
    2,
    (x) => x % 11 !== 10,
    (x) => hill(x % 11),
  );
  const links = [9.5, 20.5].map((x) => ({ from: at(x, 1), to: at(x + 2, 1) }));
  const { points, crossings } = bakeField(level, { links }).findPath(at(0.5, 1), at(31.5, 1), FOLLOW);
  expect(crossings!.map(({ link }) => link)).toEqual([0, 1]);
  for (const { start, link } of crossings!) {
    expect(
      planDistance(points[start], links[link].from) + planDistance(points[start + 1], links[link].to),
    ).toBeLessThan(1e-3);
  }
  expect(points.filter(({ y }) => y > 2.999)).toHaveLength(3);
});

test.each([true, null, { followGround: 1 }])("the options %j are refused", (options) => {
  expect(() => bakeField(cells(2, 2)).findPath(at(1, 1), at(0, 0), options as never)).toThrow(NavError);
});
