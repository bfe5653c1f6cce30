import type { FieldTables } from "../../kernel/tables.js";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavWarning } from "../../mesh/navWarning.js";
import { Words } from "../../mesh/words.js";
import type { BakeOptions } from "../bakeOptions.js";
import { NavField } from "../navField.js";

export interface BakeJob {
  geometry: NavGeometry;
  options: BakeOptions;
}

/** A field on its way between threads, where objects lose their classes. */
export interface FieldParcel {
  tables: FieldTables;
  /** The tables that are `Words`. */
  wordNames: string[];
  warnings: readonly NavWarning[];
}

/** A worker answers a job with any amount of progress, the first at once, and then with one of the others. */
export type Reply =
  | { kind: "progress"; share: number }
  | { kind: "baked"; parcel: FieldParcel }
  | { kind: "refused"; message: string }
  | { kind: "failed"; error: unknown };

export function packField({ tables, warnings }: NavField): { parcel: FieldParcel; buffers: ArrayBuffer[] } {
  const wordNames: string[] = [];
  const buffers = new Set<ArrayBuffer>();
  for (const [name, table] of Object.entries(tables)) {
    if (table instanceof Words) wordNames.push(name);
    const view: unknown = table instanceof Words ? table.ints : table;
    if (ArrayBuffer.isView(view) && view.byteLength > 0) buffers.add(view.buffer as ArrayBuffer);
  }
  return { parcel: { tables, wordNames, warnings }, buffers: [...buffers] };
}

export function unpackField({ tables, wordNames, warnings }: FieldParcel): NavField {
  const entries = Object.entries(tables).map(([name, table]) => [
    name,
    wordNames.includes(name) ? new Words(table.ints) : table,
  ]);
  return new NavField(
    Object.fromEntries(entries),
    warnings.map(({ kind, message, places }) => new NavWarning(kind, message, places)),
  );
}
