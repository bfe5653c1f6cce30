import { KlReader } from "../../steering/kl.js";
import { Memo } from "../../steering/memo.js";
import { Pilot } from "../../steering/pilot.js";
import { RangeFinder } from "../../steering/rangeFinder.js";
import { Retreat } from "../../steering/retreat.js";
import type { FieldTables } from "../../kernel/tables.js";

/** Agents near each other, after targets near each other, read the same values. So many take 0.5 MB. */
const SHARED_VALUES = 32768;

/** The readers of one field that the CPU's step asks the way. */
export class Guides {
  readonly pilot: Pilot;
  readonly rangeFinder: RangeFinder;
  readonly retreat: Retreat;

  constructor(
    tables: FieldTables,
    private readonly known = new Memo(SHARED_VALUES),
  ) {
    const kl = new KlReader(tables, known);
    this.pilot = new Pilot(tables, kl);
    this.rangeFinder = new RangeFinder(tables, kl);
    this.retreat = new Retreat(tables, kl);
  }

  /** The guides of another field, which take over this one's memory. */
  moveTo(tables: FieldTables): Guides {
    this.known.clear();
    return new Guides(tables, this.known);
  }
}
