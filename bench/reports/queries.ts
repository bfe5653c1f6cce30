import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd, type NavSwarm, type Point } from "harmonav";
import { largeLevelName } from "../levels.js";
import { findGround } from "../polygons.js";
import { seededRandom } from "../random.js";
import { quantile } from "../statistics.js";
import { figure, type Row, whole } from "../table.js";
import type { Report } from "./report.js";

const MEMBERS = 100_000;
const TOWERS = 200;
const RADIUS = 8;
const FRAMES = 9;

export const queries: Report = {
  title: `${TOWERS} towers each look for members within ${RADIUS} of a swarm of ${whole(MEMBERS)}, on the CPU`,
  levels: [largeLevelName],
  async measure({ navMesh }) {
    Logger.LogLevels = Logger.WarningLogLevel;
    const engine = new NullEngine();
    const scene = new Scene(engine);
    const crowd = await NavCrowd.CreateAsync(scene, bakeField(navMesh), { autoUpdate: false, avoidance: false });
    const places = findGround(navMesh).scatter(MEMBERS + TOWERS, seededRandom(1));
    const towers = places.splice(0, TOWERS);
    const swarm = crowd.addSwarm(CreateBox("member", {}, scene), { positions: places });
    const rows: Row[] = [];
    for (const limit of [1, Infinity]) {
      const [asking, scanning]: number[][] = [[], []];
      let found = 0;
      for (let frame = 0; frame < FRAMES; frame++) {
        crowd.update(1 / 60);
        const start = performance.now();
        found = (await Promise.all(towers.map((tower) => swarm.withinAsync(tower, RADIUS, { limit })))).flat().length;
        const middle = performance.now();
        const scanned = await scanAsync(swarm, towers, limit);
        asking.push(middle - start);
        scanning.push(performance.now() - middle);
        // The scan has only float32, so it may differ at the very rim.
        if (Math.abs(found - scanned) > 2) throw new Error(`The queries found ${found}, and a scan ${scanned}.`);
      }
      const [ours, theirs] = [asking, scanning].map((times) => quantile(times, 0.5));
      rows.push({
        limit: limit === Infinity ? "none" : String(limit),
        "members found": whole(found),
        "a frame's queries, ms": figure(ours),
        "a scan over ours": `${figure(theirs / ours)}×`,
      });
    }
    engine.dispose();
    return rows;
  },
};

/** What a game would do without queries: each tower looks at every position. It only counts those that it finds. */
async function scanAsync(swarm: NavSwarm, towers: Point[], limit: number): Promise<number> {
  const positions = await swarm.readPositionsAsync();
  let found = 0;
  for (const { x, y, z } of towers) {
    let near = 0;
    for (let at = 0; at < positions.length; at += 3) {
      if ((positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2 <= RADIUS ** 2) near++;
    }
    found += Math.min(near, limit);
  }
  return found;
}
