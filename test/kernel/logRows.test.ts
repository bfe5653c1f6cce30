import { expect, it } from "vitest";
import { plainRows, simdRows } from "../../src/kernel/logRows.js";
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
