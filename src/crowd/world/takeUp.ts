import type { NavField } from "../../field/navField.js";
import type { Backend, Roster } from "../state/roster.js";

/** Moves a crowd on to a new field, which writes over the old one's tables unless another crowd steps on those. */
export function takeUp({ backend }: { roster: Roster; backend: Backend }, old: NavField, field: NavField): void {
  const store = old.store!;
  if (!store.holds(field.bake)) backend.leaveTables();
  const change = field.layOutIn(store, 1);
  store.users--;
  field.store!.users++;
  if (change !== null) backend.swapTables(change);
}
