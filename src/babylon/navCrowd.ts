import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable, type Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Crowd, type CrowdStats } from "../crowd/crowd.js";
import type { Door, Obstacle } from "../crowd/world/obstacle.js";
import type { NavField } from "../field/navField.js";
import { checkOptions, describe } from "../mesh/checks.js";
import type { NavObstacle } from "../mesh/features/shapes.js";
import { NavError } from "../mesh/navError.js";
import { CpuInstances } from "./cpuInstances.js";
import { fieldOfAsync, type NavCrowdOptions, type NavSource, splitOptions } from "./crowdOptions.js";
import type { NavAgentBehavior } from "./navAgentBehavior.js";
import { NavSwarm, type SwarmOptions } from "./navSwarm.js";
import type { Pace } from "./nodeDriver.js";
import type { InstancesFactory } from "./swarmMesh.js";
import { Targets } from "./targets.js";

/** The step of Babylon's animations and physics under `scene.useConstantAnimationDeltaTime`, in seconds. */
const CONSTANT_STEP = 0.016;
/** After late results, the delay of the nodes shrinks by a factor of e in this many seconds. */
const DELAY_MEMORY = 2;
/** What `onProgress` is told once the field is baked. The rest is the shaders. */
const BAKED_SHARE = 0.9;

/** The agents of a scene that share a floor: behaviors and swarms, on the GPU or the CPU. */
export class NavCrowd {
  readonly scene: Scene;
  /** Where the agents are stepped. */
  readonly backend: "gpu" | "cpu";
  /** Whether the crowd advances before each render. Turn it off to pause, or to call `update` yourself. */
  autoUpdate: boolean;
  /** Notified when a re-baked field has come into use. */
  readonly onFieldChangeObservable = new Observable<NavField>();
  /** Notified when a re-bake in the background has failed. The old field stays in use. */
  readonly onRebakeErrorObservable = new Observable<Error>();

  /** @internal */
  readonly core: Crowd;
  /** @internal */
  readonly targets = new Targets();
  /** @internal */
  readonly behaviors = new Set<NavAgentBehavior>();
  /** @internal */
  readonly swarms = new Set<NavSwarm>();
  /** @internal */
  readonly createInstances: InstancesFactory;
  private readonly observers: Observer<Scene>[];
  private readonly pace: Pace = { elapsed: 0, lag: 0, delay: 0 };
  private isSteppedByScene = false;

  /** Bakes the field in a worker, unless given one, and resolves once the crowd can step. */
  static async CreateAsync(scene: Scene, source: NavSource, options: NavCrowdOptions = {}): Promise<NavCrowd> {
    checkScene(scene);
    const { backend, avoidance, autoRebake, autoUpdate, onProgress, signal, bakeOptions } = splitOptions(options);
    const hasCompute = scene.getEngine().getCaps().supportComputeShaders;
    if (backend === "gpu" && !hasCompute) {
      throw new NavError('backend is "gpu", but the engine has no compute shaders. Use a WebGPUEngine, or "auto".');
    }
    const reach = (share: number): void => {
      signal?.throwIfAborted();
      checkScene(scene);
      onProgress?.(share);
    };
    const field = await fieldOfAsync(source, {
      ...bakeOptions,
      signal,
      onProgress: (share) => reach(BAKED_SHARE * share),
    });
    signal?.throwIfAborted();
    checkScene(scene);
    const core = new Crowd(field, { avoidance, autoRebake });
    try {
      const gpuInstances = hasCompute && backend !== "cpu" ? await tryGpuAsync(core, scene, backend) : null;
      reach(1);
      return new NavCrowd(scene, core, gpuInstances, autoUpdate);
    } catch (error) {
      core.dispose();
      throw error;
    }
  }

  private constructor(scene: Scene, core: Crowd, gpuInstances: InstancesFactory | null, autoUpdate: boolean) {
    this.scene = scene;
    this.core = core;
    this.backend = gpuInstances === null ? "cpu" : "gpu";
    this.autoUpdate = autoUpdate;
    this.createInstances = gpuInstances ?? ((mesh) => new CpuInstances(mesh, core.roster));
    core.onStepped = (elapsed) => this.show(elapsed);
    core.onSlotArrival = (slot, leg) => {
      for (const swarm of this.swarms) swarm.announceArrival(slot, leg);
    };
    core.onFieldChange = (field) => this.onFieldChangeObservable.notifyObservers(field);
    core.world.tellError = (error) => {
      const isHeard = this.onRebakeErrorObservable.hasObservers();
      this.onRebakeErrorObservable.notifyObservers(error);
      return isHeard;
    };
    this.observers = [
      scene.onBeforeRenderObservable.add(() => this.updateForScene()),
      scene.onDisposeObservable.add(() => this.dispose()),
    ];
  }

  /** The field in use. Each re-bake replaces it with a new one. */
  get field(): NavField {
    return this.core.field;
  }

  /** A new list of the obstacles and doors, with those that came with the field. */
  get obstacles(): Obstacle[] {
    return this.core.obstacles;
  }

  /** A copy of the counts so far. On the GPU they are a few frames late. */
  get stats(): CrowdStats {
    return this.core.stats;
  }

  /** Adds agents that are drawn as instances of `mesh`. */
  addSwarm(mesh: Mesh, options: SwarmOptions): NavSwarm {
    this.core.checkAlive();
    checkOptions("The swarm's options", options);
    const swarm = new NavSwarm(this, mesh, options);
    this.swarms.add(swarm);
    return swarm;
  }

  /** Agents respect it from the next update on, and find their way round it once the field has been re-baked. */
  addObstacle(obstacle: NavObstacle): Obstacle {
    return this.core.addObstacle(obstacle);
  }

  /** Adds an obstacle that is shut, unless `open` is true. */
  addDoor(door: NavObstacle & { open?: boolean }): Door {
    return this.core.addDoor(door);
  }

  /** Resolves once the field in use holds every change so far. It rejects if that re-bake fails. */
  rebakeAsync(): Promise<void> {
    return this.core.rebakeAsync();
  }

  /** Re-bakes at once, on this thread, if anything has changed. It throws if that fails. */
  rebake(): void {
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
    const { core, pace } = this;
    core.checkAlive();
    await core.backend.syncAsync?.();
    // Under the scene's own updates the nodes are on show, and must not jump.
    if (!this.isSteppedByScene && pace.delay > 0) {
      for (const { driver } of this.behaviors) driver!.catchUp(pace.lag);
      pace.lag = pace.delay = 0;
    }
    core.announceLateArrivals();
  }

  /** Takes every behavior off its node, and disposes of every swarm. The field stays usable. */
  dispose(): void {
    for (const behavior of this.behaviors) {
      behavior.attachedNode!.removeBehavior(behavior);
      behavior.detach();
    }
    for (const swarm of this.swarms) swarm.dispose();
    // Removed later, because taking an observer out of a list that is being notified skips the next one.
    for (const observer of this.observers.splice(0)) observer.remove(true);
    this.onFieldChangeObservable.clear();
    this.onRebakeErrorObservable.clear();
    this.core.dispose();
  }

  private updateForScene(): void {
    if (!this.autoUpdate) {
      for (const swarm of this.swarms) swarm.showChanges();
      return;
    }
    const { scene } = this;
    this.isSteppedByScene = true;
    this.advance(scene.useConstantAnimationDeltaTime ? CONSTANT_STEP : scene.getEngine().getDeltaTime() / 1000);
  }

  private advance(dt: number): void {
    const { roster } = this.core;
    roster.hearsEveryArrival = false;
    for (const swarm of this.swarms) roster.hearsEveryArrival ||= swarm.onReachTargetObservable.hasObservers();
    if (roster.hasBodies) for (const { driver } of this.behaviors) driver!.readNode();
    this.targets.round++;
    this.core.update(dt);
  }

  private show(elapsed: number): void {
    const { pace } = this;
    pace.elapsed = elapsed;
    pace.lag = this.core.backend.lag ?? 0;
    if (pace.lag > 0) pace.delay = Math.max(pace.lag + elapsed, pace.delay * Math.exp(-elapsed / DELAY_MEMORY));
    for (const { driver } of this.behaviors) driver!.update(pace);
    for (const swarm of this.swarms) swarm.update(elapsed);
  }
}

function checkScene(scene: Scene): void {
  if (typeof scene?.onBeforeRenderObservable?.add !== "function") {
    throw new NavError(`CreateAsync needs a Babylon scene first, but it got ${describe(scene)}.`);
  }
  if (scene.isDisposed) throw new NavError("The crowd's scene has been disposed of.");
}

/** Null if the field does not fit the GPU, and the CPU is allowed. */
async function tryGpuAsync(core: Crowd, scene: Scene, backend: "auto" | "gpu"): Promise<InstancesFactory | null> {
  const { moveToGpuAsync } = await import("./gpuSupport.js");
  checkScene(scene);
  try {
    return await moveToGpuAsync(core, scene.getEngine() as WebGPUEngine);
  } catch (error) {
    checkScene(scene);
    if (backend === "gpu" || !(error instanceof NavError)) throw error;
    Logger.Warn(`Harmonav runs this crowd on the CPU. ${error.message}`);
    return null;
  }
}
