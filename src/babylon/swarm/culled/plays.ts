import { Style, STYLE_WORDS } from "../swarmMembers.js";

type DrawnMember = import("../drawnMember.js").DrawnMember;
type PlayOptions = import("../drawnMember.js").PlayOptions;
type SwarmMesh = import("../swarmMesh.js").SwarmMesh;

/** Clips are baked at this many rows a second, and a tick is one row long. */
export const ROWS_A_SECOND = 60;

/** A clip among the baked rows. Its poses are those from `firstRow` to `firstRow + ticks`, inclusive. */
export interface Clip {
  readonly firstRow: number;
  readonly ticks: number;
}

interface Play {
  readonly member: DrawnMember;
  readonly after: PlayOptions["after"];
  readonly endTick: number;
  /** The plays of the same clip, which end in the order in which they began. */
  readonly queue: Set<Play>;
  readonly resolve: (hasEnded: boolean) => void;
}

/** The clips that members play once. A member's pose follows from the clock, so only a start and an end cost anything. */
export class Plays {
  private seconds = 0;
  private readonly byIndex = new Map<number, Play>();
  private readonly queues = new Map<string, Set<Play>>();

  constructor(
    private readonly drawing: SwarmMesh,
    private readonly clips: ReadonlyMap<string, Clip>,
  ) {
    for (const name of clips.keys()) this.queues.set(name, new Set());
  }

  get tick(): number {
    return Math.round(this.seconds * ROWS_A_SECOND);
  }

  startAsync(member: DrawnMember, name: string, after: PlayOptions["after"]): Promise<boolean> {
    const present = this.byIndex.get(member.index);
    if (member.isRemoved || (present?.after === "remove" && !present.member.isRemoved)) return Promise.resolve(false);
    if (present) this.finish(present, false);
    const { firstRow, ticks } = this.clips.get(name)!;
    return new Promise((resolve) => {
      const play = { member, after, endTick: this.tick + ticks, queue: this.queues.get(name)!, resolve };
      play.queue.add(play);
      this.byIndex.set(member.index, play);
      this.show(member.index, firstRow + ticks + 1, play.endTick);
    });
  }

  /** Call before the drawing takes in the changed members. */
  advance(elapsed: number): void {
    this.seconds += elapsed;
    if (this.byIndex.size === 0) return;
    for (const index of this.drawing.members.changed) {
      const play = this.byIndex.get(index);
      if (play?.member.isRemoved) this.finish(play, false);
    }
    const { tick } = this;
    for (const queue of this.queues.values()) {
      for (const play of queue) {
        if (play.endTick > tick) break;
        this.finish(play, true);
        if (play.after === "remove") play.member.remove();
        if (play.after === "resume") this.show(play.member.index, 0, 0);
      }
    }
  }

  dispose(): void {
    for (const play of this.byIndex.values()) this.finish(play, false);
  }

  private finish(play: Play, hasEnded: boolean): void {
    play.queue.delete(play);
    this.byIndex.delete(play.member.index);
    play.resolve(hasEnded);
  }

  private show(index: number, endRow: number, endTick: number): void {
    const { ints } = this.drawing.restyle(index);
    ints[STYLE_WORDS * index + Style.endRow] = endRow;
    ints[STYLE_WORDS * index + Style.endTick] = endTick;
  }
}
