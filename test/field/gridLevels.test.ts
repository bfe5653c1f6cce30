import { bakeField, type NavField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { blocksOf } from "../../src/bake/bake.js";
import { TRIANGLE_WORDS } from "../../src/mesh/meshTables.js";
import { twinOf } from "../../src/mesh/walk.js";
import { vertexAhead, vertexAt } from "../../src/steering/vertices.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, seeded, transformed } from "../support/levels.js";

/** How many edges start on a wall as one of their triangles sees it, and on open floor as the other does. */
function countDisagreements({ bake, tables: { triangles } }: NavField) {
  let count = 0;
  for (const { base, layout } of blocksOf(bake)) {
    for (let triangle = layout.firstDelaunay; triangle < layout.triangleEnd; triangle++) {
      for (const edge of [0, 1, 2].map((side) => 4 * (base / TRIANGLE_WORDS + triangle) + side)) {
        const twin = twinOf(triangles, edge);
        if (twin >= 0 && vertexAt(triangles, edge) < 0 !== vertexAhead(triangles, twin) < 0) count++;
      }
    }
  }
  return count;
}

describe("A level on a grid", () => {
  // The sides of cells lie on thirds of a power of 2.
  it.each([1, 2, 3])("whose walls end where cells meet has one kind of vertex there, for seed %i", (seed) => {
    const random = seeded(seed);
    const level = transformed(
      cells(36, 36, () => random() > 0.2),
      (x, y, z) => [x / 3, y, z / 3],
    );
    const field = bakeField(level);
    expect(field.bake.cells.size).toBeGreaterThan(8);
    expect(countDisagreements(field)).toBe(0);
  });

  it("ends each path at the middle of a square, beside the slivers that obstacles leave on the diagonals", () => {
    const blocked = ["1,1", "3,3", "4,1", "1,4"];
    const squares = Array.from({ length: 36 }, (_, i) => [i % 6, Math.floor(i / 6)]);
    const middlesOf = (list: number[][]) => list.map(([x, z]) => at(x + 0.5, z + 0.5));
    const obstacles = middlesOf(squares.filter((square) => blocked.includes(square.join()))).map(
      (center) => ({ type: "box", center, size: at(1, 1, 2) }) as const,
    );
    const field = bakeField(cells(6, 6), { obstacles });
    for (const middle of middlesOf(squares.filter((square) => !blocked.includes(square.join())))) {
      expect(planDistance(field.findPath(at(5.3, 0.2), middle).points.at(-1)!, middle)).toBeLessThan(1e-3);
    }
  });
});
