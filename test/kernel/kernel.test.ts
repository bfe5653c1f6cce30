import { bakeField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { KlReader } from "../../src/steering/kl.js";
import { findPath } from "../../src/field/findPath.js";
import { Pilot } from "../../src/steering/pilot.js";
import { MOST_TAPS, Taps, TAPS_WORDS } from "../../src/kernel/tables.js";
import { WideSolver } from "../../src/kernel/wideSolver.js";
import { standOnFloor } from "../../src/mesh/nearestFloor.js";
import { Spot } from "../../src/mesh/spot.js";
import { mean, percentile, randomTrips } from "../support/backends.js";
import { denseKernel } from "../support/denseKernel.js";
import { planLength } from "../support/floorOracle.js";
import { bentCorridor, deckOverFloor, forest, maze, seeded, spiral } from "../support/levels.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const levels = { forest: forest(15, 0.5, 4), maze: maze(6, 0.3, 5), deck: deckOverFloor(), spiral: spiral(2) };

describe.each(Object.entries(levels))("with directness 0, in a %s", (_, level) => {
  const field = bakeField(level, { directness: 0 });
  const { innerCount, logRow, placeOf } = denseKernel(field);

  it("each row of P sums to 1, and reproduces its vertex's coordinates", () => {
    expect(innerCount).toBeGreaterThan(10);
    for (let vertex = 0; vertex < innerCount; vertex++) {
      const row = logRow(vertex).map(Math.exp);
      expect(sum(row)).toBeCloseTo(1, 5);
      expect(sum(row.map((p, b) => p * placeOf(innerCount + b).x))).toBeCloseTo(placeOf(vertex).x, 4);
      expect(sum(row.map((p, b) => p * placeOf(innerCount + b).z))).toBeCloseTo(placeOf(vertex).z, 4);
    }
  });

  it("the taps are the heaviest columns, in proportion", () => {
    const { ints, floats } = field.tables.taps;
    for (let vertex = 0; vertex < innerCount; vertex++) {
      const at = vertex * TAPS_WORDS;
      const heaviest = logRow(vertex)
        .sort((a, b) => b - a)
        .slice(0, ints[at + Taps.count])
        .map(Math.exp);
      expect(heaviest.length).toBeLessThanOrEqual(MOST_TAPS);
      heaviest.forEach((p, tap) => {
        expect(Math.exp(logRow(vertex)[ints[at + Taps.columns + tap]])).toBe(p);
        expect(floats[at + Taps.weights + tap]).toBeCloseTo(p / sum(heaviest), 5);
      });
    }
  });

  it("paths by 8 taps agree with paths by the dense sum", () => {
    const rows = Array.from({ length: innerCount }, (_, vertex) => logRow(vertex));
    let denseReads = 0;
    class DenseReader extends KlReader {
      override readInner(vertex: number) {
        denseReads++;
        this.value = sum(rows[this.tapsAt / TAPS_WORDS].map((log, b) => Math.exp(log) * (log - rows[vertex][b])));
      }
    }
    const densePilot = new Pilot(field.tables, new DenseReader(field.tables));
    const [start, end] = [new Spot(), new Spot()];
    const ratios = randomTrips(field, 100, seeded(6)).map(({ from, to }) => {
      standOnFloor(field.tables, from, start);
      standOnFloor(field.tables, to, end);
      return (
        planLength(field.findPath(from, to).points) / planLength(findPath(field.tables, densePilot, start, end).points)
      );
    });
    expect(denseReads).toBeGreaterThan(1000);
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.01);
    expect(
      percentile(
        ratios.map((ratio) => Math.abs(ratio - 1)),
        0.85,
      ),
    ).toBeLessThan(0.01);
  });
});

it("solves a chain whose solution falls far below the least double, as its closed form says", () => {
  const count = 3000;
  const rows = Array.from({ length: count }, (_, row) => [row - 1, row + 1].filter((i) => i >= 0 && i < count));
  const first = Int32Array.from({ length: count + 1 }, (_, row) => sum(rows.slice(0, row).map((list) => list.length)));
  const neighbours = Int32Array.from(rows.flat());
  const rate = 3;
  const diagonal = new Float64Array(count).fill(2 * Math.cosh(rate));
  const solver = new WideSolver({ first, neighbours, diagonal, logWeights: new Float64Array(neighbours.length) });
  const logs = new Float64Array(count);
  solver.addSource(0, 0);
  solver.solveInto(logs);
  // x_i = sinh(rate · (count − i)) / sinh(rate · (count + 1))
  logs.forEach((log, i) =>
    expect(log).toBeCloseTo(-rate * (i + 1) + Math.log1p(-Math.exp(-2 * rate * (count - i))), 7),
  );
});

it("keeps ln P finite in a corridor along which P itself underflows a double", () => {
  const { logKernel } = bakeField(bentCorridor(4, 100)).tables;
  expect(logKernel.every(Number.isFinite)).toBe(true);
  // Damping alone takes 20 from ln P for each width of the way.
  expect(logKernel.reduce((a, b) => Math.min(a, b))).toBeLessThan(-20 * 400);
});
