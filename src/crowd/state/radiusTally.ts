/** Knows the largest radius in a crowd without a pass over its agents. */
export class RadiusTally {
  private readonly counts = new Map<number, number>();
  /** True after `refresh`. It is a field, not a getter, because V8 would box the getter's result. */
  largest = 0;
  private isStale = false;

  refresh(): void {
    if (!this.isStale) return;
    this.largest = 0;
    for (const radius of this.counts.keys()) this.largest = Math.max(this.largest, radius);
    this.isStale = false;
  }

  /** A radius of 0 stands for no agent. */
  replace(old: number, radius: number): void {
    const { counts } = this;
    if (radius > 0) counts.set(radius, (counts.get(radius) ?? 0) + 1);
    this.largest = Math.max(this.largest, radius);
    if (old === 0) return;
    if (counts.get(old)! > 1) counts.set(old, counts.get(old)! - 1);
    else this.isStale = (counts.delete(old) && old === this.largest) || this.isStale;
  }
}
