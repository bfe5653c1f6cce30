import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { NavField } from "harmonav";
import type { Ground } from "../../bench/polygons.js";
import { type Chase, DT } from "../../bench/timeChase.js";
import { Battle } from "./battle.js";
import { PassTimer } from "./passTimer.js";

const MARCH_DT = 1 / 15;

/** Times are milliseconds a frame. */
export interface BattleResult {
  count: number;
  frames: number;
  /** By the clock. Each frame waits for the GPU's answers, which a game would not. */
  meanFrame: number;
  /** On the main thread. */
  update: number;
  render: number;
  /** Empty without timestamp queries. */
  passes: Map<string, number>;
}

export async function timeBattleAsync(
  engine: WebGPUEngine,
  hasTimestamps: boolean,
  field: NavField,
  ground: Ground,
  chase: Chase,
): Promise<BattleResult> {
  const scene = new Scene(engine);
  const timer = hasTimestamps ? new PassTimer(engine._device) : null;
  try {
    const battle = await Battle.createAsync(scene, field, ground, chase);
    let [update, render] = [0, 0];
    const runFrameAsync = async (dt = DT): Promise<void> => {
      engine.beginFrame();
      const start = performance.now();
      battle.crowd.update(dt);
      const stepped = performance.now();
      scene.render();
      engine.endFrame();
      update += stepped - start;
      render += performance.now() - stepped;
      await battle.playAsync();
    };
    // The first frames upload the armies and build pipelines. Long ones then let the armies meet, and jams form.
    for (let frame = 0; frame < 2; frame++) await runFrameAsync();
    const end = performance.now() + chase.budget;
    for (let frame = 0; frame < chase.frames && performance.now() < end; frame++) await runFrameAsync(MARCH_DT);
    [update, render] = [0, 0];
    let [frames, spent] = [0, 0];
    for (; frames < chase.frames && spent < chase.budget; frames++) {
      const start = performance.now();
      await (timer ? timer.measureAsync(runFrameAsync) : runFrameAsync());
      spent += performance.now() - start;
    }
    if (battle.crowd.backend !== "gpu") throw new Error("The battle has left the GPU. The console says why.");
    const passes = timer?.meansOver(frames) ?? new Map<string, number>();
    return {
      count: chase.count,
      frames,
      meanFrame: spent / frames,
      update: update / frames,
      render: render / frames,
      passes,
    };
  } finally {
    timer?.dispose();
    scene.dispose();
  }
}
