import { bakeField, NavError } from "harmonav/core";
import { expect, it } from "vitest";
import { MOST_LEANNESS } from "../../src/bake/plan/style.js";
import { heldBytes } from "../support/heldBytes.js";
import { leastBudget } from "../support/lean.js";
import { cells, forest, join, transformed } from "../support/levels.js";

const level = join(
  forest(45, 0.7, 1),
  transformed(cells(3, 3), (x, y, z) => [x + 60, y, z]),
);

it("keeps within any budget that it can meet, by a leaner mesh", () => {
  const least = leastBudget(level);
  const leannesses = [1, 1.2, 2, 20].map((share) => {
    const field = bakeField(level, { memoryBudget: share * least });
    expect(field.byteLength).toBeLessThanOrEqual(share * least);
    return field.bake.recipe.leanness;
  });
  expect(leannesses).toEqual([...leannesses].sort((a, b) => b - a));
  expect([leannesses[0], leannesses[3]]).toEqual([MOST_LEANNESS, 0]);
});

it("names the least budget exactly", () => {
  const least = leastBudget(level);
  expect(bakeField(level, { memoryBudget: least }).byteLength).toBe(least);
  expect(() => bakeField(level, { memoryBudget: least - 1 })).toThrow(/Raise memoryBudget/);
});

it("counts every buffer that the field holds", () => {
  const field = bakeField(level);
  // What is left is the queries' scratch space, which does not grow with the level.
  expect(heldBytes(field) - field.byteLength).toBeLessThan(2000);
});

it.each([0, -1, NaN, "1", 2 ** 31])("refuses a memoryBudget of %s", (memoryBudget) => {
  expect(() => bakeField(level, { memoryBudget } as never)).toThrow(/^memoryBudget must/);
});

it("refuses too many triangles without reading them", () => {
  const bake = () => bakeField({ positions: [0, 0, 0], indices: { length: 3e9 } });
  expect(bake).toThrow(NavError);
  expect(bake).toThrow(/at most 1000000 triangles/);
});
