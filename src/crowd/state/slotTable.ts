/** What the game has changed in a record since the back end last looked. */
export const Edit = { settings: 1, whole: 2 } as const;

const FIRST_CAPACITY = 64;

function rankOf(count: number): number {
  return 32 - Math.clz32(count - 1);
}

/** Records of a fixed size in flat arrays. A record keeps its slot for life; the arrays are replaced as they grow. */
export class SlotTable {
  reals: Float64Array;
  ints: Int32Array;
  /** One more than the highest slot ever taken. */
  end = 0;
  size = 0;
  /** The first `editedCount` entries are the slots with an edit. */
  edited: Int32Array = new Int32Array(FIRST_CAPACITY);
  editedCount = 0;
  /** Bits of `Edit` for each slot. */
  edits: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  private readonly freeSlots: number[] = [];
  /** The first slots of free rows, by rank. A row has room for 2 to that power, so that rows of like lengths share it. */
  private readonly freeRows: number[][] = [this.freeSlots];

  constructor(
    readonly realCount: number,
    readonly intCount: number,
  ) {
    this.reals = new Float64Array(FIRST_CAPACITY * realCount);
    this.ints = new Int32Array(FIRST_CAPACITY * intCount);
  }

  get capacity(): number {
    return this.edits.length;
  }

  /** The slot of a new record, all zero. */
  take(): number {
    const slot = this.freeSlots.pop() ?? this.end++;
    while (this.end > this.capacity) this.grow();
    this.clear(slot);
    this.size++;
    return slot;
  }

  /** Has the next `count` calls of `take` give slots in a row. They must be released together. */
  lineUp(count: number): void {
    const rank = rankOf(count);
    const first = this.freeRows[rank]?.pop() ?? (this.end += 1 << rank) - (1 << rank);
    for (let i = count - 1; i >= 0; i--) this.freeSlots.push(first + i);
  }

  release(first: number, count = 1): void {
    for (let i = 0; i < count; i++) this.clear(first + i);
    (this.freeRows[rankOf(count)] ??= []).push(first);
    this.size -= count;
  }

  markEdited(slot: number, edit: number): void {
    if (this.edits[slot] === 0) this.edited[this.editedCount++] = slot;
    this.edits[slot] |= edit;
  }

  forgetEdits(): void {
    for (let i = 0; i < this.editedCount; i++) this.edits[this.edited[i]] = 0;
    this.editedCount = 0;
  }

  private clear(slot: number): void {
    this.reals.fill(0, slot * this.realCount, (slot + 1) * this.realCount);
    this.ints.fill(0, slot * this.intCount, (slot + 1) * this.intCount);
    this.markEdited(slot, Edit.whole);
  }

  private grow(): void {
    const { reals, ints, edited, edits } = this;
    (this.reals = new Float64Array(2 * reals.length)).set(reals);
    (this.ints = new Int32Array(2 * ints.length)).set(ints);
    (this.edited = new Int32Array(2 * edited.length)).set(edited);
    (this.edits = new Uint8Array(2 * edits.length)).set(edits);
  }
}
