import { layerAt } from "../../bake/bake.js";
import { inTriangles } from "../../bake/tables/sizes.js";
import { SpanPool } from "../../bake/tables/spanPool.js";
import type { TableChange } from "../../bake/tables/store.js";
import type { NavField } from "../../field/navField.js";
import type { FieldTables } from "../../kernel/tables.js";
import { Words } from "../../mesh/words.js";
import { tileOf } from "../../steering/vertices.js";
import { TolledJoint } from "./tolledJoint.js";
import { type CornerTolls, spreadToll, TolledTile } from "./tolledTile.js";

/** What is added to the cost of a unit of length at inner vertices, and to that of links, by their place in `field.links`. */
export interface Tolls {
  readonly vertices: ReadonlyMap<number, number>;
  readonly links: ReadonlyMap<number, number>;
}

type Spans = NonNullable<TableChange["written"]>;

/** A table that is full grows by this share. */
const GROWTH = 1 / 8;

/** A crowd's own copy of its field's tables, in which the kernel is solved again with tolls. The meshes stay as they are. */
export class TolledTables {
  layers: readonly FieldTables[] = [];
  private field!: NavField;
  private table = new Words(0);
  /** One for each layer. Layers that are no different have the same. */
  private joints: readonly TolledJoint[] = [];
  /** The last that were solved, by where each starts. */
  private tiles = new Map<number, TolledTile>();
  /** Those that the table holds, and where their columns start, after the field's own words. */
  private readonly placed = new Map<TolledTile, number>();
  private room = new SpanPool();

  constructor(field: NavField) {
    this.follow(field, null);
    this.describe();
  }

  /**
   * Copies the spans that a re-bake has written, or all, and takes the tolls out until the next `solve`. It returns what
   * it has written.
   */
  follow(field: NavField, changed: Spans | null): Spans {
    const { layers, bake, store } = (this.field = field);
    const { length } = layers[0].triangles.ints;
    const written: Spans = changed === null ? [[0, length]] : [...changed, ...this.spansOf([...this.placed.keys()])];
    if (changed === null) this.table = new Words(0);
    this.room = new SpanPool(length);
    this.placed.clear();
    this.reserve(length);
    this.restore(written);
    for (const { at, block } of this.tiles.values()) {
      if (changed === null || !store!.placements.has(block)) this.tiles.delete(at);
    }
    const joints = new Map(layers.map((tables, layer) => [tables, new TolledJoint(tables, layerAt(bake, layer))]));
    this.joints = layers.map((tables) => joints.get(tables)!);
    return written;
  }

  /**
   * Solves what differs from the tolls before, and yields the work of each small step. Only the last changes the tables.
   * It returns the spans of `triangles` that it has written, or null if nothing differs.
   */
  *solve(tolls: Tolls): Generator<number, Spans | null> {
    const joints = [...new Set(this.joints)];
    const wanted = new Map<number, CornerTolls>();
    for (const joint of joints) {
      for (const [vertex, toll] of tolls.vertices) {
        if (joint.numberOf(tileOf(this.table, vertex)) >= 0) spreadToll(joint.plain, vertex, toll, wanted);
      }
    }
    const tiles = new Map<number, TolledTile>();
    for (const [at, corners] of wanted) {
      const old = this.tiles.get(at);
      const isSame =
        old?.tolls.size === corners.size && [...corners].every(([edge, toll]) => old.tolls.get(edge) === toll);
      tiles.set(at, isSame ? old : this.solveTile(at, corners));
      if (!isSame) yield tiles.get(at)!.work;
    }
    let hasChanged = false;
    for (const joint of joints) if (yield* joint.solve(tiles.values(), tolls.links)) hasChanged = true;

    this.tiles = tiles;
    const written = this.place();
    return hasChanged || written.length > 0 ? written : null;
  }

  /** Renews `layers`, after a solve. */
  describe(): readonly FieldTables[] {
    const described = new Map<TolledJoint, FieldTables>();
    for (const each of new Set(this.joints)) {
      const { plain, joint, links } = each;
      const triangles = new Words(this.table.ints, plain.triangles.layer);
      described.set(each, Object.assign({}, plain, { triangles, joint, links, hasTolls: this.tiles.size > 0 }));
    }
    return (this.layers = this.joints.map((joint) => described.get(joint)!));
  }

  private place(): Spans {
    const { tiles, placed, room } = this;
    const gone = [...placed.keys()].filter((tile) => tiles.get(tile.at) !== tile);
    const come = [...tiles.values()].filter((tile) => !placed.has(tile));
    const sizeOf = ({ factors }: TolledTile): number => inTriangles(factors.columns.length + 1);
    const written = this.spansOf([...gone, ...come]);
    this.restore(written);
    for (const tile of gone) {
      room.release(placed.get(tile)!, sizeOf(tile));
      placed.delete(tile);
    }
    for (const tile of come) {
      const start = room.take(sizeOf(tile));
      placed.set(tile, start);
      this.reserve(room.end);
      tile.write(this.table, start);
      written.push([start, start + sizeOf(tile)]);
    }
    return written;
  }

  private spansOf(tiles: readonly TolledTile[]): [number, number][] {
    return tiles.flatMap((tile) => tile.spansIn(this.table));
  }

  private reserve(length: number): void {
    const old = this.table.ints;
    if (length <= old.length) return;
    this.table = new Words(inTriangles((1 + GROWTH) * length));
    this.table.ints.set(old);
  }

  private solveTile(at: number, tolls: CornerTolls): TolledTile {
    const { bake, slope } = this.joints.find((joint) => joint.numberOf(at) >= 0)!;
    const [block, { base }] = [...this.field.store!.placements].find(
      ([{ words }, { base }]) => at >= base && at < base + words.length,
    )!;
    return new TolledTile(at, tolls, block, base, bake.style, slope);
  }

  private restore(spans: Spans): void {
    const { ints } = this.field.tables.triangles;
    for (const [start, end] of spans) this.table.ints.set(ints.subarray(start, end), start);
  }
}
