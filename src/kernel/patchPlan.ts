import type { Laplacian } from "./laplacian.js";
import { bordersOf, type Regions, SMALLEST_REGION } from "./regions.js";
import { Surroundings } from "./surroundings.js";

/** One patch of the kernel before it is solved. */
export interface PatchPlan {
  readonly level: number;
  /** The inner vertices that have a row, in rising order. They are connected, and what lies beyond counts as wall. */
  readonly rows: Int32Array;
  /** The wall vertices, or pinholes, that each column sums. At level 0 there is one. */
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
const MOST_LEVELS = 6;

/** One island's inner vertices, from `start` to `end`, and its wall vertices. */
interface IslandSpan {
  start: number;
  end: number;
  walls: number[];
  /** Whether `walls` are its inner vertices, as pinholes. */
  hasPinholes: boolean;
  /** The islands with a way to it. */
  upstream: IslandSpan[];
}

export function entriesOf(plan: PatchPlan): number {
  return plan.rows.length * plan.columns.length;
}

export function islandSpans({ islands, innerCount, terrain }: Laplacian): IslandSpan[] {
  const spans: IslandSpan[] = [];
  islands.forEach((island, vertex) => {
    const span = (spans[island] ??= { start: vertex, end: vertex, walls: [], hasPinholes: false, upstream: [] });
    if (vertex < innerCount) span.end++;
    else span.walls.push(vertex);
  });
  spans.forEach((span, island) => {
    const upstream = terrain?.upstreams.get(island);
    span.upstream = (upstream ?? [island]).map((source) => spans[source]);
    span.hasPinholes = upstream !== undefined;
    if (span.hasPinholes) span.walls = Array.from(run(span.start, span.end));
  });
  return spans;
}

/** The rows of an island's last patch. */
function upstreamRows({ upstream }: IslandSpan): Int32Array {
  const rows = new Int32Array(upstreamCount(upstream));
  let count = 0;
  for (const { start, end } of upstream) for (let vertex = start; vertex < end; vertex++) rows[count++] = vertex;
  return rows;
}

function upstreamCount(upstream: IslandSpan[]): number {
  return upstream.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Every wall vertex is a column: the paper's dense kernel. */
export function planDense(island: IslandSpan): PatchPlan {
  const { start, end, walls } = island;
  return { level: 0, rows: upstreamRows(island), columns: walls.map((wall) => [wall]), members: run(start, end) };
}

/**
 * The most vertices in a region of each level but the last, for the fewest levels that should need no more than
 * `allowance` words for each inner vertex. If none should, it gives the leanest. An empty list means dense.
 */
export function chooseRegionSizes(
  { start, end, walls, upstream }: IslandSpan,
  allowance: number,
  wordsForLevel: number,
): number[] {
  const innerCount = end - start;
  const foreignRows = upstreamCount(upstream) / innerCount - 1;
  let leanest = { sizes: [] as number[], words: walls.length * (1 + foreignRows) };
  for (let levels = 2; levels <= MOST_LEVELS; levels++) {
    for (
      let fine = LARGEST_FINE_REGION;
      fine >= SMALLEST_REGION && leanest.words > allowance;
      fine = Math.floor(0.8 * fine)
    ) {
      const regionCount = innerCount / (REGION_FILL * fine);
      if (regionCount < PATCH_GROWTH && foreignRows === 0) continue;
      // The last level has no overlap, so the total is least when it has as many columns as the others have entries.
      const branching = Math.max(regionCount / PATCH_GROWTH, 1) ** (1 / (levels - 1));
      const fineColumns = (REGION_FILL * fine * walls.length) / innerCount + SHARED_WALLS;
      const foreignWords = foreignRows * Math.ceil(Math.min(regionCount, PATCH_GROWTH * branching));
      const words =
        foreignWords + PATCH_GROWTH * fineColumns + (levels - 1) * (PATCH_GROWTH * branching + wordsForLevel);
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
    this.planRegion(island, island.start, island.end, sizes.length, sizes, plans);
    return plans;
  }

  /** Plans a region's patch and all those below it, and returns the region's walls. */
  private planRegion(
    island: IslandSpan,
    start: number,
    end: number,
    level: number,
    sizes: readonly number[],
    plans: PatchPlan[],
  ): number[] {
    const members = run(start, end);
    const { walls: beside, core } = this.surroundings.survey(start, end);
    const walls = island.hasPinholes ? Array.from(members) : beside;
    const rowCount = PATCH_GROWTH * Math.max(members.length, sizes[level] / 2);
    const rows = level === sizes.length ? upstreamRows(island) : this.surroundings.grow(core, rowCount);
    if (level === 0) {
      plans.push({ level, rows, members, columns: walls.map((wall) => [wall]) });
      return walls;
    }
    const borders = bordersOf(this.regions, start, end, sizes[level - 1]);
    const ownColumns = new Int32Array(members.length);
    const columns = borders.slice(1).map((border, column) => {
      ownColumns.fill(column, borders[column] - start, border - start);
      return this.planRegion(island, borders[column], border, level - 1, sizes, plans);
    });
    plans.push({ level, rows, members, columns, ownColumns });
    return walls;
  }
}

function run(start: number, end: number): Int32Array {
  return new Int32Array(end - start).map((_, i) => start + i);
}
