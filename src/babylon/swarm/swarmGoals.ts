import type { Crowd } from "../../crowd/crowd.js";
import { Goal } from "../../crowd/goal.js";
import { AGENT_INTS, AgentInt } from "../../crowd/state/records.js";
import { TargetSource } from "../../crowd/targetSources.js";
import type { Point } from "../../mesh/geometry.js";
import type { NavTarget } from "../targets.js";
import { GoalSet } from "./goalSet.js";

/** A live target that some members have in place of the swarm's. */
interface SideTarget {
  readonly goals: GoalSet;
  readonly source: TargetSource;
  readonly named: NavTarget;
  users: number;
}

/** Which goal each member of a swarm has. The work in each update is one poll for each distinct live target and profile. */
export class SwarmGoals {
  readonly shared: GoalSet;
  /** A member that is not here has the swarm's target. */
  private readonly bySlot = new Map<number, SideTarget | Goal>();
  private readonly bySource = new Map<TargetSource, SideTarget>();

  constructor(
    private readonly crowd: Crowd,
    layer: number,
  ) {
    this.shared = new GoalSet(crowd, layer);
  }

  goalOf(slot: number): Goal {
    const side = this.bySlot.get(slot);
    return side instanceof Goal ? side : (side?.goals ?? this.shared).goalOn(this.layerOf(slot));
  }

  layerOf(slot: number): number {
    return this.crowd.roster.agents.ints[slot * AGENT_INTS + AgentInt.profile];
  }

  /** The member keeps its target and its leg. */
  setLayer(slot: number, layer: number): void {
    if (layer === this.layerOf(slot)) return;
    const side = this.bySlot.get(slot);
    if (side instanceof Goal) side.layer = layer;
    this.crowd.roster.setProfile(slot, layer);
    this.crowd.roster.setGoal(slot, this.goalOf(slot).slot);
  }

  /** Naming the same target again begins a new leg only if `isAnnouncing`, as with an `Agent`. */
  setForAll(target: Point | TargetSource | null, isAnnouncing: boolean, count: number): void {
    const { shared } = this;
    const isSame =
      target === shared.target || (target !== null && !(target instanceof TargetSource) && shared.isAt(target));
    for (const slot of this.bySlot.keys()) this.assign(slot, null);
    shared.watch(target);
    if (isSame && !isAnnouncing) return;
    shared.beginLeg();
    this.crowd.roster.departures += count;
  }

  /** The target that a member has been given, or the goal by which it follows an agent. Undefined if it has the swarm's. */
  ownTargetOf(slot: number): NavTarget | number | undefined {
    const side = this.bySlot.get(slot);
    return side instanceof Goal ? (side.fixedPoint ?? side.slot) : side?.named;
  }

  /** A point is copied. */
  setForOne(slot: number, target: Point | TargetSource | null, named: NavTarget, isAnnouncing: boolean): void {
    if (target instanceof TargetSource) return this.assign(slot, this.shareTarget(target, named, this.layerOf(slot)));
    const goal = this.ownGoalOf(slot);
    if (target === null) return goal.clear();
    if (!goal.isAt(target) || isAnnouncing) goal.beginLeg();
    goal.moveTo(target);
  }

  follow(slot: number, otherSlot: number, isAnnouncing: boolean): void {
    const goal = this.ownGoalOf(slot);
    // A slot may have a new agent since the goal began to follow it.
    if (!(goal.follows(otherSlot) && goal.isActive) || isAnnouncing) goal.beginLeg();
    goal.followAgent(otherSlot);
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
    if (!(this.bySlot.get(slot) instanceof Goal)) this.assign(slot, this.crowd.addGoal(this.layerOf(slot)));
    return this.goalOf(slot);
  }

  private shareTarget(source: TargetSource, named: NavTarget, layer: number): SideTarget {
    let side = this.bySource.get(source);
    if (side === undefined) {
      this.bySource.set(source, (side = { goals: new GoalSet(this.crowd, layer), source, named, users: 0 }));
      side.goals.watch(source);
    }
    return side;
  }

  /** With null, the member goes back to the swarm's target. */
  private assign(slot: number, side: SideTarget | Goal | null): void {
    const before = this.bySlot.get(slot);
    if (before === side) return;
    if (side === null) this.bySlot.delete(slot);
    else this.bySlot.set(slot, side);
    if (side !== null && !(side instanceof Goal)) side.users++;
    this.crowd.roster.setGoal(slot, this.goalOf(slot).slot);
    if (before instanceof Goal) return before.dispose();
    if (before === undefined || --before.users > 0) return;
    before.goals.dispose();
    this.bySource.delete(before.source);
  }
}
