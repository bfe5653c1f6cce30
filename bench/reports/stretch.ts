import type { Point } from "harmonav/core";
import { TRIP_AGENT, TRIP_STEP } from "../../test/support/corpus.js";
import type { LoadedLevel } from "../crowds/crowdLibrary.js";
import { fitsOneTile } from "../detour/encodeTile.js";
import type { Trip } from "../levels.js";
import { groundDistance, isWithin } from "../nearness.js";
import { mean, quantile } from "../statistics.js";
import type { Row } from "../table.js";
import type { Report } from "./report.js";

export const stretch: Report = {
  title:
    "Stretch, the length walked over the shortest length: mean (95th percentile), trips that arrive, and trips that stall",
  async measure({ navMesh, listTrips }, libraries) {
    const trips = listTrips?.();
    if (!trips) return [];
    const row: Row = {};
    // The peers get the navmesh as one tile, so they sit out a level that is too large for that.
    for (const library of fitsOneTile(navMesh) ? libraries : libraries.filter(({ core }) => core)) {
      const level = await library.load(navMesh);
      const walks = trips.map((trip) => walkTrip(level, trip));
      const stretches = walks.map((walk) => walk.stretch).filter(Number.isFinite);
      level.dispose();
      row[library.name] = stretches.length
        ? `${mean(stretches).toFixed(4)} (${quantile(stretches, 0.95).toFixed(2)})`
        : "";
      row[`${library.name} arrives`] = `${stretches.length}/${trips.length}`;
      if (walks[0].stalledTrips !== undefined) {
        row[`${library.name} stalls`] = String(walks.reduce((sum, walk) => sum + walk.stalledTrips!, 0));
      }
    }
    return [row];
  },
};

/**
 * The trip's stretch, or Infinity if the agent does not arrive. The last gap, within `reachRadius`, counts as walked.
 * The agent is alone, so that it never waits in a queue for its path.
 */
export function walkTrip(level: LoadedLevel, { from, to, shortest }: Trip): { stretch: number; stalledTrips?: number } {
  const crowd = level.createCrowd([from], TRIP_AGENT);
  crowd.goTo(0, to);
  const frames = (10 + (5 * shortest) / TRIP_AGENT.maxSpeed) / TRIP_STEP;
  let place = crowd.position(0);
  let walked = 0;
  for (let frame = 0; frame < frames && !hasArrived(place, to); frame++) {
    crowd.update(TRIP_STEP);
    const next = crowd.position(0);
    walked += groundDistance(place, next);
    place = next;
  }
  const stalledTrips = crowd.countStalledTrips?.();
  crowd.dispose();
  return { stretch: hasArrived(place, to) ? (walked + groundDistance(place, to)) / shortest : Infinity, stalledTrips };
}

function hasArrived(place: Point, target: Point): boolean {
  // The slack allows for a library that stops exactly at the radius, and rounds.
  return isWithin(place, target, 1.01 * TRIP_AGENT.reachRadius);
}
