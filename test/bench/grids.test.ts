import { expect, it } from "vitest";
import { gridGeometry, mazeGrid, pittedGrid } from "../../bench/grids/grid.js";
import { shortestOnGrid } from "../../bench/grids/shortestOnGrid.js";
import { findGround } from "../../bench/polygons.js";
import { seededRandom } from "../../bench/random.js";
import { at, type Level } from "../support/levels.js";
import { shortestOracle } from "../support/shortest.js";

/** The oracle cannot tell the two sides of a point at which walls touch. */
function hasPinch({ side, open }: ReturnType<typeof pittedGrid>): boolean {
  return open.some(
    (own, i) => i % side < side - 1 && own === open[i + side + 1] && own !== open[i + 1] && own !== open[i + side],
  );
}

it("finds the shortest lengths that the whole visibility graph gives", () => {
  const pitted = Array.from({ length: 60 }, (_, seed) => pittedGrid(12, 12, seed)).filter((grid) => !hasPinch(grid));
  expect(pitted.length).toBeGreaterThan(3);
  for (const grid of [...pitted, mazeGrid(6, 1), mazeGrid(7, 2)]) {
    const level = gridGeometry(grid) as Level;
    const [shortest, oracle, ground, random] = [
      shortestOnGrid(grid),
      shortestOracle(level),
      findGround(level),
      seededRandom(1),
    ];
    for (let trip = 0; trip < 20; trip++) {
      const [from, to] = ground.scatter(2, random);
      expect(shortest(from, to)).toBeCloseTo(oracle(from, to), 3);
    }
  }
});

it("lets nothing pass between two walls that touch at a corner", () => {
  const shortest = shortestOnGrid({ side: 2, cellSize: 1, open: Uint8Array.of(1, 0, 0, 1) });
  expect(shortest(at(0.5, 0.5), at(1.5, 1.5))).toBe(Infinity);
});

it("takes out as many cells as asked, and digs a maze in one piece", () => {
  expect(gridGeometry(pittedGrid(96, 900)).indices.length / 6).toBe(96 * 96 - 900);
  const maze = gridGeometry(mazeGrid(10));
  expect(findGround(maze).area).toBe((9 * maze.indices.length) / 6);
});
