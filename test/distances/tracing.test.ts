import { describe, expect, test } from "vitest";
import { paperShape } from "../../examples/shared/paperShapes.js";
import { alphaDivergence, createDomain, powerDivergence } from "../../src/distances.js";
import { at, cells, forest, seeded } from "../support/levels.js";
import { vertexAt } from "./plainAlgebra.js";

const gap = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);
const lengthOf = (path) => path.slice(1).reduce((sum, point, i) => sum + gap(point, path[i]), 0);
const disk = createDomain(paperShape("disk", 600), { refine: false });

test("a trace is a plain array from the start to the target", () => {
  const field = disk.distanceTo(at(0, 0));
  const path = field.trace(at(0.61, 0.33));
  expect(path).toEqual([...path]);
  expect(Object.keys(path)).not.toContain("complete");
  expect(gap(path[0], at(0.61, 0.33))).toBeLessThan(1e-9);
  expect(path.at(-1)).toEqual(field.target);
  expect(field.trace(field.target)).toEqual([field.target]);
  expect(field.trace(field.target, "edge").complete).toBe(true);
});

test("through triangles, a path to the centre of a disk is straighter than along edges", () => {
  const field = disk.distanceTo(at(0, 0));
  const starts = Array.from({ length: 20 }, (_, i) => at(0.8 * Math.cos(i), 0.8 * Math.sin(i)));
  const stretch = (method) => starts.reduce((sum, from) => sum + lengthOf(field.trace(from, method)), 0) / 16;
  expect(stretch("triangle")).toBeLessThan(1.015);
  expect(stretch("edge")).toBeGreaterThan(1.03);
});

test("along edges, each step goes to the lowest neighbour", () => {
  const field = disk.distanceTo(at(0.4, 0.2));
  const values = field.values();
  const expected = [disk.targetVertex(at(-0.7, 0.3))];
  while (values[expected.at(-1)] > 0) {
    const around = disk.indices.filter((_, i) =>
      disk.indices.subarray(i - (i % 3), i - (i % 3) + 3).includes(expected.at(-1)),
    );
    expected.push(around.reduce((a, b) => (values[b] < values[a] ? b : a)));
  }
  expect(field.trace(vertexAt(disk, expected[0]), "edge")).toEqual(expected.map((vertex) => vertexAt(disk, vertex)));
});

describe("among pillars, from vertices, walls and anywhere", () => {
  const domain = createDomain(forest(9, 0.7, 3), { spacing: 1 });
  const risers = ["green", "neumann", "heat-dirichlet", "heat-neumann"];
  const others = [
    "kl",
    "tv",
    "chi2",
    "hellinger",
    "resistance",
    "biharmonic",
    alphaDivergence(0.5),
    powerDivergence(3),
  ];

  test.each([...risers, ...others])("case %# goes downhill, and ends at the target or at a listed minimum", (name) => {
    const random = seeded(5);
    const anywhere = () => at(9 * random(), 9 * random());
    const field = domain.distanceTo(anywhere(), name);
    const minima = field.localMinima();
    const sign = risers.includes(name) ? -1 : 1;
    if (sign < 0) expect(minima).toEqual([]);
    for (let i = 0; i < 40; i++) {
      const from = i % 2 ? anywhere() : vertexAt(domain, Math.floor(random() * domain.vertexCount));
      const path = field.trace(from, i % 4 < 3 ? "triangle" : "edge");
      const ends = path.complete ? [field.target] : minima;
      expect(Math.min(...ends.map((end) => gap(end, path.at(-1))))).toBeLessThan(1e-9);
      // The first step may be to a vertex, and a point on a wall has no one value after rounding.
      const heights = path.slice(1).map((point) => sign * field.at(point));
      expect(heights.filter((height, k) => k > 0 && !(height <= heights[k - 1] + 1e-5 * Math.abs(height)))).toEqual([]);
    }
  });
});

test.each(["triangle", "edge"])("a trace by %s that meets a spurious minimum ends there, and says so", (method) => {
  const domain = createDomain(forest(9, 0.7, 3), { refine: false });
  const field = domain.distanceTo(at(0.5, 0.5), "resistance");
  const minima = field.localMinima();
  expect(minima.length).toBeGreaterThan(0);
  for (const minimum of minima) {
    const path = field.trace(at(minimum.x + 0.002, minimum.z + 0.001), method);
    expect([path.complete, path.at(-1)]).toEqual([false, minimum]);
  }
});

test("a divergence that soars to infinity on walls is traced from them", () => {
  const field = disk.distanceTo(at(0.3, 0), alphaDivergence(-2));
  for (let i = 0; i < 20; i++) expect(field.trace(at(2 * Math.cos(i), 2 * Math.sin(i))).complete).toBe(true);
});

describe("in a corridor so long that P underflows a double", () => {
  const corridor = createDomain(cells(620, 2), { refine: false });

  test.each(["kl", "tv", "chi2", "hellinger", "green", "heat-dirichlet", "heat-neumann", powerDivergence(3)])(
    "case %# arrives",
    (name) => {
      const field = corridor.distanceTo(at(3, 1), name);
      for (const method of ["triangle", "edge"]) {
        const path = field.trace(at(618.3, 0.4), method);
        expect(path.complete).toBe(true);
        expect(lengthOf(path)).toBeLessThan(640);
      }
    },
  );

  test.each(["kl", "tv", "hellinger"])("sparse %s arrives", (name) => {
    expect(corridor.distanceTo(at(3, 1), name, { sparse: true }).trace(at(618.3, 0.4)).complete).toBe(true);
  });
});
