import { boxOfIsland, type FieldTables, Island, ISLAND_WORDS, islandOf } from "../kernel/tables.js";
import { Gate, GATE_WORDS, NO_TOLL } from "../kernel/terrainTables.js";
import { Box, BOX_WORDS } from "../mesh/meshTables.js";
import { CLIMB_WEIGHT, DROP_WEIGHT, findFooting } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { leadsTo } from "./terrain.js";

/** Another island's shore counts if the square of its gap is under this share of the best so far. */
export const CLEARLY_NEARER = 0.98;

const place = new Spot();

/**
 * Where to wait for a target that there is no way to: at the door or obstacle whose going would open a way, or else at
 * the nearest place that there is a way to.
 */
export function findShore(tables: FieldTables, from: Spot, target: Spot, result: Spot): void {
  const own = islandOf(tables, from.triangle);
  const gateIsland = findGate(tables, own, target);
  if (gateIsland >= 0) return findFooting(tables, boxOfIsland(tables, gateIsland), place, result);

  const { floats } = tables.triangles;
  const isLinked = tables.islands.ints[own * ISLAND_WORDS + Island.terrain] > 0;
  const count = isLinked ? tables.islands.ints.length / ISLAND_WORDS : 0;
  let least = Infinity;
  // Its own island comes first, so that it crosses no link for nothing.
  for (let i = -1; i < count; i++) {
    const island = i < 0 ? own : i;
    if (i === own || !leadsTo(tables, own, island)) continue;
    const box = boxOfIsland(tables, island) * BOX_WORDS;
    const gapX = Math.max(floats[box + Box.min] - target.x, target.x - floats[box + Box.max], 0);
    const gapZ = Math.max(floats[box + Box.min + 2] - target.z, target.z - floats[box + Box.max + 2], 0);
    if (gapX * gapX + gapZ * gapZ >= least) continue;
    findFooting(tables, boxOfIsland(tables, island), target, place);
    const rise = Math.max(CLIMB_WEIGHT * (place.y - target.y), DROP_WEIGHT * (target.y - place.y));
    const gap = (place.x - target.x) ** 2 + rise * rise + (place.z - target.z) ** 2;
    if (gap >= least) continue;
    least = CLEARLY_NEARER * gap;
    result.copy(place);
  }
}

/** Of the gates with the least toll, sets `place` to the point nearest to the target. Returns its island, or -1. */
function findGate(tables: FieldTables, own: number, target: Spot): number {
  const { ints, floats } = tables.gates;
  const column = tables.islands.ints[islandOf(tables, target.triangle) * ISLAND_WORDS + Island.toll] - 1;
  let leastToll = NO_TOLL - 1;
  let leastGap = Infinity;
  let island = -1;
  for (let at = 0; column >= 0 && at < tables.gateCount * GATE_WORDS; at += GATE_WORDS) {
    const toll = ints[ints[at + Gate.tolls] + column];
    if (toll > leastToll || !leadsTo(tables, own, ints[at + Gate.island])) continue;
    const x = floats[at + Gate.start];
    const z = floats[at + Gate.start + 2];
    const alongX = floats[at + Gate.end] - x;
    const alongZ = floats[at + Gate.end + 2] - z;
    const ahead = ((target.x - x) * alongX + (target.z - z) * alongZ) / (alongX * alongX + alongZ * alongZ);
    const share = Math.min(Math.max(ahead, 0), 1);
    const gap = (x + share * alongX - target.x) ** 2 + (z + share * alongZ - target.z) ** 2;
    if (toll === leastToll && gap >= leastGap) continue;
    leastToll = toll;
    leastGap = gap;
    island = ints[at + Gate.island];
    place.x = x + share * alongX;
    place.y = floats[at + Gate.start + 1] + share * (floats[at + Gate.end + 1] - floats[at + Gate.start + 1]);
    place.z = z + share * alongZ;
  }
  return island;
}
