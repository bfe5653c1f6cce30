import { describe, expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { NavError } from "../../src/mesh/navError.js";
import { validateFloor } from "../support/validateFloor.js";
import { clean, grid, mapPoints, riser, slab, soup } from "./floorShapes.js";

const positions = [0, 0, 0, 1, 0, 0, 0, 0, 1];
const indices = [0, 1, 2];
const withValue = (array: unknown[], at: number, value: unknown) => array.map((old, i) => (i === at ? value : old));
const zUp = (faces: number[][][]) => soup(mapPoints(faces, ([x, y, z]) => [x, z, y]));

describe("buildFloor refuses", () => {
  it.each([
    ["no geometry", undefined, /geometry.*undefined/],
    ["missing positions", { indices }, /positions must be a flat array.*undefined/],
    ["missing indices", { positions, indices: null }, /indices must be a flat array.*null/],
    ["a string", { positions: "abc", indices }, /positions must be a flat array/],
    ["no triangles", { positions, indices: [] }, /no triangles/],
    ["ragged positions", { positions: [...positions, 1], indices }, /positions has length 10/],
    ["ragged indices", { positions, indices: [0, 1] }, /indices has length 2/],
    ["nested positions", { positions: slab(0, 0, 1, 1)[0], indices }, /Vertex 0 has x = an array/],
    ["NaN", { positions: withValue(positions, 4, NaN), indices }, /Vertex 1 has y = NaN/],
    ["Infinity", { positions: withValue(positions, 8, -Infinity), indices }, /Vertex 2 has z = -Infinity/],
    ["a huge value", { positions: withValue(positions, 3, 1e30), indices }, /Vertex 1 has x = 1e\+30/],
    ["a tiny level", { positions: positions.map((value) => value * 1e-30), indices }, /too small/],
    ["an index out of range", { positions, indices: [...indices, 0, 1, 3] }, /Triangle 1 uses vertex 3.*only 3/],
    ["a negative index", { positions, indices: [0, -1, 2] }, /Triangle 0 uses vertex -1.*integer/],
    ["a fractional index", { positions, indices: [0, 1.5, 2] }, /vertex 1.5.*integer/],
    ["a single point", { positions, indices: [1, 1, 1] }, /around \(1, 0, 0\) has no area/],
    ["only vertical faces", soup(riser(0, 0, 1, 0, 1)), /2 of its 2 triangles are vertical/],
    ["a flat Z-up level", zUp(grid(2, 2)), /100%.*triangle 0.*Z up/],
    ["a Z-up level with a ramp", zUp([...grid(2, 2), ...slab(2, 0, 4, 1, 0, 1)]), /Z up/],
    ["hilly Z-up terrain", zUp(mapPoints(grid(5, 5), ([x, , z]) => [x, 0.4 * Math.sin(x + z), z])), /Z up/],
  ])("%s", (_, geometry, message) => {
    expect(() => buildFloor(geometry as never)).toThrow(NavError);
    expect(() => buildFloor(geometry as never)).toThrow(message);
  });

  it.each([
    [null, /options must be an object/],
    [{ weldDistance: -1 }, /weldDistance.*-1/],
    [{ stepHeight: NaN }, /stepHeight.*NaN/],
    [{ weldDistance: 5 }, /wider than weldDistance \(5\)/],
  ])("the options %o", (options, message) => {
    expect(() => buildFloor({ positions, indices }, options as never)).toThrow(message);
  });
});

describe("buildFloor accepts", () => {
  it("typed arrays, and leaves them as they were", () => {
    const geometry = { positions: Float32Array.from(positions), indices: Uint16Array.of(0, 2, 1) };
    const before = structuredClone(geometry);
    validateFloor(buildFloor(geometry).floor);
    expect(geometry).toEqual(before);
  });

  it("unused vertices, which do not count towards the bounds", () => {
    const { floor } = buildFloor({ positions: [...positions, 1e9, 1e9, 1e9], indices });
    expect(floor.origin).toEqual({ x: 0.5, y: 0, z: 0.5 });
  });

  it("a floor with one huge wall that faces Z", () => {
    const wall = mapPoints(riser(0, 0, 2, 0, 50), ([x, y, z]) => [z, y, x]);
    expect(clean([...grid(2, 2), ...wall]).area).toBe(4);
  });
});

describe("validateFloor", () => {
  const faults: Record<string, (floor: ReturnType<typeof clean>["floor"]) => unknown> = {
    "not a float32": ({ points }) => (points[0] += 1e-12),
    "area is not positive": ({ corners }) => corners.subarray(0, 3).reverse(),
    "not mutual": ({ twins }) => (twins[twins.findIndex((twin) => twin >= 0)] = -1),
    "more than one fan": ({ twins }) => twins.fill(-1),
    "different islands": ({ islands }) => (islands[1] = 1),
  };
  it.each(Object.keys(faults))("finds: %s", (fault) => {
    const { floor } = clean([...slab(0, 0, 2, 2), ...slab(3, 0, 4, 1)]);
    faults[fault](floor);
    expect(() => validateFloor(floor)).toThrow(fault);
  });
});
