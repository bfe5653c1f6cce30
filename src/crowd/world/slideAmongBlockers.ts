import type { MeshTables } from "../../mesh/meshTables.js";
import { Spot } from "../../mesh/spot.js";
import { endOf, exitOf, meetEdge, MOST_SLIDES, startOf, takeHeight, twinOf } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import { Blocker, BlockerGrid, PLANE_WORDS } from "./blockers.js";

/** Bits of what a move has run into. */
export const Met = { wall: 1, blocker: 2 } as const;

const start = new Spot();
const end = new Spot();
/** The share of a stretch that is free, and the normal, in the ground plane, of what ends it. */
const stop = { share: NaN, x: NaN, z: NaN };

/** As `slide`, but along blockers too. It returns bits of `Met`. */
export function slideAmongBlockers(mesh: MeshTables, blockers: Words, spot: Spot, to: Spot, mostSteps: number): number {
  const { skin } = mesh;
  let allMet = 0;
  takeHeight(mesh.triangles, spot);
  for (let slides = 0; slides < MOST_SLIDES; slides++) {
    const met = advance(mesh, blockers, spot, to, mostSteps);
    if (met === 0) break;
    allMet |= met;
    const along = (to.x - spot.x) * stop.z - (to.z - spot.z) * stop.x;
    if (Math.abs(along) <= 2 * skin) break;
    const run = along - Math.sign(along) * skin;
    to.x = spot.x + run * stop.z + skin * stop.x;
    to.z = spot.z - run * stop.x + skin * stop.z;
  }
  return allMet;
}

const eye = new Spot();

/** Whether a blocker stands on the straight line over the floor from one spot to another. */
export function isBlockerBetween(mesh: MeshTables, blockers: Words, from: Spot, to: Spot, mostSteps: number): boolean {
  eye.copy(from);
  takeHeight(mesh.triangles, eye);
  return advance(mesh, blockers, eye, to, mostSteps) === Met.blocker;
}

/** Moves straight on until something is met. It goes a triangle at a time, because there the floor is a plane. */
function advance(mesh: MeshTables, blockers: Words, spot: Spot, to: Spot, mostSteps: number): number {
  const { triangles } = mesh;
  let entry = -1;
  start.copy(spot);
  for (let step = 0; step < mostSteps; step++) {
    const exit = exitOf(triangles, spot.triangle, entry, start, to);
    if (exit < 0) end.copy(to);
    else meetEdge(triangles, exit, start, to, end);
    end.triangle = spot.triangle;
    takeHeight(triangles, end);
    if (meetBlockers(mesh, blockers, spot, end)) {
      spot.x += stop.share * (end.x - spot.x);
      spot.y += stop.share * (end.y - spot.y);
      spot.z += stop.share * (end.z - spot.z);
      return Met.blocker;
    }
    spot.copy(end);
    if (exit < 0) break;
    entry = twinOf(triangles, exit);
    if (entry < 0) {
      takeWallNormal(triangles, exit);
      return Met.wall;
    }
    spot.triangle = entry >> 2;
  }
  return 0;
}

function takeWallNormal({ floats }: Words, wall: number): void {
  const ex = floats[endOf(wall)] - floats[startOf(wall)];
  const ez = floats[endOf(wall) + 1] - floats[startOf(wall) + 1];
  const length = Math.sqrt(ex * ex + ez * ez);
  stop.x = -ez / length;
  stop.z = ex / length;
}

function meetBlockers(mesh: MeshTables, blockers: Words, from: Spot, to: Spot): boolean {
  const { ints, floats } = blockers;
  const scale = floats[BlockerGrid.cellsPerUnit];
  const columns = ints[BlockerGrid.columns];
  const left = Math.max(Math.floor((Math.min(from.x, to.x) - floats[BlockerGrid.minX]) * scale), 0);
  const right = Math.min(Math.floor((Math.max(from.x, to.x) - floats[BlockerGrid.minX]) * scale), columns - 1);
  if (left > right) return false;
  const near = Math.max(Math.floor((Math.min(from.z, to.z) - floats[BlockerGrid.minZ]) * scale), 0);
  const far = Math.floor((Math.max(from.z, to.z) - floats[BlockerGrid.minZ]) * scale);
  stop.share = 2;
  for (let row = near; row <= far && row < ints[BlockerGrid.rows]; row++) {
    // The lists of a row's cells follow each other.
    const cells = BlockerGrid.cells + row * columns;
    for (let i = ints[cells + left]; i < ints[cells + right + 1]; i++) meetBlocker(mesh, blockers, ints[i], from, to);
  }
  return stop.share <= 1;
}

/** Clips the stretch by each plane. One that starts inside is let go, so that an agent with no way out is not frozen. */
function meetBlocker({ skin }: MeshTables, { ints, floats }: Words, blocker: number, from: Spot, to: Spot): void {
  let enters = -1;
  let leaves = 1;
  let share = 0;
  let front = -1;
  const first = blocker + Blocker.planes;
  for (let at = first; at < first + PLANE_WORDS * ints[blocker + Blocker.planeCount]; at += PLANE_WORDS) {
    const before = floats[at] * from.x + floats[at + 1] * from.y + floats[at + 2] * from.z - floats[at + 3];
    const after = floats[at] * to.x + floats[at + 1] * to.y + floats[at + 2] * to.z - floats[at + 3];
    if (before <= -skin) {
      if (after > 0) leaves = Math.min(leaves, before / (before - after));
      continue;
    }
    if (after >= Math.min(before, 0)) return;
    const crossing = Math.max(before, 0) / (before - after);
    if (crossing <= enters) continue;
    enters = crossing;
    share = Math.max(before - skin, 0) / (before - after);
    front = at;
  }
  if (front < 0 || enters > leaves || share >= stop.share) return;
  stop.share = share;
  stop.x = floats[front];
  stop.z = floats[front + 2];
}
