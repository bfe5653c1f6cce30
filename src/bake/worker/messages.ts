import { NavWarning } from "../../mesh/navWarning.js";
import { Words } from "../../mesh/words.js";
import type { Baked } from "../../field/baked.js";
import type { Job } from "./jobs.js";

/** A worker answers a job with any amount of progress, the first at once, and then with one of the others. */
export type Reply =
  | { kind: "progress"; share: number }
  | { kind: "baked"; baked: Baked }
  | { kind: "refused"; message: string }
  | { kind: "failed"; error: unknown };

/** The buffers that can be handed over instead of copied. */
export function buffersOf({ tables, uncut }: Baked): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  for (const table of [...Object.values(tables), ...Object.values(uncut ?? {})]) {
    const view: unknown = table instanceof Words ? table.ints : table;
    if (ArrayBuffer.isView(view) && view.byteLength > 0) buffers.add(view.buffer as ArrayBuffer);
  }
  return [...buffers];
}

/** Objects lose their classes on the way between threads. */
export function reviveBaked({ tables, warnings, budget, uncut }: Baked): Baked {
  return {
    tables: reviveWords(tables),
    warnings: warnings.map(({ kind, message, places }) => new NavWarning(kind, message, places)),
    budget,
    uncut: uncut && reviveWords(uncut),
  };
}

export function reviveJob(job: Job): Job {
  return "uncut" in job ? { ...job, uncut: reviveWords(job.uncut) } : job;
}

function reviveWords<Tables extends object>(tables: Tables): Tables {
  const entries = Object.entries(tables).map(([name, table]) => [name, table?.ints ? new Words(table.ints) : table]);
  return Object.fromEntries(entries);
}
