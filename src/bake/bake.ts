import type { Joint } from "../kernel/solvePortals.js";
import type { Point } from "../mesh/geometry.js";
import type { Block, Mooring } from "./cell/block.js";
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
  /** The world of each of the contents' profiles, or null if that is no different. They share the blocks that are alike. */
  readonly profiled: readonly (Bake | null)[];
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

/** A *layer* is the world of one kind of agent. Layer 0 is that of agents with no profile. */
export function layersOf(bake: Bake): Bake[] {
  return [bake, ...bake.profiled.map((layer) => layer ?? bake)];
}

/** A layer that the bake does not have is as layer 0. */
export function layerAt(bake: Bake, layer: number): Bake {
  return bake.profiled[layer - 1] ?? bake;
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

/** The size of all the arrays that some layers of a bake hold, apart from the few records that a store adds. */
export function bakeBytes(layers: readonly Bake[]): number {
  const { pieces, areas } = layers[0].contents;
  const arrays = new Set<ArrayBufferView | undefined>(areas.map(({ patch }) => patch?.triangles));
  for (const { cells, joint, firstPortals, islandOfTile } of layers) {
    arrays.add(joint.words).add(firstPortals).add(islandOfTile);
    for (const { leaf, block } of cells.values()) {
      for (const { triangles } of leaf.patches) arrays.add(triangles);
      arrays.add(block?.words).add(block?.schurs);
    }
  }
  let bytes = pieces.reduce((sum, piece) => sum + pieceBytes(piece), 0);
  for (const array of arrays) bytes += array?.byteLength ?? 0;
  return bytes;
}
