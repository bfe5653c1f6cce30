import { BOUNDS_WORDS, BoxTree, include, MOST_IN_LEAF, shiftBox } from "./boxTree.js";
import { type Floor, nextEdge, type Triangles } from "./floor.js";
import { areaOf } from "./measures.js";
import { BOX_WORDS, Triangle, TRIANGLE_WORDS } from "./meshTables.js";
import { Spot } from "./spot.js";
import { ANY_DISTANCE, takeCentroid, walk } from "./walk.js";
import type { Words } from "./words.js";

/** Where a floor and the trees over it go in a table. The boxes come first. */
export interface FloorLayout {
  readonly floor: Floor;
  /** The place of each triangle in the table. Those of one leaf are together. */
  readonly places: Int32Array;
  /** For each run of triangles that has a tree: the tree, its root's place, and its first triangle's. */
  readonly trees: readonly { tree: BoxTree; root: number; first: number }[];
  readonly boxCount: number;
  readonly firstTriangle: number;
}

/** @param ends Where each run of triangles ends. */
export function layOutFloor(floor: Floor, ends: readonly number[]): FloorLayout {
  const { points, corners, heights } = floor;
  const bounds = new Float32Array(BOUNDS_WORDS * floor.islands.length);
  for (let edge = 0; edge < corners.length; edge++) {
    const at = BOUNDS_WORDS * Math.floor(edge / 3);
    include(bounds, at, edge % 3 === 0, points[2 * corners[edge]], heights[edge], points[2 * corners[edge] + 1]);
    if (edge % 3 === 0) bounds[at + BOUNDS_WORDS - 1] = areaOf(floor, edge / 3);
  }
  const built = ends.map(
    (end, run) => new BoxTree(bounds.subarray(BOUNDS_WORDS * (ends[run - 1] ?? 0), BOUNDS_WORDS * end), MOST_IN_LEAF),
  );
  const boxCount = built.reduce((sum, { boxes }) => sum + boxes.ints.length / BOX_WORDS, 0);
  const firstTriangle = Math.ceil((boxCount * BOX_WORDS) / TRIANGLE_WORDS);
  const places = new Int32Array(floor.islands.length);
  let nextRoot = 0;
  const trees = built.map((tree, run) => {
    const [start, root] = [ends[run - 1] ?? 0, nextRoot];
    for (let rank = 0; rank < tree.order.length; rank++)
      places[start + tree.order[rank]] = firstTriangle + start + rank;
    nextRoot += tree.boxes.ints.length / BOX_WORDS;
    return { tree, root, first: firstTriangle + start };
  });
  return { floor, places, trees, boxCount, firstTriangle };
}

export function packFloor(table: Words, { floor, places, trees }: FloorLayout): void {
  for (const { tree, root, first } of trees) {
    table.ints.set(tree.boxes.ints, root * BOX_WORDS);
    for (let at = 0; at < tree.boxes.ints.length; at += BOX_WORDS)
      shiftBox(table.ints, root * BOX_WORDS + at, root, first);
  }
  packShapes(table, floor, places);
  for (let edge = 0; edge < floor.heights.length; edge++) {
    table.floats[places[Math.floor(edge / 3)] * TRIANGLE_WORDS + Triangle.heights + (edge % 3)] = floor.heights[edge];
  }
}

/**
 * Packs another mesh of the same ground, from a triangle on, and tells each floor triangle where it lies in that.
 * Returns the places of its triangles.
 *
 * @param link `Triangle.outline` or `Triangle.delaunay`.
 */
export function packOver(table: Words, layout: FloorLayout, mesh: Triangles, first: number, link: number): Int32Array {
  const places = new Int32Array(mesh.corners.length / 3);
  for (let triangle = 0; triangle < places.length; triangle++) places[triangle] = first + triangle;
  packShapes(table, mesh, places);
  linkFloor(table, layout, mesh, first, link);
  return places;
}

/** The number of a half-edge in the table. */
export function packedEdge(edge: number, places: Int32Array): number {
  return edge < 0 ? -1 : 4 * places[Math.floor(edge / 3)] + (edge % 3);
}

function packShapes({ ints, floats }: Words, { points, corners, twins }: Triangles, places: Int32Array): void {
  for (let triangle = 0; triangle < places.length; triangle++) {
    const at = places[triangle] * TRIANGLE_WORDS;
    for (let side = 0; side < 3; side++) {
      floats[at + Triangle.points + 2 * side] = points[2 * corners[3 * triangle + side]];
      floats[at + Triangle.points + 2 * side + 1] = points[2 * corners[3 * triangle + side] + 1];
      ints[at + Triangle.twins + side] = packedEdge(twins[3 * triangle + side], places);
    }
  }
}

/** Finds each floor triangle's centroid in another mesh: from the walls, which they share, and then inwards. */
function linkFloor(table: Words, { floor, places }: FloorLayout, other: Triangles, first: number, link: number): void {
  const { points, corners, twins } = floor;
  const besideWall = new Int32Array(other.points.length / 2).fill(-1);
  for (let edge = 0; edge < other.twins.length; edge++) {
    if (other.twins[edge] < 0) besideWall[other.corners[edge]] = first + Math.floor(edge / 3);
  }
  const from = new Spot();
  const to = new Spot();
  const isLinked = new Uint8Array(places.length);
  const queue: number[] = [];
  const walkToCentroid = (triangle: number): void => {
    takeCentroid(table, places[triangle], to);
    walk(table, from, to, ANY_DISTANCE);
    table.ints[places[triangle] * TRIANGLE_WORDS + link] = to.triangle;
    isLinked[triangle] = 1;
    queue.push(triangle);
  };

  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] >= 0 || besideWall[corners[edge]] < 0 || isLinked[Math.floor(edge / 3)]) continue;
    from.triangle = besideWall[corners[edge]];
    from.x = points[2 * corners[edge]];
    from.z = points[2 * corners[edge] + 1];
    walkToCentroid(Math.floor(edge / 3));
  }
  for (const triangle of queue) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const next = Math.floor(twins[edge] / 3);
      if (next < 0 || isLinked[next]) continue;
      takeCentroid(table, places[triangle], from);
      from.triangle = table.ints[places[triangle] * TRIANGLE_WORDS + link];
      to.x = (points[2 * corners[edge]] + points[2 * corners[nextEdge(edge)]]) / 2;
      to.z = (points[2 * corners[edge] + 1] + points[2 * corners[nextEdge(edge)] + 1]) / 2;
      walk(table, from, to, ANY_DISTANCE);
      from.copy(to);
      walkToCentroid(next);
    }
  }
}
