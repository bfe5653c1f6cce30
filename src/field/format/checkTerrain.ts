import type { FieldTables } from "../../kernel/tables.js";
import { GROUND_WORDS, Link, LINK_WORDS, Motion, Terrain } from "../../kernel/terrainTables.js";
import { LEAST_FACTOR, MOST_FACTOR } from "../../mesh/features/areas.js";
import { Island, ISLAND_WORDS } from "../../mesh/meshTables.js";
import type { Words } from "../../mesh/words.js";
import type { NavLink } from "../../bake/links.js";
import { leftOf, MOST_LOCAL } from "./checkMeshes.js";
import { damaged, demand, isIn } from "./damage.js";

/** In skins: how far outside its triangle the end of a link may lie. */
const END_TOLERANCE = 32;

/** Checks what areas and links add to tables whose meshes are sound. */
export function checkTerrain(tables: FieldTables): void {
  checkGrounds(tables.grounds, tables.floorCount);
  for (let link = 0; link < tables.links.ints.length / LINK_WORDS; link++) checkLink(tables, link);
  checkRecords(tables);
}

export function checkGrounds({ floats }: Words, floorCount: number): void {
  if (floats.length !== 0 && floats.length !== floorCount * GROUND_WORDS) {
    throw damaged(`it has ${floats.length / GROUND_WORDS} grounds for ${floorCount} floor triangles`);
  }
  const least = Math.fround(LEAST_FACTOR);
  floats.forEach((factor, word) => {
    const triangle = Math.floor(word / GROUND_WORDS);
    demand(factor >= least && factor <= MOST_FACTOR, "triangle", triangle, "has a cost or a speed out of range");
  });
}

function checkLink({ links: { ints, floats }, triangles, floorCount, skin }: FieldTables, link: number): void {
  const at = link * LINK_WORDS;
  for (const end of [at + Link.entry, at + Link.exit]) {
    const triangle = ints[end + 3];
    demand(isIn(triangle, 0, floorCount), "link", link, "has a triangle out of range");
    const isInside = (side: number): boolean =>
      leftOf(triangles.floats, 4 * triangle + side, floats[end], floats[end + 2]) >= -END_TOLERANCE * skin;
    const isOnFloor = [0, 1, 2].every(isInside) && Math.abs(floats[end + 1]) <= MOST_LOCAL;
    demand(isOnFloor, "link", link, "has an end off its triangle");
  }
  demand(isIn(floats[at + Link.cost], 0, 4 * MOST_LOCAL), "link", link, "has a cost out of range");
  const duration = floats[at + Link.duration];
  demand(duration === -1 || isIn(duration, 0, MOST_LOCAL), "link", link, "has a duration out of range");
}

/** Checks that the `Link` records are the ways across these links, in order. */
export function checkLinkSources({ links: { ints } }: FieldTables, links: readonly NavLink[]): void {
  const sources = links.flatMap(({ bidirectional }, source) => (bidirectional ? [source, source] : source));
  if (ints.length !== sources.length * LINK_WORDS) {
    throw damaged(`it has ${ints.length / LINK_WORDS} link records for ${sources.length} ways across its links`);
  }
  sources.forEach((source, link) => {
    const at = link * LINK_WORDS;
    const isAlike = ints[at + Link.source] === source && ints[at + Link.motion] === Motion[links[source].motion!];
    demand(isAlike, "link", link, "is not the one that its bake options list");
  });
}

function checkRecords({ islands, terrains: { ints, floats }, grounds }: FieldTables): void {
  const starts = islands.ints.filter((_, word) => word % ISLAND_WORDS === Island.terrain).map((word) => word - 1);
  const count = starts.reduce((sum, start) => sum + Number(start !== -1), 0);
  const recordWords = Terrain.sources + Math.ceil(count / 32);
  if (ints.length !== 4 * Math.ceil((count * recordWords) / 4)) {
    throw damaged(`its terrain records do not match the ${count} islands that have areas or links`);
  }
  const isTaken = new Uint8Array(count);
  starts.forEach((at, island) => {
    if (at === -1) return;
    const rank = at / recordWords;
    demand(isTaken[rank] === 0 && ints[at + Terrain.rank] === rank, "island", island, "has the wrong terrain record");
    isTaken[rank] = 1;
    const leastCost = floats[at + Terrain.leastCost];
    demand(leastCost >= 0 && leastCost <= MOST_FACTOR, "island", island, "has a least cost out of range");
    const isUneven = ints[at + Terrain.isUneven];
    demand(isUneven === 0 || (isUneven === 1 && grounds.ints.length > 0), "island", island, "has areas but no grounds");
    const ownBit = (ints[at + Terrain.sources + (rank >> 5)] >> (rank & 31)) & 1;
    demand(ownBit === 1, "island", island, "has no way to itself");
  });
}
