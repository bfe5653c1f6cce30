import { expect, test } from "vitest";
import { paperShape } from "../../examples/shared/paperShapes.js";
import { createDomain } from "../../src/distances.js";
import { at, cells } from "../support/levels.js";
import { corner, denseLaplacian, invert, sum, vertexAt, worstError } from "./plainAlgebra.js";

const domain = createDomain(paperShape("disk", 120), { refine: false });
const { matrix, areas } = denseLaplacian(domain);
const { innerCount, vertexCount } = domain;
const target = 23;
const valuesOf = (name, options?) => domain.distanceTo(vertexAt(domain, target), name, options).values();
const withWalls = (inner) => areas.map((_, vertex) => inner[vertex] ?? 0);
const heatMatrix = (time) => matrix.map((row, i) => row.map((value, j) => time * value + (i === j ? areas[i] : 0)));
/** The pseudo-inverse plus a constant, which equations 30 and 31 cancel. */
const shiftedInverse = (singular) => invert(singular.map((row) => row.map((value) => value + 1)));
const spectral = (inverse) => inverse.map((row, q) => inverse[target][target] + row[q] - 2 * row[target]);

test("green is a column of the inner block's inverse", () => {
  expect(worstError(valuesOf("green"), withWalls(invert(corner(matrix, innerCount))[target]), 0)).toBeLessThan(1e-6);
});

test("neumann has a point source, an even sink and a mean of 0", () => {
  const values = valuesOf("neumann");
  const sources = matrix.map((row) => sum(row.map((weight, j) => weight * values[j])));
  const expected = areas.map((area, vertex) => Number(vertex === target) - area / sum(areas));
  expect(worstError(sources, expected, 0)).toBeLessThan(1e-6);
  expect(sum(areas.map((area, vertex) => area * values[vertex]))).toBeCloseTo(0, 10);
});

test.each([0.02, undefined, 3])("the heat kernels at time %s are one backward Euler step", (time) => {
  const system = heatMatrix(time ?? sum(areas) / 1000);
  const dirichlet = withWalls(invert(corner(system, innerCount))[target]);
  expect(worstError(valuesOf("heat-dirichlet", { time }), dirichlet, 0)).toBeLessThan(1e-6);
  expect(worstError(valuesOf("heat-neumann", { time }), invert(system)[target], 0)).toBeLessThan(1e-6);
});

test("resistance is equation 30", () => {
  expect(worstError(valuesOf("resistance"), spectral(shiftedInverse(matrix)), 1e-6)).toBeLessThan(1e-6);
});

test("biharmonic is equation 31", () => {
  const squared = matrix.map((a) => matrix.map((b) => sum(a.map((value, k) => (value * b[k]) / areas[k]))));
  expect(valuesOf("biharmonic")).toHaveLength(vertexCount);
  expect(worstError(valuesOf("biharmonic"), spectral(shiftedInverse(squared)), 1e-6)).toBeLessThan(1e-6);
});

test("green keeps its rate of decay where a double underflows", () => {
  // Along the middle of this strip, 4 g(x) = g(x − 1) + g(x + 1).
  const strip = createDomain(cells(700, 2), { refine: false });
  const field = strip.distanceTo(at(10, 1), "green");
  const rankAt = (x) => field.ranks.of(strip.targetVertex(at(x, 1)));
  expect(field.at(at(680, 1))).toBe(0);
  expect((rankAt(680) - rankAt(20)) / 660).toBeCloseTo(Math.acosh(2), 6);
});
