import type { SlotTable } from "../state/slotTable.js";

/** When each goal last changed, so that the CPU locates only those that may have moved. Times are counts of steps. */
export class GoalWatch {
  step = 0;
  changedIn = new Float64Array(0);
  locatedIn = new Float64Array(0);
  /** The first `dueCount` are the goals that the game has edited, and the points that moved in the last update. */
  due = new Int32Array(0);
  dueCount = 0;

  /** Call before the edits are forgotten. With `isAll`, every goal counts as edited. */
  takeEdits({ capacity, end, edited, editedCount, edits }: SlotTable, isAll: boolean): void {
    if (this.due.length < capacity) {
      this.changedIn = widened(this.changedIn, new Float64Array(capacity));
      this.locatedIn = widened(this.locatedIn, new Float64Array(capacity));
      this.due = widened(this.due, new Int32Array(capacity));
    }
    const { due } = this;
    let count = 0;
    for (let i = 0; i < this.dueCount && !isAll; i++) if (edits[due[i]] === 0) due[count++] = due[i];
    for (let i = 0; i < (isAll ? end : editedCount); i++) due[count++] = isAll ? i : edited[i];
    this.dueCount = count;
  }
}

export function widened<List extends Float64Array | Int32Array | Uint8Array>(old: List, wider: List): List {
  wider.set(old);
  return wider;
}
