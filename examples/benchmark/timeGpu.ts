import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { NavCrowd, type NavField } from "harmonav";
import type { Ground } from "../../bench/polygons.js";
import { agentFor, type Chase, DT, placesFor } from "../../bench/timeChase.js";
import { PassTimer } from "./passTimer.js";

/** Frames are queued this many at a time, so that the wait for the GPU's answer is a small part of their time. */
const BATCH = 15;

/** Times are milliseconds a frame. */
export interface GpuResult {
  frames: number;
  /** By the clock, from the first call until the GPU has finished. */
  meanFrame: number;
  mainThread: number;
  /** Empty without timestamp queries. */
  passes: Map<string, number>;
}

/** Runs a chase with a target each as a swarm. Its instance matrices are written, but nothing is drawn. */
export async function timeGpuAsync(
  engine: WebGPUEngine,
  hasTimestamps: boolean,
  field: NavField,
  ground: Ground,
  chase: Chase,
): Promise<GpuResult> {
  const { count, avoidance } = chase;
  const scene = new Scene(engine);
  const timer = hasTimestamps ? new PassTimer(engine._device) : null;
  try {
    const crowd = await NavCrowd.CreateAsync(scene, field, { backend: "gpu", avoidance, autoUpdate: false });
    const positions = placesFor(ground, chase).places;
    const swarm = crowd.addSwarm(CreateBox("agent", {}, scene), { positions, ...agentFor(ground, count, avoidance) });
    for (let agent = 0; agent < count; agent++) swarm.setTarget(agent, (agent + 1) % count);
    // As on the CPU, the mean leaves out the first frame. Here it uploads the agents.
    runFrames(crowd, 1);
    await engine._device.queue.onSubmittedWorkDone();
    return await timeFramesAsync(crowd, engine._device, timer, chase);
  } finally {
    timer?.dispose();
    scene.dispose();
  }
}

async function timeFramesAsync(crowd: NavCrowd, device: GPUDevice, timer: PassTimer | null, chase: Chase) {
  let [timed, spent, mainThread] = [0, 0, 0];
  while (timed + 1 < chase.frames && spent < chase.budget) {
    // The first batch is short, in case the adapter is very slow.
    const batch = Math.min(timed === 0 ? 3 : BATCH, chase.frames - 1 - timed);
    const work = (): void => void (mainThread += runFrames(crowd, batch));
    const start = performance.now();
    if (timer) await timer.measureAsync(work);
    else work();
    await device.queue.onSubmittedWorkDone();
    spent += performance.now() - start;
    timed += batch;
  }
  const passes = timer?.meansOver(timed) ?? new Map<string, number>();
  return { frames: timed + 1, meanFrame: spent / timed, mainThread: mainThread / timed, passes };
}

/** The milliseconds that they take on the main thread. */
function runFrames(crowd: NavCrowd, frames: number): number {
  const engine = crowd.scene.getEngine();
  const start = performance.now();
  for (let frame = 0; frame < frames; frame++) {
    engine.beginFrame();
    crowd.update(DT);
    engine.endFrame();
  }
  return performance.now() - start;
}
