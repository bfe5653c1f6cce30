import { type Bake, layerAt, type Way } from "../../bake/bake.js";

/** A way across a link, as it was when it went. */
export interface GoneWay extends Pick<Way, "link" | "places"> {
  readonly layer: number;
  readonly record: number;
  /** The number of the swap that took it away. */
  readonly swap: number;
}

/**
 * The ways across links that have gone, until the game has heard of every crossing that began before that. A later
 * link may have taken the record of one by then.
 */
export class LinkLog {
  /** How often the crowd has taken up new tables, and how many of those swaps the roster's records show. */
  swapCount = 0;
  shownSwaps = 0;
  private readonly gone: GoneWay[] = [];

  get isEmpty(): boolean {
    return this.gone.length === 0;
  }

  noteSwap(before: Bake, after: Bake, layerCount: number): void {
    const swap = ++this.swapCount;
    for (let layer = 0; layer < layerCount; layer++) {
      const { ways } = layerAt(after, layer);
      layerAt(before, layer).ways.forEach(({ places, ends }, record) => {
        if (ends === null || ways[record]?.ends) return;
        this.gone.push({ link: before.ways[record].link, places, layer, record, swap });
      });
    }
  }

  /** The way that a record named after so many swaps, if that has gone since. */
  findGone(layer: number, record: number, swapCount: number): GoneWay | undefined {
    return this.gone.find((way) => way.layer === layer && way.record === record && way.swap > swapCount);
  }

  forgetUpTo(swap: number): void {
    while (this.gone.length > 0 && this.gone[0].swap <= swap) this.gone.shift();
  }
}
