import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Agent, AgentState } from "../../crowd/agent.js";
import type { LinkCrossing } from "../../crowd/linkWatch.js";
import { Order } from "../../crowd/order.js";
import {
  type AgentModes,
  type AgentParameters,
  type AllParameters,
  completeModes,
  completeParameters,
} from "../../crowd/parameters.js";
import { AgentSource } from "../../crowd/targetSources.js";
import { Tunable } from "../../crowd/tunable.js";
import { layerOf, type Profile, unlessRemoved } from "../../crowd/world/profile.js";
import { checkPoint, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { completeLook, type Facing, type LookOptions } from "../look.js";
import { NavCrowd } from "../navCrowd.js";
import { NodeDriver } from "./nodeDriver.js";
import { freshWorldMatrix } from "./nodePose.js";
import type { SwarmMember } from "../swarm/swarmMember.js";
import { type NavTarget, unlessDisposed } from "../targets.js";

export interface NavAgentOptions extends Partial<AgentParameters>, Partial<AgentModes>, Partial<LookOptions> {
  /** Default null. */
  target?: NavTarget;
  /** Its kind. Default null. */
  profile?: Profile | null;
  /** The world velocity with which it starts, as in a saved game. Its y is ignored. Default: at rest. */
  velocity?: Point;
}

/** Makes a node an agent of a crowd, which moves it over the floor and turns it to face its way. */
export class NavAgentBehavior
  extends Tunable
  implements Behavior<TransformNode>, AgentParameters, AgentModes, LookOptions
{
  readonly name: string = "NavAgent";
  readonly crowd: NavCrowd;
  /** Fires once a leg, when the agent arrives. An observer may set the next target. */
  readonly onReachTargetObservable = new Observable<NavAgentBehavior>();
  /** Fires when `isSettled` first turns true for a target, and again only after that has moved. */
  readonly onSettleObservable = new Observable<NavAgentBehavior>();
  /** Fire when the agent enters a link, and when it leaves it. */
  readonly onEnterLinkObservable = new Observable<LinkCrossing>();
  readonly onLeaveLinkObservable = new Observable<LinkCrossing>();
  /** Fire when a new field has left the agent with no floor, and when it has floor again. */
  readonly onLeaveFloorObservable = new Observable<NavAgentBehavior>();
  readonly onReturnToFloorObservable = new Observable<NavAgentBehavior>();

  /** @internal Holds the agent, and is what pursuers watch. */
  readonly source = new AgentSource<Agent>();
  /** @internal */
  driver: NodeDriver | null = null;
  private node: TransformNode | null = null;
  private currentTarget: NavTarget = null;
  private ownProfile: Profile | null = null;
  /** Where a `teleport` before attachment has asked the agent to start. */
  private start: Point | null = null;
  private startVelocity: Point | undefined;
  private readonly parameters: AllParameters;
  private readonly look: LookOptions;
  private modes: AgentModes;
  private paused = false;
  /** What has become of the last `addBehavior`, whose `attach` Babylon puts off while the scene loads. */
  private request: "none" | "pending" | "withdrawn" = "none";
  /** The velocity of the last `drive`, until it is given a target. */
  private driven: Vector3 | null = null;

  constructor(crowd: NavCrowd, options: NavAgentOptions = {}) {
    super();
    if (!(crowd instanceof NavCrowd)) {
      throw new NavError(`A behavior needs the result of await NavCrowd.CreateAsync, but it got ${describe(crowd)}.`);
    }
    crowd.core.checkAlive();
    this.crowd = crowd;
    this.parameters = completeParameters(options);
    this.modes = completeModes(options);
    this.look = completeLook(options);
    this.startVelocity = copyOfVelocity(options.velocity);
    this.profile = options.profile ?? null;
    this.target = options.target ?? null;
  }

  get attachedNode(): TransformNode | null {
    return this.node;
  }

  /** A point, a node, another behavior or a swarm's member, all followed live, an order about such, or null. It turns null when a node is disposed of or a member removed. */
  get target(): NavTarget {
    return unlessDisposed(this.currentTarget);
  }

  set target(target: NavTarget) {
    if (target === this || (target instanceof Order && target.targets.includes(this)))
      throw new NavError("A behavior cannot be its own target.");
    const resolved = this.crowd.targets.resolve(target ?? null);
    this.source.agent?.follow(resolved);
    this.currentTarget = target ?? null;
    this.driven = null;
  }

  /** Its kind, or null. A new one holds from the next update on. The agent keeps its target, its leg and its speed. */
  get profile(): Profile | null {
    return unlessRemoved(this.ownProfile);
  }

  set profile(profile: Profile | null) {
    layerOf(profile, this.crowd.core.world);
    if (this.source.agent !== null) this.source.agent.profile = profile;
    this.ownProfile = profile ?? null;
  }

  /** "idle" while the behavior is not attached. */
  get state(): AgentState {
    return this.source.agent?.state ?? "idle";
  }

  /** Whether it stands still, at its target or as near as walls and other agents let it come. False with no target. */
  get isSettled(): boolean {
    return this.source.agent?.isSettled ?? false;
  }

  /** How far it has still to walk, in world units. 0 with no target, and Infinity where there is no way. */
  get remainingDistance(): number {
    return this.source.agent?.remainingDistance ?? 0;
  }

  /** A copy of the agent's world velocity in the ground plane: y is 0. */
  get velocity(): Vector3 {
    return this.getVelocityToRef(new Vector3());
  }

  /** A copy of the velocity for a `steerOnly` node's controller. For a node that is off the navmesh, it leads back. */
  get desiredVelocity(): Vector3 {
    return this.getDesiredVelocityToRef(new Vector3());
  }

  /** Which of the targets of `nearestOf` or `patrol` the agent heads for, or is at. Otherwise 0. */
  get targetIndex(): number {
    return this.source.agent?.targetIndex ?? 0;
  }

  /** The member of a swarm that it heads for or keeps away from, as its target or by an order. Otherwise null. */
  get targetMember(): SwarmMember | null {
    return this.crowd.swarms.memberSoughtBy(this.source.agent);
  }

  /** The crossing that the agent is in, or null. */
  get link(): LinkCrossing | null {
    return this.source.agent?.link ?? null;
  }

  /** False while the field has no floor under the agent. It then waits where it is, until floor comes back or it is teleported. */
  get isOnFloor(): boolean {
    return this.source.agent?.isOnFloor ?? true;
  }

  get isPaused(): boolean {
    return this.paused;
  }

  get manualLinks(): boolean {
    return this.modes.manualLinks;
  }

  set manualLinks(manualLinks: boolean) {
    this.setModes({ manualLinks });
  }

  get steerOnly(): boolean {
    return this.modes.steerOnly;
  }

  set steerOnly(steerOnly: boolean) {
    this.setModes({ steerOnly });
  }

  get facing(): Facing {
    return this.look.facing;
  }

  set facing(facing: Facing) {
    this.look.facing = completeLook({ facing }).facing;
  }

  get turnSpeed(): number {
    return this.look.turnSpeed;
  }

  set turnSpeed(turnSpeed: number) {
    this.look.turnSpeed = completeLook({ turnSpeed }).turnSpeed;
  }

  get heightOffset(): number {
    return this.look.heightOffset;
  }

  set heightOffset(heightOffset: number) {
    this.look.heightOffset = completeLook({ heightOffset }).heightOffset;
  }

  /** Reads `velocity` without allocating. */
  getVelocityToRef(result: Vector3): Vector3 {
    return this.source.agent?.getVelocityToRef(result) ?? result.setAll(0);
  }

  /** Reads `desiredVelocity` without allocating. */
  getDesiredVelocityToRef(result: Vector3): Vector3 {
    return this.source.agent?.getDesiredVelocityToRef(result) ?? result.setAll(0);
  }

  /** Drops its target, and has it walk at this world velocity until the next call or target. Walls, avoidance and its limits hold. */
  drive(velocity: Point): void {
    checkPoint("The velocity", velocity);
    this.source.agent?.drive(velocity);
    this.currentTarget = null;
    (this.driven ??= new Vector3()).set(velocity.x, 0, velocity.z);
  }

  /** Has the agent brake and stand, until `resume`. It keeps its target, its state and its place in a patrol. */
  pause(): void {
    this.paused = true;
    this.source.agent?.pause();
  }

  resume(): void {
    this.paused = false;
    this.source.agent?.resume();
  }

  /** Stands the agent and its node on the floor at a world point, at rest or with a velocity. It keeps its target, and begins a new leg. */
  teleport(point: Point, velocity?: Point): void {
    checkPoint("The place to teleport to", point);
    if (this.source.agent === null) {
      this.startVelocity = copyOfVelocity(velocity);
      this.start = { x: point.x, y: point.y, z: point.z };
    }
    this.source.agent?.teleport(point, velocity);
    this.driver?.jump(0);
  }

  init(): void {
    this.request = "pending";
  }

  /** Called by `node.addBehavior`. Stands the node on the floor where it is, or as near as there is floor. */
  attach(node: TransformNode): void {
    if (this.dropLateAttach(node)) return;
    this.checkAttachable(node);
    const target = this.crowd.targets.resolve(this.currentTarget);
    const agent = this.crowd.core.addAgent(this.start ?? this.feetOf(node), {
      ...this.parameters,
      ...this.modes,
      profile: this.profile,
      velocity: this.startVelocity,
    });
    if (this.paused) agent.pause();
    agent.follow(target);
    if (this.driven !== null) agent.drive(this.driven);
    agent.onReachTarget = () => this.onReachTargetObservable.notifyObservers(this);
    agent.onSettle = () => this.onSettleObservable.notifyObservers(this);
    agent.onEnterLink = (_, crossing) => this.onEnterLinkObservable.notifyObservers(crossing);
    agent.onLeaveLink = (_, crossing) => this.onLeaveLinkObservable.notifyObservers(crossing);
    agent.onLeaveFloor = () => this.onLeaveFloorObservable.notifyObservers(this);
    agent.onReturnToFloor = () => this.onReturnToFloorObservable.notifyObservers(this);
    this.source.agent = agent;
    this.node = node;
    this.driver = new NodeDriver(node, agent, this.look);
    if (!this.modes.steerOnly || this.start !== null) this.driver.jump(0);
    this.start = null;
    this.startVelocity = undefined;
    this.crowd.behaviors.set(agent, this);
  }

  /** Called by `node.removeBehavior` and `node.dispose`. The behavior keeps its settings, and can be attached again. */
  detach(): void {
    if (this.request === "pending") this.request = "withdrawn";
    if (this.source.agent === null) return;
    this.crowd.core.removeAgent(this.source.agent);
    this.crowd.behaviors.delete(this.source.agent);
    this.source.agent = this.driver = this.node = null;
  }

  /** @internal */
  protected override readParameter(name: keyof AgentParameters): number {
    return Number(this.parameters[name]);
  }

  /** @internal */
  protected override writeParameter<Name extends keyof AgentParameters>(name: Name, value: AllParameters[Name]): void {
    this.parameters[name] = value;
    const agent: AllParameters | null = this.source.agent;
    if (agent !== null) agent[name] = value;
  }

  private setModes(modes: Partial<AgentModes>): void {
    this.modes = completeModes({ ...this.modes, ...modes });
    if (this.source.agent !== null) Object.assign(this.source.agent, this.modes);
  }

  private feetOf(node: TransformNode): Point {
    return freshWorldMatrix(node).getTranslation().addInPlaceFromFloats(0, -this.look.heightOffset, 0);
  }

  /** Whether an `attach` that Babylon has put off is no longer wanted. An error from it would reach no caller. */
  private dropLateAttach(node: TransformNode): boolean {
    const { request } = this;
    this.request = "none";
    // Babylon 8.20 goes on to attach a behavior that has been removed.
    if (request === "withdrawn") return true;
    // A node lists a behavior before its `attach` only if that has been put off.
    if (!node?.behaviors?.includes(this)) return false;
    if (this.crowd.isDisposed) node.removeBehavior(this);
    return this.crowd.isDisposed || this.node === node;
  }

  private checkAttachable(node: TransformNode): void {
    if (!(node instanceof TransformNode)) {
      throw new NavError("A NavAgentBehavior moves a mesh or a TransformNode. Parent a camera or a light to one.");
    }
    if (node.isDisposed()) throw new NavError(`Node "${node.name}" has been disposed of.`);
    if (this.node !== null) {
      throw new NavError(`This behavior already moves "${this.node.name}". Make another for "${node.name}".`);
    }
  }
}

function copyOfVelocity(velocity: Point | undefined): Point | undefined {
  if (velocity === undefined) return undefined;
  checkPoint("The velocity", velocity);
  return { x: velocity.x, y: 0, z: velocity.z };
}
