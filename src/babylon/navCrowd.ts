import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable, type Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { NavLink } from "../bake/links.js";
import type { ProfileOptions } from "../bake/profiles.js";
import type { Agent } from "../crowd/agent.js";
import type { Crowd } from "../crowd/crowd.js";
import type { CrowdStats } from "../crowd/crowdOptions.js";
import type { Area } from "../crowd/world/area.js";
import type { FloorPiece, FloorPieceOptions } from "../crowd/world/floorPiece.js";
import type { Link } from "../crowd/world/link.js";
import type { Door, Obstacle } from "../crowd/world/obstacle.js";
import type { Profile } from "../crowd/world/profile.js";
import type { NavField } from "../field/navField.js";
import { checkOptions } from "../mesh/checks.js";
import type { NavArea } from "../mesh/features/areas.js";
import type { NavObstacle } from "../mesh/features/shapes.js";
import type { NavGeometry, Point } from "../mesh/geometry.js";
import { createCoreAsync, type CrowdParts } from "./createCore.js";
import type { NavCrowdOptions, NavSource } from "./crowdOptions.js";
import type { AgentBehavior } from "./behavior/agentBehavior.js";
import { NavSwarm, type SwarmOptions } from "./swarm/navSwarm.js";
import { type MeshObstacleOptions, MeshObstacles } from "./obstacles/meshObstacles.js";
import { Pace } from "./pace.js";
import { followSceneTime } from "./sceneClock.js";
import type { SwarmModel } from "./swarm/drawnSwarm.js";
import { Swarms } from "./swarm/swarms.js";
import { Targets } from "./targets.js";

type NavAgentBehavior = import("./behavior/navAgentBehavior.js").NavAgentBehavior;

/** The agents of a scene that share a floor: behaviors and swarms, on the GPU or the CPU. */
export class NavCrowd {
  readonly scene: Scene;
  /** Whether the crowd advances with its scene, once a frame or lockstep step. Turn it off to pause, or to call `update` yourself. */
  autoUpdate: boolean;
  /** Notified when a re-baked field has come into use. */
  readonly onFieldChangeObservable = new Observable<NavField>();
  /** Notified when a re-bake in the background has failed. The old field stays in use. */
  readonly onRebakeErrorObservable = new Observable<Error>();
  /** Notified with the new `backend`, when the GPU has failed and the crowd has moved to the CPU. */
  readonly onBackendChangeObservable = new Observable<"gpu" | "cpu">();

  /** @internal */
  readonly core: Crowd;
  /** @internal */
  readonly targets = new Targets();
  /** @internal */
  readonly behaviors = new Map<Agent, AgentBehavior>();
  /** @internal */
  readonly swarms: Swarms;
  /** @internal */
  isDisposed = false;
  private readonly observers: Pick<Observer<unknown>, "remove">[];
  private readonly pace = new Pace();
  private readonly meshObstacles = new MeshObstacles();
  private isSteppedByScene = false;

  /** Bakes the field in a worker, unless given one, and resolves once the crowd can step. */
  static async CreateAsync(scene: Scene, source: NavSource, options: NavCrowdOptions = {}): Promise<NavCrowd> {
    return createCoreAsync(scene, source, options, (parts) => new NavCrowd(scene, parts));
  }

  private constructor(scene: Scene, { core, gpuInstances, autoUpdate }: CrowdParts) {
    this.scene = scene;
    this.core = core;
    this.autoUpdate = autoUpdate;
    this.swarms = new Swarms(scene, core, this.targets, gpuInstances);
    core.onMovedToCpu = () => this.showOnCpu();
    core.onStepped = (elapsed) => this.show(elapsed);
    core.onFieldChange = (field) => this.onFieldChangeObservable.notifyObservers(field);
    core.world.tellError = (error) => {
      const isHeard = this.onRebakeErrorObservable.hasObservers();
      this.onRebakeErrorObservable.notifyObservers(error);
      return isHeard;
    };
    this.observers = [
      ...followSceneTime(scene, (dt) => this.updateForScene(dt)),
      scene.onDisposeObservable.add(() => this.dispose()),
      scene.getEngine().onContextRestoredObservable.add(() => this.swarms.afterRestore()),
    ];
  }

  /** Where the agents are stepped. It turns to "cpu" if the GPU's device is lost, or its driver refuses something. */
  get backend(): "gpu" | "cpu" {
    return this.core.backend.syncAsync === undefined ? "cpu" : "gpu";
  }

  /** The field in use. Each re-bake replaces it with a new one. */
  get field(): NavField {
    return this.core.field;
  }

  /** A new list of the obstacles and doors, with those that came with the field. */
  get obstacles(): Obstacle[] {
    return this.core.obstacles;
  }

  /** A new list of the areas, with those that came with the field. */
  get areas(): Area[] {
    return this.core.areas;
  }

  /** A new list of the links, with those that came with the field. */
  get links(): Link[] {
    return this.core.links;
  }

  /** A new list of the pieces of floor, with those that came with the field. */
  get floors(): FloorPiece[] {
    return this.core.floors;
  }

  /** A new list of the profiles, with those that came with the field. */
  get profiles(): Profile[] {
    return this.core.profiles;
  }

  /** A copy of the counts so far. On the GPU they are a few frames late. */
  get stats(): CrowdStats {
    return this.core.stats;
  }

  /** The behaviors whose agents are within a radius of a point, in a straight line and through walls. The nearest is first. */
  agentsWithin(center: Point, radius: number): NavAgentBehavior[] {
    return this.core
      .agentsWithin(center, radius)
      .flatMap((agent) => (this.behaviors.get(agent) as NavAgentBehavior) ?? []);
  }

  /** Adds agents that are drawn as instances of a model. */
  addSwarm(model: SwarmModel, options: SwarmOptions): NavSwarm {
    this.core.checkAlive();
    checkOptions("The swarm's options", options);
    const swarm = new NavSwarm(this.swarms, model, options);
    this.swarms.all.add(swarm);
    return swarm;
  }

  /** Agents respect it from the next update on, and find their way round it once the field has been re-baked. */
  addObstacle(obstacle: NavObstacle): Obstacle;
  /** The obstacle is the convex outline of the mesh and its children, from their lowest point to their highest. */
  addObstacle(mesh: TransformNode, options?: MeshObstacleOptions): Obstacle;
  addObstacle(source: NavObstacle | TransformNode, options?: MeshObstacleOptions): Obstacle {
    return this.meshObstacles.add(source, options, (obstacle) => this.core.addObstacle(obstacle));
  }

  /** Adds an obstacle that is shut, unless `open` is true. */
  addDoor(door: NavObstacle & { open?: boolean }): Door;
  /** The same for a mesh, as `addObstacle` reads it. */
  addDoor(mesh: TransformNode, options?: MeshObstacleOptions & { open?: boolean }): Door;
  addDoor(source: NavObstacle | TransformNode, options?: MeshObstacleOptions): Door {
    return this.meshObstacles.add(source, options, (door) => this.core.addDoor(door));
  }

  /** Makes the ground within an outline dearer, cheaper, slower or faster, from the next re-bake on. */
  addArea(area: NavArea): Area {
    return this.core.addArea(area);
  }

  /** Agents take it from the next re-bake on. It is shut while an end has no floor within its `snapDistance`. */
  addLink(link: NavLink): Link {
    return this.core.addLink(link);
  }

  /** Checks and repairs a piece of navmesh at once. The next re-bake joins it wherever its edges meet the rest. */
  addFloor(geometry: NavGeometry, options: FloorPieceOptions = {}): FloorPiece {
    return this.core.addFloor(geometry, options);
  }

  /** Adds a kind of agent, and re-bakes at once, on this thread. One with a clearance of its own takes a whole bake. */
  addProfile(options: ProfileOptions = {}): Profile {
    return this.core.addProfile(options);
  }

  /** The same, with the re-bake in the background. */
  async addProfileAsync(options: ProfileOptions = {}): Promise<Profile> {
    return this.core.addProfileAsync(options);
  }

  /** The profile with this name. It throws if there is none. */
  getProfile(name: string): Profile {
    return this.core.getProfile(name);
  }

  /** Resolves once the field in use holds every change so far. It rejects if that re-bake fails. */
  rebakeAsync(): Promise<void> {
    this.meshObstacles.follow();
    return this.core.rebakeAsync();
  }

  /** Re-bakes at once, on this thread, if anything has changed. It throws if that fails. */
  rebake(): void {
    this.meshObstacles.follow();
    this.core.rebake();
  }

  /** Advances by `dt` seconds, of which at most 8/15 count. It never waits for the GPU, and needs no render loop. */
  update(dt: number): void {
    this.isSteppedByScene = false;
    this.advance(dt);
  }

  /**
   * Resolves once states, velocities and arrival events have caught up with every update so far. After a call of
   * `update`, it also puts each node exactly on its agent. On the CPU there is nothing to wait for.
   */
  async syncAsync(): Promise<void> {
    const { core } = this;
    core.checkAlive();
    await core.backend.syncAsync?.();
    // Under the scene's own updates the nodes are on show, and must not jump.
    if (!this.isSteppedByScene) this.catchUp();
    core.announceLateArrivals();
  }

  /** Takes every behavior off its node, and disposes of every swarm. The field stays usable. */
  dispose(): void {
    for (const behavior of this.behaviors.values()) {
      behavior.attachedNode!.removeBehavior(behavior);
      behavior.detach();
    }
    this.swarms.dispose();
    // Removed later, because taking an observer out of a list that is being notified skips the next one.
    for (const observer of this.observers.splice(0)) observer.remove(true);
    this.onFieldChangeObservable.clear();
    this.onRebakeErrorObservable.clear();
    this.onBackendChangeObservable.clear();
    this.core.dispose();
    this.isDisposed = true;
  }

  private updateForScene(dt: number | null): void {
    if (!this.autoUpdate || dt === null) return this.swarms.showChanges();
    this.isSteppedByScene = true;
    this.advance(dt);
  }

  private advance(dt: number): void {
    const { roster } = this.core;
    this.swarms.beforeUpdate();
    if (roster.hasBodies) for (const { driver } of this.behaviors.values()) driver!.readNode();
    this.meshObstacles.follow();
    this.targets.round++;
    // The swarms' passes go to the GPU with the step's.
    this.core.backend.holdSubmits?.(true);
    try {
      this.core.update(dt);
    } finally {
      this.core.backend.holdSubmits?.(false);
    }
  }

  private show(elapsed: number): void {
    this.pace.noteStep(elapsed, this.core.backend.lag ?? 0);
    for (const { driver } of this.behaviors.values()) driver!.update(this.pace);
    this.swarms.afterStep(elapsed);
    this.core.backend.holdSubmits?.(false);
  }

  private catchUp(): void {
    const { pace } = this;
    if (pace.delay > 0) for (const { driver } of this.behaviors.values()) driver!.catchUp(pace.lag);
    pace.lag = pace.delay = 0;
  }

  /** This runs before Babylon restores the engine, which then finds only ordinary thin instances to rebuild. */
  private showOnCpu(): void {
    this.catchUp();
    this.swarms.afterMoveToCpu();
    // Apart, so that an observer that throws holds up neither another crowd nor a promise.
    queueMicrotask(() => this.onBackendChangeObservable.notifyObservers(this.backend));
  }
}
