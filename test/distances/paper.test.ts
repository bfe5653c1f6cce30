import { describe, expect, test } from "vitest";
import { CENTRE, CLOSED_FORMS, diskError, gapToArc } from "../../bench/paper/disk.js";
import { domainOf } from "../../bench/paper/domains.js";
import { agreementWithGreen } from "../../bench/paper/equivalence.js";
import { shareWithMinima } from "../../bench/paper/minima.js";
import { isSameRoute, pathGap, randomTrips } from "../../bench/paper/paths.js";
import { mean } from "../../bench/statistics.js";

const DIVERGENCES = ["kl", "tv", "chi2", "hellinger"] as const;

describe("the unit disk", () => {
  test.each(["kl", "tv", "chi2", "green"] as const)("%s is within 1% of its closed form, and converges", (name) => {
    const [coarse, fine] = [300, 5000].map((size) => diskError(domainOf("disk", size), name));
    expect(fine).toBeLessThan(0.01);
    expect(fine).toBeLessThan(coarse / 2);
  });

  test.each(["kl", "tv", "green"] as const)("%s is within 1% right up to the rim and the centre", (name) => {
    expect(diskError(domainOf("disk", 5000), name, 0.001, 1)).toBeLessThan(0.01);
  });

  test.each([0, 0.3, 0.8])("χ² at radius %s is its integral, which is 1 less than the paper's entry", (r) => {
    const angles = Array.from({ length: 400 }, (_, i) => (2 * Math.PI * i) / 400);
    const integral = mean(angles.map((angle) => ((1 - r * r) / (1 - 2 * r * Math.cos(angle) + r * r)) ** 2 - 1));
    expect(CLOSED_FORMS.chi2(r)).toBeCloseTo(integral, 10);
    const measured = domainOf("disk", 5000).distanceTo(CENTRE, "chi2").at({ x: r, y: 0, z: 0 });
    expect((1 + r * r) / (1 - r * r) - measured).toBeCloseTo(1, 1);
  });

  const arcGaps = (name, size) =>
    randomTrips(domainOf("disk", 300), 20).map((trip) => gapToArc(domainOf("disk", size), name, trip));

  test.each(["kl", "tv", "green"])("%s paths close in on circles that meet the rim at right angles", (name) => {
    const fine = arcGaps(name, 5000);
    // Half of an edge.
    expect(Math.max(...fine)).toBeLessThan(0.0125);
    expect(mean(fine)).toBeLessThan(mean(arcGaps(name, 300)) / 3);
  });

  test("Neumann paths do not", () => {
    expect(mean(arcGaps("neumann", 1200))).toBeGreaterThan(0.1);
  });
});

describe("the Equivalence Theorem", () => {
  const agreement = (shape, size, name) =>
    agreementWithGreen(domainOf(shape, size), name, randomTrips(domainOf(shape, 300), 20));

  test.each(DIVERGENCES)("%s paths converge on Green paths on a simply connected shape", (name) => {
    const [coarse, fine] = [300, 5000].map((size) => agreement("concave", size, name));
    expect(coarse.stalled + fine.stalled).toBe(0);
    expect(Math.max(...fine.gaps)).toBeLessThan(0.0125);
    expect(mean(fine.gaps)).toBeLessThan(mean(coarse.gaps) / 3);
  });

  test("it does not cover the Neumann function", () => {
    expect(mean(agreement("concave", 5000, "neumann").gaps)).toBeGreaterThan(0.05);
  });

  test.each(["kl", "tv"] as const)("%s paths keep to Green paths through a maze", (name) => {
    const maze = domainOf("maze", 1200);
    const { gaps, stalled } = agreementWithGreen(maze, name, randomTrips(maze, 20));
    expect(stalled).toBe(0);
    // One edge.
    expect(Math.max(...gaps)).toBeLessThan(0.05);
  });

  test("with holes, KL paths take the Green's function's route but keep farther from its path", () => {
    const { gaps, stalled, otherRoute } = agreement("holes", 5000, "kl");
    expect([stalled, otherRoute]).toEqual([0, 0]);
    expect(Math.max(...gaps)).toBeLessThan(0.05);
    expect(mean(gaps)).toBeGreaterThan(2 * mean(agreement("concave", 5000, "kl").gaps));
  });

  test("the measures tell two ways round a hole apart", () => {
    const via = (x) => [
      { x: 0.42, z: -0.8 },
      { x, z: -0.3 },
      { x: 0.42, z: 0.2 },
    ];
    expect(isSameRoute(via(0.7), via(0.9))).toBe(true);
    expect(isSameRoute(via(0.7), via(0.1))).toBe(false);
    expect(pathGap(via(0.7), via(0.9))).toBeCloseTo(0.2);
  });
});

describe("spurious minima on coarse meshes", () => {
  test.each(["disk", "concave", "holes", "maze"] as const)("KL and the solved distances have none on %s", (shape) => {
    for (const name of ["kl", "green", "neumann", "heat-dirichlet", "heat-neumann"] as const) {
      expect(shareWithMinima(domainOf(shape, 175), name, Infinity), name).toBe(0);
    }
  });

  test.each(["tv", "resistance", "biharmonic"] as const)("%s has some among holes", (name) => {
    expect(shareWithMinima(domainOf("holes", 1200), name, 200)).toBeGreaterThan(0);
  });
});
