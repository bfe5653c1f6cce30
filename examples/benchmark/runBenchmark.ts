import { bakeFieldAsync } from "harmonav";
import { detour } from "../../bench/crowds/detour.js";
import { harmonav } from "../../bench/crowds/harmonav.js";
import { findGround } from "../../bench/polygons.js";
import { generateRooms } from "../../bench/rooms.js";
import { type Chase, type ChaseResult, timeChase } from "../../bench/timeChase.js";
import type { Device } from "./device.js";
import { type BattleResult, timeBattleAsync } from "./timeBattle.js";
import { type GpuResult, timeGpuAsync } from "./timeGpu.js";

/** Milliseconds for each crowd, after which it stops early. */
const BUDGET = 3000;

export interface Plan {
  /** The sizes of the chases, and of the battles. */
  counts: number[];
  battles: number[];
  frames: number;
  /** Along each side of the level. */
  rooms: number;
}

/** What was not run is undefined. */
export interface Measurement {
  chase: Chase;
  gpu?: GpuResult;
  cpu?: ChaseResult;
  peer?: ChaseResult;
}

/** Gives each measurement as soon as it is made. */
export async function* runBenchmark(
  { engine, hasTimestamps }: Device,
  { counts, battles, frames, rooms }: Plan,
  tell: (doing: string) => void,
): AsyncGenerator<Measurement | BattleResult> {
  tell("Baking the level…");
  const navMesh = generateRooms(rooms);
  const ground = findGround(navMesh);
  const field = await bakeFieldAsync(navMesh);
  const [ours, theirs] = [await harmonav.load(navMesh), await detour.load(navMesh)];
  const measure = async (chase: Chase): Promise<Measurement> => {
    const gpu = engine ? await timeGpuAsync(engine, hasTimestamps, field, ground, chase) : undefined;
    const levels = [ours, chase.count <= detour.mostAgents ? theirs : undefined];
    const [cpu, peer] = await timeChase(levels, ground, chase, letPageDraw);
    return { chase, gpu, cpu, peer };
  };
  try {
    for (const avoidance of [false, true]) {
      const common = { target: "each", avoidance, frames, budget: BUDGET, seed: 1 } as const;
      tell("Warming up…");
      await measure({ ...common, count: Math.min(...counts) });
      for (const count of counts) {
        tell(`Timing ${count.toLocaleString("en")} agents, avoidance ${avoidance ? "on" : "off"}…`);
        yield await measure({ ...common, count });
      }
    }
    if (!engine) return;
    for (const count of battles) {
      tell(`Timing a battle of ${count.toLocaleString("en")}…`);
      const battle = { target: "each", avoidance: true, frames, budget: BUDGET, seed: 1, count } as const;
      yield await timeBattleAsync(engine, hasTimestamps, field, ground, battle);
    }
  } finally {
    ours.dispose();
    theirs.dispose();
  }
}

function letPageDraw(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
