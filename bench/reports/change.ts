import { bakeField, Crowd, type NavField, type NavGeometry, type Point } from "harmonav/core";
import { init, NavMeshQuery } from "recast-navigation";
import { generateTileCache } from "recast-navigation/generators";
import type { Level } from "../levels.js";
import { seededRandom } from "../random.js";
import { quantile } from "../statistics.js";
import { figure, listCell } from "../table.js";
import type { Report } from "./report.js";

const CHANGES = 9;
const AGENTS = 100;
const BOX = { x: 1.5, y: 2, z: 1.5 };
/** Recast advises tiles of 32 to 64 cells for its cache. A navmesh that stands in for a level is not eroded again. */
const TILE_SIZE = 48;
const FLAT_SETTINGS = { cs: 0.3, ch: 0.2, walkableRadius: 0 };

/** A box that is put on the way between two places. */
interface Change {
  from: Point;
  to: Point;
  center: Point;
}

/** Milliseconds until the new route is known, and how many of them the main thread was busy. */
interface Timing {
  wait: number;
  busy: number;
}

interface Outcome {
  adding: Timing;
  /** Whether the floor under the box went. */
  isCut: boolean;
  removing: Timing;
}

export const change: Report = {
  title: `From a change to the new route, in ms (medians of ${CHANGES}). Cells list Harmonav / Recast's tile cache`,
  async measure(level) {
    await init();
    const field = bakeField(level.navMesh);
    const crowd = new Crowd(field);
    const random = seededRandom(1);
    for (let i = 0; i < AGENTS; i++) crowd.addAgent(field.randomPoint(random));
    const peer = buildTileCache(level);
    const outcomes: Outcome[][] = [[], []];
    for (let i = 0; i <= CHANGES; i++) {
      const next = chooseChange(field, random);
      outcomes[0].push(await changeCrowd(crowd, next));
      outcomes[1].push(peer.change(next));
    }
    crowd.dispose();
    peer.dispose();
    // The first change starts the worker, and does not count.
    for (const list of outcomes) list.shift();
    const medians = (read: (outcome: Outcome) => number): number[] =>
      outcomes.map((list) => quantile(list.map(read), 0.5));
    const wait = medians(({ adding }) => adding.wait);
    const busy = medians(({ adding }) => adding.busy);
    const undoing = medians(({ removing }) => removing.wait);
    return [
      {
        triangles: String(level.navMesh.indices.length / 3),
        "add: wait": listCell(wait, figure),
        "wait ratio": figure(wait[0] / wait[1]),
        "add: main thread": listCell(busy, figure),
        "main thread ratio": figure(busy[0] / busy[1]),
        "remove: wait": listCell(undoing, figure),
        "boxes cut out": listCell(outcomes, (list) => String(list.filter(({ isCut }) => isCut).length)),
      },
    ];
  },
};

function chooseChange(field: NavField, random: () => number): Change {
  const from = field.randomPoint(random);
  const to = field.randomPoint(random, from);
  const { points } = field.findPath(from, to);
  const [a, b] = points.slice((points.length - 1) >> 1);
  const { x, y, z } = field.closestPoint({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, z: (a.z + b.z) / 2 });
  return { from, to, center: { x, y: y + BOX.y / 4, z } };
}

async function changeCrowd(crowd: Crowd, { from, to, center }: Change): Promise<Outcome> {
  const time = async (act: () => void): Promise<Timing> => {
    // The event loop's count of idle time starts from a turn of its own.
    await new Promise((resolve) => setTimeout(resolve));
    const before = performance.eventLoopUtilization();
    act();
    await crowd.rebakeAsync();
    crowd.field.findPath(from, to);
    const { active, idle } = performance.eventLoopUtilization(before);
    return { wait: active + idle, busy: active };
  };
  const adding = await time(() => crowd.addObstacle({ type: "box", center, size: BOX }));
  const isCut = !isUnderBox(crowd.field.closestPoint(center), center);
  return { adding, isCut, removing: await time(() => crowd.obstacles[0].remove()) };
}

function isUnderBox(point: Point, center: Point): boolean {
  return Math.hypot(point.x - center.x, point.z - center.z) < BOX.x / 8 && Math.abs(point.y - center.y) < BOX.y / 2;
}

/** Recast takes only the triangles that face up as floor. */
function twoSided({ positions, indices }: NavGeometry): NavGeometry {
  return { positions, indices: [...Array.from(indices), ...Array.from(indices).reverse()] };
}

function buildTileCache({ source, navMesh: floor }: Level) {
  const { positions, indices } = source?.geometry ?? twoSided(floor);
  const settings = { ...(source?.settings ?? FLAT_SETTINGS), tileSize: TILE_SIZE };
  const built = generateTileCache(positions, indices, settings);
  if (!built.success) throw new Error(`Recast built no tile cache: ${built.error}`);
  const { tileCache, navMesh } = built;
  const query = new NavMeshQuery(navMesh);
  return {
    change({ from, to, center }: Change): Outcome {
      const time = (act: () => { success: boolean }): Timing => {
        const start = performance.now();
        if (!act().success) throw new Error("Recast's tile cache refused a change.");
        while (!tileCache.update(navMesh).upToDate);
        query.computePath(from, to);
        const wait = performance.now() - start;
        return { wait, busy: wait };
      };
      const halfExtents = { x: BOX.x / 2, y: BOX.y / 2, z: BOX.z / 2 };
      const adding = time(() => tileCache.addBoxObstacle(center, halfExtents, 0));
      const nearest = query.findClosestPoint(center);
      const isCut = !nearest.success || !isUnderBox(nearest.point, center);
      return { adding, isCut, removing: time(() => tileCache.removeObstacle([...tileCache.obstacles.values()][0])) };
    },
    dispose(): void {
      for (const part of [query, tileCache, navMesh]) part.destroy();
    },
  };
}
