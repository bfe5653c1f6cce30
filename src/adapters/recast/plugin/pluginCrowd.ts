import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { ICrowd } from "@babylonjs/core/Navigation/INavigationEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Crowd } from "../../../crowd/crowd.js";
import { checkFinite, checkPositive, describe } from "../../../mesh/checks.js";
import type { Point } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import { CrowdFilters } from "./crowdFilters.js";
import type { Level } from "./level.js";
import { Member, type PluginAgentParameters } from "./member.js";
import { toVector } from "./pluginQueries.js";
import { type RecastAgent, recastAgentOf, type RecastCrowd } from "./recastCrowd.js";

// As in Babylon, the plugin and its crowds name each other.
type NavigationPlugin = import("./navigationPlugin.js").NavigationPlugin;

/** The values of Detour's `CrowdAgentState`. */
const AgentState = { invalid: 0, walking: 1, offMesh: 2 } as const;
/** Babylon's plugin takes a time up to this, in seconds, for none. */
const NO_TIME = 0.001;
const ORIGIN: Point = { x: 0, y: 0, z: 0 };

/** Babylon's `ICrowd`, on the CPU back end. As in Babylon's, an unknown index reads as zero and ignores orders. */
export class PluginCrowd implements ICrowd {
  /** Notified once for each `agentGoto`, when the agent is within its `reachRadius` of the destination. */
  readonly onReachTargetObservable = new Observable<{ agentIndex: number; destination: Vector3 }>();
  readonly navigationPlugin: NavigationPlugin;
  readonly recastCrowd: RecastCrowd = {
    getFilter: (filterIndex) => {
      this.checkAlive();
      return this.filters.get(filterIndex);
    },
    getAgent: (agentIndex) => this.recastAgents[agentIndex] ?? null,
    getAgents: () => this.recastAgents.filter((agent) => agent !== undefined),
    getActiveAgentCount: () => this.indices.length,
  };
  private readonly level: Level;
  private readonly filters: CrowdFilters;
  private readonly core: Crowd;
  private readonly maxAgents: number;
  private readonly members: (Member | undefined)[] = [];
  private readonly recastAgents: (RecastAgent | undefined)[] = [];
  /** The indices in use, in the order of adding. */
  private readonly indices: number[] = [];
  private readonly unsubscribe: () => void;
  private isDisposed = false;

  /** @internal The crowd is in `siblings` until it is disposed of. */
  constructor(plugin: NavigationPlugin, siblings: Set<PluginCrowd>, level: Level, maxAgents: number, scene: Scene) {
    checkPositive("maxAgents", maxAgents);
    if (typeof scene?.onBeforeAnimationsObservable?.add !== "function") {
      throw new NavError(`createCrowd needs a Babylon scene, but it got ${describe(scene)}.`);
    }
    this.navigationPlugin = plugin;
    this.level = level;
    this.maxAgents = maxAgents;
    this.core = level.lendCrowd();
    this.filters = new CrowdFilters(this.core, level.profiles);
    siblings.add(this);
    const engine = scene.getEngine();
    const onFrame = scene.onBeforeAnimationsObservable.add(() =>
      this.update((engine.getDeltaTime() / 1000) * plugin.timeFactor),
    );
    const onDispose = scene.onDisposeObservable.add(() => this.dispose());
    this.unsubscribe = () => {
      scene.onBeforeAnimationsObservable.remove(onFrame);
      scene.onDisposeObservable.remove(onDispose);
      siblings.delete(this);
    };
  }

  /** The agents' nodes, in the order of `getAgents`. */
  get transforms(): TransformNode[] {
    return this.indices.map((index) => this.members[index]!.transform);
  }

  get agents(): readonly number[] {
    return this.getAgents();
  }

  /** Returns the lowest free index, or -1 if the crowd has `maxAgents` already. */
  addAgent(pos: Point, parameters: PluginAgentParameters, transform: TransformNode): number {
    this.checkAlive();
    if (this.indices.length >= this.maxAgents) return -1;
    const index = this.indices.length < this.members.length ? this.members.indexOf(undefined) : this.members.length;
    this.filters.forget();
    this.members[index] = new Member(this.core, this.filters, pos, parameters, transform);
    this.recastAgents[index] = recastAgentOf(this.members[index], index);
    this.indices.push(index);
    return index;
  }

  removeAgent(index: number): void {
    const member = this.members[index];
    if (!member) return;
    this.core.removeAgent(member.agent);
    this.members[index] = this.recastAgents[index] = undefined;
    this.indices.splice(this.indices.indexOf(index), 1);
  }

  /** A new list of the indices in use. */
  getAgents(): number[] {
    return [...this.indices];
  }

  getAgentPosition(index: number): Vector3 {
    return toVector(this.members[index]?.agent.position ?? ORIGIN);
  }

  getAgentPositionToRef(index: number, result: Vector3): void {
    if (!this.members[index]?.agent.getPositionToRef(result)) result.setAll(0);
  }

  getAgentVelocity(index: number): Vector3 {
    return toVector(this.members[index]?.agent.velocity ?? ORIGIN);
  }

  getAgentVelocityToRef(index: number, result: Vector3): void {
    if (!this.members[index]?.agent.getVelocityToRef(result)) result.setAll(0);
  }

  /** The point that the agent is heading for, or its own position if there is none. */
  getAgentNextTargetPath(index: number): Vector3 {
    return toVector(this.members[index]?.nextCorner() ?? ORIGIN);
  }

  getAgentNextTargetPathToRef(index: number, result: Vector3): void {
    toVector(this.members[index]?.nextCorner() ?? ORIGIN, result);
  }

  /** Every corner still ahead, ending with the destination. They are traced at the call. */
  getCorners(index: number): Vector3[] {
    return this.members[index]?.corners().map((corner) => toVector(corner)) ?? [];
  }

  /** 0 for no such agent, 1 on the navmesh, and 2 on an off-mesh connection. */
  getAgentState(index: number): number {
    if (!this.members[index]) return AgentState.invalid;
    return this.overOffmeshConnection(index) ? AgentState.offMesh : AgentState.walking;
  }

  overOffmeshConnection(index: number): boolean {
    return this.members[index]?.agent.link != null;
  }

  /** The destination is copied. */
  agentGoto(index: number, destination: Point): void {
    this.members[index]?.goTo(destination);
  }

  /** The agent stays there until the next `agentGoto`. */
  agentTeleport(index: number, destination: Point): void {
    this.members[index]?.teleport(destination);
  }

  updateAgentParameters(index: number, parameters: PluginAgentParameters): void {
    this.members[index]?.tune(parameters);
  }

  setDefaultQueryExtent(extent: Point): void {
    this.navigationPlugin.setDefaultQueryExtent(extent);
  }

  getDefaultQueryExtent(): Vector3 {
    return this.navigationPlugin.getDefaultQueryExtent();
  }

  getDefaultQueryExtentToRef(result: Vector3): void {
    this.navigationPlugin.getDefaultQueryExtentToRef(result);
  }

  /** Advances by `deltaTime` seconds. The scene calls it every frame. */
  update(deltaTime: number): void {
    checkFinite("deltaTime", deltaTime);
    if (deltaTime <= NO_TIME || this.isDisposed) return;
    this.filters.forget();
    for (let i = 0; i < this.members.length; i++) this.members[i]?.followFilter();
    this.level.beforeUpdate(this.core, deltaTime);
    const steps = this.countSteps(deltaTime);
    for (let step = 0; step < steps; step++) this.core.update(deltaTime / steps);
    for (let i = 0; i < this.members.length; i++) this.members[i]?.moveTransform();
    this.announceArrivals();
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.unsubscribe();
    this.onReachTargetObservable.clear();
    this.members.length = this.recastAgents.length = this.indices.length = 0;
    this.filters.dispose();
    this.level.takeBack(this.core);
  }

  private checkAlive(): void {
    if (this.isDisposed) throw new NavError("This crowd has been disposed of. Make a new one.");
  }

  private countSteps(deltaTime: number): number {
    const timeStep = this.navigationPlugin.getTimeStep();
    if (timeStep <= NO_TIME) return 1;
    const most = this.navigationPlugin.getMaximumSubStepCount() || Infinity;
    return Math.max(Math.floor(Math.min(deltaTime / timeStep, most)), 1);
  }

  /** Observers may add and remove agents, so this goes by index. */
  private announceArrivals(): void {
    for (let agentIndex = 0; agentIndex < this.members.length; agentIndex++) {
      const destination = this.members[agentIndex]?.takeReachedDestination();
      if (destination) this.onReachTargetObservable.notifyObservers({ agentIndex, destination });
    }
  }
}
