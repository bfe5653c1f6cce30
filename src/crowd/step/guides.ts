import { KlReader } from "../../steering/kl.js";
import { Memo } from "../../steering/memo.js";
import { Pilot } from "../../steering/pilot.js";
import { RangeFinder } from "../../steering/rangeFinder.js";
import { Retreat } from "../../steering/retreat.js";
import type { FieldTables } from "../../kernel/tables.js";

/** Agents near each other, after targets near each other, read the same values. So many take 0.5 MB. */
const SHARED_VALUES = 32768;

/** The readers of one layer that the CPU's step asks the way. */
export class Guides {
  readonly pilot: Pilot;
  readonly rangeFinder: RangeFinder;
  readonly retreat: Retreat;

  constructor(
    readonly tables: FieldTables,
    readonly known: Memo,
  ) {
    const kl = new KlReader(tables, known);
    this.pilot = new Pilot(tables, kl);
    this.rangeFinder = new RangeFinder(tables, kl);
    this.retreat = new Retreat(tables, kl);
  }
}

/** The guides of each layer, made when an agent there first asks the way. */
export class LayerGuides {
  private layers: readonly FieldTables[] = [];
  private byLayer: (Guides | null)[] = [];
  private readonly spare: Memo[] = [];

  of(layer: number): Guides {
    return (this.byLayer[layer] ??= this.create(this.layers[layer]));
  }

  /** The guides of the new tables take over the memory of the old. */
  moveTo(layers: readonly FieldTables[]): void {
    for (const guides of new Set(this.byLayer)) if (guides !== null) this.spare.push(guides.known);
    this.layers = layers;
    this.byLayer = layers.map(() => null);
  }

  private create(tables: FieldTables): Guides {
    const shared = this.byLayer.find((guides) => guides?.tables === tables);
    if (shared) return shared;
    const known = this.spare.pop();
    known?.clear();
    return new Guides(tables, known ?? new Memo(SHARED_VALUES));
  }
}
