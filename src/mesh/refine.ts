import { EditableMesh, type IslandTriangles } from "./editableMesh.js";
import { nextEdge, previousEdge } from "./floor.js";
import { areaOf, cotangentFacing } from "./measures.js";

/** An edge between two inner vertices that is the only way through a gap must weigh at least this. */
const LEAST_BRIDGE_WEIGHT = 0.05;

export interface Refinement {
  /** Ruppert refinement mends the triangles that have a smaller angle, in degrees. */
  readonly leastAngle: number;
  /** For each island, the length under which an edge is left alone. It also ends the refinement at sharp corners. */
  readonly finest: readonly number[];
  readonly mostAdded: number;
  /** Triangles with a greater circumradius are split, whatever their angles. */
  readonly greatestRadius?: number;
}

/**
 * Gives an outline its inner vertices. Afterwards every triangle has one, no inner edge joins two wall vertices, and
 * so the inner vertices of each island are connected. The result is null if the refinement needs too many vertices.
 */
export function refine(outline: IslandTriangles, refinement: Refinement | null): IslandTriangles | null {
  const mesh = new EditableMesh(outline);
  if (refinement !== null && !mendAngles(mesh, refinement)) return null;
  partWalls(mesh);
  return mesh.freeze();
}

/** Returns false if it had to stop at `mostAdded`. */
export function mendAngles(mesh: EditableMesh, refinement: Refinement): boolean {
  const mostVertices = mesh.isWall.length + refinement.mostAdded;
  const leastSine = Math.sin((refinement.leastAngle * Math.PI) / 180);
  visitUntilSettled(mesh, (triangle) => {
    if (mesh.isWall.length <= mostVertices) mendSkinny(mesh, triangle, leastSine, refinement);
  });
  return mesh.isWall.length <= mostVertices;
}

export function partWalls(mesh: EditableMesh): void {
  visitUntilSettled(mesh, (triangle) => partWallsOf(mesh, triangle));
}

/** Visits every triangle, and again whenever it changes. */
function visitUntilSettled(mesh: EditableMesh, visit: (triangle: number) => void): void {
  const queue = mesh.islands.map((_, triangle) => triangle);
  const isQueued = mesh.islands.map(() => true);
  mesh.onChange = (triangle) => {
    if (!isQueued[triangle]) queue.push(triangle);
    isQueued[triangle] = true;
  };
  for (let i = 0; i < queue.length; i++) {
    isQueued[queue[i]] = false;
    visit(queue[i]);
  }
}

function partWallsOf(mesh: EditableMesh, triangle: number): void {
  const { corners, twins, isWall, points } = mesh;
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
    if (twins[edge] < 0) continue;
    const joinsWalls = isWall[corners[edge]] && isWall[corners[twins[edge]]];
    if ((joinsWalls || isWeakBridge(mesh, edge)) && mesh.splitEdge(edge)) return;
  }
  const a = corners[3 * triangle];
  const b = corners[3 * triangle + 1];
  const c = corners[3 * triangle + 2];
  if (twins[3 * triangle] >= 0 || twins[3 * triangle + 1] >= 0 || twins[3 * triangle + 2] >= 0) return;
  const x = (points[2 * a] + points[2 * b] + points[2 * c]) / 3;
  mesh.splitTriangle(triangle, x, (points[2 * a + 1] + points[2 * b + 1] + points[2 * c + 1]) / 3);
}

/** Four vertices near one circle give their diagonal no weight, which would all but shut the gap that it crosses. */
function isWeakBridge(mesh: EditableMesh, edge: number): boolean {
  const { corners, isWall } = mesh;
  const twin = mesh.twins[edge];
  if (isWall[corners[edge]] || isWall[corners[twin]]) return false;
  if (!isWall[corners[previousEdge(edge)]] || !isWall[corners[previousEdge(twin)]]) return false;
  return (cotangentFacing(mesh, edge) + cotangentFacing(mesh, twin)) / 2 < LEAST_BRIDGE_WEIGHT;
}

function mendSkinny(mesh: EditableMesh, triangle: number, leastSine: number, refinement: Refinement): void {
  const finest = refinement.finest[mesh.islands[triangle]];
  const first = 3 * triangle;
  const ab = mesh.lengthOf(first);
  const bc = mesh.lengthOf(first + 1);
  const ca = mesh.lengthOf(first + 2);
  const area = areaOf(mesh, triangle);
  const radius = (ab * bc * ca) / (4 * area);
  const isSmall = radius <= (refinement.greatestRadius ?? Infinity);
  if (!(area > 0) || (isSmall && 2 * leastSine * radius <= Math.max(Math.min(ab, bc, ca), finest))) return;

  const { points, corners } = mesh;
  const a = 2 * corners[first];
  const b = 2 * corners[first + 1];
  const c = 2 * corners[first + 2];
  const x =
    points[a] + (ab * ab * (points[c + 1] - points[a + 1]) - ca * ca * (points[b + 1] - points[a + 1])) / (4 * area);
  const z = points[a + 1] + (ca * ca * (points[b] - points[a]) - ab * ab * (points[c] - points[a])) / (4 * area);
  const { holder, wall } = surveyCavity(mesh, triangle, x, z);
  let isChanged = false;
  if (wall >= 0) isChanged = mesh.lengthOf(wall) > 2 * finest && mesh.splitEdge(wall);
  else if (holder >= 0) isChanged = mesh.splitTriangle(holder, x, z) || splitSideThrough(mesh, holder, x, z);
  if (isChanged) mesh.onChange?.(triangle);
}

/** The rest of the rim is shared with another mesh, and must keep its vertices. */
function isTrueWall({ isWall, corners }: EditableMesh, edge: number): boolean {
  return isWall[corners[edge]] && isWall[corners[nextEdge(edge)]];
}

/**
 * Looks through the triangles whose circumcircles hold a point, for the one that holds the point itself, and for the
 * longest wall that the point lies beyond or too near to.
 */
function surveyCavity(mesh: EditableMesh, start: number, x: number, z: number): { holder: number; wall: number } {
  const { points, corners, twins } = mesh;
  const cavity = [start];
  let holder = -1;
  let wall = -1;
  for (const triangle of cavity) {
    let holds = true;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const a = corners[edge];
      const b = corners[nextEdge(edge)];
      const isBeyond = mesh.sideOf(a, b, x, z) < 0;
      holds &&= !isBeyond;
      if (twins[edge] >= 0) {
        const next = Math.floor(twins[edge] / 3);
        if (!cavity.includes(next) && mesh.encircles(twins[edge], x, z)) cavity.push(next);
        continue;
      }
      if (!isTrueWall(mesh, edge)) continue;
      const isNear = (points[2 * a] - x) * (points[2 * b] - x) + (points[2 * a + 1] - z) * (points[2 * b + 1] - z) < 0;
      if ((isBeyond || isNear) && (wall < 0 || mesh.lengthOf(edge) > mesh.lengthOf(wall))) wall = edge;
    }
    if (holds) holder = triangle;
  }
  return { holder, wall };
}

function splitSideThrough(mesh: EditableMesh, triangle: number, x: number, z: number): boolean {
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
    if (mesh.sideOf(mesh.corners[edge], mesh.corners[nextEdge(edge)], x, z) === 0) return mesh.splitEdge(edge);
  }
  return false;
}
