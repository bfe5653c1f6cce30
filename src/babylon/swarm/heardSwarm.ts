import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { LinkCrossing } from "../../crowd/linkWatch.js";
import { News } from "../../crowd/state/records.js";
import { DrawnSwarm } from "./drawnSwarm.js";
import type { SwarmMember } from "./swarmMember.js";

/** One member's way across one link. */
export interface MemberCrossing extends Omit<LinkCrossing, "finish"> {
  readonly member: SwarmMember;
}

/** The side of a swarm that tells the game what its members do. */
export abstract class HeardSwarm extends DrawnSwarm {
  /** Fires with a member's index, once a leg, when it arrives. An observer may set the next target. */
  readonly onReachTargetObservable = new Observable<number>();
  /** Fires when a member's `isSettled` first turns true for a target, and again only after that has moved. */
  readonly onSettleObservable = new Observable<SwarmMember>();
  /** Fire when a member enters a link, and when it leaves it. */
  readonly onEnterLinkObservable = new Observable<MemberCrossing>();
  readonly onLeaveLinkObservable = new Observable<MemberCrossing>();

  /** @internal The member whose arrival event is running, or -1. */
  protected announcedIndex = -1;
  /** @internal By index. */
  protected readonly crossings = new Map<number, MemberCrossing>();

  /** @internal */
  get wantedNews(): number {
    const wantsLinks = this.onEnterLinkObservable.hasObservers() || this.onLeaveLinkObservable.hasObservers();
    return (
      (this.onReachTargetObservable.hasObservers() ? News.arrival : 0) |
      (this.onSettleObservable.hasObservers() ? News.settling : 0) |
      (wantsLinks || this.crossings.size > 0 ? News.entry | News.exit : 0)
    );
  }

  abstract member(index: number): SwarmMember;

  /** @internal */
  hear(kind: number, index: number, legOrLink: number, swaps: number): void {
    if ((kind & this.wantedNews) === 0) return;
    if (kind === News.exit) return this.leaveLink(index);
    if (kind === News.entry) return this.enterLink(index, legOrLink, swaps);
    if (this.legOf(index) !== legOrLink) return;
    if (kind === News.settling) return void this.onSettleObservable.notifyObservers(this.member(index));
    this.announcedIndex = index;
    try {
      this.onReachTargetObservable.notifyObservers(index);
    } finally {
      this.announcedIndex = -1;
    }
  }

  /** @internal */
  protected abstract legOf(index: number): number;

  /** @internal */
  protected abstract describeCrossing(index: number, link: number, swaps: number): MemberCrossing;

  /** @internal */
  protected stopListeners(): void {
    this.onReachTargetObservable.clear();
    this.onSettleObservable.clear();
    this.onEnterLinkObservable.clear();
    this.onLeaveLinkObservable.clear();
  }

  private enterLink(index: number, link: number, swaps: number): void {
    const crossing = this.describeCrossing(index, link, swaps);
    this.crossings.set(index, crossing);
    this.onEnterLinkObservable.notifyObservers(crossing);
  }

  private leaveLink(index: number): void {
    const crossing = this.crossings.get(index);
    if (this.crossings.delete(index)) this.onLeaveLinkObservable.notifyObservers(crossing!);
  }
}
