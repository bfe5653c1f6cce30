/** The words of one item: a `News`, whom it is about, and the leg; or for an entry, the link and its `linkSwaps`. */
export const Item = { kind: 0, slot: 1, id: 2, leg: 3, swaps: 4 } as const;
export const ITEM_WORDS = 5;

/** The news that waits to be announced, oldest first. */
export class NewsList {
  /** Only those below `end` count. */
  readonly words: number[] = [];
  end = 0;

  add(kind: number, slot: number, id: number, legOrLink: number, swaps: number): void {
    const { words } = this;
    words[this.end++] = kind;
    words[this.end++] = slot;
    words[this.end++] = id;
    words[this.end++] = legOrLink;
    words[this.end++] = swaps;
  }
}
