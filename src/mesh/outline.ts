import { EditableMesh, type IslandTriangles } from "./editableMesh.js";
import { type Floor, nextEdge, previousEdge, type Triangles } from "./floor.js";
import { distanceBetween, skinOf } from "./measures.js";

/**
 * The Delaunay triangulation of a floor's corners alone. It is the same however the floor was cut into triangles, and
 * it is small even where the floor is a dense terrain.
 *
 * @param kept Wall vertices that stay even if the wall runs straight through them.
 */
export function buildOutline(floor: Floor, skin = skinOf(floor), kept: readonly number[] = []): IslandTriangles {
  const mesh = new EditableMesh(floor);
  mesh.restoreDelaunay();
  const vertexCount = mesh.isWall.length;
  const isSpare = findStraightWalls(floor, skin / 2, kept);
  // Thinning evenly keeps every vertex's degree low; row by row, a grid would grow fans as long as the row.
  const stride = strideCoprimeTo(vertexCount);
  for (let i = 0, vertex = 0; i < vertexCount; i++, vertex = (vertex + stride) % vertexCount) {
    if (mesh.isWall[vertex] && !isSpare[vertex]) continue;
    removeVertex(mesh, vertex);
    mesh.restoreDelaunay();
  }
  return mesh.freeze();
}

function strideCoprimeTo(count: number): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let stride = Math.ceil(count * 0.618);
  while (divisor(stride, count) !== 1) stride++;
  return stride;
}

/** Marks the wall vertices that lie within `tolerance` of the straight wall between two that are not marked. */
export function findStraightWalls(
  { points, corners, twins }: Triangles,
  tolerance: number,
  kept: readonly number[],
): Uint8Array {
  const after = new Int32Array(points.length / 2).fill(-1);
  corners.forEach((vertex, edge) => {
    if (twins[edge] < 0) after[vertex] = corners[nextEdge(edge)];
  });
  /** How far a vertex is from the part of a line between two others, or Infinity if it is not between them. */
  const gapOf = (vertex: number, start: number, end: number): number => {
    const [ux, uz] = [points[2 * start] - points[2 * vertex], points[2 * start + 1] - points[2 * vertex + 1]];
    const [vx, vz] = [points[2 * end] - points[2 * vertex], points[2 * end + 1] - points[2 * vertex + 1]];
    return ux * vx + uz * vz < 0 ? Math.abs(ux * vz - uz * vx) / distanceBetween(points, start, end) : Infinity;
  };
  const isSpare = new Uint8Array(after.length);
  after.forEach((vertex, before) => {
    if (vertex >= 0 && gapOf(vertex, before, after[vertex]) <= tolerance) isSpare[vertex] = 1;
  });
  for (const vertex of kept) isSpare[vertex] = 0;
  // A gentle curve is straight at every vertex, so each run is checked as a whole too.
  const straight = new Uint8Array(after.length);
  after.forEach((first, start) => {
    if (first < 0 || isSpare[start]) return;
    const run: number[] = [];
    let end = first;
    for (; isSpare[end]; end = after[end]) run.push(end);
    if (run.every((vertex) => gapOf(vertex, start, end) <= tolerance)) for (const vertex of run) straight[vertex] = 1;
  });
  return straight;
}

/** Flips spokes away until three are left. Where none can be flipped, as when the floor winds round twice, the vertex stays. */
function removeVertex(mesh: EditableMesh, vertex: number): void {
  const isWall = mesh.isWall[vertex];
  for (;;) {
    const spokes = spokesOf(mesh, vertex);
    const ring = spokes.map((spoke) => mesh.corners[nextEdge(spoke)]);
    if (isWall) ring.push(mesh.corners[previousEdge(spokes[spokes.length - 1])]);
    if (ring.length <= 3) {
      if (!isWall) mesh.mergeRound(spokes[0]);
      else if (ring.length === 3 && mesh.turn(ring[0], ring[1], ring[2]) > 0) mesh.mergeAlongWall(spokes[0]);
      return;
    }
    const ear = ring.findIndex((tip, i) => {
      if (isWall && (i === 0 || i === ring.length - 1)) return false;
      const before = ring[(i + ring.length - 1) % ring.length];
      const after = ring[(i + 1) % ring.length];
      const clearance = mesh.turn(vertex, before, after);
      // At a crossing of two straight lines, the flip leaves a flat triangle, which the merge then swallows.
      return mesh.turn(before, tip, after) > 0 && (clearance > 0 || (clearance === 0 && ring.length === 4 && !isWall));
    });
    if (ear < 0) return;
    mesh.flip(spokes[ear]);
  }
}

/** The half-edges from a vertex, in order round it. At a wall vertex the first runs along the wall. */
function spokesOf({ edgeFrom, twins, isWall }: EditableMesh, vertex: number): number[] {
  let spoke = edgeFrom[vertex];
  while (isWall[vertex] && twins[spoke] >= 0) spoke = nextEdge(twins[spoke]);
  const spokes: number[] = [];
  do {
    spokes.push(spoke);
    spoke = twins[previousEdge(spoke)];
  } while (spoke >= 0 && spoke !== spokes[0]);
  return spokes;
}
