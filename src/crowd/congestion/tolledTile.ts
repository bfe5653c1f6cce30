import type { Block } from "../../bake/cell/block.js";
import { type UnpackedMesh, unpackMesh } from "../../bake/cell/unpackMesh.js";
import type { Style } from "../../bake/plan/style.js";
import { solveTile, type TileFactors } from "../../kernel/solveTile.js";
import { type FieldTables, Tile, TILE_WORDS, Vertex, VERTEX_WORDS } from "../../kernel/tables.js";
import { writeTaps } from "../../kernel/taps.js";
import { nextEdge } from "../../mesh/floor.js";
import { distanceBetween } from "../../mesh/measures.js";
import { Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { edgeAfter } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import { costAt, nextSpoke, spokeOf, tileOfTriangle, vertexAhead } from "../../steering/vertices.js";

/** For some half-edges of one tile, the toll for a unit of length at the vertex where each starts. */
export type CornerTolls = Map<number, number>;

/** In sums of two logarithms: the work of solving a tile, for each entry of its factors. */
const ENTRY_WORK = 60;

const meshes = new WeakMap<Block, UnpackedMesh>();

/**
 * One tile of a table, solved again with tolls on its edges. Its columns are pinholes, as among areas: a wall that a target
 * taps can run on past a jam, and so hide it.
 */
export class TolledTile {
  readonly factors: TileFactors;
  readonly work: number;
  private readonly triangles: number[];
  /** For each side of those. */
  private readonly sideTolls: number[] = [];

  /**
   * @param at Where its `Tile` record starts, and `base` where its block does.
   * @param slope What a unit of toll adds to KL.
   */
  constructor(
    readonly at: number,
    readonly tolls: CornerTolls,
    readonly block: Block,
    base: number,
    style: Style,
    slope: number,
  ) {
    if (!meshes.has(block)) meshes.set(block, unpackMesh(block, style));
    const { mesh, tiles } = meshes.get(block)!;
    const own = tiles[(at - base - block.layout.firstTile) / TILE_WORDS];
    this.triangles = own.map((triangle) => base / TRIANGLE_WORDS + block.layout.firstDelaunay + triangle);
    const costs = new Float64Array(mesh.costs.length);
    own.forEach((triangle, i) => {
      for (let side = 0; side < 3; side++) {
        const edge = 3 * triangle + side;
        const packed = 4 * this.triangles[i] + side;
        const length = distanceBetween(mesh.points, mesh.corners[edge], mesh.corners[nextEdge(edge)]);
        const toll = (length * ((tolls.get(packed) ?? 0) + (tolls.get(edgeAfter(packed)) ?? 0))) / 2;
        this.sideTolls.push(toll);
        costs[edge] = mesh.damping * mesh.costs[edge] + slope * toll;
      }
    });
    this.factors = solveTile(
      { ...mesh, costs, damping: 1, hasPinholes: true },
      own,
      new Int32Array(mesh.roles.length).fill(-1),
    );
    this.work = ENTRY_WORK * (this.factors.exits.length + this.factors.columns.length + this.factors.schur.length);
  }

  /** The baked words that it writes over. Its columns need other room, since they are more. */
  spansIn({ ints }: Words): [number, number][] {
    const { at, factors } = this;
    const span = (start: number, length: number): [number, number] => [start, start + length];
    return [
      ...this.triangles.map((triangle) => span(triangle * TRIANGLE_WORDS, TRIANGLE_WORDS)),
      span(ints[at + Tile.firstVertex] * VERTEX_WORDS, factors.vertices.length * VERTEX_WORDS),
      span(at, TILE_WORDS),
      span(ints[at + Tile.exits], factors.exits.length),
    ];
  }

  /** Those words must be as they were baked. */
  write(table: Words, columnsAt: number): void {
    const { ints, floats } = table;
    const { at, factors } = this;
    this.sideTolls.forEach((toll, i) => {
      const triangle = this.triangles[Math.floor(i / 3)];
      floats[costAt(4 * triangle + (i % 3))] += toll;
      if (toll > 0) ints[triangle * TRIANGLE_WORDS + Triangle.isTolled] = 1;
    });
    floats.set(factors.exits, ints[at + Tile.exits]);
    floats.set(factors.columns, (ints[at + Tile.columns] = columnsAt));
    for (let row = 0; row < factors.vertices.length; row++) {
      const vertex = (ints[at + Tile.firstVertex] + row) * VERTEX_WORDS;
      ints.fill(0, vertex + Vertex.columns, vertex + VERTEX_WORDS)[vertex + Vertex.wall] = -1;
      writeTaps(table, vertex, factors, row, true);
    }
  }
}

/** Adds the toll of an inner vertex to the tiles round it. */
export function spreadToll({ triangles }: FieldTables, vertex: number, toll: number, tiles: Map<number, CornerTolls>) {
  const charge = (first: number, amount: number, isInner: boolean): void => {
    let spoke = first;
    do {
      const tile = tileOfTriangle(triangles, spoke >> 2);
      const tolls = tiles.get(tile) ?? new Map<number, number>();
      tiles.set(tile, tolls.set(spoke, Math.max(tolls.get(spoke) ?? 0, amount)));
      // A wall vertex reads as its best neighbour and the edge to that, so it would show a way past the toll.
      if (isInner && vertexAhead(triangles, spoke) < 0) charge(edgeAfter(spoke), 2 * amount, false);
      spoke = nextSpoke(triangles, spoke);
    } while (spoke !== first);
  };
  charge(spokeOf(triangles, vertex), toll, true);
}
