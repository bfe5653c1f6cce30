import { Island, ISLAND_WORDS } from "../../kernel/tables.js";
import { Terrain } from "../../kernel/terrainTables.js";
import { Words } from "../../mesh/words.js";
import { type Bake, blocksOf, type WayEnd } from "../bake.js";
import { type Block, type Part, tileCountOf } from "../cell/block.js";
import { measure } from "../plan/style.js";

/** What a bake's islands are made of, and how links join them. */
export interface IslandSurvey {
  readonly parts: readonly (readonly { block: Block; part: Part }[])[];
  /** The open ways, from island to island, and what each costs for a unit of its straight length. */
  readonly passages: readonly { from: number; to: number; rate: number }[];
  /** For each island that has an area or an open link: the islands with a way to it, itself among them. */
  readonly upstreams: ReadonlyMap<number, readonly number[]>;
  islandOf(block: Block, part: number): number;
}

const surveys = new WeakMap<Bake["islandOfTile"], IslandSurvey>();

export function surveyIslands(bake: Bake): IslandSurvey {
  if (!surveys.has(bake.islandOfTile)) surveys.set(bake.islandOfTile, survey(bake));
  return surveys.get(bake.islandOfTile)!;
}

function survey(bake: Bake): IslandSurvey {
  const { islandOfTile, islandCount, ways } = bake;
  const firstTiles = new Map<Block, number>();
  const islandOf = (block: Block, part: number): number =>
    islandOfTile[firstTiles.get(block)! + block.parts[part].tile];
  const parts = Array.from({ length: islandCount }, (): { block: Block; part: Part }[] => []);
  const feeders = new Map<number, Set<number>>();
  let firstTile = 0;
  for (const block of blocksOf(bake)) {
    firstTiles.set(block, firstTile);
    firstTile += tileCountOf(block);
    block.parts.forEach((part, index) => {
      parts[islandOf(block, index)].push({ block, part });
      if (part.isUneven) feeders.set(islandOf(block, index), new Set());
    });
  }
  const passages = ways.flatMap(({ isOpen, ends, places: [entry, exit], cost }) => {
    if (!isOpen) return [];
    const [from, to] = ends!.map(({ block, mooring }: WayEnd) => islandOf(block, mooring.part));
    const span = Math.hypot(exit.x - entry.x, exit.z - entry.z);
    return { from, to, rate: span > 0 ? cost / span : Infinity };
  });
  for (const { from, to } of passages) {
    for (const island of [from, to]) if (!feeders.has(island)) feeders.set(island, new Set());
    feeders.get(to)!.add(from);
  }
  const upstreams = new Map<number, number[]>();
  for (const island of feeders.keys()) {
    const upstream = new Set([island]);
    for (const member of upstream) for (const feeder of feeders.get(member)!) upstream.add(feeder);
    upstreams.set(island, [...upstream]);
  }
  return { parts, passages, upstreams, islandOf };
}

function recordWords({ upstreams }: IslandSurvey): number {
  return Terrain.sources + Math.ceil(upstreams.size / 32);
}

export function terrainWords(survey: IslandSurvey): number {
  return survey.upstreams.size * recordWords(survey);
}

/** The `Island` records but for their boxes, and the `Terrain` records. */
export function packIslands(survey: IslandSurvey): { islands: Words; terrains: Words } {
  const { parts, passages, upstreams } = survey;
  const islands = new Words(parts.length * ISLAND_WORDS);
  const own = parts.map((list) => list.map(({ part }) => part));
  own.forEach((list, island) => (islands.floats[island * ISLAND_WORDS + Island.width] = measure(list).width));

  const terrains = new Words(terrainWords(survey));
  const leastCosts = own.map((list) => list.reduce((least, { leastCost }) => Math.min(least, leastCost), Infinity));
  for (const { to, rate } of passages) leastCosts[to] = Math.min(leastCosts[to], rate);
  const isUneven = own.map((list) => list.some((part) => part.isUneven));
  const ranks = new Map(Array.from(upstreams.keys(), (island, rank) => [island, rank]));
  for (const [island, upstream] of upstreams) {
    const at = ranks.get(island)! * recordWords(survey);
    islands.ints[island * ISLAND_WORDS + Island.terrain] = at + 1;
    terrains.ints[at + Terrain.rank] = ranks.get(island)!;
    terrains.floats[at + Terrain.leastCost] = upstream.reduce((a, b) => Math.min(a, leastCosts[b]), Infinity);
    terrains.ints[at + Terrain.isUneven] = Number(upstream.some((source) => isUneven[source]));
    for (const source of upstream) {
      terrains.ints[at + Terrain.sources + (ranks.get(source)! >> 5)] |= 1 << (ranks.get(source)! & 31);
    }
  }
  return { islands, terrains };
}
