import { describe, expect, test } from "vitest";
import { domainOf } from "../../bench/paper/domains.js";
import { gap, vertexPoint } from "../../bench/paper/paths.js";
import { paperShape, SHAPE_NAMES } from "../../examples/shared/paperShapes.js";

describe("the shapes", () => {
  test.each(SHAPE_NAMES)("%s is an even mesh that a domain takes as it is", (shape) => {
    for (const size of [175, 300, 1200]) {
      const domain = domainOf(shape, size);
      const { vertexCount, innerCount, indices, positions, warnings } = domain;
      expect(warnings).toEqual([]);
      expect(vertexCount).toBe(paperShape(shape, size).positions.length / 3);
      expect(Math.abs(vertexCount / size - 1)).toBeLessThan(0.15);
      expect(Math.max(...positions.map(Math.abs))).toBeLessThan(1 + 1e-6);
      // Euler's formula.
      const holeCount = 1 - (vertexCount + innerCount - indices.length / 3) / 2;
      expect(holeCount).toBe(shape === "holes" ? 3 : 0);
      const edges = Array.from(indices, (vertex, i) =>
        gap(vertexPoint(domain, vertex), vertexPoint(domain, indices[i % 3 === 2 ? i - 2 : i + 1])),
      );
      expect(Math.max(...edges) / Math.min(...edges)).toBeLessThan(2.5);
    }
  });

  test("the maze has a third of its vertices on walls", () => {
    const { vertexCount, innerCount } = domainOf("maze", 1200);
    expect(1 - innerCount / vertexCount).toBeCloseTo(1 / 3, 1);
  });
});
