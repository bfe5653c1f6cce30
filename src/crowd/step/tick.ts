/** An agent surveys its neighbours at least this often, in seconds, and at least once in this many steps. */
const SURVEY_PERIOD = 0.037;
export const TURNS = 4;
/** Agents take their turns in blocks of 2 to this power, so that a GPU's workgroup goes one way. */
export const TURN_BITS = 6;

/** One that cruises decides anew at least this often, in seconds, and at least once in `TURNS` steps. */
const CRUISE_PERIOD = 0.07;
/** When more agents than this set out at once, they do so over several steps, which take at most so many seconds. */
const MOST_DEPARTURES = 200;
const LONGEST_WAIT = 0.101;
/** They go by lots, of which there are so many. Runs of 32 slots are dealt to them in strides near the golden section. */
export const LOTS = 64;
export const LOT_STRIDE = 39;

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
  /** The same two for the decisions of an agent that cruises. */
  cruiseSpan = NaN;
  cruiseMask = 0;
  /** Only the agents of so many lots may take a new course before their old one is used up. */
  openLots = LOTS;
  private lotsAStep = LOTS;

  /** Call it before each step, once `dt` is set. It takes the roster's count of departures. */
  takeTurn(roster: { departures: number; readonly agents: { readonly size: number } }): void {
    this.turnMask = this.stepsWithin(true) - 1;
    this.surveySpan = (this.turnMask + 1) * this.dt;
    this.cruiseMask = this.stepsWithin(false) - 1;
    this.cruiseSpan = (this.cruiseMask + 1) * this.dt;
    this.turn = (this.turn + 1) % TURNS;

    // Those who set out while lots are shut join the present round, so nobody's wait begins anew.
    if (this.openLots >= LOTS) {
      const wanted = Math.ceil(Math.min(roster.departures, roster.agents.size) / MOST_DEPARTURES);
      this.lotsAStep = Math.ceil(LOTS / Math.max(Math.min(wanted, Math.floor(LONGEST_WAIT / this.dt)), 1));
      this.openLots = 0;
    }
    // A step that is longer than planned ends the round.
    this.openLots += this.dt * (LOTS / this.lotsAStep - 1) > LONGEST_WAIT ? LOTS : this.lotsAStep;
    roster.departures = 0;
  }

  isLotOpen(slot: number): boolean {
    return (((slot >> 5) * LOT_STRIDE) & (LOTS - 1)) < this.openLots;
  }

  private stepsWithin(isSurvey: boolean): number {
    let steps = TURNS;
    while (steps > 1 && steps * this.dt > (isSurvey ? SURVEY_PERIOD : CRUISE_PERIOD)) steps >>= 1;
    return steps;
  }
}
