import { Observable, type Observer } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { type AgentParameters, type AllParameters, completeParameters } from "../../crowd/parameters.js";
import { layerOf, type Profile, unlessRemoved } from "../../crowd/world/profile.js";
import { checkOptions, checkPoint, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { DrawnSwarm, type SwarmLookOptions, type SwarmModel } from "./drawnSwarm.js";
import { SwarmGoals } from "./swarmGoals.js";
import { SwarmMembers } from "./swarmMembers.js";
import { SwarmMember } from "./swarmMember.js";
import type { Swarms } from "./swarms.js";
import { choosePlaces, type SwarmPlaces } from "./swarmPlaces.js";
import { type NavTarget, unlessDisposed } from "../targets.js";

export interface SwarmOptions extends SwarmPlaces, Partial<AgentParameters>, SwarmLookOptions {
  /** Default null. */
  target?: NavTarget;
  /** The members' kind. Default null. */
  profile?: Profile | null;
}

/** Many agents drawn as instances of one mesh, with no object for each. Made by `crowd.addSwarm`. */
export class NavSwarm extends DrawnSwarm {
  /** Fires with a member's index, once a leg, when it arrives. An observer may set the next target. */
  readonly onReachTargetObservable = new Observable<number>();

  private readonly crowd: Swarms;
  private readonly parameters: AllParameters;
  private readonly members: SwarmMembers;
  private readonly goals: SwarmGoals;
  private readonly meshObserver: Observer<Node>;
  private currentTarget: NavTarget = null;
  private sharedProfile: Profile | null;
  private announcedIndex = -1;
  private paused = false;
  private isDisposed = false;

  /** @internal */
  constructor(crowd: Swarms, model: SwarmModel, options: SwarmOptions) {
    super(crowd, model, options);
    const { core, targets } = crowd;
    const { target = null, profile = null } = options;
    const parameters = completeParameters(options);
    targets.resolve(target);
    const layer = layerOf(profile, core.world);
    const places = choosePlaces(options, core.field.fieldOfLayer(layer), core.roster, targets.placeOf(target));

    this.crowd = crowd;
    this.parameters = parameters;
    this.members = new SwarmMembers(places.length);
    this.goals = new SwarmGoals(core, layer);
    this.sharedProfile = profile;
    this.target = target;
    for (const place of places) this.enlist(place, parameters, layer);
    this.startDrawing(this.members);
    this.meshObserver = this.mesh.onDisposeObservable.add(() => this.dispose());
  }

  /** How many members there are now. */
  get count(): number {
    return this.members.count;
  }

  /** Every member's index is below this. It is the most members that the swarm has had at once. */
  get indexEnd(): number {
    return this.members.end;
  }

  /** The target of all members, followed live. Setting it undoes every `setTarget`. */
  get target(): NavTarget {
    return unlessDisposed(this.currentTarget);
  }

  set target(target: NavTarget) {
    this.checkAlive();
    this.goals.setForAll(this.crowd.targets.resolve(target ?? null), this.announcedIndex >= 0);
    this.currentTarget = target ?? null;
  }

  /** The kind of all members, and of those that are added. Setting it undoes every `setProfile`. */
  get profile(): Profile | null {
    return unlessRemoved(this.sharedProfile);
  }

  set profile(profile: Profile | null) {
    this.checkAlive();
    const layer = layerOf(profile, this.crowd.core.world);
    const { slots, end } = this.members;
    for (let i = 0; i < end; i++) if (slots[i] >= 0) this.goals.setLayer(slots[i], layer);
    this.sharedProfile = profile ?? null;
  }

  get isPaused(): boolean {
    return this.paused;
  }

  /** Has every member brake and stand, until `resume`. Each keeps its target, and its place in a patrol. */
  pause(): void {
    this.setPaused(true);
  }

  resume(): void {
    this.setPaused(false);
  }

  /** Whether a member has this index now. */
  has(index: number): boolean {
    return this.members.has(index);
  }

  /** The handle of the member that has this index now. */
  member(index: number): SwarmMember {
    this.checkAlive();
    return new SwarmMember(this, index, this.crowd.core.roster, this.slotOf("The index", index));
  }

  /**
   * Stands a new member on the floor at a world point, with the swarm's target, and with the swarm's parameters but for
   * those given. Returns its index, which is that of a removed member if one is free.
   */
  add(point: Point, parameters: Partial<AgentParameters> & Pick<SwarmOptions, "profile"> = {}): number {
    this.checkAlive();
    checkPoint("The member's position", point);
    checkOptions("The member's parameters", parameters);
    const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
    const complete = completeParameters({ ...this.parameters, ...Object.fromEntries(given) });
    const { profile = this.profile } = parameters;
    const layer = layerOf(profile, this.crowd.core.world);
    this.crowd.core.roster.checkRoom(1);
    this.drawing.isStale = true;
    return this.enlist(point, complete, layer);
  }

  /** Takes a member out. The others keep their indices, and its pursuers go idle. */
  remove(index: number): void {
    this.checkAlive();
    this.slotOf("The index", index);
    this.discharge(index);
    this.drawing.isStale = true;
  }

  /** Stands a member on the floor at a world point, at rest. It keeps its target, and reports its next arrival. */
  teleport(index: number, point: Point): void {
    this.checkAlive();
    const slot = this.slotOf("The index", index);
    checkPoint("The place to teleport to", point);
    this.crowd.core.roster.place(slot, point);
    this.drawing.isStale = true;
  }

  /** Gives one member its own target. A point is copied; a node, a behavior or another member's index is followed. */
  setTarget(index: number, target: NavTarget | number): void {
    this.checkAlive();
    const slot = this.slotOf("The index", index);
    if (target === index) throw new NavError(`Member ${index} cannot be its own target.`);
    const resolved =
      typeof target === "number"
        ? this.slotOf("The target's index", target)
        : this.crowd.targets.resolve(target ?? null);
    this.goals.setForOne(slot, resolved, index === this.announcedIndex);
  }

  /** Makes one member another kind, from the next update on. It keeps its target. */
  setProfile(index: number, profile: Profile | null): void {
    this.checkAlive();
    this.goals.setLayer(this.slotOf("The index", index), layerOf(profile, this.crowd.core.world));
  }

  /** World x, y, z on the floor for each index, after every update so far, or NaN where there is no member. */
  async readPositionsAsync(): Promise<Float32Array> {
    this.checkAlive();
    return this.drawing.readPositionsAsync();
  }

  /** Removes the members, and leaves the mesh as it was before. Disposing of the mesh or the crowd does this too. */
  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    // Backwards, so that the next agents take the lowest slots first.
    for (let i = this.members.end - 1; i >= 0; i--) if (this.members.has(i)) this.discharge(i);
    this.goals.dispose();
    this.drawing.dispose();
    this.meshObserver.remove(true);
    this.onReachTargetObservable.clear();
    this.currentTarget = null;
    this.crowd.all.delete(this);
  }

  /** @internal The slot may belong to another swarm. */
  announceArrival(slot: number, leg: number): void {
    if (!this.onReachTargetObservable.hasObservers()) return;
    const index = this.members.indexOf(slot);
    if (index === undefined || this.goals.goalOf(slot).leg !== leg) return;
    this.announcedIndex = index;
    try {
      this.onReachTargetObservable.notifyObservers(index);
    } finally {
      this.announcedIndex = -1;
    }
  }

  private enlist(point: Point, parameters: AllParameters, layer: number): number {
    const { roster } = this.crowd.core;
    const slot = roster.addAgent(point, parameters, this.goals.shared.goalOn(layer).slot);
    roster.setMode(slot, "paused", this.paused);
    return this.members.add(slot);
  }

  private setPaused(paused: boolean): void {
    this.checkAlive();
    if (paused === this.paused) return;
    this.paused = paused;
    const { slots, end } = this.members;
    for (let i = 0; i < end; i++) if (slots[i] >= 0) this.crowd.core.roster.setMode(slots[i], "paused", paused);
  }

  private discharge(index: number): void {
    const slot = this.members.slots[index];
    this.goals.forget(slot);
    this.crowd.core.roster.removeAgent(slot);
    this.members.remove(index);
  }

  private slotOf(name: string, index: number): number {
    if (this.members.has(index)) return this.members.slots[index];
    throw new NavError(
      `${name} must be that of a member of the swarm, but it is ${describe(index)}. Ask swarm.has(index) first.`,
    );
  }

  private checkAlive(): void {
    if (this.isDisposed) throw new NavError("This swarm has been disposed of. Add a new one.");
  }
}
