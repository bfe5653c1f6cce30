import { describe, expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { nextEdge, type Floor } from "../../src/mesh/floor.js";
import { joinPieces, tolerancesOf } from "../../src/mesh/repair/joinPieces.js";
import { triangleArea } from "../support/validateFloor.js";
import { grid, mapPoints, slab, soup, type Face } from "./floorShapes.js";
import { gather, join } from "./pieceShapes.js";
import { forSeeds, randomLevel, randomPose } from "./randomLevels.js";

const shift = (faces: Face[], dx: number, dy = 0, dz = 0) => mapPoints(faces, ([x, y, z]) => [x + dx, y + dy, z + dz]);
const sized = (islands: number, area: number, walls: number) => ({
  islands,
  area: expect.closeTo(area),
  walls: expect.closeTo(walls),
});

describe("a floor with a given origin", () => {
  it("is measured from it, with a weld distance that float32 can tell there", () => {
    const origin = { x: -50000, y: 2, z: 7 };
    const { floor, tolerances } = buildFloor(soup(grid(2, 2)), { stepHeight: 0.4 }, origin);
    expect(floor.origin).toEqual(origin);
    expect([floor.points[0], floor.heights[0], floor.points[1]]).toEqual([50000, -2, -7]);
    expect(tolerances.weldDistance).toBeGreaterThan(2 ** -8 * Math.SQRT2);
    expect(tolerances.stepHeight).toBeCloseTo(0.4, 1);
    expect(JSON.parse(JSON.stringify(tolerances))).toEqual(tolerances);
  });

  it("gives its default tolerances again", () => {
    const { floor, tolerances } = buildFloor(soup(grid(5, 3)));
    expect(tolerancesOf(floor)).toEqual(tolerances);
  });
});

describe("joinPieces", () => {
  it("welds the newer piece to the older, and leaves its input alone", () => {
    const given = gather([grid(4, 4), shift(grid(4, 4), 4.0001)]);
    const copy = structuredClone(given);
    const { floor } = joinPieces(given.floor, given.pieceOf, given.tolerances);
    expect(given).toEqual(copy);
    expect(floor.islandCount).toBe(1);
    expect(floor.points.filter((value, i) => i % 2 === 0 && Math.abs(value - 4) < 0.1)).toEqual(
      new Float64Array(5).fill(4),
    );
  });

  it("splits T-junctions, and tells where each triangle came from", () => {
    const given = gather([slab(-4, 0, 0, 6), shift(grid(3, 3), 0, 0, 1.5)]);
    const { floor, sources } = joinPieces(given.floor, given.pieceOf, given.tolerances);
    const areas = new Float64Array(given.pieceOf.length);
    sources.forEach((source, t) => (areas[source] += triangleArea(floor, t)));
    areas.forEach((area, t) => expect(area).toBeCloseTo(triangleArea(given.floor, t)));
    expect([floor.islandCount, sources.length]).toEqual([1, areas.length + 4]);
  });

  it("joins steps, keeps a piece's own, and leaves ledges and storeys", () => {
    const stepped = [...slab(0, 0, 5, 10), ...slab(5, 0, 10, 10, 0.1)];
    expect(join([stepped, slab(10, 2, 20, 8, 0.2)])).toMatchObject(sized(1, 160, 60));
    expect(join([stepped, slab(10, 2, 20, 8, 2)]).islands).toBe(2);
    const storeys = [slab(0, 0, 9, 9), slab(9, 0, 18, 9, 3), slab(0, 0, 9, 9, 3)];
    expect(join(storeys, { stepHeight: 10 })).toMatchObject(sized(2, 243, 90));
  });

  it("does not join a piece to itself", () => {
    const { floor, pieceOf, tolerances } = gather([slab(0, 0, 1, 1), slab(1, 0, 2, 1)]);
    expect(joinPieces(floor, pieceOf.fill(0), tolerances).floor.islandCount).toBe(2);
  });

  it("closes up a sliver that a coarser piece's weld flattens", () => {
    const fine = [...slab(0, 0, 1, 0.002), ...slab(0, 0.002, 1, 1), ...slab(0, -1, 1, 0)];
    const coarse = [...slab(-100, -50, 0, 0), ...slab(-100, 0, 0, 50)];
    expect(join([coarse, fine])).toMatchObject(sized(1, 10002, 402));
  });

  it("recovers a level from its rectangles, shaken, turned and scaled", () => {
    forSeeds((random) => {
      const level = randomLevel(random);
      const { move, scale } = randomPose(random);
      const pieces = Array.from({ length: level.faces.length / 2 }, (_, i) => {
        const [dx, dy, dz] = [1e-4 * random(), 0.05 * random(), 1e-4 * random()];
        return mapPoints(shift(level.faces.slice(2 * i, 2 * i + 2), dx, dy, dz), move);
      });
      const { islands, area, walls } = join(pieces, { weldDistance: 1e-3 * scale, stepHeight: 0.1 * scale });
      expect(islands).toBe(level.islands);
      expect(area / scale ** 2).toBeCloseTo(level.area, 1);
      expect(walls / scale).toBeCloseTo(level.walls, 1);
    });
  });

  it.each([
    ["seams", [shift(grid(10, 2), 0.3, 0.01, 2.0001), shift(grid(10, 2), 10.3002, 0, 2)]],
    ["overlaps and a ramp", [shift(grid(20, 2), 0.3, 0, 1.99), slab(9.5, 0.5, 11, 3.5, 0, 1)]],
  ])("gives the same edges in two windows on %s", (_, others) => {
    const edgesBetween = ({ points, corners, twins }: Floor, low: number, high: number) =>
      Array.from(corners, (from, edge) => {
        const to = corners[nextEdge(edge)];
        return [points[2 * from], points[2 * to], points[2 * from + 1], points[2 * to + 1], Number(twins[edge] < 0)];
      })
        .filter(([a, b]) => Math.min(a, b) > low && Math.max(a, b) < high)
        .map(String)
        .sort();
    const pieces = [grid(20, 2), ...others];
    const left = join(pieces, {}, (xs) => Math.min(...xs) < 15);
    const right = join(pieces, {}, (xs) => Math.max(...xs) > 5);
    expect([left.islands, right.islands]).toEqual([1, 1]);
    expect(edgesBetween(left.floor, 7, 13)).toEqual(edgesBetween(right.floor, 7, 13));
  });

  it("makes a valid floor of any heap of pieces", () => {
    forSeeds((random) => {
      const noise = [0, 1e-6, 2e-4, 1e-2][Math.floor(4 * random())];
      const value = (steps: number) => Math.floor(steps * random()) + noise * random();
      const pieces = Array.from({ length: 2 + 8 * random() }, () => {
        const faces = random() < 0.5 ? grid(2, 2) : slab(0, 0, 1 + value(3), 1 + value(3), 0, value(2));
        return shift(faces, value(3), 0.01 * value(2), value(3));
      });
      expect(join(pieces, { weldDistance: [undefined, 0, 0.3][Math.floor(3 * random())] }).area).toBeGreaterThan(0.9);
    });
  });
});
