import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd, type NavField, type Point } from "harmonav";
import { hasCorpus } from "../../test/support/corpus.js";
import { floorOracle } from "../../test/support/floorOracle.js";
import { createWebGpuEngine, renderFrame, webGpuErrors } from "../../test/support/webgpu.js";
import { largeLevelName, levelNames, loadLevel, smallLevelName } from "../levels.js";
import { seededRandom } from "../random.js";
import { figure, formatTable, type Row, whole } from "../table.js";
import { mean, quantile } from "../statistics.js";
import { checkPlaces, type FloorTest } from "./checkPlaces.js";
import { printDrawing } from "./drawing.js";
import { printMillion } from "./million.js";
import { type PassReads, TexelCounter } from "./texelCounter.js";
import { type Traffic, watchTraffic } from "./traffic.js";
import { printUploads } from "./uploads.js";

const TABLES = ["frames", "change", "drawing", "million"];
const CHANGE_LEVELS = [smallLevelName, largeLevelName, "towers", "maze"];
/** A second, in which every agent sets out, and aims again at least once. */
const FRAMES = 60;
const DT = 1 / 60;
const TARGET_SPEED = 3;

interface Frame extends Traffic {
  milliseconds: number;
  reads: Map<string, PassReads>;
}

const words = process.argv.slice(2);
const numbers = words.filter((word) => /^\d+$/.test(word));
const levels = words.filter((word) => levelNames.includes(word));
const unknown = words.find((word) => ![...TABLES, ...numbers, ...levels].includes(word));
if (unknown) {
  console.error(
    `"${unknown}" is no table (${TABLES.join(", ")}), level (${levelNames.join(", ")}) or count of agents.`,
  );
  process.exit(2);
}
const tables = TABLES.some((name) => words.includes(name)) ? words : TABLES;

const radius = hasCorpus ? 0.5 : 0.15;
// The texel counter takes one more buffer than the default limit allows. Drawing and the million have devices of their own.
const engine = await createWebGpuEngine({
  deviceDescriptor: { requiredLimits: { maxStorageBuffersPerShaderStage: 9 } },
});
const traffic = watchTraffic();
if (tables.includes("drawing")) await printDrawing(traffic, Number(numbers[0] ?? 100_000));
if (tables.includes("million")) await printMillion(traffic, Number(numbers[0] ?? 1_000_000));
const texels = new TexelCounter(engine._device);
if (tables.includes("frames")) await printFrames(numbers.length > 0 ? numbers.map(Number) : [1000, 10_000]);
if (tables.includes("change")) await printUploads(engine, traffic, levels.length > 0 ? levels : CHANGE_LEVELS);
engine.dispose();
if (webGpuErrors(engine).length > 0) throw new Error(webGpuErrors(engine)[0]);
process.exit();

async function printFrames(counts: number[]): Promise<void> {
  const { navMesh } = loadLevel(largeLevelName);
  const field = bakeField(navMesh);
  const isOnFloor = floorOracle(
    { positions: Array.from(navMesh.positions), indices: Array.from(navMesh.indices) },
    0.01,
  );
  console.log(
    `One swarm with avoidance on ${largeLevelName}: radius ${radius}, a first frame and ${FRAMES} more at 60 Hz.\n`,
  );
  const columns: Row[] = [];
  for (const count of counts) columns.push(await measure(field, isOnFloor, count));
  const cellsOf = (name: string): Row =>
    Object.fromEntries(counts.map((count, i) => [`${whole(count)} agents`, columns[i][name] ?? "0"]));
  console.log(formatTable([...new Set(columns.flatMap(Object.keys))].map((name) => ({ "": name, ...cellsOf(name) }))));
}

async function measure(field: NavField, isOnFloor: FloorTest, count: number): Promise<Row> {
  const scene = new Scene(engine);
  const crowd = await NavCrowd.CreateAsync(scene, field, { backend: "gpu", avoidance: true, autoUpdate: false });
  const mesh = CreateBox("member", {}, scene);
  const random = seededRandom(1);
  const target = field.randomPoint(random);
  await renderFrame(engine);
  const empty = { ...traffic };
  const swarm = crowd.addSwarm(mesh, { count, target, radius, random });
  const bytesToAdd = traffic.bytesSent - empty.bytesSent;
  swarm.onReachTargetObservable.add(() => {});
  const start = await swarm.readPositionsAsync();
  const frames: Frame[] = [];
  await texels.takeAsync();
  while (frames.length <= FRAMES) frames.push(await runFrame(crowd, target));
  const checks = checkPlaces(isOnFloor, start, await swarm.readPositionsAsync());
  scene.dispose();
  const [first, ...later] = frames;
  const meanOf = (name: keyof Traffic): string => whole(mean(later.map((frame) => frame[name])));
  const times = later.map((frame) => frame.milliseconds);
  return {
    "Dispatches a frame": meanOf("dispatches"),
    "Submits a frame": meanOf("submits"),
    "Bytes sent a frame": meanOf("bytesSent"),
    "Bytes read a frame": meanOf("bytesRead"),
    "Median ms in `update`": quantile(times, 0.5).toFixed(2),
    "Ms in the first `update`": first.milliseconds.toFixed(2),
    "Bytes sent to add an agent": whole(bytesToAdd / count),
    "Bytes of buffers for each agent": whole((frames[FRAMES].bytesHeld - empty.bytesHeld) / count),
    ...describeReads(count, first, later),
    ...checks,
  };
}

async function runFrame(crowd: NavCrowd, target: Point): Promise<Frame> {
  target.x += TARGET_SPEED * DT;
  const before = { ...traffic };
  const start = performance.now();
  crowd.update(DT);
  const milliseconds = performance.now() - start;
  await crowd.syncAsync();
  const frame = { ...traffic, milliseconds };
  for (const name of ["dispatches", "submits", "bytesSent", "bytesRead"] as const) frame[name] -= before[name];
  // Buffers that have been outgrown are freed when a frame ends.
  await renderFrame(engine);
  return { ...frame, reads: await texels.takeAsync() };
}

function describeReads(count: number, first: Frame, later: Frame[]): Row {
  const totalOf = ({ reads }: Frame): number => [...reads.values()].reduce((sum, { total }) => sum + total, 0);
  const totals = [first, ...later].map(totalOf);
  const [usual, worst] = [quantile(totals, 0.5), Math.max(...totals)];
  const row: Row = {};
  for (const name of first.reads.keys()) {
    const reads =
      quantile(
        later.map((frame) => frame.reads.get(name)!.total),
        0.5,
      ) / count;
    if (reads > 0) row[`Texels an agent, usually: ${name}`] = reads < 0.1 ? "under 0.1" : reads.toFixed(1);
  }
  const threads = [first, ...later].flatMap(({ reads }) => [...reads.values()].map(({ most }) => most));
  return {
    ...row,
    "Texels an agent in a usual frame": figure(usual / count),
    "Texels an agent in the first frame": figure(totals[0] / count),
    "Texels an agent in the worst frame": figure(worst / count),
    "First frame over a usual one": figure(totals[0] / usual),
    "Worst frame over a usual one": figure(worst / usual),
    "Most texels read by one thread": whole(Math.max(...threads)),
  };
}
