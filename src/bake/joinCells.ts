import type { PortalSystem } from "../kernel/solvePortals.js";
import { type Bake, blocksOf, forEachBorder, type Joining, type Way, type WayEnd } from "./bake.js";
import { countUpTo } from "../mesh/lists.js";
import { type Block, tileCountOf } from "./cell/block.js";
import { perform, type Steps } from "./tasks.js";
import { findWays, openRecords } from "./ways.js";

type Unjoined = Omit<Bake, keyof Joining>;

/** Solves the system on the portals of all cells. */
export function* joinCells(bake: Unjoined, earlier: readonly Way[]): Steps<Joining> {
  const { system, ways, tiles } = gatherPortals(bake, (portalAt) => findWays(bake, earlier, portalAt));
  // A portal takes about as long to solve as a triangle takes to cut.
  const [joint] = yield* perform("join", [system], system.portalCount);
  const { numbers: islandOfTile, count: islandCount } = tiles.number();
  return { joint, firstPortals: system.firstPortals, islandOfTile, islandCount, ways };
}

/** A new copy of the system that a bake has solved. */
export function portalSystemOf(bake: Bake): PortalSystem {
  return gatherPortals(bake, () => bake.ways).system;
}

/** Finds which portals of neighbouring cells are one, and which tiles they join. */
function gatherPortals(bake: Unjoined, waysOf: (portalAt: (end: WayEnd) => number) => readonly Way[]) {
  const { cells, style } = bake;
  const blocks = blocksOf(bake);
  const firsts = new Map<Block, number>();
  let [copyCount, tileCount, entryCount, schurCount] = [0, 0, 0, 0];
  for (const block of blocks) {
    firsts.set(block, copyCount);
    copyCount += block.portalCount;
    tileCount += tileCountOf(block);
    entryCount += block.portals.length;
    schurCount += block.schurs.length;
  }
  const copies = new Partition(copyCount);
  for (const cell of cells.values()) {
    const first = firsts.get(cell.block!)!;
    forEachBorder(cells, cell, (own, neighbour, theirs) => {
      const otherFirst = firsts.get(neighbour)!;
      if (otherFirst < first) return;
      const [ours, others] = [cell.block!.borders[own].portals, neighbour.borders[theirs].portals];
      for (let i = 0, j = ours.length - 1; j >= 0; i++, j--) {
        if (ours[i] >= 0 && others[j] >= 0) copies.join(first + ours[i], otherFirst + others[j]);
      }
    });
  }
  const { numbers, count: portalCount } = copies.number();

  const portals = new Int32Array(entryCount);
  const firstPortals = new Int32Array(tileCount + 1);
  const schurs = new Float32Array(schurCount);
  const tiles = new Partition(tileCount);
  const tileOfPortal = new Int32Array(portalCount).fill(-1);
  let [tile, entry, schurAt] = [0, 0, 0];
  for (const block of blocks) {
    const first = firsts.get(block)!;
    for (let own = 0; own < tileCountOf(block); own++) {
      for (let i = block.firstPortals[own]; i < block.firstPortals[own + 1]; i++) {
        const portal = (portals[entry++] = numbers[first + block.portals[i]]);
        if (tileOfPortal[portal] >= 0) tiles.join(tile, tileOfPortal[portal]);
        tileOfPortal[portal] = tile;
      }
      firstPortals[++tile] = entry;
    }
    schurs.set(block.schurs, schurAt);
    schurAt += block.schurs.length;
  }

  const portalAt = ({ block, mooring }: WayEnd): number => numbers[firsts.get(block)! + mooring.portal];
  const ways = waysOf(portalAt);
  const links = openRecords(ways).map((record) => {
    const { ends, length } = ways[record];
    return { from: portalAt(ends![0]), to: portalAt(ends![1]), logWeight: -style.damping * length, record };
  });
  const isSymmetric = ways.every(({ isOpen, link }) => !isOpen || link.bidirectional);
  return { system: { portalCount, portals, firstPortals, schurs, links, isSymmetric }, ways, tiles };
}

/** Sets that only ever merge. */
class Partition {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = countUpTo(size);
  }

  join(a: number, b: number): void {
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** Numbers the sets in the order of their first items. */
  number(): { numbers: Int32Array; count: number } {
    const numbers = new Int32Array(this.parents.length);
    let count = 0;
    for (let item = 0; item < numbers.length; item++) {
      numbers[item] = this.parents[item] === item ? count++ : numbers[this.parents[item]];
    }
    return { numbers, count };
  }

  private rootOf(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }
}
