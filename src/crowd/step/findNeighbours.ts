import { Spot } from "../../mesh/spot.js";
import { look, REACHED, walk } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import { takeAgent } from "../state/recordSpots.js";
import { type Grid, MOST_NEIGHBOURS } from "./grid.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Tick } from "./tick.js";

/** How agents look for their neighbours, on both back ends. */
export const Search = {
  /** An agent looks at least this many times as far as it could touch another… */
  least: 1.3,
  /** …and at most this many cells, or as far as it walks in this many seconds. */
  mostCells: 2,
  seconds: 1,
  /** Each search looks this many times as far as the last one had to. */
  growth: 1.4,
  /** A search reads at most this many agents of one cell. Only agents that overlap, or differ much in size, fill one so. */
  mostInCell: 96,
  /** A neighbour is in sight if the line to it crosses no wall within this many triangles. */
  sight: 32,
  /** Within this many times their radii, two also see each other by a line that bends aside by this share of its length. */
  corner: 2,
  bend: 0.6,
  /** A list lasts this many seconds, or until the agent has crossed this share of the room that it showed. */
  listSeconds: 0.31,
  listTravel: 0.5,
  /** Each of 8 slots has a list that lasts this share less than the last, so that they fall due in different frames. */
  stagger: 0.047,
} as const;

const bend = new Spot();
const here = new Spot();
const there = new Spot();
/** The squared distances of the nearest so far, rising. */
const gaps = new Float64Array(MOST_NEIGHBOURS);

/** Lists afresh the neighbours of each agent whose list has run out. */
export function findNeighbours(roster: Roster, grid: Grid, tick: Tick): void {
  const { reals, ints, end } = roster.agents;
  for (let slot = 0; slot < end; slot++) {
    if (!tick.isTurnOf(slot)) continue;
    if (grid.cells[slot] < 0) ints[slot * AGENT_INTS + AgentInt.neighbourCount] = 0;
    else if (reals[slot * AGENT_REALS + AgentReal.searchLeft] <= 0) search(roster, grid, slot);
  }
}

function search(roster: Roster, grid: Grid, slot: number): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const least = Search.least * (reals[real + AgentReal.radius] + grid.largestRadius);
  const most = Math.min(least + Search.seconds * reals[real + AgentReal.maxSpeed], Search.mostCells * grid.cellWidth);
  const last = reals[real + AgentReal.searchRange];
  reals[real + AgentReal.searchRange] = Math.min(Math.max(Search.growth * last, last > 0 ? least : 2 * least), most);
  const count = pickNearest(reals, ints, grid, slot);
  if (count === MOST_NEIGHBOURS)
    reals[real + AgentReal.searchRange] = Math.max(Math.sqrt(gaps[count - 1]), least / Search.growth);
  ints[slot * AGENT_INTS + AgentInt.neighbourCount] = keepVisible(roster, grid, slot, count);
  reals[real + AgentReal.searchLeft] = 1 - (slot & 7) * Search.stagger;
}

function pickNearest(reals: Float64Array, ints: Int32Array, grid: Grid, slot: number): number {
  const { starts, slots, points, neighbours, bits } = grid;
  const x = reals[slot * AGENT_REALS + AgentReal.x];
  const y = reals[slot * AGENT_REALS + AgentReal.y];
  const z = reals[slot * AGENT_REALS + AgentReal.z];
  const range = reals[slot * AGENT_REALS + AgentReal.searchRange];
  const scale = 1 / grid.cellWidth;
  const mask = (1 << bits) - 1;
  const firstColumn = Math.floor((x - range) * scale) | 0;
  const lastColumn = Math.floor((x + range) * scale) | 0;
  const lastRow = Math.floor((z + range) * scale) | 0;
  const list = slot * MOST_NEIGHBOURS;
  const heeded = ints[slot * AGENT_INTS + AgentInt.avoidanceMask];
  let limit = range * range;
  let count = 0;
  for (let row = Math.floor((z - range) * scale) | 0; row <= lastRow; row++) {
    for (let column = firstColumn; column <= lastColumn; column++) {
      const cell = ((row & mask) << bits) | (column & mask);
      const end = Math.min(starts[cell + 1], starts[cell] + Search.mostInCell);
      for (let place = starts[cell]; place < end; place++) {
        const dx = points[3 * place] - x;
        const dy = points[3 * place + 1] - y;
        const dz = points[3 * place + 2] - z;
        const gap = dx * dx + dy * dy + dz * dz;
        if (gap >= limit || slots[place] === slot) continue;
        if ((heeded & ints[slots[place] * AGENT_INTS + AgentInt.avoidanceGroup]) === 0) continue;
        let rank = count < MOST_NEIGHBOURS ? count++ : count - 1;
        for (; rank > 0 && gaps[rank - 1] > gap; rank--) {
          gaps[rank] = gaps[rank - 1];
          neighbours[list + rank] = neighbours[list + rank - 1];
        }
        gaps[rank] = gap;
        neighbours[list + rank] = slots[place];
        if (count === MOST_NEIGHBOURS) limit = gaps[count - 1];
      }
    }
  }
  return count;
}

/** Drops those on another floor or behind a wall. */
function keepVisible(roster: Roster, { neighbours }: Grid, slot: number, count: number): number {
  const { triangles } = roster.tables;
  const { reals } = roster.agents;
  const list = slot * MOST_NEIGHBOURS;
  let kept = 0;
  takeAgent(roster, slot, here);
  for (let i = 0; i < count; i++) {
    const other = neighbours[list + i];
    takeAgent(roster, other, there);
    const near =
      Search.corner * (reals[slot * AGENT_REALS + AgentReal.radius] + reals[other * AGENT_REALS + AgentReal.radius]);
    const isSeen =
      look(triangles, here, there, Search.sight) === REACHED ||
      (gaps[i] < near * near && (isRoundCorner(triangles, 1) || isRoundCorner(triangles, -1)));
    if (isSeen) neighbours[list + kept++] = other;
  }
  return kept;
}

/** Agents meet at corners, just out of each other's sight. This tries a line with a bend to one hand. */
function isRoundCorner(triangles: Words, hand: number): boolean {
  bend.x = (here.x + there.x) / 2 - hand * Search.bend * (there.z - here.z);
  bend.z = (here.z + there.z) / 2 + hand * Search.bend * (there.x - here.x);
  return (
    walk(triangles, here, bend, Search.sight) === REACHED && look(triangles, bend, there, Search.sight) === REACHED
  );
}
