import type { Joint } from "../kernel/solvePortals.js";
import type { Point } from "../mesh/geometry.js";
import { type Block, blockBytes, type Mooring } from "./cell/block.js";
import type { Rim } from "./cell/rim.js";
import type { Span } from "./cell/seams.js";
import type { NavLink } from "./links.js";
import type { CellTree, Lattice, Leaf } from "./plan/cellTree.js";
import type { Contents, Recipe } from "./plan/contents.js";
import type { Feature } from "./plan/features.js";
import { pieceBytes } from "./plan/piece.js";
import type { Style } from "./plan/style.js";

/**
 * A world, solved. It never changes, and shares with the bake before it every cell that the change between them did not
 * touch. It is plain data, so it can come from a worker. A `Store` lays it out as tables.
 */
export interface Bake extends Joining {
  readonly contents: Contents;
  readonly recipe: Recipe;
  readonly lattice: Lattice;
  readonly style: Style;
  readonly features: ReadonlyMap<string, Feature>;
  readonly tree: CellTree;
  /** For each leaf that has triangles, in the order of the tree. */
  readonly cells: ReadonlyMap<Leaf, Cell>;
}

export interface Cell {
  readonly leaf: Leaf;
  readonly rim: Rim;
  /** Its spans towards each neighbour follow each other. */
  readonly spans: readonly Span[];
  readonly seams: readonly Seam[];
  /** Null if nothing is left of its floor. */
  readonly block: Block | null;
}

export interface Seam {
  readonly neighbour: Leaf;
  readonly firstSpan: number;
  readonly spanCount: number;
}

/** What holds the cells together. Tiles are numbered through the cells, in their order. */
export interface Joining {
  readonly joint: Joint;
  readonly firstPortals: Int32Array;
  readonly islandOfTile: Int32Array;
  readonly islandCount: number;
  /** One for each `Link` record. */
  readonly ways: readonly Way[];
}

/** One way across a link. */
export interface Way {
  /** Tells it from bake to bake, whatever happens to its cost. */
  readonly key: string;
  readonly link: NavLink;
  readonly isBack: boolean;
  /** Its place in `field.links`, or -1 if it has been removed. */
  readonly source: number;
  /** Null if it has been removed, or an end has no floor. */
  readonly ends: readonly [entry: WayEnd, exit: WayEnd] | null;
  /** Where its ends are, or last were. */
  readonly places: readonly [entry: Point, exit: Point];
  readonly isOpen: boolean;
  readonly cost: number;
  /** As in its `Link` record. */
  readonly length: number;
  readonly next: number;
}

export interface WayEnd {
  readonly block: Block;
  readonly mooring: Mooring;
}

export function blocksOf({ cells }: Pick<Bake, "cells">): Block[] {
  const blocks: Block[] = [];
  for (const { block } of cells.values()) if (block !== null) blocks.push(block);
  return blocks;
}

/** Visits each pair of borders along which a cell's floor goes on into a neighbour. */
export function forEachBorder(
  cells: Bake["cells"],
  { leaf, seams }: Cell,
  visit: (own: number, neighbour: Block, theirs: number) => void,
): void {
  for (const { neighbour, firstSpan, spanCount } of seams) {
    const { block, seams: others } = cells.get(neighbour)!;
    const facing = others.find((seam) => seam.neighbour === leaf)!;
    for (let i = 0; i < spanCount; i++) visit(firstSpan + i, block!, facing.firstSpan + i);
  }
}

/** The size of all the arrays that a bake holds, apart from the few records that a store adds. */
export function bakeBytes({ contents, cells, joint, firstPortals, islandOfTile }: Bake): number {
  let bytes = joint.words.byteLength + firstPortals.byteLength + islandOfTile.byteLength;
  for (const piece of contents.pieces) bytes += pieceBytes(piece);
  for (const { patch } of contents.areas) bytes += patch?.triangles.byteLength ?? 0;
  for (const { leaf, block } of cells.values()) {
    for (const { triangles } of leaf.patches) bytes += triangles.byteLength;
    if (block !== null) bytes += blockBytes(block);
  }
  return bytes;
}
