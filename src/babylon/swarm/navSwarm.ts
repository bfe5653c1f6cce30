import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { describeWay } from "../../crowd/linkWatch.js";
import type { Question } from "../../crowd/query/question.js";
import { Order } from "../../crowd/order.js";
import { News } from "../../crowd/state/records.js";
import { type AgentParameters, type AllParameters, completeParameters } from "../../crowd/parameters.js";
import { layerOf, type Profile, unlessRemoved } from "../../crowd/world/profile.js";
import { checkOptions, checkPoint } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import type { SwarmLookOptions, SwarmModel } from "./drawnSwarm.js";
import { HeardSwarm, type MemberCrossing } from "./heardSwarm.js";
import { ballQuestion, type PickRay, rayQuestion, type WithinOptions } from "./swarmQuestions.js";
import { SwarmRoll } from "./swarmRoll.js";
import type { SwarmSource } from "./swarmSource.js";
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
  readonly roll: SwarmRoll;
  /** @internal What an order watches. */
  readonly source: SwarmSource;
  private readonly parameters: AllParameters;
  private readonly meshObserver: Observer<Node>;
  private currentTarget: NavTarget = null;
  private sharedProfile: Profile | null;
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
    this.parameters = parameters;
    this.roll = new SwarmRoll(core, swarms.indices, places.length, layer);
    this.source = this.roll.source;
    this.sharedProfile = profile;
    this.target = target;
    for (const place of places) this.roll.enlist(place, parameters, layer);
    swarms.byNumber.set(this.roll.number, this);
    this.startDrawing(this.roll.members);
    this.meshObserver = this.mesh.onDisposeObservable.add(() => this.dispose());
  }

  /** How many members there are now. */
  get count(): number {
    return this.roll.members.count;
  }

  /** Every member's index is below this. It is the most members that the swarm has had at once. */
  get indexEnd(): number {
    return this.roll.members.end;
  }

  /** The target of all members, followed live. Setting it undoes every `setTarget`. */
  get target(): NavTarget {
    return unlessDisposed(this.currentTarget);
  }

  set target(target: NavTarget) {
    this.checkAlive();
    this.roll.goals.setForAll(this.swarms.targets.resolve(target ?? null), this.announcedIndex >= 0, this.count);
    this.currentTarget = target ?? null;
  }

  /** The kind of all members, and of those that are added. Setting it undoes every `setProfile`. */
  get profile(): Profile | null {
    return unlessRemoved(this.sharedProfile);
  }

  set profile(profile: Profile | null) {
    this.checkAlive();
    const layer = layerOf(profile, this.swarms.core.world);
    const { slots, end } = this.roll.members;
    for (let i = 0; i < end; i++) if (slots[i] >= 0) this.roll.goals.setLayer(slots[i], layer);
    this.sharedProfile = profile ?? null;
  }

  get isPaused(): boolean {
    return this.roll.isPaused;
  }

  /** Has every member brake and stand, until `resume`. Each keeps its target, and its place in a patrol. */
  pause(): void {
    this.checkAlive();
    this.roll.pauseAll(true);
  }

  resume(): void {
    this.checkAlive();
    this.roll.pauseAll(false);
  }

  /** Whether a member has this index now. */
  has(index: number): boolean {
    return this.roll.members.has(index);
  }

  /** The member that has this index now. It is the same object for that member's whole life. */
  member(index: number): SwarmMember {
    this.checkAlive();
    const slot = this.roll.slotOf(index);
    if (!this.roll.handles.has(index)) this.roll.handles.set(index, new SwarmMember(this, index, slot));
    return this.roll.handles.get(index)!;
  }

  /** The members whose feet are within a radius of a point, in a straight line and through walls. The nearest is first. */
  withinAsync(center: Point, radius: number, options: WithinOptions = {}): Promise<SwarmMember[]> {
    return this.askAsync(
      () => ballQuestion(this.roll.number, center, radius, options),
      (members) => members,
    );
  }

  /** The first member that a ray meets, or null. Each counts as the upright cylinder round its model, and walls do not count. */
  pickAsync(ray: PickRay): Promise<SwarmMember | null> {
    const { character, culled } = this.drawing;
    // A character has no size until it is baked.
    if (character && !culled && !this.isDisposed) {
      return this.drawing.loadAsync().then((loaded) => loaded && this.pickAsync(ray));
    }
    return this.askAsync(
      () => rayQuestion(this.roll.number, ray, this.drawing.body),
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
    return this.roll.enlist(point, complete, layer);
  }

  /** Takes a member out. The others keep their indices, and its pursuers go idle, or turn to another. */
  remove(index: number): void {
    this.checkAlive();
    this.roll.discharge(index);
    this.crossings.delete(index);
    this.drawing.isStale = true;
  }

  /** Stands a member on the floor at a world point, at rest. It keeps its target, and reports its next arrival. */
  teleport(index: number, point: Point): void {
    this.checkAlive();
    const slot = this.roll.slotOf(index);
    checkPoint("The place to teleport to", point);
    this.swarms.core.roster.place(slot, point);
    this.swarms.core.roster.noteNews(slot, News.exit);
    this.drawing.isStale = true;
  }

  /** Gives one member its own target. A point is copied. Anything else is followed, and so is another member's index. */
  setTarget(index: number, target: NavTarget | number): void {
    this.checkAlive();
    const slot = this.roll.slotOf(index);
    const own = this.roll.handles.get(index);
    if (target === index || (own && (target === own || (target instanceof Order && target.targets.includes(own))))) {
      throw new NavError(`Member ${index} cannot be its own target.`);
    }
    const isAnnouncing = index === this.announcedIndex;
    if (typeof target === "number")
      return this.roll.goals.follow(slot, this.roll.slotOf(target, "The target's index"), isAnnouncing);
    const resolved = this.swarms.targets.resolve(target ?? null);
    // Within a crowd the step follows it, and no update has to ask where it is.
    if (target instanceof SwarmMember && target.swarm.swarms === this.swarms)
      this.roll.goals.follow(slot, target.slot, isAnnouncing);
    else this.roll.goals.setForOne(slot, resolved, target, isAnnouncing);
  }

  /** Makes one member another kind, from the next update on. It keeps its target. */
  setProfile(index: number, profile: Profile | null): void {
    this.checkAlive();
    this.roll.goals.setLayer(this.roll.slotOf(index), layerOf(profile, this.swarms.core.world));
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
    this.roll.dispose();
    this.drawing.dispose();
    this.meshObserver.remove(true);
    this.stopListeners();
    this.currentTarget = null;
    this.swarms.all.delete(this);
    this.swarms.byNumber.delete(this.roll.number);
  }

  /** @internal */
  targetOf(slot: number): NavTarget {
    const own = this.roll.goals.ownTargetOf(slot);
    if (typeof own === "number") return this.swarms.followedBy(own);
    return own === undefined ? this.currentTarget : own;
  }

  /** @internal */
  protected override legOf(index: number): number {
    return this.roll.goals.goalOf(this.roll.members.slots[index]).leg;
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

  private checkAlive(): void {
    if (this.isDisposed) throw new NavError("This swarm has been disposed of. Add a new one.");
  }
}
