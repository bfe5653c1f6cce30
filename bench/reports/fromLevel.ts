import { Crowd, type NavField } from "harmonav/core";
import { bakeLevelAsync, type LevelOptions } from "harmonav/recast";
import { smallLevelName } from "../levels.js";
import { hasCorpus } from "../../test/support/corpus.js";
import { seededRandom } from "../random.js";
import { figure, type Row } from "../table.js";
import { DT } from "../timeChase.js";
import type { Report } from "./report.js";

const AGENTS = 300;
const FRAMES = 600;
const LEAPS = { dropHeight: 3, jumpLength: 2 };
const VARIANTS: Record<string, LevelOptions> = {
  defaults: {},
  "`cellSize: 0.125`": { cellSize: 0.125 },
  "`autoLinks`": { autoLinks: LEAPS },
  "`autoLinks`, `spacing: 1`": { autoLinks: { ...LEAPS, spacing: 1 } },
};

export const fromLevel: Report = {
  title: `From a level's geometry to a field in one call, and an update of ${AGENTS} agents on that field`,
  levels: hasCorpus ? ["dungeon", "nav_test", "undulating"] : [smallLevelName],
  async measure({ source }) {
    if (!source) return [];
    // This loads Recast and starts the worker.
    await bakeLevelAsync(source.geometry, { cellSize: 0.25 });
    const rows: Row[] = [];
    for (const [name, options] of Object.entries(VARIANTS)) {
      const { field, time, stall } = await timeBake(() => bakeLevelAsync(source.geometry, options));
      rows.push({
        options: name,
        "call, s": figure(time / 1000),
        "longest stall, ms": figure(stall),
        links: String(field.links.length),
        "memory, MB": figure(field.byteLength / 1e6),
        "update, ms": figure(timeUpdate(field)),
      });
    }
    return rows;
  },
};

async function timeBake(bake: () => Promise<NavField>): Promise<{ field: NavField; time: number; stall: number }> {
  const start = performance.now();
  let [last, stall] = [start, 0];
  const tick = (): void => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  const field = await bake().finally(() => clearInterval(timer));
  tick();
  return { field, time: last - start, stall };
}

/** Each agent walks to a place of its own that it can reach, with avoidance off. */
function timeUpdate(field: NavField): number {
  const random = seededRandom(1);
  const crowd = new Crowd(field, { avoidance: false });
  for (let i = 0; i < AGENTS; i++) {
    const start = field.randomPoint(random);
    crowd.addAgent(start).target = field.randomPoint(random, start);
  }
  const start = performance.now();
  for (let frame = 0; frame < FRAMES; frame++) crowd.update(DT);
  return (performance.now() - start) / FRAMES;
}
