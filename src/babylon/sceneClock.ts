import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** The step of Babylon's animations and physics under `scene.useConstantAnimationDeltaTime`, in seconds. */
const CONSTANT_STEP = 0.016;

/**
 * Calls `step` with the seconds that have passed: after each lockstep step, or else before a frame's first render.
 * A render outside the engine's `beginFrame` and `endFrame` is a frame of its own. Before any other render, `dt` is null.
 */
export function followSceneTime(scene: Scene, step: (dt: number | null) => void): Pick<Observer<unknown>, "remove">[] {
  const engine = scene.getEngine();
  // `endFrame` advances `frameId`.
  let begunFrame = NaN;
  let steppedFrame = NaN;
  return [
    engine.onBeginFrameObservable.add(() => {
      begunFrame = engine.frameId;
      steppedFrame = NaN;
    }),
    scene.onAfterStepObservable.add(() => step(engine.getTimeStep() / 1000)),
    scene.onBeforeRenderObservable.add(() => {
      const isDue = !engine.isDeterministicLockStep() && steppedFrame !== engine.frameId;
      steppedFrame = begunFrame;
      const dt = scene.useConstantAnimationDeltaTime ? CONSTANT_STEP : engine.getDeltaTime() / 1000;
      step(isDue ? dt : null);
    }),
  ];
}
