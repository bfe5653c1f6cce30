import type { MeshTables } from "../../mesh/meshTables.js";
import { Spot } from "../../mesh/spot.js";
import { ANY_DISTANCE, endOf, meetEdge, REACHED, startOf, takeHeight, twinOf, walk } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import { Blocker, BlockerGrid, FIRST_SIDE, PLANE_WORDS } from "./blockers.js";

/** Besides straight through each side, an agent looks for a way out in this many even directions. */
export const COMPASS_POINTS = 16;
/** A wall is followed for at most this many edges, which bounds the work when a whole island is covered. */
export const MOST_WALL_EDGES = 256;

const heading = new Spot();
const probe = new Spot();
const ahead = new Spot();
const best = new Spot();
const foot = new Spot();
const lengths = { best: NaN, walked: NaN, hop: NaN };

/**
 * Moves a spot that is inside a blocker to the nearest free place that it can walk to. False if it stays.
 *
 * @param followsWalls Whether to look round corners, where no straight line leads out. That is too dear for each frame.
 */
export function leaveBlockers(mesh: MeshTables, blockers: Words, spot: Spot, followsWalls: boolean): boolean {
  const blocker = blockerAt(mesh, blockers, spot);
  if (blocker < 0) return false;
  const sideCount = blockers.ints[blocker + Blocker.planeCount] - FIRST_SIDE;
  lengths.best = Infinity;
  for (let i = 0; i < COMPASS_POINTS + sideCount; i++) {
    takeHeading(blockers, blocker, i);
    tryHeading(mesh, blockers, spot);
  }
  const isShutIn = followsWalls && lengths.best === Infinity;
  for (let i = 0; isShutIn && i < COMPASS_POINTS; i++) {
    takeHeading(blockers, blocker, i);
    const wall = tryHeading(mesh, blockers, spot);
    if (wall < 0) continue;
    meetEdge(mesh.triangles, wall, probe, ahead, foot);
    for (let turn = 1; turn <= 2; turn++) followWall(mesh, blockers, spot, wall, turn);
  }
  if (lengths.best === Infinity) return false;
  spot.copy(best);
  return true;
}

/** The points of the compass, and after them the normals of the sides. */
function takeHeading({ floats }: Words, blocker: number, index: number): void {
  const side = blocker + Blocker.planes + (FIRST_SIDE + index - COMPASS_POINTS) * PLANE_WORDS;
  const angle = (2 * Math.PI * index) / COMPASS_POINTS;
  heading.x = index < COMPASS_POINTS ? Math.cos(angle) : floats[side];
  heading.z = index < COMPASS_POINTS ? Math.sin(angle) : floats[side + 2];
}

/** The first blocker that holds a spot, or -1. */
export function blockerAt({ skin }: MeshTables, { ints, floats }: Words, spot: Spot): number {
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

/** Walks along `heading` through one blocker after another, each left for good. It returns the wall in the way, or -1. */
function tryHeading(mesh: MeshTables, blockers: Words, from: Spot): number {
  probe.copy(from);
  lengths.walked = 0;
  for (let hops = 0; hops <= blockers.ints[BlockerGrid.count] && planHop(mesh, blockers); hops++) {
    if (lengths.walked + lengths.hop >= lengths.best) break;
    const wall = walk(mesh.triangles, probe, ahead, ANY_DISTANCE);
    if (wall !== REACHED) return wall;
    hop(mesh);
  }
  return -1;
}

/** @param turn 1 to follow the wall forwards, 2 backwards: the step from a half-edge to the next in its triangle. */
function followWall(mesh: MeshTables, blockers: Words, from: Spot, firstWall: number, turn: number): void {
  const { triangles } = mesh;
  let wall = firstWall;
  probe.copy(foot);
  lengths.walked = Math.sqrt((foot.x - from.x) ** 2 + (foot.z - from.z) ** 2);
  for (let edges = 0; edges < MOST_WALL_EDGES && lengths.walked < lengths.best; edges++) {
    const corner = turn === 1 ? endOf(wall) : startOf(wall);
    const toX = triangles.floats[corner] - probe.x;
    const toZ = triangles.floats[corner + 1] - probe.z;
    const length = Math.max(Math.sqrt(toX * toX + toZ * toZ), 1e-30);
    const atCorner = lengths.walked + length;
    heading.x = toX / length;
    heading.z = toZ / length;
    probe.triangle = ahead.triangle = wall >> 2;
    takeHeight(triangles, probe);
    for (let hops = 0; hops <= blockers.ints[BlockerGrid.count]; hops++) {
      if (!planHop(mesh, blockers)) return;
      if (lengths.walked + lengths.hop >= atCorner) break;
      hop(mesh);
    }
    probe.x = triangles.floats[corner];
    probe.z = triangles.floats[corner + 1];
    lengths.walked = atCorner;
    wall = turned(wall, turn);
    while (twinOf(triangles, wall) >= 0) wall = turned(twinOf(triangles, wall), turn);
    if (wall === firstWall) return;
  }
}

function turned(edge: number, turn: number): number {
  return (edge & ~3) + (((edge & 3) + turn) % 3);
}

/** Sets `ahead` to just past the blocker that holds `probe`. If none does, it notes the way out and returns false. */
function planHop(mesh: MeshTables, blockers: Words): boolean {
  const { ints, floats } = blockers;
  const blocker = blockerAt(mesh, blockers, probe);
  if (blocker < 0) {
    if (lengths.walked < lengths.best) best.copy(probe);
    lengths.best = Math.min(lengths.best, lengths.walked);
    return false;
  }
  lengths.hop = Infinity;
  for (let plane = FIRST_SIDE; plane < ints[blocker + Blocker.planeCount]; plane++) {
    const at = blocker + Blocker.planes + plane * PLANE_WORDS;
    const rate = floats[at] * heading.x + floats[at + 2] * heading.z;
    const depth = floats[at + 3] - floats[at] * probe.x - floats[at + 2] * probe.z;
    if (rate > 0) lengths.hop = Math.min(lengths.hop, (depth + mesh.skin) / rate);
  }
  ahead.x = probe.x + lengths.hop * heading.x;
  ahead.z = probe.z + lengths.hop * heading.z;
  return true;
}

function hop({ triangles }: MeshTables): void {
  takeHeight(triangles, ahead);
  probe.copy(ahead);
  lengths.walked += lengths.hop;
}
