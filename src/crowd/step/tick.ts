/** An agent surveys its neighbours at least this often, in seconds, and at least once in this many steps. */
const SURVEY_PERIOD = 0.037;
export const TURNS = 4;
/** Agents take their turns in blocks of 2 to this power, so that a GPU's workgroup goes one way. */
export const TURN_BITS = 6;

/** The time of one step, in seconds. */
export class Tick {
  dt = NaN;
  /** The whole update, of which this is one step. */
  elapsed = NaN;
  subStep = 0;
  /** The time from one of an agent's surveys to its next. */
  surveySpan = NaN;
  /** A block of agents surveys when its number and `turn` agree in the bits of `turnMask`. */
  turnMask = 0;
  turn = 0;

  /** Call it before each step, once `dt` is set. */
  takeTurn(): void {
    let steps = TURNS;
    while (steps > 1 && steps * this.dt > SURVEY_PERIOD) steps >>= 1;
    this.surveySpan = steps * this.dt;
    this.turnMask = steps - 1;
    this.turn = (this.turn + 1) % TURNS;
  }

  isTurnOf(slot: number): boolean {
    return (((slot >> TURN_BITS) ^ this.turn) & this.turnMask) === 0;
  }
}
