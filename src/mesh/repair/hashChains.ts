/** Items filed by a key of integers. A chain may also hold items of other keys, so callers compare for themselves. */
export class HashChains {
  /** The item filed before each one in its chain, or -1. */
  readonly next: Int32Array;
  private readonly heads: Int32Array;

  constructor(capacity: number) {
    this.next = new Int32Array(capacity);
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(capacity + 1))).fill(-1);
  }

  /** The newest item of the key's chain, or -1. */
  first(a: number, b: number): number {
    return this.heads[this.slot(a, b)];
  }

  add(item: number, a: number, b: number): void {
    const slot = this.slot(a, b);
    this.next[item] = this.heads[slot];
    this.heads[slot] = item;
  }

  private slot(a: number, b: number): number {
    const mixed = Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b);
    return (mixed ^ (mixed >>> 15)) & (this.heads.length - 1);
  }
}
