import type { Bake, Cell } from "../bake.js";
import { type Leaf, leavesOf } from "./cellTree.js";

/** The cells of other bakes on the same lattice that are made of just the same as a leaf, each with its bake. */
export function twinsOf(leaf: Leaf, kin: readonly Bake[]): { bake: Bake; cell: Cell }[] {
  return kin.flatMap((bake) => {
    const twin = leavesOf(bake.tree, leaf.rect).find((other) => isSameLeaf(leaf, other));
    return twin === undefined ? [] : { bake, cell: bake.cells.get(twin)! };
  });
}

function isSameLeaf(a: Leaf, b: Leaf): boolean {
  if (a === b) return true;
  if (!(["minX", "maxX", "minZ", "maxZ"] as const).every((side) => a.rect[side] === b.rect[side])) return false;
  if (a.patches.length !== b.patches.length || a.features.length !== b.features.length) return false;
  const parts = new Set<unknown>([...a.patches.map(({ piece }) => piece), ...a.features.map(({ key }) => key)]);
  return b.patches.every(({ piece }) => parts.has(piece)) && b.features.every(({ key }) => parts.has(key));
}
