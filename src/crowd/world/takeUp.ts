import { layerAt } from "../../bake/bake.js";
import type { NavField } from "../../field/navField.js";
import type { Traffic } from "../congestion/traffic.js";
import type { Backend, Roster } from "../state/roster.js";
import { Interim } from "./interim.js";

export interface Stepper {
  readonly roster: Roster;
  readonly backend: Backend;
  readonly traffic: Traffic | null;
}

/** Moves a crowd on to a new field, which writes over the old one's tables unless another crowd steps on those. */
export function takeUp({ roster, backend, traffic }: Stepper, old: NavField, field: NavField): void {
  const store = old.store!;
  if (!store.holds(field.bake)) {
    const interimOf = (layer: number): Interim | null =>
      roster.agents.size > 0 ? Interim.between(layerAt(old.bake, layer), layerAt(field.bake, layer)) : null;
    backend.leaveTables(roster.layers.map((_, layer) => interimOf(layer)));
  }
  const change = field.layOutIn(store, 1);
  store.users--;
  field.store!.users++;
  if (change === null) return;
  roster.linkLog.noteSwap(old.bake, field.bake, roster.layers.length);
  backend.swapTables(traffic?.follow(field, change) ?? change);
}
