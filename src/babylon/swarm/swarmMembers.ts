import { Words } from "../../mesh/words.js";

const FIRST_CAPACITY = 16;

/** How one member differs from the model. Each word is 0 where it does not. */
export const Style = {
  /** Bytes r, g, b and a, inverted. */
  color: 0,
  scale: 1,
  /** Of a clip that it plays once: the baked row after its last, and the tick at which it ends. */
  endRow: 2,
  endTick: 3,
} as const;
export const STYLE_WORDS = 4;

/** Which agent slot each index of a swarm has. A member keeps its index for life, and a later one may reuse it. */
export class SwarmMembers {
  /** The slot at each index below `end`, or -1 where a member has been removed. Replaced as it grows. */
  slots: Int32Array;
  /** One more than the highest index ever given out. */
  end = 0;
  /** The indices that have been vacated or reused since the drawing last looked. */
  readonly changed = new Set<number>();
  /** A `Style` for each index, or empty until a member has one. */
  styles = new Words(0);
  /** The indices whose style has changed since the drawing last looked. */
  readonly restyled = new Set<number>();
  private readonly freeIndices: number[] = [];

  constructor(capacity: number) {
    this.slots = new Int32Array(Math.max(capacity, FIRST_CAPACITY));
  }

  get count(): number {
    return this.end - this.freeIndices.length;
  }

  has(index: number): boolean {
    return Number.isInteger(index) && index >= 0 && index < this.end && this.slots[index] >= 0;
  }

  add(slot: number): number {
    const { slots } = this;
    const reused = this.freeIndices.pop();
    const index = reused ?? this.end++;
    if (reused !== undefined) this.changed.add(index);
    if (index === slots.length) (this.slots = new Int32Array(2 * slots.length)).set(slots);
    this.slots[index] = slot;
    return index;
  }

  remove(index: number): void {
    this.slots[index] = -1;
    this.freeIndices.push(index);
    this.changed.add(index);
    if (STYLE_WORDS * index >= this.styles.ints.length) return;
    this.restyle(index).ints.fill(0, STYLE_WORDS * index, STYLE_WORDS * (index + 1));
  }

  /** The styles, with room for this index, whose own the caller will write. */
  restyle(index: number): Words {
    const { ints } = this.styles;
    if (STYLE_WORDS * index >= ints.length) (this.styles = new Words(STYLE_WORDS * this.slots.length)).ints.set(ints);
    this.restyled.add(index);
    return this.styles;
  }
}
