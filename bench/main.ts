import { cpus } from "node:os";
import { hasCorpus } from "../test/support/corpus.js";
import { BASELINE, importBaseline } from "./baseline.js";
import type { Core } from "./crowds/crowdLibrary.js";
import { detour } from "./crowds/detour.js";
import { harmonav, harmonavBuild } from "./crowds/harmonav.js";
import { navcat } from "./crowds/navcat.js";
import { defaultLevelNames, levelNames, loadLevel } from "./levels.js";
import { animated } from "./reports/animated.js";
import { bake } from "./reports/bake.js";
import { build } from "./reports/build.js";
import { catching } from "./reports/catching.js";
import { change } from "./reports/change.js";
import { chase, density, jam, scale } from "./reports/chase.js";
import { congestion, detours } from "./reports/congestion.js";
import { flow } from "./reports/flow.js";
import { fromLevel } from "./reports/fromLevel.js";
import { growth } from "./reports/growth.js";
import { phases } from "./reports/phases.js";
import { profiles } from "./reports/profiles.js";
import { queries } from "./reports/queries.js";
import type { Report } from "./reports/report.js";
import { resting } from "./reports/resting.js";
import { sizes } from "./reports/sizes.js";
import { stretch } from "./reports/stretch.js";
import { walking } from "./reports/walking.js";
import { formatTable, type Row } from "./table.js";

const REPORTS: Record<string, Report> = {
  chase,
  phases,
  scale,
  density,
  resting,
  animated,
  jam,
  sizes,
  catch: catching,
  bake,
  change,
  build,
  growth,
  stretch,
  fromLevel,
  profiles,
  flow,
  walking,
  congestion,
  detours,
  queries,
};

/** This word leaves out navcat and the baseline, which take most of the time. */
const QUICK = "quick";

const reportNames = Object.keys(REPORTS);
const words = process.argv.slice(2);
const unknown = words.find((word) => ![...reportNames, ...levelNames, QUICK].includes(word));
if (unknown) {
  console.error(
    `"${unknown}" is not a report (${reportNames.join(", ")}), a level (${levelNames.join(", ")}) or "${QUICK}".`,
  );
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${cpus()[0]?.model ?? process.arch}`);
if (!hasCorpus) console.log("There is no level corpus at ../shared/corpus, so generated levels stand in.");
const isQuick = words.includes(QUICK);
const baseline = isQuick ? undefined : await importBaseline<Core>("core");
// "harmonav/core" resolves to dist/, so what is measured is the bundle that users get.
const libraries = [
  harmonav,
  ...(baseline ? [harmonavBuild(BASELINE, baseline)] : []),
  detour,
  ...(isQuick ? [] : [navcat]),
];
console.log(`A cell of several figures lists ${libraries.map(({ name }) => name).join(" / ")}. A dash is not run.`);
for (const name of choose(reportNames, reportNames)) await printReport(REPORTS[name]);

function choose(names: string[], defaults: string[]): string[] {
  const chosen = names.filter((name) => words.includes(name));
  return chosen.length > 0 ? chosen : defaults;
}

async function printReport(report: Report): Promise<void> {
  console.log(`\n${report.title}\n`);
  const rows: Row[] = [];
  const names = choose(levelNames, report.levels ?? defaultLevelNames);
  for (const level of report.ownLevel ? [report.ownLevel()] : names.map(loadLevel)) {
    for (const row of await report.measure(level, libraries)) rows.push({ level: level.name, ...row });
  }
  console.log(rows.length > 0 ? formatTable(rows) : "Skipped: it needs a level with trips.");
}
