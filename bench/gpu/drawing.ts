import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { NavCrowd, type NavSwarm } from "harmonav";
import { type Draw, logDraws } from "../../test/babylon/drawLog.js";
import { CLIPS, loadKnightAsync } from "../../test/babylon/knight.js";
import { createWebGpuEngine, renderFrame, webGpuErrors } from "../../test/support/webgpu.js";
import { seededRandom } from "../random.js";
import { quantile } from "../statistics.js";
import { figure, formatTable, type Row, whole } from "../table.js";
import type { Traffic } from "./traffic.js";

const SHARE_IN_VIEW = 0.1;
/** Square units of ground for each member. */
const ROOM = 2;
/** Beyond this a knight has its simple body, and no sword. */
const FAR_LEVEL = 40;
const TIMED_COUNT = 10_000;
const TIMED_FRAMES = 400;
const DT = 1 / 60;

/** What it takes to draw a swarm of knights with shadows, of which a tenth is in view. */
export async function printDrawing(traffic: Traffic, count: number): Promise<void> {
  console.log(`\nOne frame of ${whole(count)} walking knights with shadows, a tenth of them in view.\n`);
  const engine = await createWebGpuEngine();
  const columns: Record<string, Row> = {
    "GPU, `culling: false`": await measure(engine, traffic, count, "gpu", false),
    GPU: await measure(engine, traffic, count, "gpu", true),
    CPU: await measure(engine, traffic, count, "cpu", true),
  };
  engine.dispose();
  if (webGpuErrors(engine).length > 0) throw new Error(webGpuErrors(engine)[0]);
  const cellsOf = (name: string): Row =>
    Object.fromEntries(Object.entries(columns).map(([key, row]) => [key, row[name]]));
  console.log(formatTable(Object.keys(columns.GPU).map((name) => ({ "": name, ...cellsOf(name) }))));
  console.log(
    `\nThe CPU fills the buffers of ${whole(TIMED_COUNT)} knights in view in ${figure(await timeFilling())} ms.`,
  );
}

async function measure(
  engine: WebGPUEngine,
  traffic: Traffic,
  count: number,
  backend: "gpu" | "cpu",
  culling: boolean,
): Promise<Row> {
  const log = logDraws(engine);
  const scene = new Scene(engine);
  const side = Math.sqrt(ROOM * count);
  const ground = Object.assign(CreateGround("ground", { width: side, height: side }, scene), { receiveShadows: true });
  // From the middle, it sees a wedge of the ground that ends at the edge.
  const camera = new FreeCamera("camera", new Vector3(0, 6, 0), scene);
  camera.fov = 2 * Math.atan(4 * SHARE_IN_VIEW);
  const sun = new DirectionalLight("sun", new Vector3(1, -1, 0.3), scene);
  sun.position = sun.direction.scale(-side);
  const shadows = new ShadowGenerator(256, sun);
  const knight = await loadKnightAsync(scene);
  knight.part("body").addLODLevel(FAR_LEVEL, knight.part("farBody"));
  knight.part("sword").addLODLevel(FAR_LEVEL, null);
  const crowd = await NavCrowd.CreateAsync(scene, ground, { backend, avoidance: false, autoUpdate: false });

  const random = seededRandom(1);
  const swarm = crowd.addSwarm(knight, { count, random, target: Vector3.Zero(), clips: CLIPS, culling });
  for (let i = 0; i < count; i++) swarm.member(i).color = new Color3(random(), random(), random());
  shadows.addShadowCaster(swarm.mesh);
  await swarm.whenReadyAsync();
  await scene.whenReadyAsync();
  for (let frame = 0; frame < 3; frame++) await renderFrame(engine, () => crowd.update(DT));
  await renderFrame(engine, () => scene.render());
  await log.takeAsync();

  // The step is left out, and so is what a frame of this scene takes with no swarm in it.
  const drawSwarm = (): void => redraw(swarm);
  await renderFrame(engine, drawSwarm);
  const draws = (await log.takeAsync()).filter(({ indexCount }) => indexCount !== ground.getTotalIndices());
  log.stop();
  const withSwarm = await trafficOf(engine, traffic, drawSwarm);
  await renderFrame(engine);
  const held = traffic.bytesHeld;
  swarm.dispose();
  knight.root.setEnabled(false);
  for (let frame = 0; frame < 2; frame++) await renderFrame(engine, () => scene.render());
  const without = await trafficOf(engine, traffic, () => scene.render());
  const bytesEach = (held - traffic.bytesHeld) / count;

  const [seen, shaded] = [camera.renderPassId, shadows.getShadowMap()!.renderPassId].map((id) =>
    draws.filter(({ passId }) => passId === id),
  );
  scene.dispose();
  await renderFrame(engine);
  const vertices = (list: Draw[]): string =>
    whole(list.reduce((sum, draw) => sum + draw.indexCount * draw.instanceCount, 0));
  // Each level has one draw for each of the two materials.
  const members = (list: Draw[]): string => whole(list.reduce((sum, draw) => sum + draw.instanceCount, 0) / 2);
  return {
    "Members drawn for the camera": members(seen),
    "Members drawn for the shadow map": members(shaded),
    "Vertices for the camera": vertices(seen),
    "Vertices for the shadow map": vertices(shaded),
    Draws: whole(draws.length),
    "Compute passes": whole(withSwarm.dispatches - without.dispatches),
    Submits: whole(withSwarm.submits - without.submits),
    "Bytes sent": whole(withSwarm.bytesSent - without.bytesSent),
    "Bytes read": whole(withSwarm.bytesRead - without.bytesRead),
    "Bytes of buffers for each member": whole(bytesEach),
  };
}

/** The main thread's work on the CPU back end, without the step and the driver: turning, animating, culling and filling. */
async function timeFilling(): Promise<number> {
  const engine = new NullEngine();
  const scene = new Scene(engine);
  const ground = CreateGround("ground", { width: 100, height: 100 }, scene);
  new FreeCamera("camera", new Vector3(0, 0, -300), scene);
  const crowd = await NavCrowd.CreateAsync(scene, ground, { avoidance: false, autoUpdate: false });
  const options = { count: TIMED_COUNT, random: seededRandom(1), target: Vector3.Zero(), clips: CLIPS };
  const knight = await loadKnightAsync(scene);
  // Their textures never get ready with no GPU.
  for (const mesh of knight.meshes) mesh.material = null;
  const swarm = crowd.addSwarm(knight, options);
  for (let i = 0; i < TIMED_COUNT; i++) swarm.member(i).color = Color3.Red();
  await swarm.whenReadyAsync();
  crowd.update(0.25);
  const times = Array.from({ length: TIMED_FRAMES }, () => {
    const start = performance.now();
    redraw(swarm);
    return performance.now() - start;
  });
  engine.dispose();
  return quantile(times, 0.5);
}

/** A change to one member has the whole swarm turned, animated and culled again, with no step. */
function redraw(swarm: NavSwarm): void {
  swarm.member(0).color = Color3.Red();
  swarm.mesh.getScene().render();
}

async function trafficOf(
  engine: WebGPUEngine,
  traffic: Traffic,
  draw: () => void,
): Promise<Omit<Traffic, "bytesHeld">> {
  const before = { ...traffic };
  await renderFrame(engine, draw);
  return {
    dispatches: traffic.dispatches - before.dispatches,
    submits: traffic.submits - before.submits,
    bytesSent: traffic.bytesSent - before.bytesSent,
    bytesRead: traffic.bytesRead - before.bytesRead,
  };
}
