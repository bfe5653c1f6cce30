import type { NavGeometry } from "harmonav/core";
import { seededRandom } from "../random.js";

/** A square of cells, each floor or not. */
export interface Grid {
  /** In cells. */
  side: number;
  cellSize: number;
  /** 1 for floor. Rows run along x. */
  open: Uint8Array;
}

/** `count` different cells of a square, in random order. */
export function pickCells(side: number, count: number, seed = 1): number[] {
  const random = seededRandom(seed);
  const cells = new Set<number>();
  while (cells.size < count) cells.add(Math.floor(random() * side * side));
  return [...cells];
}

/** Unit cells, with `holes` of them taken out at random. */
export function pittedGrid(side: number, holes: number, seed = 1): Grid {
  const open = new Uint8Array(side * side).fill(1);
  for (const cell of pickCells(side, holes, seed)) open[cell] = 0;
  return { side, cellSize: 1, open };
}

/** Corridors are wide enough to pass a box in. */
const CORRIDOR_WIDTH = 3;
/** The share of a perfect maze's inner walls that are opened, so that some places have a second way. */
const LOOP_SHARE = 0.05;

/** A maze with `junctions` along each side, dug depth first. */
export function mazeGrid(junctions: number, seed = 1): Grid {
  const random = seededRandom(seed);
  const side = 2 * junctions - 1;
  const open = new Uint8Array(side * side);
  const trail = [0];
  open[0] = 1;
  while (trail.length > 0) {
    const here = trail[trail.length - 1];
    const steps = [-side, side, ...(here % side > 0 ? [-1] : []), ...(here % side < side - 1 ? [1] : [])];
    const untrodden = steps.filter((step) => open[here + 2 * step] === 0);
    if (untrodden.length === 0) {
      trail.pop();
      continue;
    }
    const step = untrodden[Math.floor(random() * untrodden.length)];
    open[here + step] = open[here + 2 * step] = 1;
    trail.push(here + 2 * step);
  }
  // The side is odd, so the odd cells are those between two junctions.
  for (let cell = 1; cell < open.length; cell += 2) if (random() < LOOP_SHARE) open[cell] = 1;
  return { side, cellSize: CORRIDOR_WIDTH, open };
}

/** Two triangles for each open cell, facing up. */
export function gridGeometry({ side, cellSize, open }: Grid): NavGeometry {
  const lines = Array.from({ length: side + 1 }, (_, line) => line * cellSize);
  const indices: number[] = [];
  for (let cell = 0; cell < open.length; cell++) {
    const near = cell + Math.floor(cell / side);
    const far = near + side + 1;
    if (open[cell]) indices.push(near, far, near + 1, near + 1, far, far + 1);
  }
  return { positions: lines.flatMap((z) => lines.flatMap((x) => [x, 0, z])), indices };
}
