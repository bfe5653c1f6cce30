import { buildBoxTree } from "./boxTree.js";
import { type Floor, nextEdge, type Triangles } from "./floor.js";
import { areaOf, skinOf } from "./measures.js";
import { BOX_WORDS, ISLAND_WORDS, type MeshTables, Triangle, TRIANGLE_WORDS } from "./meshTables.js";
import { Spot } from "./spot.js";
import { ANY_DISTANCE, takeCentroid, walk } from "./walk.js";
import { Words } from "./words.js";

/** The number, in the triangle table, of a half-edge of a mesh whose triangles start at `firstTriangle`. */
export function packedEdge(edge: number, firstTriangle: number): number {
  return edge < 0 ? -1 : 4 * (firstTriangle + Math.floor(edge / 3)) + (edge % 3);
}

/** The words that `packMeshes` takes, given the number of triangles in its other two meshes. */
export function meshWordsOf(floor: Floor, otherTriangles: number): number {
  const floorCount = floor.islands.length;
  return (
    (floorCount + otherTriangles) * TRIANGLE_WORDS + (2 * floorCount - 1) * BOX_WORDS + floor.islandCount * ISLAND_WORDS
  );
}

/** @param vertexNumbers The number that the kernel gives to each vertex of `delaunay`. */
export function packMeshes(
  floor: Floor,
  outline: Triangles,
  delaunay: Triangles,
  vertexNumbers: Int32Array,
): MeshTables {
  const floorCount = floor.corners.length / 3;
  const firstDelaunay = floorCount + outline.corners.length / 3;
  const triangles = new Words((firstDelaunay + delaunay.corners.length / 3) * TRIANGLE_WORDS);
  packShapes(triangles, floor, 0);
  packShapes(triangles, outline, floorCount);
  packShapes(triangles, delaunay, firstDelaunay);
  packFloorFacts(triangles, floor);
  delaunay.corners.forEach((vertex, edge) => {
    const at = (firstDelaunay + Math.floor(edge / 3)) * TRIANGLE_WORDS;
    triangles.ints[at + Triangle.vertices + (edge % 3)] = vertexNumbers[vertex];
  });
  linkFloor(triangles, floor, outline, floorCount, Triangle.outline);
  linkFloor(triangles, floor, delaunay, firstDelaunay, Triangle.delaunay);
  return { origin: floor.origin, skin: skinOf(floor), triangles, floorCount, ...buildBoxTree(floor) };
}

function packShapes({ ints, floats }: Words, mesh: Triangles, firstTriangle: number): void {
  mesh.corners.forEach((vertex, edge) => {
    const at = (firstTriangle + Math.floor(edge / 3)) * TRIANGLE_WORDS;
    floats[at + Triangle.points + 2 * (edge % 3)] = mesh.points[2 * vertex];
    floats[at + Triangle.points + 2 * (edge % 3) + 1] = mesh.points[2 * vertex + 1];
    ints[at + Triangle.twins + (edge % 3)] = packedEdge(mesh.twins[edge], firstTriangle);
  });
}

function packFloorFacts({ ints, floats }: Words, floor: Floor): void {
  const wholeArea = floor.islands.reduce((sum, _, triangle) => sum + areaOf(floor, triangle), 0);
  let area = 0;
  floor.islands.forEach((island, triangle) => {
    const at = triangle * TRIANGLE_WORDS;
    for (let side = 0; side < 3; side++) floats[at + Triangle.heights + side] = floor.heights[3 * triangle + side];
    ints[at + Triangle.island] = island;
    area += areaOf(floor, triangle);
    floats[at + Triangle.areaShare] = area / wholeArea;
  });
}

/** Finds each floor triangle's centroid in another mesh: from the walls, which they share, and then inwards. */
function linkFloor(triangles: Words, floor: Floor, other: Triangles, firstTriangle: number, link: number): void {
  const besideWall = new Int32Array(other.points.length / 2).fill(-1);
  other.corners.forEach((vertex, edge) => {
    if (other.twins[edge] < 0) besideWall[vertex] = firstTriangle + Math.floor(edge / 3);
  });
  const from = new Spot();
  const to = new Spot();
  const isLinked = new Uint8Array(floor.islands.length);
  const queue: number[] = [];
  const walkToCentroid = (triangle: number): void => {
    takeCentroid(triangles, triangle, to);
    walk(triangles, from, to, ANY_DISTANCE);
    triangles.ints[triangle * TRIANGLE_WORDS + link] = to.triangle;
    isLinked[triangle] = 1;
    queue.push(triangle);
  };

  floor.corners.forEach((vertex, edge) => {
    if (floor.twins[edge] >= 0 || besideWall[vertex] < 0 || isLinked[Math.floor(edge / 3)]) return;
    from.triangle = besideWall[vertex];
    from.x = floor.points[2 * vertex];
    from.z = floor.points[2 * vertex + 1];
    walkToCentroid(Math.floor(edge / 3));
  });
  for (const triangle of queue) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const next = Math.floor(floor.twins[edge] / 3);
      if (next < 0 || isLinked[next]) continue;
      const [a, b] = [2 * floor.corners[edge], 2 * floor.corners[nextEdge(edge)]];
      takeCentroid(triangles, triangle, from);
      from.triangle = triangles.ints[triangle * TRIANGLE_WORDS + link];
      to.x = (floor.points[a] + floor.points[b]) / 2;
      to.z = (floor.points[a + 1] + floor.points[b + 1]) / 2;
      walk(triangles, from, to, ANY_DISTANCE);
      from.copy(to);
      walkToCentroid(next);
    }
  }
}
