import fc from "fast-check";
import { bakeField, NavError } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { mean, randomTrips } from "../support/backends.js";
import { floorOracle, planDistance, planLength } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, forest, join, seeded, transformed, twoRooms } from "../support/levels.js";

const rooms = bakeField(twoRooms());
const deck = bakeField(deckOverFloor());
const islands = bakeField(
  join(
    cells(4, 4),
    transformed(cells(2, 4), (x, y, z) => [x + 10, y, z]),
  ),
);
const near = (point, digits = 3) => ({
  x: expect.closeTo(point.x, digits),
  y: expect.closeTo(point.y, digits),
  z: expect.closeTo(point.z, digits),
});

describe("findPath", () => {
  it("is a straight line where the target is in sight", () => {
    expect(rooms.findPath(at(1, 2.5), at(7, 8.5))).toEqual({
      length: expect.closeTo(Math.hypot(6, 6), 3),
      complete: true,
      points: [near(at(1, 2.5)), near(at(7, 8.5))],
    });
  });

  it("touches the corners of a door", () => {
    const { complete, points } = rooms.findPath(at(4, 8), at(13, 8));
    expect(complete).toBe(true);
    expect(points).toEqual([at(4, 8), at(8, 2), at(9, 2), at(13, 8)].map((point) => near(point, 1)));
    expect(planLength(points)).toBeCloseTo(2 * Math.hypot(4, 6) + 1, 1);
  });

  it("takes the ramp to the floor straight above", () => {
    const { points } = deck.findPath(at(5, 6), at(5, 6, 3));
    expect(points.at(-1)).toEqual(near(at(5, 6, 3)));
    expect(planLength(points)).toBeCloseTo(Math.hypot(5, 4) + 6 + 2 + Math.hypot(11, 2), 1);
  });

  it("ends at the nearest shore where there is no way", () => {
    const { complete, points } = islands.findPath(at(1, 1), at(11, 2.5));
    expect(complete).toBe(false);
    expect(points.at(-1)).toEqual(near(at(4, 2.5)));
    expect(islands.islandCount).toBe(2);
  });

  it("keeps every leg on the floor", () => {
    const property = fc.property(fc.nat(), (seed) => {
      const level = forest(13, 0.7, seed);
      const [field, isOnFloor] = [bakeField(level), floorOracle(level)];
      for (const { from, to } of randomTrips(field, 10, seeded(seed))) {
        const { complete, points } = field.findPath(from, to);
        expect(complete).toBe(true);
        const samples = points
          .slice(1)
          .flatMap((b, i) =>
            [0.1, 0.3, 0.5, 0.7, 0.9].map((t) => at(b.x + t * (points[i].x - b.x), b.z + t * (points[i].z - b.z))),
          );
        expect(samples.filter((sample) => !isOnFloor(sample))).toEqual([]);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 15 });
  });
});

describe.each([0, 20])("distance, with directness %i", (directness) => {
  const field = bakeField(twoRooms(), { directness });

  it("is 0 at the target, and positive elsewhere", () => {
    for (const { from, to } of randomTrips(field, 100, seeded(7))) {
      expect(field.distance(to, to)).toBe(0);
      expect(field.distance(from, to)).toBeGreaterThan(0);
    }
  });

  it("follows the way round a wall, not the straight line", () => {
    const distances = [at(12, 7), at(11, 2), at(8.5, 1.5), at(5, 3), at(7, 8)].map((from) =>
      field.distance(from, at(11, 7)),
    );
    expect(distances).toEqual([...distances].sort((a, b) => a - b));
  });
});

it("distance is Infinity between islands", () => {
  expect(islands.distance(at(1, 1), at(11, 1))).toBe(Infinity);
});

describe("closestPoint", () => {
  it("is the foot of the perpendicular on a slope", () => {
    const slope = bakeField(cells(6, 6, undefined, (x) => x));
    expect(slope.closestPoint(at(2, 3, 4))).toEqual(near(at(3, 3, 3)));
    expect(slope.closestPoint(at(9, -2, 6))).toEqual(near(at(6, 0, 6)));
  });

  it("is on the floor, no further than any sample of it, and keeps its own result", () => {
    const isOnFloor = floorOracle(deckOverFloor());
    const random = seeded(8);
    const samples = Array.from({ length: 2000 }, () => deck.randomPoint(random));
    const gap = (a, b) => Math.hypot(planDistance(a, b), a.y - b.y);
    for (let i = 0; i < 100; i++) {
      const point = at(random() * 30 - 6, random() * 20 - 6, random() * 9 - 3);
      const closest = deck.closestPoint(point);
      expect(isOnFloor(closest)).toBe(true);
      expect(gap(point, closest)).toBeLessThanOrEqual(Math.min(...samples.map((sample) => gap(point, sample))) + 1e-6);
      expect(deck.closestPoint(closest)).toEqual(near(closest, 6));
    }
  });
});

describe("randomPoint", () => {
  const draw = (onIslandOf?) => {
    const random = seeded(9);
    return Array.from({ length: 3000 }, () => islands.randomPoint(random, onIslandOf));
  };

  it("is even by area, and repeats for a seed", () => {
    expect(mean(draw().map(({ x }) => Number(x > 5)))).toBeCloseTo(1 / 3, 1);
    expect(mean(draw().map(({ z }) => Number(z < 1)))).toBeCloseTo(1 / 4, 1);
    expect(draw()).toEqual(draw());
  });

  it("can keep to one island", () => {
    expect(draw(at(11, 1)).every(({ x }) => x >= 10)).toBe(true);
    expect(draw(at(1, 1)).every(({ x }) => x <= 4)).toBe(true);
  });
});

describe("raycast and moveAlong", () => {
  it("stop at a wall, and slide along it", () => {
    expect(rooms.raycast(at(6, 5), at(10, 7))).toEqual({ hit: true, point: near(at(8, 6)), normal: near(at(-1, 0)) });
    expect(rooms.moveAlong(at(6, 5), at(10, 7))).toEqual(near(at(8, 7)));
    expect(rooms.moveAlong(at(6, 7), at(10, 12))).toEqual(near(at(8, 9)));
  });

  it("pass a door, and follow the floor's height", () => {
    expect(rooms.raycast(at(6, 1.5), at(12, 1.5))).toEqual({ hit: false, point: near(at(12, 1.5)), normal: null });
    expect(deck.moveAlong(at(8, 1), at(14, 1))).toEqual(near(at(14, 1, 2)));
    expect(deck.raycast(at(5, 6, 3), at(14, 6)).point).toEqual(near(at(14, 6, 3)));
    expect(deck.raycast(at(5, 6, 0), at(14, 6)).point).toEqual(near(at(10, 6)));
  });
});

describe("bad input", () => {
  it.each(["findPath", "distance", "raycast", "moveAlong"])("to %s names the argument", (query) => {
    expect(() => rooms[query](at(NaN, 1), at(1, 1))).toThrow(/from must have finite/);
    expect(() => rooms[query](at(1, 1), null)).toThrow(/to must be a point/);
  });

  it("to the other calls is a NavError", () => {
    expect(() => rooms.closestPoint(at(Infinity, 0))).toThrow(NavError);
    expect(() => rooms.randomPoint(() => 2)).toThrow(/from 0 to 1/);
    expect(() => rooms.randomPoint(5 as never)).toThrow(/must be a function/);
    for (const directness of [-1, NaN, 1e9, "20"]) {
      expect(() => bakeField(twoRooms(), { directness } as never)).toThrow(/directness/);
    }
  });
});
