import type { FieldTables } from "../../kernel/tables.js";
import type { Rect } from "../../mesh/geometry.js";
import { Words } from "../../mesh/words.js";
import { type Bake, blocksOf, layersOf } from "../bake.js";
import { type Block, moveBlock, tileCountOf } from "../cell/block.js";
import { Forks, joinBorders } from "./borders.js";
import { describeLayer, type OwnTables, packSlots } from "./describeLayer.js";
import { crownWords, inTriangles } from "./sizes.js";
import { SpanPool } from "./spanPool.js";

/** How new tables differ from those that the same store held before. Those are void from then on. */
export interface TableChange {
  /** One for each layer. Layers that are no different have the same object. */
  readonly layers: readonly FieldTables[];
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

interface Span {
  readonly start: number;
  readonly size: number;
}

/** A layer as it is laid out. A bake that changes no way keeps the joint of the one before, which thus names it. */
interface Laid {
  readonly joint: Bake["joint"];
  readonly blocks: ReadonlySet<Block>;
  readonly crown: Span;
  own?: OwnTables;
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
  /** The tables of each layer of the last bake that it laid out. */
  layers: readonly FieldTables[] = [];
  /** How many crowds step on its tables. While there are any, only a sole one may change them. */
  users = 0;
  readonly placements = new Map<Block, Placement>();
  private table = new Words(0);
  /** The first words stay free, since the complement of 0 stands for a wall, and not for a fork. */
  private readonly words = new SpanPool(inTriangles(1));
  private readonly slots = new SpanPool();
  private laid: readonly Laid[] = [];
  private forked: { blocks: ReadonlySet<Block>; span: Span } = { blocks: new Set(), span: { start: 0, size: 0 } };

  holds({ joint, profiled }: Bake): boolean {
    const { laid } = this;
    if (laid.length !== profiled.length + 1 || laid[0].joint !== joint) return false;
    for (let i = 0; i < profiled.length; i++) if (laid[i + 1].joint !== (profiled[i]?.joint ?? joint)) return false;
    return true;
  }

  /** Whether it would hold little but the bake. */
  suits(bake: Bake): boolean {
    const layers = distinctLayers(bake);
    let needed = layers.reduce((sum, layer) => sum + crownWords(layer), 0);
    for (const { words } of new Set(layers.flatMap(blocksOf))) needed += words.length;
    return this.table.ints.length <= (1 + MOST_SPARE) * needed + FREE_SPARE;
  }

  layOut(bake: Bake): TableChange {
    const before = this.laid;
    const layers = distinctLayers(bake);
    const kept = layers.map((layer) => before.find(({ joint }) => joint === layer.joint));
    const holdings = layers.map((layer, i) => kept[i]?.blocks ?? new Set(blocksOf(layer)));
    const ranks = layersOf(bake).map(({ joint }) => layers.findIndex((layer) => layer.joint === joint));
    const changed = new Set<Block>();
    // Agents of a profile that has gone stand on layer 0.
    before.forEach(({ blocks }, layer) => noteDifference(blocks, holdings[ranks[layer] ?? 0], changed));
    const rects = new Set([...changed].flatMap((block) => this.placements.get(block)?.rect ?? []));

    this.evictAllBut(holdings);
    for (const old of new Set(before)) if (!kept.includes(old)) this.release(old.crown);
    this.release(this.forked.span);
    const arrivals = this.admit(layers.filter((_, i) => kept[i] === undefined));
    for (const block of changed) if (this.placements.has(block)) rects.add(this.placements.get(block)!.rect);
    const baseOf = (block: Block): number => this.placements.get(block)!.base;
    const forks = new Forks(layers, holdings, baseOf);
    const laid = layers.map(
      (layer, i): Laid => kept[i] ?? { joint: layer.joint, blocks: holdings[i], crown: this.take(crownWords(layer)) },
    );
    const stale = new Set([...arrivals, ...changed, ...this.forked.blocks]);
    this.forked = { blocks: forks.blocks, span: this.take(inTriangles(forks.wordCount)) };
    if (this.words.end > this.table.ints.length) this.grow(before.length === 0 ? 0 : GROWTH);

    const { ints } = this.table;
    const spans = [this.forked.span, ...laid.flatMap(({ own, crown }) => (own === undefined ? crown : []))];
    for (const block of arrivals) {
      const { base, firstSlot } = this.placements.get(block)!;
      moveBlock(block, ints, base, firstSlot);
      spans.push({ start: base, size: block.words.length });
    }
    const twins: number[] = [];
    for (const layer of layers) {
      for (const cell of layer.cells.values())
        if (stale.has(cell.block!)) joinBorders(ints, layer, cell, baseOf, twins);
    }
    forks.write(ints, this.forked.span.start, twins);

    const tables = layers.map((layer, i): FieldTables => {
      const own = (laid[i].own ??= describeLayer(layer, this.placements, this.table, laid[i].crown.start));
      const slots = packSlots(layer, this.placements, this.slots.end);
      return Object.assign({ triangles: new Words(ints, i), slots }, own);
    });
    this.laid = ranks.map((rank) => laid[rank]);
    this.layers = ranks.map((rank) => tables[rank]);
    return { layers: this.layers, written: before.length === 0 ? null : writtenOf(spans, twins), rects: [...rects] };
  }

  private evictAllBut(holdings: readonly ReadonlySet<Block>[]): void {
    for (const [block, { base, firstSlot }] of this.placements) {
      if (holdings.some((blocks) => blocks.has(block))) continue;
      if (block.words.buffer === this.table.ints.buffer) block.words = block.words.slice();
      this.words.release(base, block.words.length);
      this.slots.release(firstSlot, tileCountOf(block));
      this.placements.delete(block);
    }
  }

  /** Finds room for the blocks that have none, and returns them. */
  private admit(layers: readonly Bake[]): Block[] {
    const arrivals: Block[] = [];
    for (const { cells } of layers) {
      for (const { block, leaf } of cells.values()) {
        if (block === null || this.placements.has(block)) continue;
        const base = this.words.take(block.words.length);
        this.placements.set(block, { base, firstSlot: this.slots.take(tileCountOf(block)), rect: leaf.rect });
        arrivals.push(block);
      }
    }
    return arrivals;
  }

  private take(size: number): Span {
    return { start: size > 0 ? this.words.take(size) : 0, size };
  }

  private release({ start, size }: Span): void {
    if (size > 0) this.words.release(start, size);
  }

  private grow(spare: number): void {
    const old = this.table.ints;
    this.table = new Words(inTriangles((1 + spare) * this.words.end));
    this.table.ints.set(old);
    for (const block of this.placements.keys()) {
      if (block.words.buffer === old.buffer)
        block.words = this.table.ints.subarray(block.base, block.base + block.words.length);
    }
  }
}

function distinctLayers(bake: Bake): Bake[] {
  return layersOf(bake).filter((layer, i, all) => all.findIndex(({ joint }) => joint === layer.joint) === i);
}

function noteDifference(a: ReadonlySet<Block>, b: ReadonlySet<Block>, result: Set<Block>): void {
  if (a === b) return;
  for (const block of a) if (!b.has(block)) result.add(block);
  for (const block of b) if (!a.has(block)) result.add(block);
}

function writtenOf(spans: readonly Span[], words: readonly number[]): [number, number][] {
  return [
    ...spans.filter(({ size }) => size > 0).map(({ start, size }): [number, number] => [start, start + size]),
    ...words.map((word): [number, number] => [word, word + 1]),
  ];
}
