/** The largest radius in a layer is at most this many times the smallest. */
const MOST_SPREAD = 2;

/** Agents of one avoidance group and of like size. They have a grid of their own, with cells that suit them. */
export class Layer {
  count = 0;
  /** 0 while it is empty, so that no search reads it. */
  group = 0;
  /** Bounds on its radii. They only widen, until it is empty. */
  smallest = NaN;
  largest = NaN;
  /** Its grid wraps round, so the size follows the count and not the map. The side is 2 to this power. */
  bits = 0;
  /** Where its cells start among those of all layers. */
  firstCell = 0;
}

/** Sorts a crowd into layers. Which layer an agent is in decides what a search costs, and not what it finds. */
export class Layers {
  /** It never shrinks. An empty layer is used again. */
  readonly list: Layer[] = [];
  cellCount = 0;
  /** Changes whenever a layer may have. */
  version = 0;
  private laidOutVersion = 0;

  /** Returns the place of the agent's layer in `list`. */
  enter(radius: number, group: number): number {
    const index = this.find(radius, group);
    const layer = (this.list[index] ??= new Layer());
    const isFirst = layer.count++ === 0;
    layer.group = group;
    layer.smallest = isFirst ? radius : Math.min(layer.smallest, radius);
    layer.largest = isFirst ? radius : Math.max(layer.largest, radius);
    this.version++;
    return index;
  }

  leave(index: number): void {
    if (--this.list[index].count === 0) this.list[index].group = 0;
    this.version++;
  }

  /** Brings `bits`, `firstCell` and `cellCount` up to date. */
  layOut(): void {
    if (this.laidOutVersion === this.version) return;
    this.laidOutVersion = this.version;
    this.cellCount = 0;
    for (const layer of this.list) {
      // That makes 2 to 8 cells for each agent.
      layer.bits = layer.count > 1 ? (33 - Math.clz32(2 * layer.count - 1)) >> 1 : 0;
      layer.firstCell = this.cellCount;
      this.cellCount += 1 << (2 * layer.bits);
    }
  }

  private find(radius: number, group: number): number {
    let vacant = this.list.length;
    for (let i = 0; i < this.list.length; i++) {
      const layer = this.list[i];
      const fits = radius <= MOST_SPREAD * layer.smallest && layer.largest <= MOST_SPREAD * radius;
      if (layer.count === 0) vacant = Math.min(vacant, i);
      else if (fits && layer.group === group) return i;
    }
    return vacant;
  }
}
