import { type ProductRows, productRows } from "../../kernel/productRows.js";
import { roomFor } from "../../steering/columns.js";
import { KlReader } from "../../steering/kl.js";
import { Memo } from "../../steering/memo.js";
import { Pilot } from "../../steering/pilot.js";
import type { RangeFinder } from "../../steering/rangeFinder.js";
import type { Retreat } from "../../steering/retreat.js";
import type { FieldTables } from "../../kernel/tables.js";

/** Agents near each other, after targets near each other, read the same values. So many take 0.5 MB. */
const SHARED_VALUES = 32768;

/** The readers of one layer that the CPU's step asks the way. */
export class Guides {
  readonly pilot: Pilot;
  readonly kl: KlReader;
  /** The first order that needs one makes it. */
  rangeFinder: RangeFinder | null = null;
  retreat: Retreat | null = null;

  constructor(
    readonly tables: FieldTables,
    readonly known: Memo,
    readonly simd: ProductRows | undefined,
  ) {
    this.kl = new KlReader(tables, known, simd);
    this.pilot = new Pilot(tables, this.kl);
  }
}

/** The guides of each layer, made when an agent there first asks the way. */
export class LayerGuides {
  private layers: readonly FieldTables[] = [];
  private byLayer: (Guides | null)[] = [];
  private readonly spare: Pick<Guides, "known" | "simd">[] = [];

  of(layer: number): Guides {
    return (this.byLayer[layer] ??= this.create(this.layers[layer]));
  }

  /** The guides of the new tables take over the memory of the old. */
  moveTo(layers: readonly FieldTables[]): void {
    for (const guides of new Set(this.byLayer))
      if (guides !== null) this.spare.push({ known: guides.known, simd: guides.simd });
    this.layers = layers;
    this.byLayer = layers.map(() => null);
  }

  private create(tables: FieldTables): Guides {
    const shared = this.byLayer.find((guides) => guides?.tables === tables);
    if (shared) return shared;
    const { known = new Memo(SHARED_VALUES), simd } = this.spare.pop() ?? {};
    known.clear();
    // The room to spare lets a level grow a little without new memory.
    const room = roomFor(tables);
    return new Guides(tables, known, simd && simd.floats.length >= room ? simd : productRows(Math.ceil(1.125 * room)));
  }
}
