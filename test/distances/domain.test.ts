import { describe, expect, test } from "vitest";
import { paperShape } from "../../examples/shared/paperShapes.js";
import { createDomain, NavError } from "../../src/distances.js";
import { at, cells, deckOverFloor, join, spiral, transformed } from "../support/levels.js";
import { denseLaplacian, vertexAt } from "./plainAlgebra.js";

const verticesOf = (domain) => Array.from({ length: domain.vertexCount }, (_, vertex) => vertexAt(domain, vertex));
const square = createDomain(cells(1, 1));

describe("meshing", () => {
  test("refine: false keeps exactly the given vertices, with the inner ones first", () => {
    const shape = paperShape("disk", 200);
    const domain = createDomain(shape, { refine: false });
    const key = (positions) => Array.from(positions, (value) => Math.round(1e4 * value) + 0).sort();
    expect(key(domain.positions)).toEqual(key(shape.positions));
    expect(verticesOf(domain).map(({ x, z }) => Math.hypot(x, z) < 0.999)).toEqual(
      verticesOf(domain).map((_, vertex) => vertex < domain.innerCount),
    );
  });

  test("refine: false flips to Delaunay", () => {
    const sheared = transformed(cells(6, 6), (x, y, z) => [x + 0.9 * z, y, z]);
    const domain = createDomain(sheared, { refine: false });
    const { matrix } = denseLaplacian(domain);
    expect(matrix.slice(0, domain.innerCount).flatMap((row, i) => row.filter((w, j) => i !== j && w > 1e-6))).toEqual(
      [],
    );
  });

  test.each([
    ["a triangle", { positions: [0, 0, 0, 9, 0, 0, 0, 0, 1], indices: [0, 1, 2] }],
    ["a strip", cells(9, 1)],
  ])("%s with no inner vertex gets the few that it needs", (_, geometry) => {
    const domain = createDomain(geometry, { refine: false });
    expect(domain.innerCount).toBeLessThanOrEqual(geometry.indices.length / 3 + 4);
    expect(domain.distanceTo(at(0.3, 0.3)).trace(at(8, 0.05)).complete).toBe(true);
  });

  test("the default makes two triangles fine enough for a square's Green function", () => {
    // The sine series of the unit square, summed in closed form along x.
    let expected = 0;
    const field = square.distanceTo(at(0.5, 0.5), "green");
    for (let k = Math.PI; k < 100; k += Math.PI) {
      const across = Math.sin(k * field.target.z) * Math.sin(k * 0.6);
      expected += (2 * across * Math.sinh(k * 0.2) * Math.sinh(k * (1 - field.target.x))) / (k * Math.sinh(k));
    }
    expect(field.at(at(0.2, 0.6)) / expected).toBeCloseTo(1, 1.7);
  });

  test("spacing bounds the edges", () => {
    const domain = createDomain(cells(3, 1), { spacing: 0.25 });
    const lengths = Array.from(domain.indices, (vertex, i) => {
      const [a, b] = [vertex, domain.indices[i - (i % 3) + ((i + 1) % 3)]].map((end) => vertexAt(domain, end));
      return Math.hypot(a.x - b.x, a.z - b.z);
    });
    expect(Math.max(...lengths)).toBeLessThanOrEqual(0.25);
    expect(Math.max(...lengths)).toBeGreaterThan(0.125);
  });

  test("a level far from zero gives the same distances", () => {
    const far = createDomain(transformed(cells(1, 1), (x, y, z) => [x + 1e6, y + 50, z - 1e6]));
    const value = far.distanceTo(at(1e6 + 0.3, -1e6 + 0.3, 50)).at(at(1e6 + 0.8, -1e6 + 0.6, 50));
    expect(value).toBeCloseTo(square.distanceTo(at(0.3, 0.3)).at(at(0.8, 0.6)), 4);
  });
});

describe("floors and islands", () => {
  test("new vertices lie on their own turn of a spiral", () => {
    for (const { x, y, z } of verticesOf(createDomain(spiral(2.5), { spacing: 1.5 }))) {
      expect(Math.cos(Math.atan2(z, x) - (2 * Math.PI * y) / 3)).toBeGreaterThan(0.99);
    }
  });

  test("the way to a deck overhead is by the ramp", () => {
    const path = createDomain(deckOverFloor(), { spacing: 1.5 })
      .distanceTo(at(5, 6, 3))
      .trace(at(5, 6));
    expect([path.complete, path[0].y]).toEqual([true, 0]);
    expect(path.at(-1).y).toBeCloseTo(3);
    expect(Math.max(...path.map(({ x }) => x))).toBeGreaterThan(16);
  });

  const moved = transformed(cells(5, 3), (x, y, z) => [x + 10, y, z]);
  const both = createDomain(join(cells(4, 4), moved), { refine: false });
  const alone = createDomain(moved, { refine: false });

  test.each([
    ["kl", Infinity],
    ["tv", Infinity],
    ["green", 0],
    ["heat-neumann", 0],
    ["neumann", -Infinity],
    ["biharmonic", Infinity],
  ])("%s ignores another island, and is %s there", (name, value) => {
    const field = both.distanceTo(at(12, 1), name);
    expect(field.at(at(13, 2))).toBeCloseTo(alone.distanceTo(at(12, 1), name).at(at(13, 2)), 5);
    expect(field.at(at(2, 2))).toBe(value);
    expect(field.values()[both.targetVertex(at(2, 2))]).toBe(value);
    expect(field.trace(at(2, 2))).toEqual([at(2, 2)]);
    expect(field.trace(at(2, 2)).complete).toBe(false);
    expect(field.localMinima().filter(({ x }) => x < 10)).toEqual([]);
  });

  test("a row of the whole kernel sums to 1 over its own island", () => {
    const kernel = both.denseLogKernel();
    const walls = verticesOf(both).slice(both.innerCount);
    for (let row = 0; row < both.innerCount; row++) {
      const logs = Array.from(kernel.subarray(row * walls.length, (row + 1) * walls.length));
      expect(logs.reduce((sum, log) => sum + Math.exp(log), 0)).toBeCloseTo(1, 5);
      expect(logs.map(Number.isFinite)).toEqual(walls.map(({ x }) => x < 5 === vertexAt(both, row).x < 5));
    }
  });
});

test("KL is infinite on a wall and rises as a logarithm beside it", () => {
  const field = square.distanceTo(at(0.5, 0.5));
  expect(field.at(at(0.41, 0))).toBe(Infinity);
  expect(field.at(at(0.41, -3))).toBe(Infinity);
  expect(field.at(at(0.41, 1e-5)) - field.at(at(0.41, 1e-4))).toBeCloseTo(Math.LN10, 2);
  expect(square.distanceTo(at(0.5, 0.5), "green").at(at(0.41, 0))).toBe(0);
});

test.each([
  [() => createDomain(null), /geometry|navmesh/i],
  [() => createDomain(cells(1, 1), null), /options must be an object/],
  [() => createDomain(cells(1, 1), { refine: 1 }), /refine must be true or false/],
  [() => createDomain(cells(1, 1), { spacing: 0 }), /spacing must be/],
  [() => createDomain(cells(1, 1), { spacing: 1e-5 }), /Raise spacing/],
  [() => createDomain(cells(1, 1), { spacing: 1, refine: false }), /cannot go with/],
  [() => square.distanceTo({ x: 0, y: 0 }), /target must have finite/],
  [() => square.distanceTo(at(0, 0), "KL"), /one of kl, tv.*"KL"/],
  [() => square.distanceTo(at(0, 0), (x) => x), /fDivergence, but it is a function/],
  [() => square.distanceTo(at(0, 0), "green", { sparse: true }), /sparse is for divergences/],
  [() => square.distanceTo(at(0, 0), "heat-neumann", { time: -1 }), /time must be/],
  [() => square.distanceTo(at(0, 0), "heat-neumann", { time: 1e12 }), /endless time/],
  [() => square.distanceTo(at(0, 0)).at(at(NaN, 0)), /point must have finite/],
  [() => square.distanceTo(at(0, 0)).trace(at(0, 0), "edges"), /"triangle" or "edge"/],
])("%s is refused", (call, message) => {
  expect(call).toThrow(NavError);
  expect(call).toThrow(message);
});
