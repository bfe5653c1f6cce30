import type { Prism } from "../../mesh/features/prisms.js";
import type { Rect } from "../../mesh/geometry.js";
import { Box, BOX_WORDS, type MeshTables } from "../../mesh/meshTables.js";
import { Words } from "../../mesh/words.js";

/**
 * Blockers are the prisms of the obstacles that the field does not hold yet, in one table for both back ends.
 * It starts with a grid. A cell's word and the next bound its list, and each entry of that is the word of a blocker.
 */
export const BlockerGrid = { minX: 0, minZ: 1, cellsPerUnit: 2, columns: 3, rows: 4, count: 5, cells: 6 } as const;

/** Each plane is an outward unit normal x, y, z and an offset. The first two are the bottom and the top. */
export const Blocker = { planeCount: 0, planes: 1 } as const;
export const PLANE_WORDS = 4;
export const FIRST_SIDE = 2;

/** A place within a skin of a side counts as outside. Growing by more leaves no seam between prisms that touch. */
const GROWTH_SKINS = 2;
const CELLS_PER_BLOCKER = 4;

/** Null if no prism is over the level. */
export function packBlockers({ triangles, root, skin }: MeshTables, prisms: readonly Prism[]): Words | null {
  const box = triangles.floats.subarray(root * BOX_WORDS);
  const level = { minX: box[Box.min], maxX: box[Box.max], minZ: box[Box.min + 2], maxZ: box[Box.max + 2] };
  return packBlockersWithin(level, skin, prisms);
}

export function packBlockersWithin(level: Rect, skin: number, given: readonly Prism[]): Words | null {
  const prisms = given
    .map((prism) => fitToLevel(level, skin, prism))
    .filter((p) => p.minX <= p.maxX && p.minZ <= p.maxZ);
  if (prisms.length === 0) return null;
  const { lists, ...grid } = sortIntoCells(prisms);
  const firstEntry = BlockerGrid.cells + lists.length + 1;
  let end = lists.reduce((sum, list) => sum + list.length, firstEntry);
  const starts = prisms.map(({ sides }) => {
    const start = end;
    end += Blocker.planes + PLANE_WORDS * (FIRST_SIDE + sides.length / 3);
    return start;
  });

  const table = new Words(end);
  table.floats.set([grid.minX, grid.minZ, grid.cellsPerUnit], BlockerGrid.minX);
  table.ints.set([grid.columns, grid.rows, prisms.length, firstEntry], BlockerGrid.columns);
  let entry = firstEntry;
  lists.forEach((list, cell) => {
    for (const prism of list) table.ints[entry++] = starts[prism];
    table.ints[BlockerGrid.cells + cell + 1] = entry;
  });
  prisms.forEach((prism, i) => writePlanes(table, starts[i], prism, GROWTH_SKINS * skin));
  return table;
}

/** Bounds that end at the level's rim keep the grid fine, however far an obstacle reaches. */
function fitToLevel(level: Rect, skin: number, prism: Prism): Prism {
  const margin = 2 * GROWTH_SKINS * skin;
  return {
    ...prism,
    minX: Math.max(prism.minX, level.minX) - margin,
    maxX: Math.min(prism.maxX, level.maxX) + margin,
    minZ: Math.max(prism.minZ, level.minZ) - margin,
    maxZ: Math.min(prism.maxZ, level.maxZ) + margin,
  };
}

function sortIntoCells(prisms: readonly Rect[]) {
  let [minX, maxX, minZ, maxZ, extents] = [Infinity, -Infinity, Infinity, -Infinity, 0];
  for (const prism of prisms) {
    minX = Math.min(minX, Math.fround(prism.minX));
    maxX = Math.max(maxX, prism.maxX);
    minZ = Math.min(minZ, Math.fround(prism.minZ));
    maxZ = Math.max(maxZ, prism.maxZ);
    extents += Math.max(prism.maxX - prism.minX, prism.maxZ - prism.minZ);
  }
  // Cells no narrower than the mean prism keep each prism in few lists.
  const evenWidth = Math.max(maxX - minX, maxZ - minZ) / Math.sqrt(CELLS_PER_BLOCKER * prisms.length);
  const cellsPerUnit = Math.fround(1 / Math.max(evenWidth, extents / prisms.length));
  const cellOf = (offset: number): number => Math.max(Math.floor(offset * cellsPerUnit), 0);
  const columns = cellOf(maxX - minX) + 1;
  const rows = cellOf(maxZ - minZ) + 1;
  const lists = Array.from({ length: columns * rows }, (): number[] => []);
  prisms.forEach((prism, i) => {
    for (let row = cellOf(prism.minZ - minZ); row <= cellOf(prism.maxZ - minZ); row++) {
      for (let column = cellOf(prism.minX - minX); column <= cellOf(prism.maxX - minX); column++) {
        lists[row * columns + column].push(i);
      }
    }
  });
  return { minX, minZ, cellsPerUnit, columns, rows, lists };
}

function writePlanes({ ints, floats }: Words, start: number, { sides, bottom, top }: Prism, growth: number): void {
  const planes = [0, -1, 0, -bottom, 0, 1, 0, top];
  for (let i = 0; i < sides.length; i += 3) planes.push(sides[i], 0, sides[i + 1], sides[i + 2] + growth);
  ints[start + Blocker.planeCount] = planes.length / PLANE_WORDS;
  floats.set(planes, start + Blocker.planes);
}
