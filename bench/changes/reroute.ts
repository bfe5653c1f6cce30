import type { NavField, Point } from "harmonav/core";
import { Crowd, type CrowdAgent, Detour, type NavMesh, NavMeshQuery, statusDetail } from "recast-navigation";
import type { Core } from "../crowds/crowdLibrary.js";
import { peerParameters } from "../crowds/peerSettings.js";
import { DT } from "../timeChase.js";
import type { Change } from "./changes.js";
import type { TileCacheSite } from "./tileCacheSite.js";

// The time from a change until no agent waits for its way over the changed floor, in a game that runs at 60 Hz. The
// change is made at the start of a frame, and the clock stops at the end of an update.

export interface Journey {
  from: Point;
  to: Point;
}

export interface Rerouting {
  /** Infinity if agents still wait after `PATIENCE`. */
  milliseconds: number;
  /** How many agents needed a new search. */
  searches: number;
}

export const PATIENCE = 60_000;
const FRAME = 1000 * DT;
const AGENT = { radius: 0.1, maxSpeed: 3.5, maxAcceleration: 20, reachRadius: 0.1 };
/** The limits of DetourCrowd's own searches. */
const MOST_NODES = 4096;
const MOST_POLYGONS = 256;
/** DT_CROWDAGENT_TARGET_REQUESTING, WAITING_FOR_QUEUE and WAITING_FOR_PATH. */
const SEARCHING = [3, 4, 5];
/** DT_CROWDAGENT_STATE_INVALID. */
const OFF_FLOOR = 0;
/** The share of the agents that may start where the cache has no floor. */
const MOST_LOST = 0.05;

/** The field holds every route, so the wait ends once agents have aimed on the new one, in `aimFrames`. The frames are real. */
export async function rerouteHarmonav(
  core: Core,
  field: NavField,
  journeys: Journey[],
  { center, size }: Change,
  aimFrames: number,
): Promise<Rerouting> {
  const crowd = new core.Crowd(field, { avoidance: false });
  for (const { from, to } of journeys) crowd.addAgent(from, AGENT).target = to;
  crowd.update(DT);
  const start = performance.now();
  crowd.addObstacle({ type: "box", center, size });
  const baking = crowd.rebakeAsync();
  let isSettled = false;
  void Promise.allSettled([baking]).then(() => (isSettled = true));
  for (let frame = 0, aimed = 0; aimed < aimFrames; frame++) {
    await new Promise((resolve) => setTimeout(resolve, Math.max(0, start + frame * FRAME - performance.now())));
    crowd.update(DT);
    if (isSettled) aimed++;
  }
  const milliseconds = performance.now() - start;
  await baking;
  crowd.dispose();
  return { milliseconds, searches: 0 };
}

/**
 * Detour gets the benefit of each doubt. Only agents whose corridor the change broke ask for a path, and they do so at
 * once, where DetourCrowd would notice only ten polygons ahead. Finding them is free, and a search that ends at one of
 * Detour's limits counts as whole. Nothing runs between frames, so their idle time is added and not waited for.
 */
export async function rerouteDetour(site: TileCacheSite, journeys: Journey[], change: Change): Promise<Rerouting> {
  const { navMesh } = site;
  const crowd = new Crowd(navMesh, { maxAgents: journeys.length, maxAgentRadius: AGENT.radius });
  const query = new NavMeshQuery(navMesh, { maxNodes: MOST_NODES });
  // The cache's navmesh is made of voxels, so it lies a little off the level's.
  const starts = journeys.map(({ from }) => query.findNearestPoly(from));
  const agents = starts.map(({ nearestPoint }) => crowd.addAgent(nearestPoint, peerParameters(AGENT, false)));
  const lost = agents.filter((agent) => agent.state() === OFF_FLOOR).length;
  if (lost > MOST_LOST * agents.length)
    throw new Error(`Detour found no floor for ${lost} of ${agents.length} agents.`);
  const corridors = journeys.map((journey) => findCorridor(query, journey));

  let spent = time(() => site.place(change));
  const broken = [...journeys.keys()].filter((i) => isBroken(navMesh, corridors[i]));
  for (const i of broken) {
    const { nearestRef, nearestPoint } = query.findNearestPoly(journeys[i].to);
    crowd.raw.requestMoveTarget(agents[i].agentIndex, nearestRef, [nearestPoint.x, nearestPoint.y, nearestPoint.z]);
  }
  let milliseconds = Infinity;
  for (let frameStart = 0; frameStart < PATIENCE && milliseconds === Infinity; spent = 0) {
    spent += time(() => crowd.update(DT));
    if (!broken.some((i) => isWaiting(agents[i]))) milliseconds = frameStart + spent;
    frameStart += Math.max(FRAME, spent);
  }
  query.destroy();
  crowd.destroy();
  await site.remove(change);
  return { milliseconds, searches: broken.length };
}

/** An agent whose floor the box took never searches again, and is not waited for. */
function isWaiting(agent: CrowdAgent): boolean {
  return agent.state() !== OFF_FLOOR && SEARCHING.includes(agent.raw.targetState);
}

/** An agent's corridor once its first search has ended. One that the cache's voxels cut off from its target has none. */
function findCorridor(query: NavMeshQuery, { from, to }: Journey): number[] {
  const [start, end] = [query.findNearestPoly(from), query.findNearestPoly(to)];
  const { polys, status } = query.findPath(start.nearestRef, end.nearestRef, start.nearestPoint, end.nearestPoint, {
    maxPathPolys: MOST_POLYGONS,
  });
  const corridor = Array.from({ length: polys.size }, (_, i) => polys.get(i));
  polys.destroy();
  const isCutOff = statusDetail(status, Detour.DT_PARTIAL_RESULT) && !statusDetail(status, Detour.DT_OUT_OF_NODES);
  return isCutOff ? [] : corridor;
}

/** A tile that is built again gives its polygons new references. */
function isBroken(navMesh: NavMesh, corridor: number[]): boolean {
  return corridor.some((polygon) => !navMesh.isValidPolyRef(polygon));
}

function time(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
