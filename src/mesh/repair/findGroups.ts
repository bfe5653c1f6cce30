import { areaOf, triangleOf, type Plan } from "./draft.js";

/** The sets of triangles that twins connect. */
export interface Groups {
  /** The group of each triangle. */
  readonly labels: Int32Array;
  /** Twice each group's area in the ground plane. */
  readonly areas: number[];
  /** The triangles of each group, neighbours close together. */
  membersOf(group: number): Int32Array;
}

/** A triangle whose corners are -1 is in no group. */
export function findGroups(plan: Plan, twins: ArrayLike<number>): Groups {
  const labels = new Int32Array(twins.length / 3).fill(-1);
  const queue = new Int32Array(labels.length);
  const starts = [0];
  const areas: number[] = [];
  let end = 0;
  for (let seed = 0; seed < labels.length; seed++) {
    if (labels[seed] >= 0 || plan.corners[3 * seed] < 0) continue;
    let area = 0;
    labels[seed] = areas.length;
    queue[end++] = seed;
    for (let i = end - 1; i < end; i++) {
      area += areaOf(plan, queue[i]);
      for (let edge = 3 * queue[i]; edge < 3 * queue[i] + 3; edge++) {
        if (twins[edge] < 0 || labels[triangleOf(twins[edge])] >= 0) continue;
        labels[triangleOf(twins[edge])] = areas.length;
        queue[end++] = triangleOf(twins[edge]);
      }
    }
    areas.push(area);
    starts.push(end);
  }
  return { labels, areas, membersOf: (group) => queue.subarray(starts[group], starts[group + 1]) };
}
