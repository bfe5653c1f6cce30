import { bakeField, NavError } from "harmonav/core";
import { expect, it } from "vitest";
import { leastBudget } from "../support/lean.js";
import { cells, forest, join, transformed } from "../support/levels.js";

const level = join(
  forest(45, 0.7, 1),
  transformed(cells(3, 3), (x, y, z) => [x + 60, y, z]),
);

it("keeps within any budget that it can meet, by adding levels", () => {
  const least = leastBudget(level);
  const levelCounts = [1, 1.2, 2, 20].map((share) => {
    const field = bakeField(level, { memoryBudget: share * least });
    expect(field.byteLength).toBeLessThanOrEqual(share * least);
    return field.tables.levelCount;
  });
  expect(levelCounts).toEqual([...levelCounts].sort((a, b) => b - a));
  expect([levelCounts[0] > 2, levelCounts[3]]).toEqual([true, 1]);
});

it("knows a field's size exactly before it allocates it", () => {
  const least = leastBudget(level);
  expect(bakeField(level, { memoryBudget: least }).byteLength).toBe(least);
  expect(() => bakeField(level, { memoryBudget: least / 2 })).toThrow(/Raise memoryBudget/);
});

it("counts every buffer that the field holds", () => {
  const field = bakeField(level);
  const buffers = new Set<ArrayBufferLike>();
  const seen = new Set();
  const visit = (value) => {
    if (typeof value !== "object" || value === null || seen.has(value)) return;
    seen.add(value);
    if (ArrayBuffer.isView(value)) buffers.add(value.buffer);
    else Object.values(value).forEach(visit);
  };
  visit(field);
  // What is left is the queries' scratch space, which does not grow with the level.
  expect([...buffers].reduce((sum, buffer) => sum + buffer.byteLength, 0) - field.byteLength).toBeLessThan(2000);
});

it.each([0, -1, NaN, "1", 2 ** 31])("refuses a memoryBudget of %s", (memoryBudget) => {
  expect(() => bakeField(level, { memoryBudget } as never)).toThrow(/^memoryBudget must/);
});

it("refuses too many triangles without reading them", () => {
  const bake = () => bakeField({ positions: [0, 0, 0], indices: { length: 3e9 } });
  expect(bake).toThrow(NavError);
  expect(bake).toThrow(/at most 1000000 triangles/);
});
