import fc from "fast-check";
import { expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { cutFloor } from "../../src/mesh/cut/cutFloor.js";
import type { Floor } from "../../src/mesh/floor.js";
import { floorOracle } from "../support/floorOracle.js";
import { cells, forest, join, seeded, transformed } from "../support/levels.js";
import { validateFloor } from "../support/validateFloor.js";
import { areaOf, between, cornerOf, wallsOf } from "./cutOracle.js";

/** A regular polygon whose sides are `radius` from a place in the world. It applies to every triangle. */
function polygon(floor: Floor, x: number, z: number, radius: number, { count = 4, angle = 0, removes = true } = {}) {
  const sides = Array.from({ length: count }, (_, i) => angle + (2 * Math.PI * i) / count).flatMap((normal) => {
    const [nx, nz] = [Math.cos(normal), Math.sin(normal)];
    return [nx, nz, nx * (x - floor.origin.x) + nz * (z - floor.origin.z) + radius];
  });
  return { sides, triangles: [...floor.islands.keys()], removes };
}

const perimeterOf = (floor: Floor) => wallsOf(floor).reduce((sum, [a, b]) => sum + Math.hypot(a.x - b.x, a.z - b.z), 0);

const hall = (side: number) => buildFloor(transformed(cells(1, 1), (x, y, z) => [side * x, y, side * z])).floor;

it("leaves a floor as it is without cutters, and an island as it is when only another is cut", () => {
  const given = buildFloor(
    join(
      forest(9, 0.5, 1),
      transformed(cells(4, 4), (x, y, z) => [x, 3, z]),
    ),
  ).floor;
  expect(cutFloor(given, []).floor).toEqual(given);

  const first = given.islands.indexOf(1);
  const box = polygon(given, 2, 2, 0.7);
  const { floor, sources } = cutFloor(given, [{ ...box, triangles: box.triangles.slice(first) }]);
  validateFloor(floor);
  expect(areaOf(floor, (triangle) => triangle >= first)).toBeCloseTo(16 - 1.4 ** 2, 4);
  expect([...sources.slice(0, first)]).toEqual(box.triangles.slice(0, first));
  for (const key of ["corners", "twins", "heights"] as const) {
    expect(floor[key].slice(0, 3 * first)).toEqual(given[key].slice(0, 3 * first));
  }
});

it("tells which polygons cover each triangle", () => {
  const given = hall(10);
  const marks = [polygon(given, 4, 4, 2, { removes: false }), polygon(given, 6, 5, 1.5, { removes: false })];
  const { floor, covers } = cutFloor(given, marks);
  validateFloor(floor);
  const areas = ["", "0", "1", "0,1"].map((cover) => areaOf(floor, (triangle) => covers[triangle].join() === cover));
  [100 - 21.25, 16 - 3.75, 9 - 3.75, 3.75].forEach((area, i) => expect(areas[i]).toBeCloseTo(area, 4));
  expect(perimeterOf(floor)).toBeCloseTo(40, 4);
});

it("leaves nothing between boxes that touch, and parts floors that meet at their corners", () => {
  const given = hall(8);
  const row = cutFloor(
    given,
    [1, 3, 5, 7].map((x) => polygon(given, x, 3, 1)),
  ).floor;
  const diagonal = cutFloor(
    given,
    [1, 3, 5, 7].map((x) => polygon(given, x, x, 1)),
  ).floor;
  [row, diagonal].forEach(validateFloor);
  expect([row.islandCount, areaOf(row), perimeterOf(row)]).toEqual([2, 48, 44]);
  expect([diagonal.islandCount, areaOf(diagonal), perimeterOf(diagonal)]).toEqual([2, 48, 48]);
});

it("cuts 1,000 holes into two triangles", () => {
  const given = hall(42);
  const random = seeded(3);
  const boxes = Array.from({ length: 1000 }, (_, i) =>
    polygon(given, 1.5 + (i % 40), 1.5 + Math.floor(i / 40), 0.25, { angle: random() }),
  );
  const { floor } = cutFloor(given, boxes);
  validateFloor(floor);
  expect(floor.islandCount).toBe(1);
  expect(areaOf(floor)).toBeCloseTo(42 * 42 - 250, 2);
  expect(perimeterOf(floor)).toBeCloseTo(4 * 42 + 2000, 2);
});

it("marks polygons that all but coincide without opening a crack or changing a height", () => {
  const level = cells(6, 6, undefined, (x, z) => Math.sin(x) * Math.cos(z));
  const given = buildFloor(level).floor;
  const isOnLevel = floorOracle(level, 1e-4);
  const property = fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
    const random = seeded(seed);
    const nudge = () => (random() < 0.3 ? 0 : (random() - 0.5) * 10 ** (-8 * random()));
    const whole = (most: number) => 1 + Math.floor(most * random()) + nudge();
    const marks = Array.from({ length: 12 }, () =>
      polygon(given, whole(5), whole(5), whole(2), { count: random() < 0.7 ? 4 : 8, angle: nudge(), removes: false }),
    );
    const { floor, sources, covers } = cutFloor(given, marks);
    validateFloor(floor);
    expect(areaOf(floor)).toBeCloseTo(36, 4);
    expect(perimeterOf(floor)).toBeCloseTo(24, 3);
    expect(areaOf(floor, (triangle) => sources[triangle] === seed % 72)).toBeCloseTo(0.5, 4);
    const wrong = covers.filter((cover, triangle) => {
      const [a, b, c] = [0, 1, 2].map((i) => cornerOf(floor, 3 * triangle + i));
      const p = between(between(a, b, 0.5), c, 1 / 3);
      const [x, z] = [p.x - given.origin.x, p.z - given.origin.z];
      const misses = ({ sides }: (typeof marks)[0], mark: number) => {
        const beyond = Math.max(
          ...sides.map((_, i) => (i % 3 ? -Infinity : sides[i] * x + sides[i + 1] * z - sides[i + 2])),
        );
        return cover.includes(mark) ? beyond > 1e-5 : beyond < -1e-5;
      };
      return !isOnLevel(p) || marks.some(misses);
    });
    expect(wrong).toEqual([]);
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});
