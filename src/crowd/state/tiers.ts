/** The largest radius in a tier is at most this many times the smallest. */
const MOST_SPREAD = 2;

/** Agents of one avoidance group and of like size. They have a grid of their own, with cells that suit them. */
export class Tier {
  count = 0;
  /** 0 while it is empty, so that no search reads it. */
  group = 0;
  /** Bounds on its radii. They only widen, until it is empty. */
  smallest = NaN;
  largest = NaN;
  /** Its grid wraps round, so the size follows the count and not the map. The side is 2 to this power. */
  bits = 0;
  /** Where its cells start among those of all tiers. */
  firstCell = 0;
}

/** Sorts a crowd into tiers. Which tier an agent is in decides what a search costs, and not what it finds. */
export class Tiers {
  /** It never shrinks. An empty tier is used again. */
  readonly list: Tier[] = [];
  cellCount = 0;
  /** Changes whenever a tier may have. */
  version = 0;
  private laidOutVersion = 0;

  /** Returns the place of the agent's tier in `list`. */
  enter(radius: number, group: number): number {
    const index = this.find(radius, group);
    const tier = (this.list[index] ??= new Tier());
    const isFirst = tier.count++ === 0;
    tier.group = group;
    tier.smallest = isFirst ? radius : Math.min(tier.smallest, radius);
    tier.largest = isFirst ? radius : Math.max(tier.largest, radius);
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
    for (const tier of this.list) {
      // That makes 2 to 8 cells for each agent.
      tier.bits = tier.count > 1 ? (33 - Math.clz32(2 * tier.count - 1)) >> 1 : 0;
      tier.firstCell = this.cellCount;
      this.cellCount += 1 << (2 * tier.bits);
    }
  }

  private find(radius: number, group: number): number {
    let vacant = this.list.length;
    for (let i = 0; i < this.list.length; i++) {
      const tier = this.list[i];
      const fits = radius <= MOST_SPREAD * tier.smallest && tier.largest <= MOST_SPREAD * radius;
      if (tier.count === 0) vacant = Math.min(vacant, i);
      else if (fits && tier.group === group) return i;
    }
    return vacant;
  }
}
