/** What the game has changed in a record since the back end last looked. */
export const Edit = { settings: 1, whole: 2 } as const;

const FIRST_CAPACITY = 64;

/** Records of a fixed size in flat arrays. A record keeps its slot for life; the arrays are replaced as they grow. */
export class SlotTable {
  reals: Float64Array;
  ints: Int32Array;
  /** One more than the highest slot ever taken. */
  end = 0;
  /** The first `editedCount` entries are the slots with an edit. */
  edited: Int32Array = new Int32Array(FIRST_CAPACITY);
  editedCount = 0;
  /** Bits of `Edit` for each slot. */
  edits: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  private readonly freeSlots: number[] = [];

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

  get size(): number {
    return this.end - this.freeSlots.length;
  }

  /** The slot of a new record, all zero. */
  take(): number {
    const slot = this.freeSlots.pop() ?? this.end++;
    if (slot === this.capacity) this.grow();
    this.clear(slot);
    return slot;
  }

  release(slot: number): void {
    this.clear(slot);
    this.freeSlots.push(slot);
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
