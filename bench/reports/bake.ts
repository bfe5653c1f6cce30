import { buildNavMeshAsync } from "harmonav/recast";
import { millisecondsOf, quantile } from "../statistics.js";
import type { Report, Row } from "./report.js";

const RUNS = 5;

/** The settings from which the corpus's navmeshes came; the others are at their defaults. */
const CORPUS_SETTINGS = { cs: 0.3, ch: 0.2, walkableHeight: 10, walkableClimb: 4, walkableRadius: 2 };

export const bake: Report = {
  title: `Bake time (median of ${RUNS}) beside Recast's build of that navmesh, and the size of what each library keeps`,
  async measure({ navMesh, source }, libraries) {
    const [ours] = libraries;
    const row: Row = {
      triangles: String(navMesh.indices.length / 3),
      "bake, ms": await medianTime(async () => (await ours.load(navMesh)).dispose()),
      "Recast build, ms": source ? await medianTime(() => buildNavMeshAsync(source, CORPUS_SETTINGS)) : "",
    };
    for (const library of libraries) {
      const level = await library.load(navMesh);
      row[`${library.name}, kB`] = (level.byteLength / 1000).toFixed(0);
      level.dispose();
    }
    return row;
  },
};

async function medianTime(work: () => unknown): Promise<string> {
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) times.push(await millisecondsOf(work));
  return quantile(times, 0.5).toFixed(0);
}
