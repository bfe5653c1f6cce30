import type { Floor } from "../floor.js";
import { toList } from "../lists.js";
import type { Rect } from "../geometry.js";
import { formFloor } from "../repair/assembleFloor.js";
import { Cells, REMOVED } from "./cells.js";
import type { Cutter } from "./cutter.js";
import { FRAME_SIDES, outsideOf, snapToFrame } from "./frame.js";
import { mendFlats } from "./mendFlats.js";
import { mergeCells } from "./mergeCells.js";
import { resolutionOf } from "./plane.js";
import { divideIntoPlots } from "./plots.js";
import { straightenWalls } from "./straightenWalls.js";
import { triangulateCells } from "./triangulateCells.js";

export interface CutOptions {
  /** Spares wall vertices by letting a triangle span several sources in one plane, of which it names one. */
  mergeSources?: boolean;
  /** One step of float32, for a floor that is part of a larger one. */
  resolution?: number;
  /** Only the floor within this is kept, and vertices near its sides are put exactly on them. */
  frame?: Rect;
}

export interface Cut {
  /** It has no triangles if everything is removed. */
  readonly floor: Floor;
  /** The triangle from which each one comes. */
  readonly sources: Int32Array;
  /** The numbers of the cutters that cover each triangle, in order. Equal lists are one array. */
  readonly covers: (readonly number[])[];
}

/**
 * Cuts a floor along polygons, to within a few float32 steps. An island that none of them touches keeps its triangles
 * and their order. Each cutter is done with before the next is asked for, unless they come as an array, which is far
 * faster where a triangle has many.
 */
export function cutFloor(floor: Floor, cutters: Iterable<Cutter>, options: CutOptions = {}): Cut {
  const { mergeSources = false, resolution = resolutionOf(floor.points), frame } = options;
  const givenVertices = floor.points.length / 2;
  const cells = new Cells(floor, resolution / 4);
  const coverLists: number[][] = [[]];
  let number = frame ? -FRAME_SIDES : 0;
  if (frame) cutters = [...outsideOf(frame, floor), ...cutters];
  const plots = Array.isArray(cutters) ? divideIntoPlots(cells, cutters) : null;
  for (const cutter of plots?.cutters ?? cutters) applyCutter(cells, cutter, number++, coverLists);
  mergeCells(cells, givenVertices);
  if (frame) snapToFrame(cells.points, frame, resolution);

  const pieces = triangulateCells(cells, givenVertices);
  mendFlats(pieces, resolution, frame);
  if (mergeSources) straightenWalls(pieces, resolution);

  const formed = formFloor(pieces, floor.origin);
  return {
    floor: formed.floor,
    sources: formed.sources.map((piece) => plots?.triangles[pieces.sources[piece]] ?? pieces.sources[piece]),
    covers: toList(formed.sources).map((piece) => coverLists[pieces.covers[piece]]),
  };
}

function applyCutter(cells: Cells, { sides, triangles, removes }: Cutter, number: number, lists: number[][]): void {
  const { covers, siblings } = cells;
  const extended = new Map<number, number>();
  const extend = (cover: number): number => {
    if (!extended.has(cover)) extended.set(cover, lists.push([...lists[cover], number]) - 1);
    return extended.get(cover)!;
  };
  for (const triangle of triangles) {
    for (let cell = triangle, next; cell >= 0; cell = next) {
      // The parts that are trimmed off come straight after the cell, and need no visit.
      next = siblings[cell];
      if (covers[cell] !== REMOVED && cells.trim(cell, sides)) covers[cell] = removes ? REMOVED : extend(covers[cell]);
    }
  }
}
