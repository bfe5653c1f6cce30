import { EditableMesh, type IslandTriangles } from "./editableMesh.js";
import { type Floor, nextEdge, previousEdge } from "./floor.js";

/**
 * The Delaunay triangulation of a floor's walls alone. It is the same however the floor was cut into triangles, and
 * it is small even where the floor is a dense terrain.
 */
export function buildOutline(floor: Floor): IslandTriangles {
  const mesh = new EditableMesh(floor);
  mesh.restoreDelaunay();
  const vertexCount = mesh.isWall.length;
  // Thinning evenly keeps every vertex's degree low; row by row, a grid would grow fans as long as the row.
  const stride = strideCoprimeTo(vertexCount);
  for (let i = 0, vertex = 0; i < vertexCount; i++, vertex = (vertex + stride) % vertexCount) {
    if (mesh.isWall[vertex]) continue;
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

/** Flips spokes away until three are left. A vertex that the floor winds round twice cannot go, and stays. */
function removeVertex(mesh: EditableMesh, vertex: number): void {
  for (;;) {
    const spokes = spokesOf(mesh, vertex);
    if (spokes.length === 3) return mesh.mergeRound(spokes[0]);
    const ring = spokes.map((spoke) => mesh.corners[nextEdge(spoke)]);
    const ear = ring.findIndex((tip, i) => {
      const before = ring[(i + ring.length - 1) % ring.length];
      const after = ring[(i + 1) % ring.length];
      const clearance = mesh.turn(vertex, before, after);
      // At a crossing of two straight lines, the flip leaves a flat triangle, which the merge then swallows.
      return mesh.turn(before, tip, after) > 0 && (clearance > 0 || (clearance === 0 && ring.length === 4));
    });
    if (ear < 0) return;
    mesh.flip(spokes[ear]);
  }
}

function spokesOf(mesh: EditableMesh, vertex: number): number[] {
  const spokes: number[] = [];
  let spoke = mesh.edgeFrom[vertex];
  do {
    spokes.push(spoke);
    spoke = mesh.twins[previousEdge(spoke)];
  } while (spoke !== spokes[0]);
  return spokes;
}
