import { describe, expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import {
  backsOf,
  clean,
  grid,
  islandAt,
  mapPoints,
  measure,
  quad,
  riser,
  slab,
  soup,
  type Face,
} from "./floorShapes.js";

function expectFloor(faces: Face[], islands: number, area: number, walls: number, kinds: string[]) {
  const result = clean(faces);
  expect({ islands: result.islands, kinds: result.kinds }).toEqual({ islands, kinds });
  expect(result.area / area).toBeCloseTo(1, 3);
  expect(result.walls / walls).toBeCloseTo(1, 3);
  return result;
}

const reversed = (face: Face) => [...face].reverse();
const triangle = (...values: number[]) => [values.slice(0, 3), values.slice(3, 6), values.slice(6)];
/** Two rooms whose only door meets each in a T-junction. */
const rooms = [...slab(0, 0, 4, 4), ...slab(4, 1, 5, 2), ...slab(5, 0, 9, 4)];

describe("welding", () => {
  it("joins soup of either winding without a warning", () => {
    expectFloor(grid(3, 3), 1, 9, 12, []);
    expectFloor(grid(3, 3).map(reversed), 1, 9, 12, []);
  });

  it.each([5, 20, 100])("closes a seam of 1e-4 in a level of %d units", (size) => {
    const half = size / 2;
    const faces = [...slab(0, 0, half, size), ...slab(half + 1e-4, 1e-4, size, size, 1e-4)];
    expectFloor(faces, 1, size * size, 4 * size, ["welded-seam"]);
  });

  it.each([100, 1e-3])("gives the same floor scaled by %d", (scale) => {
    const faces = mapPoints(rooms, (point) => point.map((value) => value * scale));
    expectFloor(faces, 1, 33 * scale ** 2, 32 * scale, ["t-junction"]);
  });

  it("gives the same floor turned, in float32, 10,000 units from the origin", () => {
    for (let angle = 0.1; angle < 6; angle += 0.1) {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const turned = mapPoints(rooms, ([x, y, z]) => [x * cos - z * sin, y, x * sin + z * cos]);
      const faces = mapPoints(turned, (point) => point.map((value) => Math.fround(value + 1e4)));
      expectFloor(faces, 1, 33, 32, ["t-junction"]);
    }
  });

  it("keeps a thin wall, a narrow door and a long corridor", () => {
    const halls = [...slab(0, 0, 50, 100), ...slab(50.01, 0, 100, 100)];
    expect(clean(halls).islands).toBe(2);
    expect(clean([...halls, ...slab(50, 7, 50.01, 7.02)]).islands).toBe(1);
    expectFloor(slab(0, 0, 2000, 1), 1, 2000, 4002, []);
  });

  it("keeps a fan of slivers that are each thinner than the weld distance", () => {
    const fan = Array.from({ length: 200 }, (_, i) => triangle(0, 0, 0, 10 * i + 10, 0, 1, 10 * i, 0, 1));
    expectFloor([...fan, triangle(0, 0, 0, 2000, 0, 0, 2000, 0, 1)], 1, 2000, 4002, []);
  });

  it("keeps its tolerance when a stray triangle lies far away", () => {
    const faces = [...grid(4, 4), ...slab(4.1, 0, 5, 4), triangle(1e5, 0, 0, 1e5 + 1, 0, 0, 1e5, 0, 1)];
    expect(clean(faces).islands).toBe(3);
  });

  it("obeys weldDistance", () => {
    const apart = (gap: number) => [...slab(0, 0, 5, 5), ...slab(5 + gap, 0, 10, 5)];
    expect(clean(apart(0.05), { weldDistance: 0.1 }).islands).toBe(1);
    expect(clean(apart(1e-4), { weldDistance: 0 }).islands).toBe(2);
  });
});

describe("spare triangles", () => {
  const floor = grid(3, 3);
  it.each([
    ["duplicate-triangle", [floor[4]]],
    ["duplicate-triangle", [triangle(1, 0, 1, 2, 0, 1, 1.5, 0, 1.2)]],
    ["zero-area-triangle", [triangle(1, 0, 1, 1.5, 0, 1, 2, 0, 1), triangle(1, 0, 1, 1, 0, 1, 2, 0, 2)]],
    ["zero-area-triangle", [triangle(1, 0, 1, 1.5, 0, 1.00001, 2, 0, 1)]],
    ["vertical-triangle", riser(1, 1, 2, 0, 1)],
    ["vertical-triangle", slab(1, 1, 1.02, 2, 0, 1)],
    ["double-sided", floor.map(reversed)],
    ["double-sided", backsOf(floor)],
    ["double-sided", slab(0, 0, 3, 3).map(reversed)],
  ])("%s (%#) goes, first or last in the list", (kind, extra) => {
    expectFloor([...floor, ...extra], 1, 9, 12, [kind]);
    expectFloor([...extra, ...floor], 1, 9, 12, [kind]);
  });

  it("drops the back of a lone quad and of warped terrain", () => {
    expectFloor([...grid(1, 1), ...backsOf(grid(1, 1))], 1, 1, 4, ["double-sided"]);
    const hills = mapPoints(grid(5, 5), ([x, , z]) => [x, 0.3 * Math.sin(3 * x * z + x), z]);
    expectFloor([...hills, ...backsOf(hills)], 1, 25, 20, ["double-sided"]);
  });

  it("keeps a floor above a floor, though it is wound the other way", () => {
    expectFloor([...floor, ...slab(0, 0, 2, 2, 0.1).map(reversed)], 2, 13, 20, ["mixed-winding"]);
  });

  it("names each place in world space", () => {
    const [warning] = clean([...floor, triangle(2, 0, 2, 3, 0, 2, 3, 0, 3)]).warnings;
    expect(warning.places).toEqual([{ x: expect.closeTo(8 / 3), y: 0, z: expect.closeTo(7 / 3) }]);
    expect(warning.message).toContain("(2.66667, 0, 2.33333)");
  });
});

describe("T-junctions", () => {
  const sides = [...slab(0, 0, 2, 2), ...slab(2, 0, 4, 1), ...slab(2, 1, 4, 2)];
  it("are stitched where a zero-area sliver joined them", () => {
    expectFloor([...sides, triangle(2, 0, 0, 2, 0, 1, 2, 0, 2)], 1, 8, 12, ["t-junction", "zero-area-triangle"]);
  });

  it("are stitched where edges overlap in part", () => {
    expectFloor([...slab(0, 0, 2, 2), ...slab(2, 1, 4, 3)], 1, 8, 14, ["t-junction"]);
  });

  it("are stitched through a sliver that is thinner than the overlap", () => {
    const left = [...quad([0, 0, 0], [2, 0, 0], [2 - 2e-5, 0, 0.5], [0, 0, 2])];
    left.push(triangle(2 - 2e-5, 0, 0.5, 2, 0, 2, 0, 0, 2), triangle(2, 0, 0, 2, 0, 2, 2 - 2e-5, 0, 0.5));
    expectFloor([...left, ...slab(2 - 1e-4, 1, 4, 1.5)], 1, 5, 12, ["t-junction"]);
  });
});

describe("steps", () => {
  it("joins tiles that differ a little in height, and keeps both heights", () => {
    const tiles = [...slab(0, 0, 10, 10), ...slab(10, 0, 20, 4, 0.2), ...slab(10, 4, 20, 10, 0.2)];
    const { floor } = expectFloor(tiles, 1, 200, 60, ["step", "t-junction"]);
    floor.islands.forEach((_, t) => {
      const xs = Array.from(floor.corners.subarray(3 * t, 3 * t + 3), (vertex) => floor.points[2 * vertex]);
      const height = Math.max(...xs) + floor.origin.x > 11 ? 0.2 : 0;
      for (let i = 0; i < 3; i++) expect(floor.heights[3 * t + i] + floor.origin.y).toBeCloseTo(height);
    });
  });

  it("joins treads by their risers, and not without", () => {
    const treads = [0, 1, 2, 3].flatMap((i) => slab(0.3 * i, 0, 0.3 * (i + 1), 1, 0.2 * i));
    const risers = [1, 2, 3].flatMap((i) => riser(0.3 * i, 0, 1, 0.2 * (i - 1), 0.2 * i));
    expectFloor([...treads, ...risers], 1, 1.2, 4.4, ["step", "vertical-triangle"]);
    expect(clean(treads).islands).toBe(4);
  });

  it("leaves a ledge, a cliff and the side of a ramp as walls", () => {
    expect(clean([...slab(0, 0, 10, 10), ...slab(10, 0, 20, 10, 2.5)]).islands).toBe(2);
    expect(clean([...slab(0, 0, 5, 5), ...slab(5, 0, 10, 5, 3), ...riser(5, 0, 5, 0, 3)]).islands).toBe(2);
    expect(clean([...slab(0, 0, 10, 10), ...slab(0, 10, 10, 12, 0, 3)]).islands).toBe(2);
  });

  it("never joins a floor to the storey above, whatever stepHeight is", () => {
    const storey = (y: number) => [...slab(0, 0, 50, 50, y), ...slab(50, 0, 100, 50, y + 0.1)];
    const { floor } = clean([...storey(0), ...storey(3)], { stepHeight: 10 });
    const at = (x: number, y: number) => islandAt(floor, { x, y, z: 20 });
    expect([floor.islandCount, at(10, 0), at(10, 3)]).toEqual([2, at(90, 0), at(90, 3)]);
    const walled = [...slab(0, 0, 50, 50), ...slab(50, 0, 100, 50, 3), ...slab(-9, -9, 100, 60, 3.5)];
    expect(clean(walled, { stepHeight: 10 }).islands).toBe(3);
  });

  it("obeys stepHeight", () => {
    const step = (height: number) => [...slab(0, 0, 10, 10), ...slab(10, 0, 20, 10, height)];
    expect(clean(step(1), { stepHeight: 1 }).islands).toBe(1);
    expect(clean(step(0.1), { stepHeight: 0 }).islands).toBe(2);
  });
});

describe("tangles", () => {
  it("joins a ramp that leaves along inner edges, and walls off the floor under its foot", () => {
    const ramp = [1, 2].flatMap((z) => [...slab(1, z, 4, z + 1, 0, 2), ...slab(4, z, 5, z + 1, 2)]);
    expectFloor([...grid(4, 4), ...ramp], 1, 24, 16 + 12, ["non-manifold-edge"]);
  });

  it("keeps the floor whole under a stray flap", () => {
    const { floor, kinds } = clean([...grid(3, 3), triangle(1, 0, 1, 2, 0.5, 1.5, 1, 0, 2)]);
    expect(kinds).toEqual(["non-manifold-edge"]);
    expect(Array.from(floor.islands)).toEqual([...Array(18).fill(0), 1]);
  });

  it.each([
    [3.05, 2.5],
    [2.6, 1.5],
    [3.05, 3.02],
    [3.1, 2],
    [0.9, 1.95],
  ])("smooths the fold of a vertex that strays to (%d, %d)", (x, z) => {
    const faces = mapPoints(grid(5, 5), (point) => (point[0] === 2 && point[2] === 2 ? [x, 0.01, z] : point));
    const { islands, area, walls, kinds } = clean(faces);
    expect({ islands, area, walls }).toEqual({ islands: 1, area: expect.closeTo(25), walls: expect.closeTo(20) });
    expect(kinds).toContain("folded-triangle");
  });

  it("parts floors that touch at a vertex, and numbers them by area", () => {
    const { floor } = expectFloor([...slab(0, 0, 1, 1), ...slab(1, 1, 3, 3)], 2, 5, 12, ["pinched-vertex"]);
    expect(floor.points.length).toBe(16);
    expect(islandAt(floor, { x: 2, y: 0, z: 2.5 })).toBe(0);
  });

  it("follows a spiral ramp round its axis", () => {
    const at = (i: number, radius: number) => [
      radius * Math.cos((i * Math.PI) / 4),
      i * 0.4,
      radius * Math.sin((i * Math.PI) / 4),
    ];
    const spiral = Array.from({ length: 24 }, (_, i) => quad(at(i, 1), at(i, 3), at(i + 1, 3), at(i + 1, 1))).flat();
    const { floor, warnings } = buildFloor(soup(spiral));
    expect(warnings).toEqual([]);
    expect(measure(floor).walls).toBeCloseTo(4 + 24 * 8 * Math.sin(Math.PI / 8));
  });
});
