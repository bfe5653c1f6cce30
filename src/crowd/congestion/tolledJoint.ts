import type { Bake } from "../../bake/bake.js";
import { portalSystemOf } from "../../bake/joinCells.js";
import { ownRowsOf } from "../../kernel/logRows.js";
import { PortalSolver } from "../../kernel/solvePortals.js";
import { type FieldTables, FRONT_WORDS, Slot, SLOT_WORDS, Tile } from "../../kernel/tables.js";
import { Link, LINK_WORDS } from "../../kernel/terrainTables.js";
import { Words } from "../../mesh/words.js";
import { CORRIDOR_RISE } from "../../steering/rangeFinder.js";
import type { TolledTile } from "./tolledTile.js";

/** In sums of two logarithms: the work of ordering one portal. */
const ORDER_WORK = 1000;

/** What one layer has to itself, with tolls: the labels of its portals, and the lengths of its links. */
export class TolledJoint {
  joint: Words;
  links: Words;
  /** What a unit of length adds to KL. */
  readonly slope: number;
  private solver: PortalSolver | null = null;
  private plainSchurs = new Float32Array(0);
  private tiles: readonly TolledTile[] = [];
  private linkTolls: readonly number[];

  constructor(
    readonly plain: FieldTables,
    readonly bake: Bake,
  ) {
    this.joint = plain.joint;
    this.links = plain.links;
    this.slope = plain.damping + CORRIDOR_RISE / bake.recipe.width;
    this.linkTolls = bake.ways.map(() => 0);
  }

  /** The number of a tile in this layer, or less than 0 if it is of other layers only. */
  numberOf(tile: number): number {
    const { triangles, slots } = this.plain;
    return slots.ints[triangles.ints[tile + Tile.slot] * SLOT_WORDS + Slot.front] / FRONT_WORDS;
  }

  /**
   * Returns whether anything has changed.
   *
   * @param bySource The tolls of links, by their place in `field.links`.
   */
  *solve(allTiles: Iterable<TolledTile>, bySource: ReadonlyMap<number, number>): Generator<number, boolean> {
    const { plain, bake } = this;
    const tiles = [...allTiles].filter(({ at }) => this.numberOf(at) >= 0);
    const linkTolls = bake.ways.map(({ isOpen, source }) => (isOpen ? (bySource.get(source) ?? 0) : 0));
    const gone = this.tiles.filter((tile) => !tiles.includes(tile));
    const come = tiles.filter((tile) => !this.tiles.includes(tile));
    if (gone.length + come.length === 0 && linkTolls.every((toll, way) => toll === this.linkTolls[way])) return false;

    if (this.solver === null) {
      this.solver = new PortalSolver(portalSystemOf(bake), ownRowsOf);
      this.plainSchurs = this.solver.system.schurs.slice();
      yield ORDER_WORK * this.solver.system.portalCount;
    }
    const { system, schurStarts, changed } = this.solver;
    for (const [i, { at, factors }] of [...gone, ...come].entries()) {
      const tile = this.numberOf(at);
      const plainSchur = this.plainSchurs.subarray(schurStarts[tile], schurStarts[tile + 1]);
      system.schurs.set(i < gone.length ? plainSchur : factors.schur, schurStarts[tile]);
      changed[tile] = 1;
    }
    this.links = new Words(plain.links.ints.slice());
    system.links.forEach((link, i) => {
      const toll = linkTolls[link.record];
      link.logWeight = -plain.damping * (bake.ways[link.record].length + toll);
      this.links.floats[link.record * LINK_WORDS + Link.length] += toll;
      if (toll !== this.linkTolls[link.record]) changed[schurStarts.length - 1 + i] = 1;
    });
    this.tiles = tiles;
    this.linkTolls = linkTolls;
    const isClear = tiles.length === 0 && linkTolls.every((toll) => toll === 0);
    this.joint = isClear ? plain.joint : new Words((yield* this.solver.solve()).words);
    return true;
  }
}
