import type { NavGeometry } from "harmonav/core";
import { init } from "recast-navigation";
import { generateSoloNavMesh, generateTiledNavMesh } from "recast-navigation/generators";
import type { Core } from "../crowds/crowdLibrary.js";
import { encodeTile, fitsOneTile } from "../detour/encodeTile.js";
import type { Level } from "../levels.js";
import { millisecondsOf, quantile } from "../statistics.js";
import { figure, type Row, whole } from "../table.js";
import type { Report } from "./report.js";

const RUNS = 3;

interface Bake {
  bakeTime: number;
  loadTime: number;
  fieldBytes: number;
  fileBytes: number;
}

export const bake: Report = {
  title: `Baking and loading beside Recast's build of the level (medians of ${RUNS}), and the size of what each keeps`,
  async measure({ navMesh, source }, libraries) {
    await init();
    const builds = libraries.filter(({ core }) => core);
    const bakes: Bake[][] = builds.map(() => []);
    const recastTimes: number[] = [];
    // They take turns, so that a busy machine slows all alike. The first run warms up, and does not count.
    for (let run = 0; run <= RUNS; run++) {
      for (const [i, { core }] of builds.entries()) bakes[i].push(await bakeAndLoad(core!, navMesh));
      if (source) recastTimes.push(await millisecondsOf(() => buildWithRecast(source)));
    }
    for (const runs of [...bakes, recastTimes]) runs.shift();
    const triangles = String(navMesh.indices.length / 3);
    const recastTime = quantile(recastTimes, 0.5);
    const rows = builds.map(({ name }, i): Row => {
      const median = (key: keyof Bake): number =>
        quantile(
          bakes[i].map((own) => own[key]),
          0.5,
        );
      return {
        triangles,
        library: name,
        "bake, ms": figure(median("bakeTime")),
        "over Recast's": source ? (median("bakeTime") / recastTime).toFixed(2) : "",
        "memory, kB": whole(median("fieldBytes") / 1000),
        "file, kB": whole(median("fileBytes") / 1000),
        "load, ms": figure(median("loadTime")),
      };
    });
    const tileBytes = fitsOneTile(navMesh) ? encodeTile(navMesh).byteLength : undefined;
    const recast = {
      "bake, ms": source ? figure(recastTime) : "",
      "memory, kB": tileBytes ? whole(tileBytes / 1000) : "–",
    };
    return [...rows, { triangles, library: "Recast", ...recast }];
  },
};

async function bakeAndLoad({ bakeField, loadField, saveField }: Core, navMesh: NavGeometry): Promise<Bake> {
  const start = performance.now();
  const field = bakeField(navMesh);
  const bakeTime = performance.now() - start;
  const file = saveField(field);
  const loadTime = await millisecondsOf(() => loadField(file));
  return { bakeTime, loadTime, fieldBytes: field.byteLength, fileBytes: file.byteLength };
}

function buildWithRecast({ geometry, settings }: NonNullable<Level["source"]>): void {
  const generate = "tileSize" in settings ? generateTiledNavMesh : generateSoloNavMesh;
  const { navMesh } = generate(geometry.positions, geometry.indices, settings);
  if (!navMesh) throw new Error("Recast built no navmesh.");
  navMesh.destroy();
}
