import type { Words } from "../mesh/words.js";
import type { PatchPlan } from "./patchPlan.js";
import { MOST_TAPS, Taps } from "./tables.js";

/** Above level 0 a column is a whole region's wall, and fewer taps hold the weight. */
const MOST_COARSE_TAPS = 4;
/** A tap this much lighter than the heaviest changes no path, so it is not worth its read. */
const LEAST_TAP_SHARE = 0.01;

const columns = new Int32Array(MOST_TAPS);

/**
 * Writes the taps of one row: its heaviest columns, with weights that sum to 1.
 *
 * @param at Where the `Taps` record starts.
 * @param ownColumn A column that must come first, or -1.
 */
export function writeTaps(taps: Words, at: number, plan: PatchPlan, row: Float32Array, ownColumn: number): void {
  let count = pickHeaviest(row, plan.level === 0 ? MOST_TAPS : MOST_COARSE_TAPS);
  const heaviest = row[columns[0]];
  while (Math.exp(row[columns[count - 1]] - heaviest) < LEAST_TAP_SHARE) count--;
  if (ownColumn >= 0) {
    const place = columns.subarray(0, count).indexOf(ownColumn);
    columns[place < 0 ? count++ : place] = columns[0];
    columns[0] = ownColumn;
  }

  let sum = 0;
  for (let tap = 0; tap < count; tap++) sum += Math.exp(row[columns[tap]] - heaviest);
  for (let tap = 0; tap < count; tap++) {
    taps.ints[at + Taps.columns + tap] = columns[tap];
    taps.floats[at + Taps.weights + tap] = Math.exp(row[columns[tap]] - heaviest) / sum;
  }
  taps.ints[at + Taps.count] = count;
  taps.ints[at + Taps.wall] = plan.columns[columns[0]][0];
}

/** Puts the heaviest columns into `columns`, heaviest first, and returns how many. */
function pickHeaviest(row: Float32Array, most: number): number {
  let count = 0;
  for (let column = 0; column < row.length; column++) {
    if (count === most && row[column] <= row[columns[most - 1]]) continue;
    let place = count < most ? count++ : most - 1;
    for (; place > 0 && row[columns[place - 1]] < row[column]; place--) columns[place] = columns[place - 1];
    columns[place] = column;
  }
  return count;
}
