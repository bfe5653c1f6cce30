import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd } from "harmonav";
import { logDraws } from "../../test/babylon/drawLog.js";
import { floorOracle } from "../../test/support/floorOracle.js";
import { createWebGpuEngine, renderFrame, webGpuErrors } from "../../test/support/webgpu.js";
import { seededRandom } from "../random.js";
import { generateRooms } from "../rooms.js";
import { figure, formatTable, whole } from "../table.js";
import { checkPlaces } from "./checkPlaces.js";
import type { Traffic } from "./traffic.js";

const ROOMS = 3;
/** About so many square units of floor for each member. */
const SPACE = 4;
const STEPS = 5;
const DT = 1 / 15;
const MB = 1e6;

/** Steps, draws and asks a swarm in which each member chases another, on a device with WebGPU's default limits. */
export async function printMillion(traffic: Traffic, count: number): Promise<void> {
  console.log(`\n${whole(count)} members that each chase another, with avoidance: ${STEPS} steps of 1/15 s.\n`);
  const engine = await createWebGpuEngine();
  const rooms = generateRooms(ROOMS);
  const scale = Math.sqrt(SPACE * count) / (12 * ROOMS);
  const navMesh = { positions: Array.from(rooms.positions, (at) => scale * at), indices: Array.from(rooms.indices) };
  const scene = new Scene(engine);
  const crowd = await NavCrowd.CreateAsync(scene, bakeField(navMesh), { backend: "gpu", autoUpdate: false });
  const spot = new Vector3(2.5 * scale, 0, 2.5 * scale);
  new FreeCamera("camera", spot.add(new Vector3(0, 60, -1)), scene).setTarget(spot);

  const [heldBefore, usedBefore] = [traffic.bytesHeld, usedBytes()];
  const start = performance.now();
  const swarm = crowd.addSwarm(CreateBox("member", {}, scene), { count, radius: 0.3, random: seededRandom(1) });
  const added = performance.now();
  for (let i = 0; i < count; i++) swarm.setTarget(i, (i + 1) % count);
  const targeted = performance.now();
  const used = usedBytes() - usedBefore;
  await swarm.whenReadyAsync();
  const places = await swarm.readPositionsAsync();
  let submits = 0;
  for (let step = 0; step < STEPS; step++) {
    const before = traffic.submits;
    crowd.update(DT);
    submits = traffic.submits - before;
    await crowd.syncAsync();
  }
  const log = logDraws(engine);
  await renderFrame(engine, () => scene.render());
  const drawn = (await log.takeAsync()).reduce((sum, { instanceCount }) => sum + instanceCount, 0);
  log.stop();
  const near = await swarm.withinAsync(spot, 10);
  const { currentLimits: limits } = engine;
  const figures = {
    "Limit of a binding, MiB": whole(limits.maxStorageBufferBindingSize / 2 ** 20),
    "Limit of storage buffers in a pass": whole(limits.maxStorageBuffersPerShaderStage),
    "Seconds in `addSwarm`": figure((added - start) / 1000),
    "Seconds in `setTarget`, for all": figure((targeted - added) / 1000),
    "MB on the main thread": whole(used / MB),
    "MB of buffers": whole((traffic.bytesHeld - heldBefore) / MB),
    "Submits in the last step": whole(submits),
    ...checkPlaces(floorOracle(navMesh, 0.01), places, await swarm.readPositionsAsync()),
    "Members drawn for a camera over one spot": whole(drawn),
    "Members found within 10 of that spot": whole(near.length),
  };
  console.log(formatTable(Object.entries(figures).map(([name, value]) => ({ "": name, [whole(count)]: value }))));
  if (crowd.backend !== "gpu") throw new Error("The crowd has left the GPU.");
  if (drawn === 0 || near.length === 0) throw new Error("Nobody was drawn, or nobody was found.");
  engine.dispose();
  if (webGpuErrors(engine).length > 0) throw new Error(webGpuErrors(engine)[0]);
}

function usedBytes(): number {
  // The second collection waits for the array buffers that the first has let go.
  for (let round = 0; round < 2; round++) gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
