/** The time of one step, in seconds. */
export class Tick {
  dt = NaN;
  /** The whole update, of which this is one step. */
  elapsed = NaN;
  subStep = 0;
}
