import { nextEdge } from "../floor.js";
import { BoxTree } from "../boxTree.js";
import { coincide, lengthOf, triangleOf, type Draft } from "./draft.js";

/** A stretch along which two half-edges without twins run against each other in the ground plane. */
export interface Seam {
  readonly edge: number;
  readonly other: number;
  /** The greatest difference in height along the stretch. */
  readonly gap: number;
  /** The height of `other` over `edge` in the middle of the stretch. */
  readonly rise: number;
  /** The middle of the stretch, half-way up. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The unit direction of `edge`. */
  readonly alongX: number;
  readonly alongZ: number;
}

/**
 * Every seam whose sides are within `reach` of each other in the ground plane, at whatever heights. `reachBetween`
 * may give two triangles a lesser reach, or a negative one to keep them apart.
 */
export function findSeams(
  draft: Draft,
  twins: Int32Array,
  reach: number,
  reachBetween: (a: number, b: number) => number = () => reach,
): Seam[] {
  const { corners } = draft;
  const open: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) if (twins[edge] < 0) open.push(edge);
  const ends = new Int32Array(2 * open.length);
  for (let i = 0; i < open.length; i++) {
    ends[2 * i] = corners[open[i]];
    ends[2 * i + 1] = corners[nextEdge(open[i])];
  }
  const seams: Seam[] = [];
  BoxTree.over(draft, ends, 2).forEachPair(reach, (i, j) => {
    if (triangleOf(open[i]) === triangleOf(open[j]) || !areOpposed(draft, ends, 2 * i, 2 * j)) return;
    const ownReach = reachBetween(triangleOf(open[i]), triangleOf(open[j]));
    if (ownReach < 0) return;
    const isLonger = lengthOf(draft, open[i]) >= lengthOf(draft, open[j]);
    const seam = measureSeam(draft, open[isLonger ? i : j], open[isLonger ? j : i], ownReach);
    if (seam) seams.push(seam);
  });
  return seams;
}

function areOpposed({ points }: Draft, ends: Int32Array, first: number, second: number): boolean {
  const a = 2 * ends[first];
  const b = 2 * ends[first + 1];
  const c = 2 * ends[second];
  const d = 2 * ends[second + 1];
  return (
    (points[b] - points[a]) * (points[d] - points[c]) +
      (points[b + 1] - points[a + 1]) * (points[d + 1] - points[c + 1]) <
    0
  );
}

/** Measures along `edge`, which is the longer of the two and so has the surer direction. */
function measureSeam(draft: Draft, edge: number, other: number, reach: number): Seam | undefined {
  const { points, heights, corners } = draft;
  const a = corners[edge];
  const b = corners[nextEdge(edge)];
  const c = corners[nextEdge(other)];
  const d = corners[other];
  const length = lengthOf(draft, edge);
  const alongX = (points[2 * b] - points[2 * a]) / length;
  const alongZ = (points[2 * b + 1] - points[2 * a + 1]) / length;
  const cx = points[2 * c] - points[2 * a];
  const cz = points[2 * c + 1] - points[2 * a + 1];
  const dx = points[2 * d] - points[2 * a];
  const dz = points[2 * d + 1] - points[2 * a + 1];
  const from = cx * alongX + cz * alongZ;
  const to = dx * alongX + dz * alongZ;
  const start = Math.max(from, 0);
  const end = Math.min(to, length);
  if (end - start <= reach / 2 && !(coincide(draft, a, c) && coincide(draft, b, d))) return undefined;

  const startShare = (start - from) / (to - from);
  const endShare = (end - from) / (to - from);
  const cAside = cx * alongZ - cz * alongX;
  const dAside = dx * alongZ - dz * alongX;
  if (Math.abs(mix(cAside, dAside, startShare)) > reach || Math.abs(mix(cAside, dAside, endShare)) > reach) {
    return undefined;
  }
  const startRise = mix(heights[c], heights[d], startShare) - mix(heights[a], heights[b], start / length);
  const endRise = mix(heights[c], heights[d], endShare) - mix(heights[a], heights[b], end / length);
  const middle = (start + end) / 2;
  const rise = (startRise + endRise) / 2;
  const x = points[2 * a] + middle * alongX;
  const y = mix(heights[a], heights[b], middle / length) + rise / 2;
  const z = points[2 * a + 1] + middle * alongZ;
  return { edge, other, gap: Math.max(Math.abs(startRise), Math.abs(endRise)), rise, x, y, z, alongX, alongZ };
}

/** Whether the two sides of a seam have the same ends, so that they can be twins. */
export function isMatched(draft: Draft, { edge, other }: Seam): boolean {
  const { corners } = draft;
  return (
    coincide(draft, corners[edge], corners[nextEdge(other)]) && coincide(draft, corners[other], corners[nextEdge(edge)])
  );
}

export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}
