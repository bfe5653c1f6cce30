import { Pilot } from "../../steering/pilot.js";
import { RangeFinder } from "../../steering/rangeFinder.js";
import { Retreat } from "../../steering/retreat.js";
import type { FieldTables } from "../../kernel/tables.js";

/** The readers of one field that the CPU's step asks the way. */
export class Guides {
  readonly pilot: Pilot;
  readonly rangeFinder: RangeFinder;
  readonly retreat: Retreat;

  constructor(tables: FieldTables) {
    this.pilot = new Pilot(tables);
    this.rangeFinder = new RangeFinder(tables);
    this.retreat = new Retreat(tables);
  }
}
