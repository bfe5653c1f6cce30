import type { EditableMesh } from "../../mesh/editableMesh.js";
import { nextEdge, type Triangles } from "../../mesh/floor.js";
import { distanceBetween } from "../../mesh/measures.js";
import { Ground, GROUND_WORDS, Triangle } from "../../mesh/meshTables.js";
import { Spot } from "../../mesh/spot.js";
import { ANY_DISTANCE, REACHED, transfer, walk } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import type { GroundedFloor } from "./carveCell.js";

/** As shares of the spacing: how far a vertex stands from its border, and from other vertices at a corner and elsewhere. */
const Room = { border: 0.04, corner: 0.03, straight: 0.5 } as const;
/** A border that turns by less than this sine runs straight on. */
const LEAST_TURN = 0.02;

/** A floor half-edge whose own side is the cheaper, and its unit normal into that side. */
interface Border {
  edge: number;
  normalX: number;
  normalZ: number;
}

/**
 * Adds vertices to an outline along the borders of areas, just on the cheaper side. A best way bends only there, and a
 * narrow road gets edges that stay on it.
 *
 * @param packed Holds the floor, at `places`, and the outline, from `firstOutline` on.
 * @param spacings For each island.
 */
export function addBorderVertices(
  editable: EditableMesh,
  grounded: GroundedFloor,
  packed: { table: Words; places: Int32Array; outline: Triangles; firstOutline: number },
  spacings: readonly number[],
): void {
  const { points, corners, islands } = grounded.floor;
  const { table, places, outline, firstOutline } = packed;
  const [from, to, inOutline] = [new Spot(), new Spot(), new Spot()];
  const add = ({ edge }: Border, along: number, normalX: number, normalZ: number, room: number): void => {
    const [a, b] = [2 * corners[edge], 2 * corners[nextEdge(edge)]];
    from.triangle = places[Math.floor(edge / 3)];
    from.x = points[a] + along * (points[b] - points[a]);
    from.z = points[a + 1] + along * (points[b + 1] - points[a + 1]);
    const spacing = spacings[islands[Math.floor(edge / 3)]];
    // The offset varies a little, so that no vertex falls exactly on the edge between two others.
    const offset = Room.border * spacing * (1 + 0.1 * ((0.618 * editable.isWall.length) % 1));
    to.x = Math.fround(from.x + offset * normalX);
    to.z = Math.fround(from.z + offset * normalZ);
    if (walk(table, from, to, ANY_DISTANCE) !== REACHED) return;
    transfer(table, to, Triangle.outline, inOutline);
    insert(editable, outline.corners[3 * (inOutline.triangle - firstOutline)], to, room * spacing);
  };

  const borders = findBorders(grounded);
  const endingAt = new Map(borders.map((border) => [corners[nextEdge(border.edge)], border]));
  for (const border of borders) {
    const before = endingAt.get(corners[border.edge]);
    if (!before || Math.abs(before.normalX * border.normalZ - before.normalZ * border.normalX) < LEAST_TURN) continue;
    // The point at one distance from both sides, but not far out at a spike.
    const mitre = Math.max(1 + before.normalX * border.normalX + before.normalZ * border.normalZ, 0.25);
    add(border, 0, (before.normalX + border.normalX) / mitre, (before.normalZ + border.normalZ) / mitre, Room.corner);
  }
  for (const border of borders) {
    const length = distanceBetween(points, corners[border.edge], corners[nextEdge(border.edge)]);
    const count = Math.ceil(length / spacings[islands[Math.floor(border.edge / 3)]]);
    for (let i = 0; i < count; i++) add(border, (i + 0.5) / count, border.normalX, border.normalZ, Room.straight);
  }
}

function findBorders({ floor, grounds }: GroundedFloor): Border[] {
  const { points, corners, twins } = floor;
  const costBeside = (edge: number): number => grounds[GROUND_WORDS * Math.floor(edge / 3) + Ground.cost];
  const borders: Border[] = [];
  twins.forEach((twin, edge) => {
    if (twin < 0 || costBeside(edge) >= costBeside(twin)) return;
    const [a, b] = [corners[edge], corners[nextEdge(edge)]];
    const length = distanceBetween(points, a, b);
    const normalX = (points[2 * a + 1] - points[2 * b + 1]) / length;
    borders.push({ edge, normalX, normalZ: (points[2 * b] - points[2 * a]) / length });
  });
  return borders;
}

/** Adds a point that is in plain view of a vertex, unless a vertex or a wall is nearer to it than `room`. */
function insert(mesh: EditableMesh, viewer: number, { x, z }: Spot, room: number): void {
  const { points, corners, twins } = mesh;
  const triangle = locate(mesh, viewer, x, z);
  if (triangle < 0) return;
  const sides = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
  const gapTo = (edge: number): number =>
    mesh.sideOf(corners[edge], corners[nextEdge(edge)], x, z) / mesh.lengthOf(edge);
  const isCrowded = (edge: number): boolean =>
    Math.hypot(points[2 * corners[edge]] - x, points[2 * corners[edge] + 1] - z) < room ||
    (twins[edge] < 0 && gapTo(edge) < room / 8);
  if (!sides.some(isCrowded)) mesh.splitTriangle(triangle, x, z);
}

/** Follows the triangles that the line from a vertex to a point touches, so it keeps to one floor. */
function locate(mesh: EditableMesh, viewer: number, x: number, z: number): number {
  const { points, corners, twins } = mesh;
  const [viewX, viewZ] = [points[2 * viewer], points[2 * viewer + 1]];
  const sideOfLine = (vertex: number): number => Math.sign(mesh.sideOf(viewer, vertex, x, z));
  const touched = new Set([Math.floor(mesh.edgeFrom[viewer] / 3)]);
  for (const triangle of touched) {
    let holds = true;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const [a, b] = [corners[edge], corners[nextEdge(edge)]];
      const side = mesh.sideOf(a, b, x, z);
      holds &&= side >= 0;
      const isCrossed = sideOfLine(a) * sideOfLine(b) <= 0 && side * mesh.sideOf(a, b, viewX, viewZ) <= 0;
      if (isCrossed && twins[edge] >= 0) touched.add(Math.floor(twins[edge] / 3));
    }
    if (holds) return triangle;
  }
  return -1;
}
