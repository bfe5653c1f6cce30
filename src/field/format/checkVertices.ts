import { type FieldTables, Neighbour, NEIGHBOUR_WORDS, Vertex, VERTEX_WORDS } from "../../kernel/tables.js";
import { Link, LINK_WORDS } from "../../kernel/terrainTables.js";
import { MAX_MAGNITUDE } from "../../mesh/checks.js";
import { MOST_FACTOR } from "../../mesh/features/areas.js";
import { Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { islandOf, startOf, twinOf } from "../../mesh/walk.js";
import { canReach, terrainOf } from "../../steering/terrain.js";
import { damaged, demand, isIn } from "./damage.js";

/** The longest edge, over the dearest ground. */
const MOST_LENGTH = 8 * MAX_MAGNITUDE * MOST_FACTOR;

/** Checks that the vertices and their neighbours are those of the Delaunay triangles. Returns each vertex's island. */
export function checkVertices(tables: FieldTables, islandOfTriangle: Int32Array): Int32Array {
  const { vertices, innerCount } = tables;
  const count = vertices.ints.length / VERTEX_WORDS;
  if (!isIn(innerCount, 1, count)) throw damaged(`it claims ${innerCount} inner vertices out of ${count}`);
  const islands = new Int32Array(count).fill(-1);
  /** 1 for each half-edge that leads to an inner vertex, until a `Neighbour` record lists it. */
  const unlisted = new Uint8Array(4 * islandOfTriangle.length);
  islandOfTriangle.forEach((island, triangle) => {
    if (island >= 0) checkCorners(tables, triangle, island, islands, unlisted);
  });
  for (let vertex = 0; vertex < count; vertex++) {
    demand(islands[vertex] >= 0, "vertex", vertex, "is in no triangle");
    checkNeighbours(tables, vertex, unlisted, islands);
  }
  const missed = unlisted.indexOf(1);
  demand(missed < 0, "triangle", missed >> 2, "has a side that no vertex lists");
  return islands;
}

function vertexAt({ triangles }: FieldTables, edge: number, ahead: number): number {
  return triangles.ints[(edge >> 2) * TRIANGLE_WORDS + Triangle.vertices + (((edge & 3) + ahead) % 3)];
}

function checkCorners(
  tables: FieldTables,
  triangle: number,
  island: number,
  islands: Int32Array,
  unlisted: Uint8Array,
): void {
  const { triangles, vertices, innerCount } = tables;
  let hasInner = false;
  for (let edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
    const vertex = vertexAt(tables, edge, 0);
    const isInPlace =
      vertices.floats[vertex * VERTEX_WORDS + Vertex.x] === triangles.floats[startOf(edge)] &&
      vertices.floats[vertex * VERTEX_WORDS + Vertex.z] === triangles.floats[startOf(edge) + 1];
    demand(
      isIn(vertex, 0, islands.length) && isInPlace,
      "triangle",
      triangle,
      "names a vertex that is not at its corner",
    );
    demand(islands[vertex] < 0 || islands[vertex] === island, "vertex", vertex, "is on two islands");
    islands[vertex] = island;
    const twin = twinOf(triangles, edge);
    const isShared = twin < 0 ? vertex >= innerCount : vertexAt(tables, twin, 1) === vertex;
    demand(isShared, "triangle", triangle, "does not share its vertices with its neighbour");
    if (vertexAt(tables, edge, 1) >= innerCount) continue;
    unlisted[edge] = 1;
    hasInner = true;
  }
  demand(hasInner, "triangle", triangle, "has no inner vertex");
}

function checkNeighbours(tables: FieldTables, vertex: number, unlisted: Uint8Array, islands: Int32Array): void {
  const { ints, floats } = tables.neighbours;
  const first = tables.vertices.ints[vertex * VERTEX_WORDS + Vertex.firstNeighbour];
  const end = first + tables.vertices.ints[vertex * VERTEX_WORDS + Vertex.neighbourCount];
  demand(
    first >= 0 && end >= first && end * NEIGHBOUR_WORDS <= ints.length,
    "vertex",
    vertex,
    "has neighbours out of range",
  );
  let hasLinks = false;
  for (let at = first * NEIGHBOUR_WORDS; at < end * NEIGHBOUR_WORDS; at += NEIGHBOUR_WORDS) {
    const edge = ints[at + Neighbour.edge];
    const length = floats[at + Neighbour.length];
    demand(length > 0 && length < MOST_LENGTH, "vertex", vertex, "has an edge whose length is out of range");
    if (edge < 0) {
      checkLinkEdge(tables, vertex, ints[at + Neighbour.vertex], ~edge, islands);
      hasLinks = true;
      continue;
    }
    const joins =
      !hasLinks &&
      unlisted[edge] === 1 &&
      vertexAt(tables, edge, 0) === vertex &&
      vertexAt(tables, edge, 1) === ints[at + Neighbour.vertex];
    demand(joins, "vertex", vertex, "has a neighbour to which its edge does not lead");
    unlisted[edge] = 0;
  }
}

function checkLinkEdge(tables: FieldTables, from: number, to: number, link: number, islands: Int32Array): void {
  const { links, triangles, innerCount } = tables;
  demand(link * LINK_WORDS < links.ints.length, "vertex", from, "has a link out of range");
  const [entry, exit] = [Link.entry, Link.exit].map((end) => links.ints[link * LINK_WORDS + end + 3]);
  const joins =
    from < innerCount &&
    isIn(to, 0, innerCount) &&
    islandOf(triangles, entry) === islands[from] &&
    islandOf(triangles, exit) === islands[to] &&
    terrainOf(tables, entry) >= 0 &&
    canReach(tables, entry, exit);
  demand(joins, "vertex", from, "has a neighbour to which its link does not lead");
}
