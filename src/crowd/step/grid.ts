import { Way } from "../../steering/course.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { widened } from "./goalWatch.js";
import type { Slots } from "./slots.js";

/** An agent heeds this many of its neighbours. Six of its own size can touch it. */
export const MOST_NEIGHBOURS = 8;

/** A cell is as wide as so many of its tier's largest radius, or so many skins if that is more. */
export const Cell = { radii: 6, skins: 16 } as const;

/** The agents by tier and by the cell that each stands in, and the neighbours that were found among them. */
export class Grid {
  /** For each tier: its cells to a unit of length, and its `bits` when the cells were laid out. */
  scales = new Float64Array(0);
  private bits = new Int32Array(0);
  /** The agents of a cell form a chain, which ends in -1. So one that stays in its cell costs no work. */
  firsts = new Int32Array(0);
  /** For each slot: the next and the last in its chain; its cell, or -1; x, y, z and the radius; and `MOST_NEIGHBOURS` slots. */
  nexts = new Int32Array(0);
  private lasts = new Int32Array(0);
  cells = new Int32Array(0);
  bodies = new Float64Array(0);
  neighbours = new Int32Array(0);

  /** An agent with no radius, on a link or off the floor is left out, so nobody heeds it. */
  fill(roster: Roster, { slots, count }: Slots): void {
    const { reals, ints, end } = roster.agents;
    const isEmpty = this.fit(roster);
    const { list } = roster.tiers;
    const { scales, bodies, cells } = this;
    for (let i = 0; i < (isEmpty ? end : count); i++) {
      const slot = isEmpty ? i : slots[i];
      const real = slot * AGENT_REALS;
      const int = slot * AGENT_INTS;
      const x = (bodies[4 * slot] = reals[real + AgentReal.x]);
      bodies[4 * slot + 1] = reals[real + AgentReal.y];
      const z = (bodies[4 * slot + 2] = reals[real + AgentReal.z]);
      const radius = (bodies[4 * slot + 3] = reals[real + AgentReal.radius]);
      let cell = -1;
      if (
        radius > 0 &&
        ints[int + AgentInt.way] !== Way.crossing &&
        (ints[int + AgentInt.flags] & AgentFlag.offFloor) === 0
      ) {
        const tier = ints[int + AgentInt.tier];
        const { bits, firstCell } = list[tier];
        const mask = (1 << bits) - 1;
        cell = firstCell + (((Math.floor(z * scales[tier]) & mask) << bits) | (Math.floor(x * scales[tier]) & mask));
      }
      if (cell !== cells[slot]) this.move(slot, cell);
    }
  }

  private move(slot: number, cell: number): void {
    const { firsts, nexts, lasts, cells } = this;
    if (cells[slot] >= 0) {
      if (lasts[slot] >= 0) nexts[lasts[slot]] = nexts[slot];
      else firsts[cells[slot]] = nexts[slot];
      if (nexts[slot] >= 0) lasts[nexts[slot]] = lasts[slot];
    }
    cells[slot] = cell;
    if (cell < 0) return;
    lasts[slot] = -1;
    nexts[slot] = firsts[cell];
    if (firsts[cell] >= 0) lasts[firsts[cell]] = slot;
    firsts[cell] = slot;
  }

  /** Returns whether it has had to empty the cells. */
  private fit({ agents: { capacity }, tiers, tables }: Roster): boolean {
    const { list } = tiers;
    tiers.layOut();
    let isSame = capacity === this.cells.length && list.length === this.scales.length;
    if (!isSame) {
      this.scales = new Float64Array(list.length);
      this.bits = new Int32Array(list.length);
      this.nexts = new Int32Array(capacity);
      this.lasts = new Int32Array(capacity);
      this.cells = new Int32Array(capacity);
      this.bodies = new Float64Array(4 * capacity);
      this.neighbours = widened(this.neighbours, new Int32Array(MOST_NEIGHBOURS * capacity));
    }
    for (let i = 0; i < list.length; i++) {
      const scale = 1 / Math.max(Cell.radii * list[i].largest, Cell.skins * tables.skin);
      isSame &&= scale === this.scales[i] && list[i].bits === this.bits[i];
      this.scales[i] = scale;
      this.bits[i] = list[i].bits;
    }
    if (isSame) return false;
    if (this.firsts.length < tiers.cellCount) this.firsts = new Int32Array(tiers.cellCount);
    this.firsts.fill(-1);
    this.cells.fill(-1);
    return true;
  }
}
