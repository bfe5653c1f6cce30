/** Remembers a number for some of the pairs of keys that it has met. No first key is 0. */
export class Memo {
  readonly values: Float64Array;
  /** Where in `values` the last pair that was claimed is. */
  place = 0;
  /** The same bytes: each value follows its keys, so that one fetch from memory gets all three. */
  private readonly keys: Int32Array;

  /** @param size A power of 2. */
  constructor(private readonly size: number) {
    this.values = new Float64Array(2 * size);
    this.keys = new Int32Array(this.values.buffer);
  }

  /** Returns whether the pair's value is there. If not, the caller writes it. */
  claim(first: number, second: number): boolean {
    const { keys } = this;
    const at = 4 * ((first + Math.imul(second, 0x9e3779b1)) & (this.size - 1));
    this.place = (at >> 1) + 1;
    if (keys[at] === first && keys[at + 1] === second) return true;
    keys[at] = first;
    keys[at + 1] = second;
    return false;
  }

  clear(): void {
    this.keys.fill(0);
  }
}
