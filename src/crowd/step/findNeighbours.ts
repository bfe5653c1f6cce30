import { Spot } from "../../mesh/spot.js";
import { endOf, REACHED, startOf, takeHeight, walk } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import { takeFeet } from "../state/recordSpots.js";
import { type Grid, MOST_NEIGHBOURS } from "./grid.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";

// Neighbours are ranked by remoteness: the square of their distance over the two radii, which is 1 at a touch. So a
// large body is listed from far off. Smaller ones count as more remote and larger ones as less, so that no throng hides
// a giant. Nothing in this depends on who else is in the crowd, or on the grid.

/** How agents look for their neighbours, on both back ends. */
export const Search = {
  /** An agent looks at least this many times as far as it could touch another… */
  least: 1.3,
  /** …and at most this many times, or further than the least by what it walks in this many seconds. */
  most: 6,
  seconds: 1,
  /** Each search looks this many times as far as the last one had to. */
  growth: 1.4,
  /** Remoteness gains this many times the searcher's radius less the other's, over their sum. */
  slight: 1,
  /** A search reads at most this many agents of one cell. Only agents that overlap fill one so. */
  mostInCell: 96,
  /** A neighbour is in sight if the line to it crosses no wall within this many triangles… */
  sight: 32,
  /** …and ends at its height, give or take this share of the smaller radius. */
  storey: 0.25,
  /** Within this many times their radii, two also see each other by a line that bends aside by this share of its length. */
  corner: 2,
  bend: 0.6,
  /** A list lasts this many seconds, or until the agent has crossed this share of the room that it showed. */
  listSeconds: 0.31,
  listTravel: 0.5,
  /** Each of 8 slots has a list that lasts this share less than the last, so that they fall due in different frames. */
  stagger: 0.047,
} as const;

/** The quick test of a whole tier passes a hair more than the exact one, whatever the rounding. */
export const TIER_SLACK = 1e-4;

const bend = new Spot();
const here = new Spot();
const there = new Spot();
const probe = new Spot();
/** The difference in height that counts as none. It is a field, because V8 would box an argument. */
const sight = { slack: NaN };
/** The remoteness of the nearest so far, rising. */
const scores = new Float64Array(MOST_NEIGHBOURS);

/** Lists afresh the neighbours of each agent whose list has run out. */
export function findNeighbours(roster: Roster, { slots, count }: Slots, grid: Grid): void {
  const { reals, ints } = roster.agents;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    if (grid.cells[slot] < 0) ints[slot * AGENT_INTS + AgentInt.neighbourCount] = 0;
    else if (reals[slot * AGENT_REALS + AgentReal.searchLeft] <= 0) search(roster, grid, slot);
  }
}

function search(roster: Roster, grid: Grid, slot: number): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const radius = reals[real + AgentReal.radius];
  if (reals[real + AgentReal.searchRange] === 0) reals[real + AgentReal.searchRange] = 2 * Search.least;
  let count = 0;
  for (let tier = 0; tier < roster.tiers.list.length; tier++) count = pickNearest(roster, grid, slot, tier, count);

  // Among smaller agents, ranges change by less and lists run out sooner.
  let grain = radius;
  for (let i = 0; i < count; i++)
    grain = Math.min(grain, reals[grid.neighbours[slot * MOST_NEIGHBOURS + i] * AGENT_REALS + AgentReal.radius]);
  const isFull = count === MOST_NEIGHBOURS;
  const range = isFull ? Math.sqrt(Math.max(scores[count - 1], 0)) : reals[real + AgentReal.searchRange];
  const growth = 1 + (Search.growth - 1) * (isFull ? grain / radius : 1);
  const mostGap = (Search.least - 1) * 2 * grain + Search.seconds * reals[real + AgentReal.maxSpeed];
  const gap = Math.min((range - 1) * 2 * grain, mostGap);
  reals[real + AgentReal.searchRange] = Math.min(Math.max(growth * range, Search.least), Search.most);
  reals[real + AgentReal.searchRoom] = Math.max(Search.listTravel * gap, grain);
  reals[real + AgentReal.searchLeft] = 1 - (slot & 7) * Search.stagger;
  ints[slot * AGENT_INTS + AgentInt.neighbourCount] = keepVisible(roster, grid, slot, count);
}

/** Merges the nearest of one tier into the `count` that are listed so far, and returns the new count. Ties go to the lower slot. */
function pickNearest({ agents, tiers }: Roster, grid: Grid, slot: number, tier: number, count: number): number {
  const { group, largest, bits, firstCell } = tiers.list[tier];
  if ((agents.ints[slot * AGENT_INTS + AgentInt.avoidanceMask] & group) === 0) return count;
  const { reals } = agents;
  const { firsts, nexts, bodies, neighbours } = grid;
  const real = slot * AGENT_REALS;
  const x = reals[real + AgentReal.x];
  const y = reals[real + AgentReal.y];
  const z = reals[real + AgentReal.z];
  const radius = reals[real + AgentReal.radius];
  const travel = Search.seconds * reals[real + AgentReal.maxSpeed];
  const list = slot * MOST_NEIGHBOURS;
  let worst = count === MOST_NEIGHBOURS ? scores[count - 1] : reals[real + AgentReal.searchRange] ** 2;

  // Nobody in the tier can be listed from further off than its largest.
  const widest = radius + largest;
  const leastSlight = (Search.slight * (radius - largest)) / widest;
  let limit = Math.min((worst + TIER_SLACK - leastSlight) * widest * widest, (Search.least * widest + travel) ** 2);
  if (limit < 0) return count;
  const range = Math.sqrt(limit);
  const scale = grid.scales[tier];
  const mask = (1 << bits) - 1;
  const firstColumn = Math.floor((x - range) * scale) | 0;
  const firstRow = Math.floor((z - range) * scale) | 0;
  const lastColumn = Math.min(Math.floor((x + range) * scale), firstColumn + mask) | 0;
  const lastRow = Math.min(Math.floor((z + range) * scale), firstRow + mask) | 0;
  for (let row = firstRow; row <= lastRow; row++) {
    for (let column = firstColumn; column <= lastColumn; column++) {
      const cell = firstCell + (((row & mask) << bits) | (column & mask));
      for (let other = firsts[cell], left = Search.mostInCell; other >= 0 && left > 0; other = nexts[other], left--) {
        const dx = bodies[4 * other] - x;
        const dy = bodies[4 * other + 1] - y;
        const dz = bodies[4 * other + 2] - z;
        const square = dx * dx + dy * dy + dz * dz;
        if (square > limit) continue;
        const otherRadius = bodies[4 * other + 3];
        const radii = radius + otherRadius;
        const score = (square + Search.slight * (radius - otherRadius) * radii) / (radii * radii);
        if (score > worst || other === slot || square > (Search.least * radii + travel) ** 2) continue;
        if (score === worst && count === MOST_NEIGHBOURS && other > neighbours[list + count - 1]) continue;
        let rank = count < MOST_NEIGHBOURS ? count++ : count - 1;
        for (; rank > 0 && scores[rank - 1] >= score; rank--) {
          if (scores[rank - 1] === score && neighbours[list + rank - 1] < other) break;
          scores[rank] = scores[rank - 1];
          neighbours[list + rank] = neighbours[list + rank - 1];
        }
        scores[rank] = score;
        neighbours[list + rank] = other;
        if (count < MOST_NEIGHBOURS) continue;
        worst = scores[count - 1];
        limit = (worst + TIER_SLACK - leastSlight) * widest * widest;
      }
    }
  }
  return count;
}

/** Drops those on another storey or behind a wall. */
function keepVisible(roster: Roster, { neighbours }: Grid, slot: number, count: number): number {
  const list = slot * MOST_NEIGHBOURS;
  let kept = 0;
  takeFeet(roster, slot, here);
  for (let i = 0; i < count; i++) {
    const other = neighbours[list + i];
    takeFeet(roster, other, there);
    if (here.triangle === there.triangle || isInSight(roster, slot, other)) neighbours[list + kept++] = other;
  }
  return kept;
}

/** The two may stand on different layers, so each line keeps to the floor that it starts on. */
function isInSight(roster: Roster, slot: number, other: number): boolean {
  const { reals } = roster.agents;
  const { triangles, skin } = roster.tablesOf(slot);
  const radius = reals[slot * AGENT_REALS + AgentReal.radius];
  const otherRadius = reals[other * AGENT_REALS + AgentReal.radius];
  sight.slack = Search.storey * Math.min(radius, otherRadius) + skin;
  if (isClearLine(triangles, here, there)) return true;
  const near = Search.corner * (radius + otherRadius);
  if ((there.x - here.x) ** 2 + (there.y - here.y) ** 2 + (there.z - here.z) ** 2 >= near * near) return false;
  if (isRoundCorner(triangles, 1) || isRoundCorner(triangles, -1)) return true;
  // Both ways are tried, because the other may stand nearer to a wall than this agent's floor reaches.
  return isPastWall(triangles, here, there) || isPastWall(roster.tablesOf(other).triangles, there, here);
}

/** Whether the straight line over the floor of `from` ends where `to` is, and not above or below it. */
function isClearLine(triangles: Words, from: Spot, to: Spot): boolean {
  probe.x = to.x;
  probe.z = to.z;
  if (walk(triangles, from, probe, Search.sight) !== REACHED) return false;
  if (probe.triangle === to.triangle) return true;
  takeHeight(triangles, probe);
  return Math.abs(probe.y - to.y) <= sight.slack;
}

/** Agents meet at corners, just out of each other's sight. This tries a line with a bend to one hand. */
function isRoundCorner(triangles: Words, hand: number): boolean {
  bend.x = (here.x + there.x) / 2 - hand * Search.bend * (there.z - here.z);
  bend.z = (here.z + there.z) / 2 + hand * Search.bend * (there.x - here.x);
  return walk(triangles, here, bend, Search.sight) === REACHED && isClearLine(triangles, bend, there);
}

/** One may be far nearer to the corner. This tries a line along the wall between them, to just past the other. */
function isPastWall(triangles: Words, from: Spot, to: Spot): boolean {
  probe.copy(to);
  const wall = walk(triangles, from, probe, Search.sight);
  if (wall < 0) return isClearLine(triangles, from, to);
  const { floats } = triangles;
  const alongX = floats[endOf(wall)] - floats[startOf(wall)];
  const alongZ = floats[endOf(wall) + 1] - floats[startOf(wall) + 1];
  const length = Math.sqrt(alongX * alongX + alongZ * alongZ);
  const run = ((to.x - from.x) * alongX + (to.z - from.z) * alongZ) / length;
  const scale = (run < 0 ? run - sight.slack : run + sight.slack) / length;
  bend.x = from.x + scale * alongX;
  bend.z = from.z + scale * alongZ;
  return walk(triangles, from, bend, Search.sight) === REACHED && isClearLine(triangles, bend, to);
}
