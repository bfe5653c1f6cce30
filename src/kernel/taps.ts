import type { Words } from "../mesh/words.js";
import type { TileFactors } from "./solveTile.js";
import { MOST_TAPS, Vertex } from "./tables.js";

/** A tap this much lighter than the heaviest changes no path, so it is not worth its read. */
const LEAST_TAP_SHARE = 0.01;

const picked = new Int32Array(MOST_TAPS);
const logs = new Float64Array(MOST_TAPS);

/**
 * Writes the taps of a tile's vertex: the heaviest columns of its row, with weights that sum to 1. A portal, or a
 * pinhole, taps only itself. Returns the column of the first.
 *
 * @param at Where the `Vertex` record starts.
 */
export function writeTaps(table: Words, at: number, tile: TileFactors, row: number, hasPinholes: boolean): number {
  let count = 1;
  picked[0] = row;
  logs[0] = 0;
  if (row >= tile.portalCount && !hasPinholes) count = pickHeaviest(tile, row);
  while (logs[count - 1] - logs[0] < Math.log(LEAST_TAP_SHARE)) count--;
  let sum = 0;
  for (let tap = 0; tap < count; tap++) sum += Math.exp(logs[tap] - logs[0]);
  for (let tap = 0; tap < count; tap++) {
    table.ints[at + Vertex.columns] |= picked[tap] << (8 * tap);
    table.floats[at + Vertex.weights + tap] = Math.exp(logs[tap] - logs[0]) / sum;
  }
  return picked[0];
}

/** Fills `picked` and `logs`, heaviest first, and returns how many there are. */
function pickHeaviest({ vertices, portalCount, wallEdges, exits, columns }: TileFactors, row: number): number {
  let count = 0;
  for (let column = 0; column < portalCount + wallEdges.length; column++) {
    const log =
      column < portalCount
        ? exits[(row - portalCount) * portalCount + column]
        : columns[(column - portalCount) * vertices.length + row];
    if (count === MOST_TAPS && log <= logs[MOST_TAPS - 1]) continue;
    let place = count < MOST_TAPS ? count++ : MOST_TAPS - 1;
    for (; place > 0 && logs[place - 1] < log; place--) {
      logs[place] = logs[place - 1];
      picked[place] = picked[place - 1];
    }
    logs[place] = log;
    picked[place] = column;
  }
  return count;
}
