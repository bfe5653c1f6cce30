import type { CrowdLibrary, LoadedLevel } from "../crowds/crowdLibrary.js";
import { largeLevelName, type Level, recastLevelName, smallLevelName } from "../levels.js";
import { findGround, type Ground } from "../polygons.js";
import { figure, listCell, percent, type Row } from "../table.js";
import { agentFor, type Chase, type ChaseResult, timeChase } from "../timeChase.js";
import type { Report } from "./report.js";

type Case = Omit<Chase, "seed">;

const OFF_AND_ON = [false, true];
/** A chase draws the agents together, and near targets are cheap. So each round is short, and starts afresh. */
const FRAMES = 120;
/** Longer than Harmonav ever waits to aim afresh. */
const LONG_FRAMES = 240;
const COUNTS = [100, 1000, 10_000, 100_000];
/** The cost of an agent at each count is compared with that at this one. */
const USUAL_COUNT = 1000;
/** Agents for each unit of area. A level is not run with more. */
const MOST_DENSITY = 2;
export const WARM_UP = { count: 200, target: "each", frames: 60, budget: 300, seed: 0 } as const;

/** Harmonav needs far fewer milliseconds than this for each agent, so it runs all its frames at every count. */
const BUDGET_AN_AGENT = 0.3;
/** In the grids of rooms, 1,000 agents of this radius cover under a tenth of the smallest, and so on by tens. */
const ROOMS_RADIUS = 0.35;
const ROOMS_DENSITY = 0.25;

export const CHASE = { count: 2000, target: "each", frames: LONG_FRAMES, budget: 3000 } as const;

export const chase: Report = {
  title: "2,000 agents, each chasing another, at 60 Hz on the CPU",
  levels: [smallLevelName, largeLevelName, recastLevelName],
  measure: (level, libraries) =>
    measureCases(level, libraries, 3, () => OFF_AND_ON.map((avoidance) => ({ ...CHASE, avoidance }))),
};

export const scale: Report = {
  title: "From 100 agents to 100,000, with a target each or one shared target",
  levels: [smallLevelName, largeLevelName],
  measure: (level, libraries) =>
    measureCases(level, libraries, 1, (ground) =>
      (["each", "shared"] as const).flatMap((target) =>
        casesByCount(
          COUNTS.filter((count) => count <= Math.max(COUNTS[0], MOST_DENSITY * ground.area)),
          { target },
        ),
      ),
    ),
};

export const density: Report = {
  title: "Count apart from density: Harmonav alone, on levels that each have ten times the floor of the last",
  levels: ["rooms36", "rooms361", "rooms3600"],
  measure: (level, [ours]) =>
    measureCases(level, [ours], 1, (ground) =>
      casesByCount(
        COUNTS.filter((count) => count >= USUAL_COUNT && count <= ROOMS_DENSITY * ground.area),
        { target: "each", radius: ROOMS_RADIUS },
      ),
    ),
};

export const jam: Report = {
  title: "A jam: 100 agents gather round one target for a minute",
  levels: [smallLevelName],
  measure: (level, libraries) =>
    measureCases(level, libraries, 1, () => [
      { count: 100, target: "shared", avoidance: true, frames: 3600, budget: 15_000 },
    ]),
};

function casesByCount(counts: number[], common: Pick<Case, "target" | "radius">): Case[] {
  return OFF_AND_ON.flatMap((avoidance) =>
    counts.map((count) => ({ ...common, count, avoidance, frames: FRAMES, budget: 400 + BUDGET_AN_AGENT * count })),
  );
}

async function measureCases(
  { navMesh }: Level,
  libraries: CrowdLibrary[],
  rounds: number,
  listCases: (ground: Ground) => Case[],
): Promise<Row[]> {
  const ground = findGround(navMesh);
  const levels: LoadedLevel[] = [];
  for (const library of libraries) levels.push(await library.load(navMesh));
  for (const avoidance of OFF_AND_ON) await timeChase(levels, ground, { ...WARM_UP, avoidance });
  const cases = listCases(ground);
  const results: (ChaseResult | undefined)[][] = [];
  for (const item of cases) {
    const able = levels.map((level, i) => (item.count <= libraries[i].mostAgents ? level : undefined));
    results.push(await medianRounds(able, ground, item, rounds));
  }
  for (const level of levels) level.dispose();
  const laterCost = (i: number): number => results[i][0]!.laterFrame! / cases[i].count;
  return cases.map((item, i) => {
    const row = describe(item, ground, results[i]);
    const usual = cases.findIndex(
      ({ count, target, avoidance }) => count === USUAL_COUNT && target === item.target && avoidance === item.avoidance,
    );
    if (usual < 0) return row;
    return {
      ...row,
      "agents a unit of area": (item.count / ground.area).toPrecision(2),
      "ours after 0.1 s, over that of 1,000": `${figure(laterCost(i) / laterCost(usual))}×`,
    };
  });
}

/** Each library's round of median time. One that overruns its budget sits the later rounds out. */
async function medianRounds(levels: (LoadedLevel | undefined)[], ground: Ground, item: Case, rounds: number) {
  const results: ChaseResult[][] = levels.map(() => []);
  for (let seed = 1; seed <= rounds; seed++) {
    const running = levels.map((level, i) =>
      results[i].every(({ frames }) => frames === item.frames) ? level : undefined,
    );
    (await timeChase(running, ground, { ...item, seed })).forEach((result, i) => result && results[i].push(result));
  }
  return results.map((own) => own.toSorted((a, b) => a.meanFrame - b.meanFrame).at((own.length - 1) >> 1));
}

function describe(
  { count, target, avoidance, radius }: Case,
  ground: Ground,
  results: (ChaseResult | undefined)[],
): Row {
  const [ours, ...others] = results;
  return {
    agents: count.toLocaleString("en"),
    target,
    avoidance: avoidance ? `radius ${agentFor(ground, count, avoidance, radius).radius.toFixed(2)}` : "off",
    "µs an agent": listCell(results, ({ meanFrame }) => figure((1000 * meanFrame) / count)),
    ...(others.length > 0 && {
      "others over ours": listCell(others, ({ meanFrame }) => `${figure(meanFrame / ours!.meanFrame)}×`),
    }),
    "after 0.1 s, µs": listCell(
      results.map((result) => result?.laterFrame),
      (laterFrame) => figure((1000 * laterFrame) / count),
    ),
    "longest wait, s": listCell(results, ({ longestWait }) => longestWait.toFixed(2)),
    "worst frame, ms": listCell(results, ({ worstFrame }) => figure(worstFrame)),
    "routed, %": listCell(results, ({ routed }) => percent(routed)),
    "overlap, %": avoidance ? listCell(results, ({ overlapping }) => percent(overlapping!)) : "",
    frames: listCell(results, ({ frames }) => String(frames)),
  };
}
