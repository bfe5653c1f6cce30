import type { Crowd } from "../../crowd/crowd.js";
import type { Goal } from "../../crowd/goal.js";
import { TargetSource } from "../../crowd/targetSources.js";
import type { Point } from "../../mesh/geometry.js";

/** A goal that some members have in place of the swarm's. */
interface SideGoal {
  goal: Goal;
  /** The live target for which it is shared, or null if it is one member's own. */
  source: TargetSource | null;
  users: number;
}

/** Which goal each member of a swarm has. The work in each update is one poll for each distinct live target. */
export class SwarmGoals {
  readonly shared: Goal;
  private sharedTarget: Point | TargetSource | null = null;
  private readonly bySlot = new Map<number, SideGoal>();
  private readonly bySource = new Map<TargetSource, SideGoal>();

  constructor(private readonly crowd: Crowd) {
    this.shared = crowd.addGoal();
  }

  goalOf(slot: number): Goal {
    return this.bySlot.get(slot)?.goal ?? this.shared;
  }

  /** Naming the same target again begins a new leg only if `isAnnouncing`, as with an `Agent`. */
  setForAll(target: Point | TargetSource | null, isAnnouncing: boolean): void {
    const { shared } = this;
    const isSame = target === this.sharedTarget || (isPoint(target) && shared.isAt(target));
    for (const slot of this.bySlot.keys()) this.assign(slot, null);
    if (target === null) shared.clear();
    else shared.watch(target);
    this.sharedTarget = target;
    if (!isSame || isAnnouncing) shared.beginLeg();
  }

  /** A point is copied. A number is the slot of an agent to follow. */
  setForOne(slot: number, target: Point | TargetSource | number | null, isAnnouncing: boolean): void {
    if (target instanceof TargetSource) return this.assign(slot, this.shareGoalFor(target));
    const goal = this.ownGoalOf(slot);
    if (target === null) return goal.clear();
    // A slot may have a new agent since the goal began to follow it.
    const isSame = isPoint(target) ? goal.isAt(target) : goal.follows(target) && goal.isActive;
    if (isPoint(target)) goal.moveTo(target);
    else goal.followAgent(target);
    if (!isSame || isAnnouncing) goal.beginLeg();
  }

  /** Call before a member's agent is removed. */
  forget(slot: number): void {
    if (this.bySlot.has(slot)) this.assign(slot, null);
  }

  /** Call once every member is forgotten. */
  dispose(): void {
    this.shared.dispose();
  }

  private ownGoalOf(slot: number): Goal {
    if (this.bySlot.get(slot)?.source !== null)
      this.assign(slot, { goal: this.crowd.addGoal(), source: null, users: 0 });
    return this.goalOf(slot);
  }

  private shareGoalFor(source: TargetSource): SideGoal {
    let side = this.bySource.get(source);
    if (side === undefined) {
      this.bySource.set(source, (side = { goal: this.crowd.addGoal(), source, users: 0 }));
      side.goal.watch(source);
    }
    return side;
  }

  /** With null, the member goes back to the swarm's goal. */
  private assign(slot: number, side: SideGoal | null): void {
    const before = this.bySlot.get(slot);
    if (before === side) return;
    if (side === null) {
      this.bySlot.delete(slot);
    } else {
      this.bySlot.set(slot, side);
      side.users++;
    }
    this.crowd.roster.setGoal(slot, this.goalOf(slot).slot);
    if (before === undefined || --before.users > 0) return;
    before.goal.dispose();
    if (before.source !== null) this.bySource.delete(before.source);
  }
}

function isPoint(target: Point | TargetSource | number | null): target is Point {
  return typeof target === "object" && target !== null && !(target instanceof TargetSource);
}
