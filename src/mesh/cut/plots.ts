import type { Cells } from "./cells.js";
import { clipPolygon, rangeAlong } from "./clipPolygon.js";
import type { Cutter } from "./cutter.js";

/** Cutting and triangulating one plot take time that grows with the square of its cutters. */
const MOST_CUTTERS = 24;
/** A division must leave each half at most this share of the cutters, and both together at most the second. */
const MOST_IN_HALF = 0.8;
const MOST_IN_BOTH = 1.4;
/** In the cells' tolerances: a cutter this near to a plot applies to it. */
const MARGIN = 8;

/** A cutter, and the range in x and in z of its part of one triangle. */
interface Claim {
  readonly cutter: number;
  readonly ranges: readonly [number, number][];
}

/**
 * Divides each triangle that has many cutters into plots that have few. A plot is a cell that counts as a source of its
 * own. Returns cutters that apply to plots, and the triangle of each plot.
 */
export function divideIntoPlots(cells: Cells, cutters: readonly Cutter[]): { cutters: Cutter[]; triangles: number[] } {
  const triangles = cells.sources.slice();
  const cuttersOf = new Map<number, number[]>();
  cutters.forEach((cutter, number) => {
    for (const triangle of cutter.triangles) {
      if (!cuttersOf.get(triangle)?.push(number)) cuttersOf.set(triangle, [number]);
    }
  });
  // The claims come first, as dividing one triangle adds corners to its neighbours.
  const crowded = new Map<number, Claim[]>();
  const plotsOf = cutters.map((): number[] => []);
  for (const [triangle, numbers] of cuttersOf) {
    if (numbers.length > MOST_CUTTERS) crowded.set(triangle, claimsOn(cells, triangle, numbers, cutters));
    else for (const number of numbers) plotsOf[number].push(triangle);
  }
  // A map's loop also visits what is added during it.
  for (const [plot, claims] of crowded) {
    const halves = claims.length > MOST_CUTTERS ? halve(cells, plot, claims) : null;
    if (halves === null) {
      for (const { cutter } of claims) plotsOf[cutter].push(plot);
      continue;
    }
    crowded.delete(plot);
    crowded.set(plot, halves[0]).set(triangles.push(triangles[plot]) - 1, halves[1]);
  }
  return { cutters: cutters.map((cutter, number) => ({ ...cutter, triangles: plotsOf[number] })), triangles };
}

function claimsOn(cells: Cells, triangle: number, numbers: number[], cutters: readonly Cutter[]): Claim[] {
  const { points, starts, tolerance } = cells;
  const corners = starts.slice(3 * triangle, 3 * triangle + 3).flatMap((at) => [points[2 * at], 0, points[2 * at + 1]]);
  return numbers.flatMap((cutter) => {
    const polygon = corners.slice();
    const length = clipPolygon(polygon, 9, cutters[cutter].sides, MARGIN * tolerance);
    return length === 0 ? [] : { cutter, ranges: [rangeAlong(polygon, length, 0), rangeAlong(polygon, length, 2)] };
  });
}

/** Parts a plot at the median of its claims, if that helps. Returns the claims on it, and those on the new last cell. */
function halve(cells: Cells, plot: number, claims: Claim[]): [Claim[], Claim[]] | null {
  const margin = MARGIN * cells.tolerance;
  const choices = [0, 1].map((axis) => {
    const middles = Float64Array.from(claims, ({ ranges }) => (ranges[axis][0] + ranges[axis][1]) / 2).sort();
    return { axis, line: middles[middles.length >> 1], spread: middles[middles.length - 1] - middles[0] };
  });
  for (const { axis, line } of choices.sort((a, b) => b.spread - a.spread)) {
    const below = claims.filter(({ ranges }) => ranges[axis][0] <= line + margin);
    const above = claims.filter(({ ranges }) => ranges[axis][1] >= line - margin);
    if (Math.max(below.length, above.length) > MOST_IN_HALF * claims.length) continue;
    if (below.length + above.length > MOST_IN_BOTH * claims.length) continue;
    cells.trim(plot, [1 - axis, axis, line]);
    const rest = cells.siblings[plot];
    if (rest < 0) continue;
    cells.siblings[plot] = -1;
    cells.sources[rest] = rest;
    return [below, above];
  }
  return null;
}
