import { init } from "recast-navigation";
import { generateSoloNavMesh, generateTiledNavMesh } from "recast-navigation/generators";
import type { Level } from "../levels.js";
import { millisecondsOf, quantile } from "../statistics.js";
import type { Row } from "../table.js";
import type { Report } from "./report.js";

const RUNS = 3;

export const bake: Report = {
  title: `Bake time beside Recast's build of the level (medians of ${RUNS}), and the size of what each library keeps`,
  async measure({ navMesh, source }, libraries) {
    await init();
    const [ours] = libraries;
    const bakeTimes: number[] = [];
    const buildTimes: number[] = [];
    // They take turns, so that a busy machine slows both alike.
    for (let run = 0; run < RUNS; run++) {
      bakeTimes.push(await millisecondsOf(async () => (await ours.load(navMesh)).dispose()));
      if (source) buildTimes.push(await millisecondsOf(() => buildWithRecast(source)));
    }
    const [bakeTime, buildTime] = [quantile(bakeTimes, 0.5), quantile(buildTimes, 0.5)];
    const row: Row = {
      triangles: String(navMesh.indices.length / 3),
      "bake, ms": bakeTime.toFixed(0),
      "Recast build, ms": source ? buildTime.toFixed(0) : "",
      "bake / build": source ? (bakeTime / buildTime).toFixed(2) : "",
    };
    for (const library of libraries) {
      const level = await library.load(navMesh);
      if (level.byteLength) row[`${library.name}, kB`] = (level.byteLength / 1000).toFixed(0);
      level.dispose();
    }
    return [row];
  },
};

function buildWithRecast({ geometry, settings }: NonNullable<Level["source"]>): void {
  const generate = "tileSize" in settings ? generateTiledNavMesh : generateSoloNavMesh;
  const { navMesh } = generate(geometry.positions, geometry.indices, settings);
  if (!navMesh) throw new Error("Recast built no navmesh.");
  navMesh.destroy();
}
