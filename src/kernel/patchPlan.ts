import type { Laplacian } from "./laplacian.js";
import { bordersOf, type Regions, SMALLEST_REGION } from "./regions.js";
import { Surroundings } from "./surroundings.js";

/** One patch of the kernel before it is solved. */
export interface PatchPlan {
  readonly level: number;
  /** The inner vertices that have a row, in rising order. They are connected, and what lies beyond counts as wall. */
  readonly rows: Int32Array;
  /** The wall vertices that each column sums. At level 0 there is one. */
  readonly columns: readonly (readonly number[])[];
  /** The inner vertices whose taps are in this patch. */
  readonly members: Int32Array;
  /** Above level 0: for each member, the column of its own region in the level below. */
  readonly ownColumns?: Int32Array;
}

/** A patch has about this many rows for each vertex of its region, so its cut lies well away from any target in it. */
const PATCH_GROWTH = 6;
const LARGEST_FINE_REGION = 24;
/** Halving leaves regions at this share of the size that they may have, on average. */
const REGION_FILL = 0.65;
/** The walls of a region's neighbours add about this many columns to its own. */
const SHARED_WALLS = 4;
export const MOST_LEVELS = 6;

/** One island's inner vertices, from `start` to `end`, and its wall vertices. */
interface IslandSpan {
  start: number;
  end: number;
  walls: number[];
}

export function entriesOf(plan: PatchPlan): number {
  return plan.rows.length * plan.columns.length;
}

export function islandSpans({ islands, innerCount }: Laplacian): IslandSpan[] {
  const spans: IslandSpan[] = [];
  islands.forEach((island, vertex) => {
    const span = (spans[island] ??= { start: vertex, end: vertex, walls: [] });
    if (vertex < innerCount) span.end++;
    else span.walls.push(vertex);
  });
  return spans;
}

/** Every wall vertex is a column: the paper's dense kernel. */
export function planDense({ start, end, walls }: IslandSpan): PatchPlan {
  const members = run(start, end);
  return { level: 0, rows: members, columns: walls.map((wall) => [wall]), members };
}

/**
 * The most vertices in a region of each level but the last, for the fewest levels that should need no more than
 * `allowance` words for each inner vertex. If none should, it gives the leanest. An empty list means dense.
 */
export function chooseRegionSizes(
  { start, end, walls }: IslandSpan,
  allowance: number,
  wordsForLevel: number,
): number[] {
  const innerCount = end - start;
  let leanest = { sizes: [] as number[], words: walls.length };
  for (let levels = 2; levels <= MOST_LEVELS; levels++) {
    for (
      let fine = LARGEST_FINE_REGION;
      fine >= SMALLEST_REGION && leanest.words > allowance;
      fine = Math.floor(0.8 * fine)
    ) {
      const regionCount = innerCount / (REGION_FILL * fine);
      if (regionCount < PATCH_GROWTH) continue;
      // The last level has no overlap, so the total is least when it has as many columns as the others have entries.
      const branching = (regionCount / PATCH_GROWTH) ** (1 / (levels - 1));
      const fineColumns = (REGION_FILL * fine * walls.length) / innerCount + SHARED_WALLS;
      const words = PATCH_GROWTH * fineColumns + (levels - 1) * (PATCH_GROWTH * branching + wordsForLevel);
      const sizes = Array.from({ length: levels - 1 }, (_, level) => fine * branching ** level);
      if (words < leanest.words) leanest = { sizes, words };
    }
  }
  return leanest.sizes;
}

/** Plans the patches of islands that have several levels. The Laplacian must be numbered in the regions' order. */
export class PatchPlanner {
  private readonly surroundings: Surroundings;

  constructor(
    laplacian: Laplacian,
    private readonly regions: Regions,
  ) {
    this.surroundings = new Surroundings(laplacian);
  }

  plan(island: IslandSpan, sizes: readonly number[]): PatchPlan[] {
    const plans: PatchPlan[] = [];
    this.planRegion(island.start, island.end, sizes.length, sizes, plans);
    return plans;
  }

  /** Plans a region's patch and all those below it, and returns the region's walls. */
  private planRegion(
    start: number,
    end: number,
    level: number,
    sizes: readonly number[],
    plans: PatchPlan[],
  ): number[] {
    const members = run(start, end);
    const { walls, core } = this.surroundings.survey(start, end);
    const rowCount = PATCH_GROWTH * Math.max(members.length, sizes[level] / 2);
    const rows = level === sizes.length ? members : this.surroundings.grow(core, rowCount);
    if (level === 0) {
      plans.push({ level, rows, members, columns: walls.map((wall) => [wall]) });
      return walls;
    }
    const borders = bordersOf(this.regions, start, end, sizes[level - 1]);
    const ownColumns = new Int32Array(members.length);
    const columns = borders.slice(1).map((border, column) => {
      ownColumns.fill(column, borders[column] - start, border - start);
      return this.planRegion(borders[column], border, level - 1, sizes, plans);
    });
    plans.push({ level, rows, members, columns, ownColumns });
    return walls;
  }
}

function run(start: number, end: number): Int32Array {
  return new Int32Array(end - start).map((_, i) => start + i);
}
