/** How a toll follows what agents meet with. A toll is kept in seconds, and charged as the length walked in those. */
export const Tolling = {
  /** What agents wish and make is averaged over about this many seconds. */
  memory: 2,
  /** In a second, a toll rises by at most this many times the way through, or so many seconds. More sends too many round. */
  rise: 1.3,
  leastRise: 0.5,
  /** Where nobody tries the way, it falls by so many seconds in each, which is too slow to turn back those who have gone round… */
  fall: 0.5,
  /** …and also by its whole in this many seconds, so that it stays in bounds. */
  life: 60,
  /** Where agents get on better than it says, it follows them in about this many. */
  relief: 4,
  /** Where one agent has come to a standstill, it rises this fast for so many rounds, whatever others make. */
  blockedRise: 4,
  blockedRounds: 3,
  /** It is no more than a slow queue for so many rounds after anybody else has come by. */
  movingRounds: 3,
  /** Nothing is charged before agents have been held up for so many seconds, nor for taking up to twice as long. */
  grace: 1.4,
  /** What is charged moves only in steps of so many seconds and of this share. */
  step: 0.25,
  stepShare: 0.15,
} as const;

/** The hold-up at one inner vertex or link. */
export class Jam {
  /** In units of length. */
  charged = 0;
  seconds = 0;
  /** What the last agent that was held up wished. */
  wishX = 0;
  wishZ = 0;
  /** Sums over the agents in this round: how many they are, the speed that they wish, and the part of it that they make. */
  count = 0;
  wished = 0;
  made = 0;
  /** For so many more rounds, the way through it counts as blocked. */
  blocked = 0;
  /** For so many more rounds it counts as moving, since somebody who is not at a standstill has been counted. */
  moving = 0;
  private heldFor = 0;
  private meanCount = 0;
  private meanWished = 0;
  private meanMade = 0;

  /** @param size The length of the way through it. */
  constructor(readonly size: number) {}

  get isOver(): boolean {
    return this.seconds === 0;
  }

  /** Ends a round that has taken so many seconds. */
  close(elapsed: number): void {
    const kept = Math.exp(-Math.min(elapsed / Tolling.memory, 1));
    this.meanCount = kept * this.meanCount + this.count;
    this.meanWished = kept * this.meanWished + this.wished;
    this.meanMade = kept * this.meanMade + this.made;
    const speed = this.meanWished / this.meanCount;
    const delay = (this.size / speed) * Math.max(this.meanWished / Math.max(this.meanMade, 1e-9) - 1, 0);
    const rise = Math.max((Tolling.rise * this.size) / speed, Tolling.leastRise);
    let seconds = this.seconds * Math.exp(-elapsed / Tolling.life);
    this.moving--;
    if (2 * this.made < this.wished) this.heldFor += elapsed;
    if (this.blocked-- > 0) seconds += Tolling.blockedRise * elapsed;
    else if (this.wished === 0) seconds = Math.max(seconds - Tolling.fall * elapsed, 0);
    else if (delay > seconds) seconds = Math.min(delay, seconds + rise * elapsed);
    else seconds = delay + (seconds - delay) * Math.exp(-elapsed / Tolling.relief);
    this.seconds = seconds;
    this.count = this.wished = this.made = 0;

    const toll = this.heldFor < Tolling.grace ? 0 : Math.max(speed * seconds - this.size, 0);
    const step = speed * Tolling.step + Tolling.stepShare * this.charged;
    if (toll === 0 || Math.abs(toll - this.charged) > step) this.charged = toll;
  }
}
