import type { MeshTables } from "../../mesh/meshTables.js";
import { Spot } from "../../mesh/spot.js";
import { ANY_DISTANCE, REACHED, takeHeight, walk } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import { Blocker, BlockerGrid, FIRST_SIDE, PLANE_WORDS } from "./blockers.js";

/** Besides straight through each side, an agent looks for a way out in this many even directions. */
export const COMPASS_POINTS = 16;

const heading = new Spot();
const probe = new Spot();
const ahead = new Spot();
const best = new Spot();
const lengths = { best: NaN };

/** Moves a spot that is inside a blocker to the nearest free place that it can walk to. False if it stays. */
export function leaveBlockers(mesh: MeshTables, blockers: Words, spot: Spot): boolean {
  const blocker = blockerAt(mesh, blockers, spot);
  if (blocker < 0) return false;
  const sideCount = blockers.ints[blocker + Blocker.planeCount] - FIRST_SIDE;
  lengths.best = Infinity;
  for (let i = 0; i < sideCount + COMPASS_POINTS; i++) {
    const side = blocker + Blocker.planes + (FIRST_SIDE + i) * PLANE_WORDS;
    const angle = (2 * Math.PI * (i - sideCount)) / COMPASS_POINTS;
    heading.x = i < sideCount ? blockers.floats[side] : Math.cos(angle);
    heading.z = i < sideCount ? blockers.floats[side + 2] : Math.sin(angle);
    tryHeading(mesh, blockers, spot);
  }
  if (lengths.best === Infinity) return false;
  spot.copy(best);
  return true;
}

/** The first blocker that holds a spot, or -1. */
function blockerAt({ skin }: MeshTables, { ints, floats }: Words, spot: Spot): number {
  const column = Math.floor((spot.x - floats[BlockerGrid.minX]) * floats[BlockerGrid.cellsPerUnit]);
  const row = Math.floor((spot.z - floats[BlockerGrid.minZ]) * floats[BlockerGrid.cellsPerUnit]);
  if (column < 0 || row < 0 || column >= ints[BlockerGrid.columns] || row >= ints[BlockerGrid.rows]) return -1;
  const cell = BlockerGrid.cells + row * ints[BlockerGrid.columns] + column;
  for (let entry = ints[cell]; entry < ints[cell + 1]; entry++) {
    let at = ints[entry] + Blocker.planes;
    const end = at + PLANE_WORDS * ints[ints[entry] + Blocker.planeCount];
    for (; at < end; at += PLANE_WORDS) {
      if (floats[at] * spot.x + floats[at + 1] * spot.y + floats[at + 2] * spot.z - floats[at + 3] > -skin) break;
    }
    if (at === end) return ints[entry];
  }
  return -1;
}

/** Walks along `heading` through one blocker after another. A straight line leaves each for good. */
function tryHeading(mesh: MeshTables, blockers: Words, from: Spot): void {
  const { ints, floats } = blockers;
  let length = 0;
  probe.copy(from);
  for (let hops = 0; hops <= ints[BlockerGrid.count]; hops++) {
    const blocker = blockerAt(mesh, blockers, probe);
    if (blocker < 0) {
      lengths.best = length;
      best.copy(probe);
      return;
    }
    let hop = Infinity;
    for (let plane = FIRST_SIDE; plane < ints[blocker + Blocker.planeCount]; plane++) {
      const at = blocker + Blocker.planes + plane * PLANE_WORDS;
      const rate = floats[at] * heading.x + floats[at + 2] * heading.z;
      const depth = floats[at + 3] - floats[at] * probe.x - floats[at + 2] * probe.z;
      if (rate > 0) hop = Math.min(hop, (depth + mesh.skin) / rate);
    }
    length += hop;
    if (length >= lengths.best) return;
    ahead.x = probe.x + hop * heading.x;
    ahead.z = probe.z + hop * heading.z;
    if (walk(mesh.triangles, probe, ahead, ANY_DISTANCE) !== REACHED) return;
    takeHeight(mesh.triangles, ahead);
    probe.copy(ahead);
  }
}
