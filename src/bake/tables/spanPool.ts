/** Hands out runs of numbers, the lowest that fit first, and takes them back. */
export class SpanPool {
  /** Start and end of each free run below `end`, rising. */
  private readonly free: [start: number, end: number][] = [];

  /** @param end One more than the highest number in use. */
  constructor(public end = 0) {}

  take(size: number): number {
    const index = this.free.findIndex(([start, end]) => end - start >= size);
    if (index < 0) return (this.end += size) - size;
    const run = this.free[index];
    if ((run[0] += size) === run[1]) this.free.splice(index, 1);
    return run[0] - size;
  }

  release(start: number, size: number): void {
    const { free } = this;
    let end = start + size;
    let index = free.findIndex((run) => run[1] >= start);
    if (index < 0) index = free.length;
    if (free[index]?.[1] === start) start = free.splice(index, 1)[0][0];
    if (free[index]?.[0] === end) end = free.splice(index, 1)[0][1];
    if (end === this.end) this.end = start;
    else free.splice(index, 0, [start, end]);
  }
}
