import { Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { type Bake, type Cell, forEachBorder } from "../bake.js";
import type { Block } from "../cell/block.js";

/** Where each block starts in the table. */
type BaseOf = (block: Block) => number;

/**
 * Joins a cell to its neighbours, from both sides. Where a layer has one of two blocks and not the other, `Forks` must
 * then write over this.
 */
export function joinBorders(ints: Int32Array, { cells }: Bake, cell: Cell, baseOf: BaseOf, written: number[]): void {
  forEachBorder(cells, cell, (own, neighbour, theirs) =>
    forEachPair(cell.block!, own, neighbour, theirs, baseOf, (edge, twin) => {
      ints[twinWord(edge)] = twin;
      ints[twinWord(twin)] = edge;
      written.push(twinWord(edge), twinWord(twin));
    }),
  );
}

/** The half-edges of blocks that several layers share, but whose twins differ from layer to layer. */
export class Forks {
  readonly blocks = new Set<Block>();
  /** For each such half-edge, its twin in each layer. */
  private readonly twins = new Map<number, number[]>();
  private readonly layerCount: number;

  /** @param holdings The blocks of each layer. */
  constructor(layers: readonly Bake[], holdings: readonly ReadonlySet<Block>[], baseOf: BaseOf) {
    this.layerCount = layers.length;
    if (layers.length === 1) return;
    layers.forEach(({ cells, recipe }, layer) => {
      const kin = holdings.filter((_, other) => layers[other].recipe.clearance === recipe.clearance);
      for (const cell of cells.values()) {
        // A border forks where another layer lacks this block, and has its neighbour.
        const lacking = kin.filter((blocks) => !blocks.has(cell.block!));
        if (lacking.length === 0) continue;
        forEachBorder(cells, cell, (own, neighbour, theirs) => {
          if (!lacking.some((blocks) => blocks.has(neighbour))) return;
          this.blocks.add(neighbour);
          forEachPair(cell.block!, own, neighbour, theirs, baseOf, (edge, twin) => {
            if (!this.twins.has(twin)) this.twins.set(twin, new Array<number>(layers.length).fill(-1));
            this.twins.get(twin)![layer] = edge;
          });
        });
      }
    });
  }

  get wordCount(): number {
    return this.twins.size * this.layerCount;
  }

  write(ints: Int32Array, at: number, written: number[]): void {
    for (const [edge, twins] of this.twins) {
      ints.set(twins, at);
      ints[twinWord(edge)] = ~at;
      written.push(twinWord(edge));
      at += twins.length;
    }
  }
}

function forEachPair(
  block: Block,
  own: number,
  neighbour: Block,
  theirs: number,
  baseOf: BaseOf,
  visit: (edge: number, twin: number) => void,
): void {
  const [shift, otherShift] = [block, neighbour].map((each) => (4 * baseOf(each)) / TRIANGLE_WORDS);
  block.borders[own].edges.forEach((edges, mesh) => {
    const others = neighbour.borders[theirs].edges[mesh];
    for (let i = 0; i < edges.length; i++) visit(shift + edges[i], otherShift + others[edges.length - 1 - i]);
  });
}

function twinWord(edge: number): number {
  return (edge >> 2) * TRIANGLE_WORDS + Triangle.twins + (edge & 3);
}
