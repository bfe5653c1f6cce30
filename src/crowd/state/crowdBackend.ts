import type { TableChange } from "../../bake/tables/store.js";
import type { Backend } from "./roster.js";
import type { SlotTable } from "./slotTable.js";

export type Records = Pick<SlotTable, "reals" | "ints">;

/** Is given some records of agents, which run from `first` up to `end` in a table that is not its to keep. */
export type RecordsListener = (records: Records, first: number, end: number) => void;

/** A back end, with what congestion and swarms need of it. */
export interface CrowdBackend extends Backend {
  /** Gives the roster tables of the same floor, which differ only in what the ground and the links cost. */
  takeTolls(change: TableChange): void;
  /** Shows the records of some slots as the last step left them, at once or later. It ignores a call while one is pending. */
  readRecords(first: number, end: number, listener: RecordsListener): void;
  /** For a back end on the GPU: while held, it gathers its work, and then submits that as one. */
  holdSubmits?(isHeld: boolean): void;
}
