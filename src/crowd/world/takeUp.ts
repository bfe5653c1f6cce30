import type { NavField } from "../../field/navField.js";
import type { Backend, Roster } from "../state/roster.js";
import { Interim } from "./interim.js";

interface Host {
  readonly roster: Roster;
  readonly backend: Backend;
}

/** Moves a crowd on to a new field, which writes over the old one's tables unless another crowd steps on those. */
export function takeUp({ roster, backend }: Host, old: NavField, field: NavField): void {
  const store = old.store!;
  if (!store.holds(field.bake))
    backend.leaveTables(roster.agents.size > 0 ? Interim.between(old.bake, field.bake) : null);
  const change = field.layOutIn(store, 1);
  store.users--;
  field.store!.users++;
  if (change === null) return;
  roster.linkLog.noteSwap(old.bake.ways, field.bake.ways);
  backend.swapTables(change);
}
