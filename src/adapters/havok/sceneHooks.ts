import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { hasFixedStep } from "../../gpu/babylonInternals.js";

/** Babylon cuts a longer physics step to this many seconds. */
const LONGEST_STEP = 0.1;

/** One driven body's part in a physics step. */
export interface Rider {
  readonly body: PhysicsBody;
  checkAlive(): boolean;
  beforeStep(dt: number): void;
  afterStep(): void;
}

const hooksByScene = new WeakMap<Scene, SceneHooks>();

/** Hooks all the drivers of a scene into its physics steps, with one pair of observers however many they are. */
export class SceneHooks {
  private readonly riders = new Map<PhysicsBody, Rider>();
  private readonly observers: Observer<Scene>[];

  static of(scene: Scene): SceneHooks {
    return hooksByScene.get(scene) ?? new SceneHooks(scene);
  }

  static riderOf(body: PhysicsBody): Rider | undefined {
    return hooksByScene.get(body.transformNode.getScene())?.riders.get(body);
  }

  private constructor(private readonly scene: Scene) {
    hooksByScene.set(scene, this);
    this.observers = [
      scene.onBeforePhysicsObservable.add(() => {
        const dt = lengthOfStep(scene);
        for (const rider of this.riders.values()) if (rider.checkAlive()) rider.beforeStep(dt);
      }),
      scene.onAfterPhysicsObservable.add(() => {
        for (const rider of this.riders.values()) if (rider.checkAlive()) rider.afterStep();
      }),
    ];
  }

  add(rider: Rider): void {
    this.riders.set(rider.body, rider);
  }

  remove(rider: Rider): void {
    this.riders.delete(rider.body);
    if (this.riders.size > 0) return;
    hooksByScene.delete(this.scene);
    // Removed later, because taking an observer out of a list that is being notified skips the next one.
    for (const observer of this.observers) observer.remove(true);
  }
}

/** The seconds of the physics step that is about to be taken. Babylon tells its observers nothing of that. */
function lengthOfStep(scene: Scene): number {
  const physics = scene.getPhysicsEngine()!;
  if (hasFixedStep(physics.getPhysicsPlugin()!)) return physics.getTimeStep();
  const engine = scene.getEngine();
  const frame = engine.isDeterministicLockStep() ? engine.getTimeStep() / 1000 : scene.getAnimationRatio() / 60;
  return Math.min(physics.getSubTimeStep() > 0 ? physics.getSubTimeStep() / 1000 : frame, LONGEST_STEP);
}
