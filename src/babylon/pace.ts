/** After late results, the delay of the nodes shrinks by a factor of e in this many seconds. */
const DELAY_MEMORY = 2;

/** The timing of the last update, in seconds. */
export class Pace {
  elapsed = 0;
  /** The age of the back end's latest results. */
  lag = 0;
  /** How far behind their agents the nodes keep: just over the worst recent lag. 0 where results are never late. */
  delay = 0;

  noteStep(elapsed: number, lag: number): void {
    this.elapsed = elapsed;
    this.lag = lag;
    if (lag > 0) this.delay = Math.max(lag + elapsed, this.delay * Math.exp(-elapsed / DELAY_MEMORY));
  }
}
