import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { describeWay } from "../../crowd/linkWatch.js";
import type { Question } from "../../crowd/query/question.js";
import { Order } from "../../crowd/orders.js";
import { AGENT_REALS, AgentInt, AgentReal, News } from "../../crowd/state/records.js";
import { type AgentParameters, type AllParameters, completeParameters } from "../../crowd/parameters.js";
import { layerOf, type Profile, unlessRemoved } from "../../crowd/world/profile.js";
import { checkOptions, checkPoint, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import type { SwarmLookOptions, SwarmModel } from "./drawnSwarm.js";
import { HeardSwarm, type MemberCrossing } from "./heardSwarm.js";
import { ballQuestion, type PickRay, rayQuestion, type WithinOptions } from "./swarmQuestions.js";
import { SwarmSource } from "./swarmSource.js";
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

/** Many agents drawn as instances of one model, with an object only for those that the game asks about. Made by `crowd.addSwarm`. */
export class NavSwarm extends HeardSwarm {
  /** @internal */
  readonly swarms: Swarms;
  /** @internal */
  readonly goals: SwarmGoals;
  /** @internal What an order watches. */
  readonly source: SwarmSource;
  /** What its members' records name it by. */
  private readonly number: number;
  /** By index, for the members that the game has asked for. */
  private readonly handles = new Map<number, SwarmMember>();
  private readonly parameters: AllParameters;
  private readonly members: SwarmMembers;
  private readonly meshObserver: Observer<Node>;
  private currentTarget: NavTarget = null;
  private sharedProfile: Profile | null;
  private paused = false;
  private hasOwnPauses = false;
  private isDisposed = false;

  /** @internal */
  constructor(swarms: Swarms, model: SwarmModel, options: SwarmOptions) {
    super(swarms, model, options);
    const { core, targets } = swarms;
    const { target = null, profile = null } = options;
    const parameters = completeParameters(options);
    targets.resolve(target);
    const layer = layerOf(profile, core.world);
    const places = choosePlaces(options, core.field.fieldOfLayer(layer), core.roster, targets.placeOf(target));

    this.swarms = swarms;
    this.number = core.roster.nextSerial();
    this.parameters = parameters;
    this.members = new SwarmMembers(places.length);
    this.goals = new SwarmGoals(core, layer);
    this.source = new SwarmSource(core.roster, this.members);
    this.sharedProfile = profile;
    this.target = target;
    for (const place of places) this.enlist(place, parameters, layer);
    swarms.byNumber.set(this.number, this);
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
    this.goals.setForAll(this.swarms.targets.resolve(target ?? null), this.announcedIndex >= 0);
    this.currentTarget = target ?? null;
  }

  /** The kind of all members, and of those that are added. Setting it undoes every `setProfile`. */
  get profile(): Profile | null {
    return unlessRemoved(this.sharedProfile);
  }

  set profile(profile: Profile | null) {
    this.checkAlive();
    const layer = layerOf(profile, this.swarms.core.world);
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

  /** The member that has this index now. It is the same object for that member's whole life. */
  member(index: number): SwarmMember {
    this.checkAlive();
    const slot = this.slotOf("The index", index);
    if (!this.handles.has(index)) this.handles.set(index, new SwarmMember(this, index, slot));
    return this.handles.get(index)!;
  }

  /** The members whose feet are within a radius of a point, in a straight line and through walls. The nearest is first. */
  withinAsync(center: Point, radius: number, options: WithinOptions = {}): Promise<SwarmMember[]> {
    return this.askAsync(
      () => ballQuestion(this.number, center, radius, options),
      (members) => members,
    );
  }

  /** The first member that a ray meets, or null. Each counts as the upright cylinder round its model, and walls do not count. */
  pickAsync(ray: PickRay): Promise<SwarmMember | null> {
    return this.askAsync(
      () => rayQuestion(this.number, ray, this.drawing.body),
      (members) => members[0] ?? null,
    );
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
    const layer = layerOf(profile, this.swarms.core.world);
    this.swarms.core.roster.checkRoom(1);
    this.drawing.isStale = true;
    return this.enlist(point, complete, layer);
  }

  /** Takes a member out. The others keep their indices, and its pursuers go idle, or turn to another. */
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
    this.swarms.core.roster.place(slot, point);
    this.swarms.core.roster.noteNews(slot, News.exit);
    this.drawing.isStale = true;
  }

  /** Gives one member its own target. A point is copied. Anything else is followed, and so is another member's index. */
  setTarget(index: number, target: NavTarget | number): void {
    this.checkAlive();
    const slot = this.slotOf("The index", index);
    const own = this.handles.get(index);
    if (target === index || (own && (target === own || (target instanceof Order && target.targets.includes(own))))) {
      throw new NavError(`Member ${index} cannot be its own target.`);
    }
    const isAnnouncing = index === this.announcedIndex;
    if (typeof target === "number")
      return this.goals.follow(slot, this.slotOf("The target's index", target), isAnnouncing);
    const resolved = this.swarms.targets.resolve(target ?? null);
    // Within a crowd the step follows it, and no update has to ask where it is.
    if (target instanceof SwarmMember && target.swarm.swarms === this.swarms)
      this.goals.follow(slot, target.slot, isAnnouncing);
    else this.goals.setForOne(slot, resolved, target, isAnnouncing);
  }

  /** Makes one member another kind, from the next update on. It keeps its target. */
  setProfile(index: number, profile: Profile | null): void {
    this.checkAlive();
    this.goals.setLayer(this.slotOf("The index", index), layerOf(profile, this.swarms.core.world));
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
    this.stopListeners();
    this.currentTarget = null;
    this.swarms.all.delete(this);
    this.swarms.byNumber.delete(this.number);
  }

  /** @internal */
  targetOf(slot: number): NavTarget {
    const own = this.goals.ownTargetOf(slot);
    if (typeof own === "number") return this.swarms.followedBy(own);
    return own === undefined ? this.currentTarget : own;
  }

  /** @internal */
  pauseMember(index: number, isPaused: boolean): void {
    this.swarms.core.roster.setMode(this.members.slots[index], "paused", isPaused);
    this.hasOwnPauses = true;
  }

  /** @internal */
  protected override legOf(index: number): number {
    return this.goals.goalOf(this.members.slots[index]).leg;
  }

  /** @internal */
  protected override describeCrossing(index: number, link: number, swaps: number): MemberCrossing {
    const member = this.member(index);
    return { member, ...describeWay(this.swarms.core, member.slot, link, swaps) };
  }

  /** It is no async function, whose promise would settle later, when another answer's handler may have removed a member. */
  private askAsync<Result>(ask: () => Question, shape: (members: SwarmMember[]) => Result): Promise<Result> {
    try {
      this.checkAlive();
      return this.swarms.askAsync(ask(), shape);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  private enlist(point: Point, parameters: AllParameters, layer: number): number {
    const { roster } = this.swarms.core;
    const slot = roster.addAgent(point, parameters, this.goals.shared.goalOn(layer).slot);
    roster.setMode(slot, "paused", this.paused);
    roster.setInt(slot, AgentInt.swarm, this.number);
    roster.agents.reals[slot * AGENT_REALS + AgentReal.scale] = 1;
    const index = (this.swarms.indices[slot] = this.members.add(slot));
    this.source.enlist(index);
    return index;
  }

  private setPaused(paused: boolean): void {
    this.checkAlive();
    if (paused === this.paused && !this.hasOwnPauses) return;
    this.hasOwnPauses = false;
    this.paused = paused;
    const { slots, end } = this.members;
    for (let i = 0; i < end; i++) if (slots[i] >= 0) this.swarms.core.roster.setMode(slots[i], "paused", paused);
  }

  private discharge(index: number): void {
    const slot = this.members.slots[index];
    this.handles.get(index)?.retire();
    this.handles.delete(index);
    this.crossings.delete(index);
    this.source.discharge(index);
    this.goals.forget(slot);
    this.swarms.core.roster.removeAgent(slot);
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
