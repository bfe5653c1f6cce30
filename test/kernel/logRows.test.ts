import { expect, it } from "vitest";
import { plainRows, simdRows } from "../../src/kernel/logRows.js";
import { productRows } from "../../src/kernel/productRows.js";
import { NOTHING } from "../../src/kernel/tables.js";
import { seeded } from "../support/levels.js";

it.each([simdRows, plainRows])("%o adds rows as ln(e^a + e^b), and leaves the rest alone", (rowsOf) => {
  const count = 4000;
  const { floats, add } = rowsOf(3 * count)!;
  const random = seeded(1);
  for (let i = 0; i < 3 * count; i++) floats[i] = random() < 0.1 ? NOTHING : -30 * random() ** 2;
  const before = floats.slice();
  add(count, 0, count, -0.5);

  const errors = Array.from({ length: count }, (_, i) => {
    const exact = Math.log(Math.exp(before[count + i]) + Math.exp(before[i] - 0.5));
    return Math.abs(floats[count + i] - Math.max(exact, Math.fround(NOTHING)));
  });
  expect(Math.max(...errors)).toBeLessThan(4e-5);
  expect(floats.slice(0, count)).toEqual(before.slice(0, count));
  expect(floats.slice(2 * count, 3 * count)).toEqual(before.slice(2 * count, 3 * count));
});

it.each([0.1, 3, 30, 1000])("sums the products of rows whose logarithms spread over %f", (spread) => {
  const { floats, dot } = productRows(1000)!;
  const random = seeded(2);
  for (let count = 4; count <= 400; count += 4) {
    for (let i = 0; i < 1000; i++) floats[i] = i % 4 > 0 && random() < 0.1 ? NOTHING : -spread * random();
    const terms = Array.from({ length: count }, (_, i) => Math.fround(floats[4 + i] + floats[500 + i]));
    const most = Math.max(...terms);
    const exact = terms.reduce((sum, term) => sum + Math.exp(term - most), 0);
    expect(Math.abs(Math.log(dot(4, 500, count) / exact))).toBeLessThan(2e-4);
    expect(floats[0]).toBe(most);
  }
});
