/** A set of slots that can also be had as a flat list. */
export class SlotSet {
  private readonly slots = new Set<number>();
  private snapshot: Int32Array | null = null;

  /** The same array until the set changes, and never written to, so a reader may keep it. */
  get list(): Int32Array {
    return (this.snapshot ??= Int32Array.from(this.slots));
  }

  has(slot: number): boolean {
    return this.slots.has(slot);
  }

  add(slot: number): void {
    this.slots.add(slot);
    this.snapshot = null;
  }

  delete(slot: number): void {
    if (this.slots.delete(slot)) this.snapshot = null;
  }
}
