import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Goal } from "../../crowd/goal.js";
import { type AgentParameters, isIntParameter } from "../../crowd/parameters.js";
import { type AgentState, isSettled, stateOf, targetIndexOf } from "../../crowd/progress.js";
import { Shape } from "../../crowd/query/question.js";
import { RemainingDistance } from "../../crowd/remainingDistance.js";
import type { Records } from "../../crowd/state/crowdBackend.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentMode, AgentReal } from "../../crowd/state/records.js";
import type { Roster } from "../../crowd/state/roster.js";
import { Edit } from "../../crowd/state/slotTable.js";
import { AgentSource } from "../../crowd/targetSources.js";
import type { Profile } from "../../crowd/world/profile.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { type NavTarget, unlessDisposed } from "../targets.js";
import { DrawnMember } from "./drawnMember.js";
import type { SwarmMesh } from "./swarmMesh.js";

type NavSwarm = import("./navSwarm.js").NavSwarm;

/**
 * One member of a swarm, for its whole life. It never names a later member that has the same index. On the GPU, what the
 * step decides is as it was last reported: by a query, an event, or a round of all members.
 */
export class SwarmMember extends DrawnMember {
  readonly swarm: NavSwarm;
  readonly index: number;

  /** @internal */
  readonly crowd: { readonly roster: Roster };
  /** @internal */
  slot: number;
  /** @internal What pursuers watch. */
  readonly source: AgentSource<SwarmMember> = new AgentSource(this);
  /** The roster's, or a copy of its one record once it has been removed. */
  private records: Records;
  private remaining: RemainingDistance | null = null;

  /** @internal */
  constructor(swarm: NavSwarm, index: number, slot: number) {
    super();
    this.swarm = swarm;
    this.index = index;
    this.slot = slot;
    this.crowd = swarm.swarms.core;
    this.records = this.crowd.roster.agents;
  }

  /** A removed member can still be read, and has its last position. Changing it throws. */
  get isRemoved(): boolean {
    return this.records !== this.crowd.roster.agents;
  }

  /** Its own target, or else the swarm's. A point is copied, and anything else is followed. */
  get target(): NavTarget {
    return this.isRemoved ? null : unlessDisposed(this.swarm.targetOf(this.slot));
  }

  set target(target: NavTarget) {
    this.swarm.setTarget(this.checkPresent(), target);
  }

  /** The member that it heads for or keeps away from, as its target or by an order. Otherwise null. */
  get targetMember(): SwarmMember | null {
    return this.isRemoved ? null : this.swarm.swarms.memberSoughtBy(this);
  }

  /** Which of the targets of `nearestOf` or `patrol` it heads for, or is at. Otherwise 0. */
  get targetIndex(): number {
    return this.isRemoved ? 0 : targetIndexOf(this.goal, this.slot);
  }

  /** Its kind, or null. A new one holds from the next update on. It keeps its target. */
  get profile(): Profile | null {
    const layer = this.readInt(AgentInt.profile);
    return this.swarm.swarms.core.profiles.find((profile) => profile.layer === layer) ?? null;
  }

  set profile(profile: Profile | null) {
    this.swarm.setProfile(this.checkPresent(), profile);
  }

  /** A copy of its world position, on the floor. */
  get position(): Vector3 {
    return this.getPositionToRef(new Vector3());
  }

  /** A copy of its velocity in the ground plane: y is 0. */
  get velocity(): Vector3 {
    return this.getVelocityToRef(new Vector3());
  }

  get state(): AgentState {
    return this.isRemoved ? "idle" : stateOf(this.goal, this.slot);
  }

  /** Whether it stands still, at its target or as near as walls and other agents let it come. False with no target. */
  get isSettled(): boolean {
    return !this.isRemoved && isSettled(this.goal, this.slot);
  }

  /** How far it has still to walk, in world units. 0 with no target, and Infinity where there is no way. */
  get remainingDistance(): number {
    return this.isRemoved ? 0 : (this.remaining ??= new RemainingDistance(this.crowd.roster, this.slot)).read();
  }

  /** False while the field has no floor under it. It then waits where it is, until floor comes back or it is teleported. */
  get isOnFloor(): boolean {
    return (this.readInt(AgentInt.flags) & AgentFlag.offFloor) === 0;
  }

  get isPaused(): boolean {
    return (this.readInt(AgentInt.modes) & AgentMode.paused) !== 0;
  }

  /** @internal */
  protected override get drawing(): SwarmMesh {
    this.checkPresent();
    return this.swarm.drawing;
  }

  private get goal(): Goal {
    return this.swarm.roll.goals.goalOf(this.slot);
  }

  /** Reads `position` without allocating. */
  getPositionToRef<T extends Point>(result: T): T {
    const { origin } = this.crowd.roster.tables;
    result.x = this.read(AgentReal.x) + origin.x;
    result.y = this.read(AgentReal.y) + origin.y;
    result.z = this.read(AgentReal.z) + origin.z;
    return result;
  }

  /** Reads `velocity` without allocating. */
  getVelocityToRef<T extends Point>(result: T): T {
    result.x = this.read(AgentReal.velocityX);
    result.y = 0;
    result.z = this.read(AgentReal.velocityZ);
    return result;
  }

  /** Resolves once what can be read of it has caught up with every update so far. It counts as one of the frame's queries. */
  async syncAsync(): Promise<void> {
    if (!this.isRemoved) await this.swarm.swarms.askAsync({ shape: Shape.one, slot: this.slot, limit: 1 }, () => {});
  }

  /** Has it brake and stand, until `resume`. It keeps its target, its state and its place in a patrol. */
  pause(): void {
    this.swarm.roll.pauseOne(this.checkPresent(), true);
  }

  resume(): void {
    this.swarm.roll.pauseOne(this.checkPresent(), false);
  }

  /** Stands it on the floor at a world point, at rest. It keeps its target, and reports its next arrival. */
  teleport(point: Point): void {
    this.swarm.teleport(this.checkPresent(), point);
  }

  /** Takes it out of its swarm. Its pursuers go idle, or turn to another. Removing it again does nothing. */
  remove(): void {
    if (!this.isRemoved) this.swarm.remove(this.index);
  }

  /** @internal Call before its slot is freed. */
  retire(): void {
    const { records, slot } = this;
    const reals = records.reals.slice(slot * AGENT_REALS, (slot + 1) * AGENT_REALS);
    reals[AgentReal.velocityX] = reals[AgentReal.velocityZ] = 0;
    this.records = { reals, ints: records.ints.slice(slot * AGENT_INTS, (slot + 1) * AGENT_INTS) };
    this.slot = 0;
  }

  /** @internal */
  protected override noteScale(scale: number): void {
    this.records.reals[this.slot * AGENT_REALS + AgentReal.scale] = scale;
    this.crowd.roster.agents.markEdited(this.slot, Edit.settings);
  }

  /** @internal */
  protected override readParameter(name: keyof AgentParameters): number {
    return isIntParameter(name) ? this.readInt(AgentInt[name]) : this.read(AgentReal[name]);
  }

  /** @internal */
  protected override writeParameter(name: keyof AgentParameters, value: number | boolean): void {
    this.checkPresent();
    this.crowd.roster.setParameter(this.slot, name, value);
  }

  /** Returns the index. */
  private checkPresent(): number {
    if (!this.isRemoved) return this.index;
    throw new NavError(`Member ${this.index} has been removed from its swarm. Ask member.isRemoved first.`);
  }

  private read(field: number): number {
    return this.records.reals[this.slot * AGENT_REALS + field];
  }

  private readInt(field: number): number {
    return this.records.ints[this.slot * AGENT_INTS + field];
  }
}
