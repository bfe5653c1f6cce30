import { Way } from "../../steering/course.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";

/** An agent heeds this many of its neighbours. Six of its own size can touch it. */
export const MOST_NEIGHBOURS = 8;

/** A cell is as wide as so many of its tier's largest radius, or so many skins if that is more. */
export const Cell = { radii: 6, skins: 16 } as const;

/** The agents, sorted by tier and by the cell that each stands in, and the neighbours that were found among them. */
export class Grid {
  /** For each tier: its cells to a unit of length. */
  scales = new Float64Array(0);
  /** The agents of cell c have the places from `starts[c]` up to `starts[c + 1]`. */
  starts = new Int32Array(0);
  /** For each place: the slot, and x, y, z and the radius. */
  slots = new Int32Array(0);
  bodies = new Float64Array(0);
  /** For each slot: its cell, and `MOST_NEIGHBOURS` slots. */
  cells = new Int32Array(0);
  neighbours = new Int32Array(0);

  fit({ agents: { capacity }, tiers, tables }: Roster): void {
    const { list } = tiers;
    tiers.layOut();
    if (this.starts.length <= tiers.cellCount) this.starts = new Int32Array(2 * tiers.cellCount + 1);
    if (this.scales.length < list.length) this.scales = new Float64Array(list.length);
    for (let i = 0; i < list.length; i++)
      this.scales[i] = 1 / Math.max(Cell.radii * list[i].largest, Cell.skins * tables.skin);
    if (capacity === this.slots.length) return;
    const { neighbours } = this;
    this.slots = new Int32Array(capacity);
    this.bodies = new Float64Array(4 * capacity);
    this.cells = new Int32Array(capacity);
    (this.neighbours = new Int32Array(MOST_NEIGHBOURS * capacity)).set(neighbours);
  }
}

/** A counting sort. An agent with no radius, on a link or off the floor is left out, so nobody heeds it. */
export function fillGrid(roster: Roster, grid: Grid): void {
  const { reals, ints, end } = roster.agents;
  grid.fit(roster);
  const { list, cellCount } = roster.tiers;
  const { scales, starts, slots, bodies, cells } = grid;
  starts.fill(0, 0, cellCount + 1);
  for (let slot = 0; slot < end; slot++) {
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const isAway = ints[int + AgentInt.way] === Way.crossing || (ints[int + AgentInt.flags] & AgentFlag.offFloor) !== 0;
    if (isAway || reals[real + AgentReal.radius] === 0) {
      cells[slot] = -1;
      continue;
    }
    const tier = ints[int + AgentInt.tier];
    const { bits, firstCell } = list[tier];
    const mask = (1 << bits) - 1;
    const column = Math.floor(reals[real + AgentReal.x] * scales[tier]) & mask;
    const row = Math.floor(reals[real + AgentReal.z] * scales[tier]) & mask;
    starts[(cells[slot] = firstCell + ((row << bits) | column))]++;
  }
  for (let cell = 1, sum = starts[0]; cell <= cellCount; cell++) starts[cell] = sum += starts[cell];
  for (let slot = 0; slot < end; slot++) {
    if (cells[slot] < 0) continue;
    const place = --starts[cells[slot]];
    slots[place] = slot;
    bodies[4 * place] = reals[slot * AGENT_REALS + AgentReal.x];
    bodies[4 * place + 1] = reals[slot * AGENT_REALS + AgentReal.y];
    bodies[4 * place + 2] = reals[slot * AGENT_REALS + AgentReal.z];
    bodies[4 * place + 3] = reals[slot * AGENT_REALS + AgentReal.radius];
  }
}
