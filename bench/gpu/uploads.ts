import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import * as current from "harmonav";
import type { NavGeometry } from "harmonav";
import { renderFrame } from "../../test/support/webgpu.js";
import { BASELINE, importBaseline } from "../baseline.js";
import { type Change, chooseChanges, isUnderBox } from "../changes/changes.js";
import { loadLevel } from "../levels.js";
import { seededRandom } from "../random.js";
import { quantile } from "../statistics.js";
import { formatTable, type Row, whole } from "../table.js";
import { DT } from "../timeChase.js";
import type { Traffic } from "./traffic.js";

const CHANGES = 5;
const AGENTS = 1000;

/** Prints the bytes that go to the GPU for one more box, for this build and the baseline. */
export async function printUploads(engine: WebGPUEngine, traffic: Traffic, levelNames: string[]): Promise<void> {
  const baseline = await importBaseline<typeof current>("index");
  const builds = Object.entries({ Harmonav: current, ...(baseline && { [BASELINE]: baseline }) });
  console.log(
    `\nBytes sent for one more box, beyond those of frames with no change: ${CHANGES} boxes, ${AGENTS} agents.\n`,
  );
  const rows: Row[] = [];
  for (const { name, navMesh } of levelNames.map(loadLevel)) {
    const changes = chooseChanges(navMesh, CHANGES);
    const row: Row = { level: name };
    for (const [label, build] of builds) {
      const bytes = await countUploads(engine, traffic, build, navMesh, changes);
      row[`${label}: median`] = whole(quantile(bytes, 0.5));
      row[`${label}: most`] = whole(Math.max(...bytes));
    }
    rows.push(row);
  }
  console.log(formatTable(rows));
}

async function countUploads(
  engine: WebGPUEngine,
  traffic: Traffic,
  { bakeField, NavCrowd }: typeof current,
  navMesh: NavGeometry,
  changes: Change[],
): Promise<number[]> {
  const scene = new Scene(engine);
  const crowd = await NavCrowd.CreateAsync(scene, bakeField(navMesh), { backend: "gpu", autoUpdate: false });
  crowd.addSwarm(CreateBox("member", {}, scene), { count: AGENTS, target: changes[0].to, random: seededRandom(1) });
  const runFrame = async (): Promise<void> => {
    crowd.update(DT);
    await crowd.syncAsync();
    await renderFrame(engine);
  };
  // The box blocks agents in the first frame, and is part of the field in the second.
  const countTwoFrames = async (change?: Change): Promise<number> => {
    const before = traffic.bytesSent;
    if (change) crowd.addObstacle({ type: "box", center: change.center, size: change.size });
    await runFrame();
    await crowd.rebakeAsync();
    await runFrame();
    return traffic.bytesSent - before;
  };
  await countTwoFrames();
  const usual = await countTwoFrames();
  const bytes: number[] = [];
  for (const change of changes) {
    bytes.push((await countTwoFrames(change)) - usual);
    if (isUnderBox(crowd.field.closestPoint(change.center), change)) throw new Error("A box was not cut out.");
  }
  if (crowd.backend !== "gpu") throw new Error("The crowd has left the GPU, so the counts mean nothing.");
  scene.dispose();
  return bytes;
}
