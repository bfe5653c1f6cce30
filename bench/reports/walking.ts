import { bakeField, Crowd, nearestOf, type NavField, type Point } from "harmonav/core";
import { NavMeshQuery } from "recast-navigation";
import { loadNavMesh } from "../crowds/detour.js";
import { fitsOneTile } from "../detour/encodeTile.js";
import type { Level, Trip } from "../levels.js";
import { groundDistance } from "../nearness.js";
import { seededRandom } from "../random.js";
import { mean, millisecondsOf, quantile } from "../statistics.js";
import { figure, listCell, percent, type Row } from "../table.js";
import type { Report } from "./report.js";

type Measure = (from: Point, to: Point) => number;

const STEP = 1 / 60;
const FRAMES = 240;
/** So many walk to one place, and are asked about in every frame. */
const ENEMIES = 200;
const CROWD = 2000;
/** Enough for Detour to finish the longest trip. */
const MOST_NODES = 65535;
const MOST_CORNERS = 4096;

export const walking: Report = {
  title: "Walking distances. A cell of two figures lists Harmonav / Detour's path query",
  async measure(level) {
    const trips = level.listTrips?.();
    if (!trips) return [];
    const field = bakeField(level.navMesh);
    const detour = await loadDetour(level);
    const measures: Measure[] = [(from, to) => field.walkingDistance(from, to), ...(detour ? [detour.measure] : [])];
    const random = seededRandom(1);
    const place = (): Point => field.randomPoint(random, trips[0].from);
    const enemies = recordEnemies(field, place);
    // A twin warms the code up, and leaves the field with no ways remembered.
    const twin = bakeField(level.navMesh);
    await rate((from, to) => twin.walkingDistance(from, to), trips, enemies);
    const results = [];
    for (const measure of measures) results.push(await rate(measure, trips, enemies));
    detour?.dispose();
    const row: Row = {
      "within 10%, %": listCell(results, ({ errors }) => percent(mean(errors.map((error) => Number(error <= 0.1))))),
      "95th percentile, %": listCell(results, ({ errors }) => percent(quantile(errors, 0.95))),
      "new pair, µs": listCell(results, ({ newPair }) => figure(newPair)),
      "one destination, µs": listCell(results, ({ shared }) => figure(shared)),
    };
    for (const chases of [false, true]) {
      row[`remaining, ${chases ? "chasing" : "to a point"}, µs`] = figure(await timeRemaining(field, place, chases));
    }
    row["nearestOf, % too far"] = rateNearest(field, trips);
    return [row];
  },
};

async function loadDetour({ navMesh: geometry }: Level) {
  if (!fitsOneTile(geometry)) return null;
  const { navMesh } = await loadNavMesh(geometry);
  const query = new NavMeshQuery(navMesh, { maxNodes: MOST_NODES });
  const measure: Measure = (from, to) => {
    const { path } = query.computePath(from, to, { maxPathPolys: MOST_CORNERS, maxStraightPathPoints: MOST_CORNERS });
    return path.reduce((sum, point, i) => sum + groundDistance(point, path[Math.max(i - 1, 0)]), 0);
  };
  return { measure, dispose: () => (query.destroy(), navMesh.destroy()) };
}

/** Where each enemy is in each frame of one second. */
function recordEnemies(field: NavField, place: () => Point): { base: Point; frames: Point[][] } {
  const [crowd, base] = [new Crowd(field, { avoidance: false }), place()];
  const agents = Array.from({ length: ENEMIES }, () => Object.assign(crowd.addAgent(place()), { target: base }));
  const frames = Array.from({ length: 1 / STEP }, () => (crowd.update(STEP), agents.map(({ position }) => position)));
  crowd.dispose();
  return { base, frames };
}

async function rate(measure: Measure, trips: Trip[], { base, frames }: ReturnType<typeof recordEnemies>) {
  const shared = await millisecondsOf(() => frames.forEach((places) => places.forEach((from) => measure(from, base))));
  let errors: number[] = [];
  const all = await millisecondsOf(() => {
    errors = trips.map(({ from, to, shortest }) => Math.abs(measure(from, to) / shortest - 1));
  });
  return { errors, newPair: (1000 * all) / trips.length, shared: (1000 * shared) / (frames.length * ENEMIES) };
}

/** For each agent and frame, without the first frame. */
async function timeRemaining(field: NavField, place: () => Point, chases: boolean): Promise<number> {
  const [crowd, base] = [new Crowd(field, { avoidance: false }), place()];
  const agents = Array.from({ length: CROWD }, () => crowd.addAgent(place()));
  agents.forEach((agent, i) => (agent.target = chases ? agents[(i + 1) % CROWD] : base));
  const times: number[] = [];
  for (let frame = 0; frame <= FRAMES; frame++) {
    crowd.update(STEP);
    times.push(await millisecondsOf(() => agents.reduce((sum, agent) => sum + agent.remainingDistance, 0)));
  }
  crowd.dispose();
  return (1000 * mean(times.slice(1))) / CROWD;
}

/** The mean and the worst, of the path to the first choice among four targets, over the shortest of the four paths. */
function rateNearest(field: NavField, trips: Trip[]): string {
  const crowd = new Crowd(field, { avoidance: false });
  const targetsOf = (trip: number): Point[] => [0, 1, 2, 3].map((i) => trips[(trip + i) % trips.length].to);
  const agents = trips.map(({ from }, i) => Object.assign(crowd.addAgent(from), { target: nearestOf(targetsOf(i)) }));
  crowd.update(STEP);
  const excesses = trips.map(({ from }, i) => {
    const lengths = targetsOf(i).map((to) => field.findPath(from, to).length);
    return lengths[agents[i].targetIndex] / Math.min(...lengths) - 1;
  });
  crowd.dispose();
  return `${(100 * mean(excesses)).toFixed(2)} (${percent(Math.max(...excesses))})`;
}
