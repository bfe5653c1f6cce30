import { Gate, GATE_WORDS, NO_TOLL, Toll } from "../../kernel/terrainTables.js";
import { Words } from "../../mesh/words.js";
import type { Bake } from "../bake.js";
import { surveyIslands } from "./islands.js";
import { findPartitions } from "./partitions.js";

/** Obstacles that part the same islands, and are alike in being doors or not. */
interface Barrier {
  readonly islands: number[];
  readonly toll: number;
  readonly walls: { island: number; ends: number[] }[];
}

export interface GatePlan {
  /** `Gate` records, and after them a row of tolls for each barrier. */
  readonly table: Words;
  readonly gateCount: number;
  /** The islands that have a place in each row, in order. */
  readonly tolled: readonly number[];
}

const plans = new WeakMap<Bake["islandOfTile"], GatePlan>();

/** Finds the obstacles that stand between islands, and for each how much must open to get past it to any island. */
export function planGates(bake: Bake): GatePlan {
  if (!plans.has(bake.islandOfTile)) plans.set(bake.islandOfTile, plan(bake));
  return plans.get(bake.islandOfTile)!;
}

function plan(bake: Bake): GatePlan {
  const barriers = bake.islandCount > 1 ? findBarriers(bake) : [];
  const { passages } = surveyIslands(bake);
  const linked = barriers.length > 0 ? passages.flatMap(({ from, to }) => [from, to]) : [];
  const tolled = [...new Set([...barriers.flatMap(({ islands }) => islands), ...linked])];
  const gateCount = barriers.reduce((sum, { walls }) => sum + walls.length, 0);
  const table = new Words(gateCount * GATE_WORDS + barriers.length * tolled.length);
  const rowOf = (barrier: number): number => gateCount * GATE_WORDS + barrier * tolled.length;
  let at = 0;
  barriers.forEach(({ walls }, barrier) => {
    for (const { island, ends } of walls) {
      table.floats.set(ends.slice(0, 3), at + Gate.start);
      table.floats.set(ends.slice(3), at + Gate.end);
      table.ints[at + Gate.island] = island;
      table.ints[at + Gate.tolls] = rowOf(barrier);
      at += GATE_WORDS;
    }
  });

  const beside = new Map(tolled.map((island) => [island, { barriers: [] as number[], feeders: [] as number[] }]));
  barriers.forEach(({ islands }, barrier) => islands.forEach((island) => beside.get(island)!.barriers.push(barrier)));
  for (const { from, to } of passages) beside.get(to)?.feeders.push(from);
  table.ints.fill(NO_TOLL, rowOf(0));
  tolled.forEach((goal, column) => {
    const tolls = new Map([[goal, 0]]);
    const queue = [goal];
    const offer = (island: number, toll: number): void => {
      if (toll < (tolls.get(island) ?? NO_TOLL)) queue.push((tolls.set(island, toll), island));
    };
    for (const island of queue) {
      for (const feeder of beside.get(island)!.feeders) offer(feeder, tolls.get(island)!);
      for (const barrier of beside.get(island)!.barriers) {
        const toll = tolls.get(island)! + barriers[barrier].toll;
        if (toll >= table.ints[rowOf(barrier) + column]) continue;
        table.ints[rowOf(barrier) + column] = toll;
        for (const other of barriers[barrier].islands) offer(other, toll);
      }
    }
  });
  return { table, gateCount, tolled };
}

function findBarriers(bake: Bake): Barrier[] {
  const barriers = new Map<string, Barrier>();
  for (const { isDoor, frontages } of findPartitions(bake)) {
    const islands = [...new Set(frontages.map(({ island }) => island))].sort((a, b) => a - b);
    const key = [isDoor, islands].join();
    if (!barriers.has(key)) barriers.set(key, { islands, toll: isDoor ? Toll.door : Toll.obstacle, walls: [] });
    for (const { island, walls } of frontages) {
      for (let at = 0; at < walls.length; at += 6)
        barriers.get(key)!.walls.push({ island, ends: walls.slice(at, at + 6) });
    }
  }
  return [...barriers.values()];
}
