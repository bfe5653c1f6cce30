import { Way } from "../../steering/course.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";

/** An agent heeds this many of its nearest neighbours. Six can touch it. */
export const MOST_NEIGHBOURS = 8;
/** A cell is this many of the crowd's largest radius wide. */
const CELL_RADII = 6;

/** The grid wraps round, so its size follows the crowd and not the map. Its side is 2 to this power. */
export function gridBitsFor(agentCount: number): number {
  return Math.max((33 - Math.clz32(2 * agentCount)) >> 1, 3);
}

/** Fits the cells to the crowd's largest agent. */
export function sizeCells({ radii, tables }: Roster, result: { cellWidth: number; largestRadius: number }): void {
  radii.refresh();
  result.largestRadius = radii.largest;
  result.cellWidth = Math.max(CELL_RADII * radii.largest, 16 * tables.skin);
}

/** The agents, sorted by the cell that each stands in, and the neighbours that were found among them. */
export class Grid {
  bits = 0;
  cellWidth = NaN;
  largestRadius = NaN;
  /** The agents of cell c have the places from `starts[c]` up to `starts[c + 1]`. */
  starts = new Int32Array(0);
  /** For each place: the slot, and x, y and z. */
  slots = new Int32Array(0);
  points = new Float64Array(0);
  /** For each slot: its cell, and `MOST_NEIGHBOURS` slots. */
  cells = new Int32Array(0);
  neighbours = new Int32Array(0);

  reserve(capacity: number): void {
    if (capacity === this.slots.length) return;
    const { neighbours } = this;
    this.bits = gridBitsFor(capacity);
    this.starts = new Int32Array((1 << (2 * this.bits)) + 1);
    this.slots = new Int32Array(capacity);
    this.points = new Float64Array(3 * capacity);
    this.cells = new Int32Array(capacity);
    (this.neighbours = new Int32Array(MOST_NEIGHBOURS * capacity)).set(neighbours);
  }
}

/** A counting sort. An agent with no radius, on a link or off the floor is left out, so nobody heeds it. */
export function fillGrid(roster: Roster, grid: Grid): void {
  const { reals, ints, end, capacity } = roster.agents;
  grid.reserve(capacity);
  sizeCells(roster, grid);
  const { starts, slots, points, cells, bits } = grid;
  const scale = 1 / grid.cellWidth;
  const mask = (1 << bits) - 1;
  starts.fill(0);
  for (let slot = 0; slot < end; slot++) {
    const real = slot * AGENT_REALS;
    const column = Math.floor(reals[real + AgentReal.x] * scale) & mask;
    const row = Math.floor(reals[real + AgentReal.z] * scale) & mask;
    const int = slot * AGENT_INTS;
    const isAway = ints[int + AgentInt.way] === Way.crossing || (ints[int + AgentInt.flags] & AgentFlag.offFloor) !== 0;
    const isSolid = !isAway && reals[real + AgentReal.radius] > 0;
    cells[slot] = isSolid ? (row << bits) | column : -1;
    if (isSolid) starts[cells[slot]]++;
  }
  for (let cell = 1, sum = starts[0]; cell < starts.length; cell++) starts[cell] = sum += starts[cell];
  for (let slot = 0; slot < end; slot++) {
    if (cells[slot] < 0) continue;
    const place = --starts[cells[slot]];
    slots[place] = slot;
    points[3 * place] = reals[slot * AGENT_REALS + AgentReal.x];
    points[3 * place + 1] = reals[slot * AGENT_REALS + AgentReal.y];
    points[3 * place + 2] = reals[slot * AGENT_REALS + AgentReal.z];
  }
}
