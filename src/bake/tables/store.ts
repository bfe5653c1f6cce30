import {
  type FieldTables,
  FRONT_WORDS,
  Island,
  ISLAND_WORDS,
  PORTAL_WORDS,
  Slot,
  SLOT_WORDS,
  VERTEX_WORDS,
} from "../../kernel/tables.js";
import { Link, LINK_WORDS, Motion } from "../../kernel/terrainTables.js";
import type { Rect } from "../../mesh/geometry.js";
import { BOX_WORDS, Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { Words } from "../../mesh/words.js";
import { type Bake, blocksOf, type Cell, forEachBorder } from "../bake.js";
import { SKIN } from "../cell/bakeCell.js";
import { type Block, moveBlock, tileCountOf } from "../cell/block.js";
import { buildCrown } from "./crown.js";
import { planGates } from "./gates.js";
import { packIslands, surveyIslands } from "./islands.js";
import { crownWords, HEAD_WORDS } from "./sizes.js";
import { SpanPool } from "./spanPool.js";

/** How new tables differ from those that the same store held before. Those are void from then on. */
export interface TableChange {
  readonly tables: FieldTables;
  /** The first word and the end of each span of `triangles` that has been written, or null if all is new. */
  readonly written: readonly (readonly [number, number])[] | null;
  /** Triangles have other numbers only within these, or everywhere if `written` is null. */
  readonly rects: readonly Rect[];
}

interface Placement {
  readonly base: number;
  readonly firstSlot: number;
  readonly rect: Rect;
}

/** A table that is full grows by this share. One that is over the second share too long is packed anew. */
const GROWTH = 1 / 8;
const MOST_SPARE = 1 / 2;
/** In words: the spare room that is not worth packing away. */
const FREE_SPARE = 1 << 16;

/**
 * One table in which the blocks of a bake are laid out. It takes in the next bake by replacing only the blocks that
 * differ. A block that leaves takes a copy of its words along, so the bake before stays whole, and can be laid out again.
 */
export class Store {
  /** Those of the last bake that it laid out. */
  tables: FieldTables | null = null;
  /** How many crowds step on its tables. While there are any, only a sole one may change them. */
  users = 0;
  private table = new Words(0);
  private readonly placements = new Map<Block, Placement>();
  private readonly words = new SpanPool(HEAD_WORDS);
  private readonly slots = new SpanPool();
  private crown = { start: HEAD_WORDS, size: 0 };

  /** A bake that changes no way keeps the joint of the one before, and has the same tables. */
  holds({ joint }: Bake): boolean {
    return this.tables?.joint.ints === joint.words;
  }

  /** Whether it would hold little but the bake. */
  suits(bake: Bake): boolean {
    const needed = blocksOf(bake).reduce((sum, { words }) => sum + words.length, crownWords(bake));
    return this.table.ints.length <= (1 + MOST_SPARE) * needed + FREE_SPARE;
  }

  layOut(bake: Bake): TableChange {
    const isFirst = this.tables === null;
    const rects = this.evictAllBut(new Set(blocksOf(bake)));
    if (this.crown.size > 0) this.words.release(this.crown.start, this.crown.size);
    const arrivals = [...bake.cells.values()].filter(({ block }) => block !== null && !this.placements.has(block));
    for (const { block, leaf } of arrivals) {
      const base = this.words.take(block!.words.length);
      this.placements.set(block!, { base, firstSlot: this.slots.take(tileCountOf(block!)), rect: leaf.rect });
      rects.add(leaf.rect);
    }
    this.crown = { start: this.words.take(crownWords(bake)), size: crownWords(bake) };
    if (this.words.end > this.table.ints.length) this.grow(isFirst ? 0 : GROWTH);

    const written: [number, number][] = [
      [0, HEAD_WORDS],
      [this.crown.start, this.crown.start + this.crown.size],
    ];
    for (const { block } of arrivals) {
      const { base, firstSlot } = this.placements.get(block!)!;
      moveBlock(block!, this.table.ints, base, firstSlot);
      written.push([base, base + block!.words.length]);
    }
    for (const cell of arrivals) this.joinBorders(bake, cell, isFirst ? [] : written);
    this.tables = this.describe(bake);
    return { tables: this.tables, written: isFirst ? null : written, rects: [...rects] };
  }

  private evictAllBut(wanted: ReadonlySet<Block>): Set<Rect> {
    const rects = new Set<Rect>();
    for (const [block, { base, firstSlot, rect }] of this.placements) {
      if (wanted.has(block)) continue;
      if (block.words.buffer === this.table.ints.buffer) block.words = block.words.slice();
      this.words.release(base, block.words.length);
      this.slots.release(firstSlot, tileCountOf(block));
      this.placements.delete(block);
      rects.add(rect);
    }
    return rects;
  }

  private grow(spare: number): void {
    const old = this.table.ints;
    this.table = new Words(Math.ceil(((1 + spare) * this.words.end) / TRIANGLE_WORDS) * TRIANGLE_WORDS);
    this.table.ints.set(old);
    for (const block of this.placements.keys()) {
      if (block.words.buffer === old.buffer)
        block.words = this.table.ints.subarray(block.base, block.base + block.words.length);
    }
  }

  private joinBorders({ cells }: Bake, cell: Cell, written: [number, number][]): void {
    const { ints } = this.table;
    const shiftOf = (block: Block): number => (4 * this.placements.get(block)!.base) / TRIANGLE_WORDS;
    const twinWord = (edge: number): number => (edge >> 2) * TRIANGLE_WORDS + Triangle.twins + (edge & 3);
    const shift = shiftOf(cell.block!);
    forEachBorder(cells, cell, (own, neighbour, theirs) => {
      const otherShift = shiftOf(neighbour);
      cell.block!.borders[own].edges.forEach((edges, mesh) => {
        const others = neighbour.borders[theirs].edges[mesh];
        for (let i = 0; i < edges.length; i++) {
          const twin = otherShift + others[edges.length - 1 - i];
          ints[twinWord(shift + edges[i])] = twin;
          ints[twinWord(twin)] = shift + edges[i];
          written.push([twinWord(twin), twinWord(twin) + 1]);
        }
      });
    });
  }

  private describe(bake: Bake): FieldTables {
    const survey = surveyIslands(bake);
    const { islands, terrains } = packIslands(survey);
    const roots = survey.parts.map((list) =>
      list.map(({ block, part }) => this.placements.get(block)!.base / BOX_WORDS + part.box),
    );
    buildCrown(this.table, this.crown.start / BOX_WORDS, roots, islands);
    const { table: gates, gateCount, tolled } = planGates(bake);
    tolled.forEach((island, column) => (islands.ints[island * ISLAND_WORDS + Island.toll] = column + 1));
    return {
      origin: bake.recipe.origin,
      skin: SKIN * bake.lattice.resolution,
      damping: bake.style.damping,
      arrivalShift: bake.joint.arrivalShift,
      hasGrounds: survey.parts.some((list) => list.some(({ part }) => part.hasGrounds)),
      triangles: this.table,
      joint: new Words(bake.joint.words),
      slots: this.packSlots(bake),
      links: this.packLinks(bake),
      ...{ islands, terrains, gates, gateCount },
    };
  }

  private packSlots(bake: Bake): Words {
    const slots = new Words(this.slots.end * SLOT_WORDS);
    let tile = 0;
    for (const block of blocksOf(bake)) {
      const { firstSlot } = this.placements.get(block)!;
      for (let slot = firstSlot; slot < firstSlot + tileCountOf(block); slot++, tile++) {
        slots.ints[slot * SLOT_WORDS + Slot.island] = bake.islandOfTile[tile];
        slots.ints[slot * SLOT_WORDS + Slot.front] = tile * FRONT_WORDS;
        slots.ints[slot * SLOT_WORDS + Slot.portals] = bake.joint.portalsAt + bake.firstPortals[tile] * PORTAL_WORDS;
      }
    }
    return slots;
  }

  private packLinks({ ways }: Bake): Words {
    const links = new Words(ways.length * LINK_WORDS);
    const { ints, floats } = links;
    ways.forEach(({ link, source, ends, places, cost, length, next }, way) => {
      const at = way * LINK_WORDS;
      const { motion = "straight", duration = motion === "teleport" ? 0 : -1 } = link;
      [Link.entry, Link.exit].forEach((word, end) => {
        floats.set([places[end].x, places[end].y, places[end].z], at + word);
        if (ends === null) return;
        const { base } = this.placements.get(ends[end].block)!;
        ints[at + word + 3] = base / TRIANGLE_WORDS + ends[end].mooring.triangle;
        ints[at + Link.vertex] = base / VERTEX_WORDS + ends[end].mooring.vertex;
      });
      floats[at + Link.cost] = cost;
      floats[at + Link.duration] = duration;
      floats[at + Link.length] = length;
      ints[at + Link.motion] = Motion[motion];
      ints[at + Link.source] = ends === null ? -1 : source;
      ints[at + Link.next] = next;
    });
    return links;
  }
}
