import type { Floor } from "../floor.js";
import { NavError } from "../navError.js";
import { formatPoint, type RepairLog } from "../repair/repairLog.js";
import { cutFloor, type Cut } from "./cutFloor.js";
import type { Cutter } from "./cutter.js";
import { wallCutters } from "./wallCutters.js";

/** The part of a floor that is at least `clearance` from its walls. */
export function pullInWalls(floor: Floor, clearance: number, log: RepairLog): Floor {
  const cut = cutClearance(floor, clearance, []);
  if (cut.floor.islandCount === 0) {
    throw new NavError(
      `A clearance of ${clearance} leaves nothing of the navmesh around ${formatPoint(floor.origin)}: ` +
        `it is nowhere wider than ${2 * clearance}. Lower clearance, which is in world units.`,
    );
  }
  reportIslands(floor, cut, log);
  return cut.floor;
}

/** The same, as a cut. No triangle of it spans two that `marks` cover differently. */
export function cutClearance(floor: Floor, clearance: number, marks: readonly Cutter[], resolution?: number): Cut {
  function* cutters(): Generator<Cutter> {
    yield* marks;
    yield* wallCutters(floor, clearance, resolution);
  }
  return cutFloor(floor, cutters(), { mergeSources: true, resolution });
}

function reportIslands(given: Floor, { floor, sources }: Cut, log: RepairLog): void {
  const survives = new Uint8Array(given.islandCount);
  // The largest part of an island comes first, and counts as the island itself.
  for (const triangle of firstTriangles(floor)) {
    const island = given.islands[sources[triangle]];
    if (survives[island]) log.onFloor("split-island", floor, triangle);
    survives[island] = 1;
  }
  firstTriangles(given).forEach((triangle, island) => {
    if (!survives[island]) log.onFloor("lost-island", given, triangle);
  });
}

function firstTriangles({ islands }: Floor): number[] {
  const firsts: number[] = [];
  islands.forEach((island, triangle) => (firsts[island] ??= triangle));
  return firsts;
}
