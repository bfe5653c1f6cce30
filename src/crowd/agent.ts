import type { NavField } from "../field/navField.js";
import { checkBoolean, checkPoint } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import type { Goal } from "./goal.js";
import { type LinkCrossing, LinkWatch } from "./linkWatch.js";
import type { Order } from "./order.js";
import { type AgentModes, type AgentParameters, isIntParameter } from "./parameters.js";
import { type AgentState, isSettled, stateOf, targetIndexOf } from "./progress.js";
import { Pursuit } from "./pursuit.js";
import { RemainingDistance } from "./remainingDistance.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentMode, AgentReal } from "./state/records.js";
import type { Roster } from "./state/roster.js";
import type { TargetSource } from "./targetSources.js";
import { Tunable } from "./tunable.js";
import { layerOf, type Profile, type ProfileHost, unlessRemoved } from "./world/profile.js";

export type { AgentState };

export type AgentTarget = Point | Agent | Order<Point | Agent> | null;

/** What an agent needs of its crowd. */
interface Host {
  readonly roster: Roster;
  readonly field: NavField;
  readonly world: ProfileHost;
}

/** A body that is off the navmesh is led back at this many times that distance a second. */
const RETURN_RATE = 8;

const isAgent = (target: unknown): target is Agent => target instanceof Agent;

/** One member of a `Crowd`, made by `crowd.addAgent`. */
export class Agent extends Tunable implements AgentParameters, AgentModes {
  /** Called once a leg, at the end of the update in which the agent arrives. It may set the next target. */
  onReachTarget: ((agent: Agent) => void) | null = null;
  /** Called when `isSettled` first turns true for a target, and again only after that has moved. It may set the next target. */
  onSettle: ((agent: Agent) => void) | null = null;
  /** Called at the end of the update in which the agent enters a link, and of that in which it leaves it. */
  onEnterLink: ((agent: Agent, crossing: LinkCrossing) => void) | null = null;
  onLeaveLink: ((agent: Agent, crossing: LinkCrossing) => void) | null = null;
  /** Called at the end of the update after a new field has left the agent with no floor, and after it has floor again. */
  onLeaveFloor: ((agent: Agent) => void) | null = null;
  onReturnToFloor: ((agent: Agent) => void) | null = null;

  /** @internal */
  readonly linkWatch: LinkWatch<Agent> = new LinkWatch(this);
  /** @internal */
  readonly crowd: Host;
  /** @internal */
  readonly slot: number;
  /** @internal */
  readonly goal: Goal;
  /** @internal Called after each `teleport`, which leaves no trace in the record that tells it from a shove. */
  onTeleport: (() => void) | null = null;
  /** @internal Called after each `onSettle`. */
  onSettled: (() => void) | null = null;
  private readonly pursuit: Pursuit<Agent> = new Pursuit<Agent>(this, isAgent);
  private remaining: RemainingDistance | null = null;
  private ownProfile: Profile | null;
  /** What the game was last told. */
  private wasOnFloor = true;
  /** Whether a teleport has put it back on the floor since. That floor may go too, before the game is told. */
  private wasPutBack = false;
  /** A copy of the record, kept so that a removed agent can still be read. */
  private lastRecord: Float64Array | null = null;
  private lastInts: Int32Array | null = null;

  /** @internal */
  constructor(crowd: Host, slot: number, goal: Goal, profile: Profile | null) {
    super();
    this.crowd = crowd;
    this.slot = slot;
    this.goal = goal;
    this.ownProfile = profile;
  }

  /** Its kind, or null. A new one holds from the next update on. The agent keeps its target, its leg and its speed. */
  get profile(): Profile | null {
    return unlessRemoved(this.ownProfile);
  }

  set profile(profile: Profile | null) {
    this.checkPresent();
    const layer = layerOf(profile, this.crowd.world);
    this.ownProfile = profile ?? null;
    if (layer === this.goal.layer) return;
    this.goal.layer = layer;
    this.crowd.roster.setProfile(this.slot, layer);
  }

  /** A point or an agent, both followed live, an order about such, or null to stand still. It turns null when a followed agent is removed. */
  get target(): AgentTarget {
    return this.pursuit.target;
  }

  set target(target: AgentTarget) {
    this.follow(target ?? null);
  }

  /** Which of the targets of `nearestOf` or `patrol` the agent heads for, or is at. Otherwise 0. */
  get targetIndex(): number {
    return this.isRemoved ? 0 : targetIndexOf(this.goal, this.slot);
  }

  /** The crossing that the agent is in, or null. */
  get link(): LinkCrossing | null {
    return this.isRemoved ? null : this.linkWatch.crossing;
  }

  /** A copy of the velocity for a `steerOnly` agent's body. For a body that is off the navmesh, it leads back. */
  get desiredVelocity(): Point {
    return this.getDesiredVelocityToRef({ x: 0, y: 0, z: 0 });
  }

  /** A copy of the agent's place, which is on the floor while `isOnFloor`. */
  get position(): Point {
    return this.getPositionToRef({ x: 0, y: 0, z: 0 });
  }

  /** A copy of the agent's velocity in the ground plane: y is 0. */
  get velocity(): Point {
    return this.getVelocityToRef({ x: 0, y: 0, z: 0 });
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

  /** False while the field has no floor under the agent. It then waits where it is, until floor comes back or it is teleported. */
  get isOnFloor(): boolean {
    return this.isRemoved ? this.wasOnFloor : this.crowd.roster.isOnFloor(this.slot);
  }

  get isRemoved(): boolean {
    return this.lastRecord !== null;
  }

  get manualLinks(): boolean {
    return (this.readInt(AgentInt.modes) & AgentMode.manualLinks) !== 0;
  }

  set manualLinks(value: boolean) {
    this.setMode("manualLinks", value);
    this.linkWatch.setGate();
  }

  get steerOnly(): boolean {
    return (this.readInt(AgentInt.modes) & AgentMode.steerOnly) !== 0;
  }

  set steerOnly(value: boolean) {
    if (value === true && !this.steerOnly) this.setBodyPosition(this.position);
    this.setMode("steerOnly", value);
  }

  get isPaused(): boolean {
    return (this.readInt(AgentInt.modes) & AgentMode.paused) !== 0;
  }

  /** @internal The field to which its record's triangle belongs. */
  get field(): NavField {
    return this.crowd.field.fieldOfLayer(this.readInt(AgentInt.layer));
  }

  /** Drops its target, and has it walk at this velocity until the next call or target. Walls, avoidance and its limits hold. */
  drive(velocity: Point): void {
    this.checkPresent();
    this.pursuit.drive(velocity);
  }

  /** Has the agent brake and stand, until `resume`. It keeps its target, its state and its place in a patrol. */
  pause(): void {
    this.setMode("paused", true);
  }

  resume(): void {
    this.setMode("paused", false);
  }

  /** Tells a `steerOnly` agent where its feet are. Call it before each update. It begins no new leg. */
  setBodyPosition(point: Point): void {
    this.checkPresent();
    checkPoint("The body's position", point);
    this.crowd.roster.setBody(this.slot, point);
  }

  /** Reads `desiredVelocity` without allocating. */
  getDesiredVelocityToRef<T extends Point>(result: T): T {
    this.getVelocityToRef(result);
    if (!this.steerOnly || this.link !== null || this.isPaused) return result;
    const most = Math.max(Math.sqrt(result.x ** 2 + result.z ** 2), this.maxSpeed);
    const x = result.x + RETURN_RATE * this.read(AgentReal.offX);
    const z = result.z + RETURN_RATE * this.read(AgentReal.offZ);
    const scale = Math.min(most / Math.max(Math.sqrt(x * x + z * z), 1e-30), 1);
    result.x = scale * x;
    result.z = scale * z;
    return result;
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

  /** Stands the agent on the floor at a point, at rest or with a velocity. It keeps its target, and begins a new leg. */
  teleport(point: Point, velocity?: Point): void {
    this.checkPresent();
    checkPoint("The place to teleport to", point);
    if (velocity !== undefined) checkPoint("The velocity", velocity);
    this.crowd.roster.place(this.slot, point);
    if (velocity !== undefined) this.crowd.roster.launch(this.slot, velocity);
    this.wasPutBack = !this.wasOnFloor;
    this.goal.beginLeg();
    this.onTeleport?.();
  }

  /** @internal */
  follow(target: AgentTarget | TargetSource): void {
    this.checkPresent();
    this.pursuit.follow(target);
  }

  /** @internal */
  announceArrival(): void {
    this.pursuit.isAnnouncing = true;
    try {
      this.onReachTarget?.(this);
    } finally {
      this.pursuit.isAnnouncing = false;
    }
  }

  /** @internal */
  announceSettling(): void {
    try {
      this.onSettle?.(this);
    } finally {
      this.onSettled?.();
    }
  }

  /** @internal */
  announceFloor(): void {
    const { wasPutBack } = this;
    this.wasPutBack = false;
    try {
      if (wasPutBack) this.tellFloor(true);
    } finally {
      this.tellFloor(this.isOnFloor);
    }
  }

  /** @internal */
  retire(): void {
    const real = this.slot * AGENT_REALS;
    this.lastRecord = this.crowd.roster.agents.reals.slice(real, real + AGENT_REALS);
    this.lastInts = this.crowd.roster.agents.ints.slice(this.slot * AGENT_INTS, (this.slot + 1) * AGENT_INTS);
    this.lastRecord[AgentReal.velocityX] = this.lastRecord[AgentReal.velocityZ] = 0;
    this.onReachTarget = this.onEnterLink = this.onLeaveLink = this.onLeaveFloor = this.onReturnToFloor = null;
    this.onSettle = null;
    this.pursuit.dispose();
  }

  /** @internal */
  protected override readParameter(name: keyof AgentParameters): number {
    if (!isIntParameter(name)) return this.read(AgentReal[name]);
    return this.lastInts?.[AgentInt[name]] ?? this.readInt(AgentInt[name]);
  }

  /** @internal */
  protected override writeParameter(name: keyof AgentParameters, value: number | boolean): void {
    this.checkPresent();
    this.crowd.roster.setParameter(this.slot, name, value);
  }

  private tellFloor(isOnFloor: boolean): void {
    if (isOnFloor === this.wasOnFloor) return;
    this.wasOnFloor = isOnFloor;
    if (isOnFloor) this.onReturnToFloor?.(this);
    else this.onLeaveFloor?.(this);
  }

  private read(field: number): number {
    if (this.lastRecord !== null) return this.lastRecord[field];
    return this.crowd.roster.agents.reals[this.slot * AGENT_REALS + field];
  }

  private readInt(field: number): number {
    return this.isRemoved ? 0 : this.crowd.roster.agents.ints[this.slot * AGENT_INTS + field];
  }

  private setMode(name: keyof typeof AgentMode, value: boolean): void {
    this.checkPresent();
    checkBoolean(name, value);
    this.crowd.roster.setMode(this.slot, name, value);
  }

  private checkPresent(): void {
    if (this.isRemoved) throw new NavError("This agent has been removed from its crowd. Add a new one.");
  }
}
