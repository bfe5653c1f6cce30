import { cutFloor } from "../../mesh/cut/cutFloor.js";
import type { Cutter } from "../../mesh/cut/cutter.js";
import { cutClearance } from "../../mesh/cut/pullInWalls.js";
import type { Prism } from "../../mesh/features/prisms.js";
import { trianglesUnder } from "../../mesh/features/underPrism.js";
import { type Floor, nextEdge } from "../../mesh/floor.js";
import type { Rect } from "../../mesh/geometry.js";
import { Ground, GROUND_WORDS } from "../../mesh/meshTables.js";
import { joinPieces } from "../../mesh/repair/joinPieces.js";
import type { Tolerances } from "../../mesh/repair/tolerances.js";
import { findRim, type Rim } from "./rim.js";

/** All that one cell's floor is made of. It holds nothing else of the world, so it is small enough to send to a worker. */
export interface CarveJob {
  readonly rect: Rect;
  readonly resolution: number;
  readonly wallClearance: number;
  /** The triangles that reach into the cell, whole, and the place in `tolerances` of the piece that each is of. */
  readonly floor: Floor;
  readonly pieceOf: Int32Array;
  readonly tolerances: readonly Tolerances[];
  /** For each triangle, the last of `areas` that names it, or -1. */
  readonly namedBy: Int32Array;
  readonly areas: readonly { prisms: readonly Prism[]; cost: number; speedFactor: number }[];
  readonly obstacles: readonly Prism[];
}

/** A floor with a `Ground` record for each triangle. */
export interface GroundedFloor {
  readonly floor: Floor;
  readonly grounds: Float32Array;
}

export interface Carved extends GroundedFloor {
  readonly rim: Rim;
}

/** In steps of float32, and in weld distances: how far two cells may differ on the height of one floor. */
const HeightSlack = { rounding: 64, welding: 4 } as const;

/** Joins the pieces, pulls the walls in, and cuts out the obstacles, the areas and the cell itself. */
export function carveCell(job: CarveJob): Carved {
  const { rect, resolution, areas, tolerances } = job;
  let { floor, namedBy } = job;
  let slack = HeightSlack.rounding * resolution;
  const remake = (remade: { floor: Floor; sources: Int32Array }): void => {
    floor = remade.floor;
    namedBy = remade.sources.map((source) => namedBy[source]);
  };
  if (tolerances.length > 1) {
    remake(joinPieces(floor, job.pieceOf, tolerances));
    slack += HeightSlack.welding * Math.max(...tolerances.map(({ weldDistance }) => weldDistance));
  }
  if (job.wallClearance > 0) remake(cutClearance(floor, job.wallClearance, marksOf(namedBy), resolution));

  const cutterOf = (prism: Prism, removes: boolean): Cutter => {
    return { sides: prism.sides, triangles: trianglesUnder(floor, prism), removes };
  };
  const areaOfCutter = areas.flatMap(({ prisms }, area) => prisms.map(() => area));
  const marks = areas.flatMap(({ prisms }) => prisms.map((prism) => cutterOf(prism, false)));
  const frame = { resolution, frame: rect };
  let cut = cutFloor(floor, [...marks, ...job.obstacles.map((prism) => cutterOf(prism, true))], frame);
  let owners = cut.sources.map((source, triangle) =>
    areas.length === 0 ? -1 : Math.max(areaOfCutter[cut.covers[triangle].at(-1) ?? -1] ?? -1, namedBy[source]),
  );
  // Forbidden ground goes last, since a later area may lie over it as a bridge.
  const forbidden = areas.length === 0 ? [] : [...owners.keys()].filter((i) => areas[owners[i]]?.cost === Infinity);
  if (forbidden.length > 0) {
    const rest = cutFloor(cut.floor, [{ sides: [], triangles: forbidden, removes: true }], frame);
    owners = rest.sources.map((source) => owners[source]);
    cut = { ...rest, sources: rest.sources.map((source) => cut.sources[source]) };
  }

  const grounds = new Float32Array(GROUND_WORDS * owners.length).fill(1);
  for (let triangle = 0; triangle < owners.length; triangle++) {
    if (owners[triangle] < 0) continue;
    grounds[GROUND_WORDS * triangle + Ground.cost] = areas[owners[triangle]].cost;
    grounds[GROUND_WORDS * triangle + Ground.speedFactor] = areas[owners[triangle]].speedFactor;
  }
  const slackOf = (triangle: number): number => slack + stepBeside(floor, cut.sources[triangle]);
  return { floor: cut.floor, grounds, rim: findRim(cut.floor, grounds, rect, slackOf) };
}

/** Pulling the walls in merges triangles, but none that are marked apart. */
function marksOf(namedBy: Int32Array): Cutter[] {
  const lists = new Map<number, number[]>();
  namedBy.forEach((area, triangle) => {
    if (area >= 0 && !lists.get(area)?.push(triangle)) lists.set(area, [triangle]);
  });
  return Array.from(lists.values(), (triangles) => ({ sides: [], triangles, removes: false }));
}

/** The highest step between a triangle and its neighbours. It may lie just on the cell's side. */
function stepBeside({ twins, heights }: Floor, triangle: number): number {
  let step = 0;
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
    const twin = twins[edge];
    if (twin < 0) continue;
    step = Math.max(
      step,
      Math.abs(heights[edge] - heights[nextEdge(twin)]),
      Math.abs(heights[nextEdge(edge)] - heights[twin]),
    );
  }
  return step;
}
