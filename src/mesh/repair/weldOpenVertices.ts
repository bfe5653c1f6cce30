import { previousEdge } from "../floor.js";
import { BoxTree } from "../boxTree.js";
import { coincide, distanceBetween, triangleOf, type Draft } from "./draft.js";
import type { JoinRule } from "./joinRule.js";

/**
 * Moves each vertex on a wall to the first in rank of those near it. Ties go by position, never by number, so the order
 * of the triangles does not matter. The draft comes from `draftOf`. Tells whether any vertex moved.
 */
export function weldOpenVertices(draft: Draft, twins: Int32Array, rule: JoinRule): boolean {
  const { points, heights } = draft;
  const open: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) if (twins[edge] < 0) open.push(edge);
  const compare = (a: number, b: number): number =>
    rule.rankOf(triangleOf(a)) - rule.rankOf(triangleOf(b)) ||
    points[2 * a] - points[2 * b] ||
    points[2 * a + 1] - points[2 * b + 1];

  const welds: { from: number; to: number }[] = [];
  let isAnyApart = false;
  BoxTree.over(draft, open, 1).forEachPair(rule.reach, (i, j) => {
    const [a, b] = [open[i], open[j]];
    if (!rule.mayJoin(triangleOf(a), triangleOf(b))) return;
    const { weldDistance, stepHeight } = rule.tolerancesBetween(triangleOf(a), triangleOf(b));
    if (distanceBetween(draft, a, b) > weldDistance || Math.abs(heights[a] - heights[b]) > stepHeight) return;
    isAnyApart ||= !coincide(draft, a, b);
    welds.push(compare(a, b) > 0 ? { from: a, to: b } : { from: b, to: a });
  });
  if (!isAnyApart) return false;

  // A vertex has found its own place before any other follows it there.
  welds.sort((a, b) => compare(a.from, b.from) || compare(a.to, b.to));
  const moved = new Set<number>();
  for (const { from, to } of welds) {
    if (moved.has(from)) continue;
    moved.add(from);
    for (let spoke = from; spoke >= 0; spoke = twins[previousEdge(spoke)]) {
      points[2 * spoke] = points[2 * to];
      points[2 * spoke + 1] = points[2 * to + 1];
    }
  }
  return true;
}
