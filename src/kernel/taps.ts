import type { Words } from "../mesh/words.js";
import type { PatchPlan } from "./patchPlan.js";
import { MOST_TAPS, Taps } from "./tables.js";

/** A tap this much lighter than the heaviest changes no path, so it is not worth its read. */
const LEAST_TAP_SHARE = 0.01;

const columns = new Int32Array(MOST_TAPS);

/**
 * Writes the taps of a row at level 0: its heaviest columns, with weights that sum to 1.
 *
 * @param at Where the `Taps` record starts.
 */
export function writeTaps(taps: Words, at: number, plan: PatchPlan, row: Float32Array): void {
  let count = pickHeaviest(row);
  const heaviest = row[columns[0]];
  while (Math.exp(row[columns[count - 1]] - heaviest) < LEAST_TAP_SHARE) count--;
  let sum = 0;
  for (let tap = 0; tap < count; tap++) sum += Math.exp(row[columns[tap]] - heaviest);
  for (let tap = 0; tap < count; tap++) {
    taps.ints[at + Taps.columns + tap] = columns[tap];
    taps.floats[at + Taps.weights + tap] = Math.exp(row[columns[tap]] - heaviest) / sum;
  }
  taps.ints[at + Taps.count] = count;
  taps.ints[at + Taps.wall] = plan.columns[columns[0]][0];
}

/** A pinhole taps itself, and above level 0 the one tap is the vertex's own region. More taps shorten no path, and make minima between regions. */
export function writeRegionTap(taps: Words, at: number, plan: PatchPlan, column: number): void {
  taps.ints[at + Taps.columns] = column;
  taps.floats[at + Taps.weights] = 1;
  taps.ints[at + Taps.count] = 1;
  taps.ints[at + Taps.wall] = plan.columns[column][0];
}

/** Puts the heaviest columns into `columns`, heaviest first, and returns how many. */
function pickHeaviest(row: Float32Array): number {
  let count = 0;
  for (let column = 0; column < row.length; column++) {
    if (count === MOST_TAPS && row[column] <= row[columns[MOST_TAPS - 1]]) continue;
    let place = count < MOST_TAPS ? count++ : MOST_TAPS - 1;
    for (; place > 0 && row[columns[place - 1]] < row[column]; place--) columns[place] = columns[place - 1];
    columns[place] = column;
  }
  return count;
}
