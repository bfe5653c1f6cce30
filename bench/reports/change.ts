import { init } from "recast-navigation";
import { type Change, chooseChanges, type Site, type Timing } from "../changes/changes.js";
import { HarmonavSite } from "../changes/harmonavSite.js";
import { type Journey, PATIENCE, rerouteDetour, rerouteHarmonav, type Rerouting } from "../changes/reroute.js";
import { TileCacheSite } from "../changes/tileCacheSite.js";
import type { Core } from "../crowds/crowdLibrary.js";
import type { Level } from "../levels.js";
import { findGround } from "../polygons.js";
import { seededRandom } from "../random.js";
import { quantile } from "../statistics.js";
import { figure, type Row, whole } from "../table.js";
import type { Report } from "./report.js";

const CHANGES = 9;
const REROUTINGS = 3;
const AGENTS = 2000;
/** After a change our agents aim again over this many frames, and those of the baseline in one. */
const AIM_FRAMES = 4;

interface Outcome {
  adding: Timing;
  isCut: boolean;
  removing: Timing;
}

/** What one library did: in the background, on the calling thread, and under a large crowd. */
interface Results {
  background: Outcome[];
  atOnce: Outcome[];
  reroutings: Rerouting[];
}

const TIMES: Record<string, (results: Results) => number[]> = {
  "add: wait, ms": ({ background }) => background.map(({ adding }) => adding.wait),
  "add: main thread, ms": ({ background }) => background.map(({ adding }) => adding.busy),
  "add: `rebake()`, ms": ({ atOnce }) => atOnce.map(({ adding }) => adding.wait),
  "remove: wait, ms": ({ background }) => background.map(({ removing }) => removing.wait),
  "2,000 routed, ms": ({ reroutings }) => reroutings.map(({ milliseconds }) => milliseconds),
};

const COUNTS: Record<string, (results: Results) => number> = {
  "agents that search": ({ reroutings }) => median(reroutings.map(({ searches }) => searches)),
  [`boxes cut out, of ${CHANGES}`]: ({ background }) => background.filter(({ isCut }) => isCut).length,
};

export const change: Report = {
  title: `One more box, until new routes are in use: medians of ${CHANGES} boxes, and of ${REROUTINGS} under 2,000 agents`,
  async measure(level, libraries) {
    await init();
    const builds = libraries.filter(({ core }) => core);
    const cores = builds.map(({ core }) => core!);
    const names = [...builds.map(({ name }) => name), "Recast"];
    const results = await runAll(level, cores);
    const cells = (values: string[]): Row => Object.fromEntries(names.map((name, i) => [name, values[i]]));
    const timeRows = Object.entries(TIMES).map(([measure, read]): Row => {
      const times = results.map((own) => median(read(own)));
      return { measure, ...cells(times.map(formatTime)), ...ratios(names, times) };
    });
    const countRows = Object.entries(COUNTS).map(([measure, count]) => ({
      measure,
      ...cells(results.map(count).map(String)),
    }));
    return [...timeRows, ...countRows];
  },
};

/** Results for each build, and then for Recast. */
async function runAll(level: Level, cores: Core[]): Promise<Results[]> {
  const changes = chooseChanges(level.navMesh, 1 + CHANGES);
  const peer = new TileCacheSite(level);
  const runWith = async (method: "rebake" | "rebakeAsync"): Promise<Outcome[][]> => {
    const sites = cores.map((core) => new HarmonavSite(core, level.navMesh, method));
    const outcomes = await runEach([...sites, peer], changes);
    for (const site of sites) site.dispose();
    return outcomes;
  };
  const [background, atOnce] = [await runWith("rebakeAsync"), await runWith("rebake")];
  const reroutings = await rerouteAll(level, cores, peer, changes);
  peer.dispose();
  return background.map((_, i) => ({ background: background[i], atOnce: atOnce[i], reroutings: reroutings[i] }));
}

/**
 * Each site makes all its changes in one go, so that it collects only its own garbage. The first change warms up, and
 * does not count.
 */
async function runEach(sites: Site[], changes: Change[]): Promise<Outcome[][]> {
  const outcomes: Outcome[][] = sites.map(() => []);
  for (const [i, site] of sites.entries()) {
    for (const next of changes) {
      outcomes[i].push({ adding: await site.add(next), isCut: site.isCut(next), removing: await site.remove(next) });
    }
  }
  return outcomes.map((own) => own.slice(1));
}

async function rerouteAll({ navMesh }: Level, cores: Core[], peer: TileCacheSite, changes: Change[]) {
  const [ground, random] = [findGround(navMesh), seededRandom(3)];
  const journeys = Array.from({ length: AGENTS }, (): Journey => {
    const [from, to] = ground.scatter(2, random);
    return { from, to };
  });
  const fields = cores.map((core) => core.bakeField(navMesh));
  const reroutings: Rerouting[][] = [...cores, peer].map(() => []);
  for (const next of changes.slice(0, 1 + REROUTINGS)) {
    for (const [i, core] of cores.entries()) {
      reroutings[i].push(await rerouteHarmonav(core, fields[i], journeys, next, i === 0 ? AIM_FRAMES : 1));
    }
    reroutings[cores.length].push(await rerouteDetour(peer, journeys, next));
  }
  return reroutings.map((own) => own.slice(1));
}

/** How many times as fast as the baseline we are, and how many times Recast's time we take. */
function ratios(names: string[], times: number[]): Row {
  const [ours, recast] = [times[0], times[times.length - 1]];
  const row: Row = names.length > 2 ? { [`${names[1]} / ours`]: figure(times[1] / ours) } : {};
  const ratio = Number((ours / Math.min(recast, PATIENCE)).toPrecision(2));
  return { ...row, "ours / Recast": `${recast === Infinity ? "under " : ""}${ratio}` };
}

function formatTime(milliseconds: number): string {
  return milliseconds === Infinity ? `over ${whole(PATIENCE)}` : figure(milliseconds);
}

function median(values: number[]): number {
  return quantile(values, 0.5);
}
