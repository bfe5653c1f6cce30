/** A node of Detour's bounding-volume tree, in cells. `item` is a polygon, or minus the number of nodes to skip. */
export interface BoxNode {
  min: number[];
  max: number[];
  item: number;
}

const AXES = [0, 1, 2];

/** The tree over `leaves` in depth-first order, halved each time along the longest axis. */
export function buildBoxTree(leaves: BoxNode[]): BoxNode[] {
  if (leaves.length === 1) return leaves;
  const min = AXES.map((axis) => leaves.reduce((least, leaf) => Math.min(least, leaf.min[axis]), Infinity));
  const max = AXES.map((axis) => leaves.reduce((most, leaf) => Math.max(most, leaf.max[axis]), 0));
  const longest = AXES.reduce((best, axis) => (max[axis] - min[axis] > max[best] - min[best] ? axis : best));
  const sorted = leaves.toSorted((a, b) => a.min[longest] - b.min[longest]);
  const half = leaves.length >> 1;
  const root = { min, max, item: 1 - 2 * leaves.length };
  return [root, ...buildBoxTree(sorted.slice(0, half)), ...buildBoxTree(sorted.slice(half))];
}
