import type { FieldTables } from "../kernel/tables.js";
import { ObstacleSieve } from "../mesh/features/obstacles.js";
import { extractUncut, type UncutFloor } from "../mesh/features/uncutFloor.js";
import { type NavField, tableBytes } from "./navField.js";

/** The most that the recent results of one floor may hold together. */
export const RECENT_BYTES = 32e6;

/** What a field and all that are re-baked from it share. It lasts as long as any of them. */
export class RebakeBase {
  readonly sieve: ObstacleSieve;
  /** By the key of their obstacles, with the one that was used last at the end. */
  private readonly recent = new Map<string, FieldTables>();
  private recentBytes = 0;

  constructor(
    readonly uncut: UncutFloor,
    clearance: number,
  ) {
    this.sieve = new ObstacleSieve(uncut, clearance);
  }

  recall(key: string): FieldTables | undefined {
    return this.recent.get(key);
  }

  remember(key: string, tables: FieldTables): void {
    this.forget(key);
    if (bytesOf(key, tables) > RECENT_BYTES) return;
    this.recent.set(key, tables);
    this.recentBytes += bytesOf(key, tables);
    for (const oldest of this.recent.keys()) if (this.recentBytes > RECENT_BYTES) this.forget(oldest);
  }

  private forget(key: string): void {
    const tables = this.recent.get(key);
    if (tables) this.recentBytes -= bytesOf(key, tables);
    this.recent.delete(key);
  }
}

const bytesOf = (key: string, tables: FieldTables): number => tableBytes(tables) + key.length;

/** A field's base, and the key of the obstacles that are cut out of it. */
export interface Lineage {
  readonly base: RebakeBase;
  readonly key: string | null;
}

export const lineages = new WeakMap<NavField, Lineage>();

export function lineageOf(field: NavField): Lineage {
  let lineage = lineages.get(field);
  if (lineage) return lineage;
  const { uncut } = field.recipe;
  const base = new RebakeBase(uncut ?? extractUncut(field.tables), field.clearance);
  // A file can pair a cut floor with obstacles that cut nothing. Its tables then answer to no key.
  lineage = { base, key: uncut ? base.sieve.sift(field.obstacles).key || null : "" };
  lineages.set(field, lineage);
  return lineage;
}
