import { isCoordinate, MAX_MAGNITUDE } from "../../mesh/checks.js";
import { Island, ISLAND_WORDS, type MeshTables, Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { Spot } from "../../mesh/spot.js";
import { endOf, islandOf, startOf, takeCentroid, twinOf } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import { damaged, demand, isIn } from "./damage.js";

/** Two coordinates within the limit are at most this far from an origin between them. */
export const MOST_LOCAL = 2 * MAX_MAGNITUDE;
/** As a share of the greatest coordinate, this is far more than float32's rounding and far less than any feature. */
const ROUNDING_SHARE = 2 ** -16;

/** Checks the three triangulations. Returns the island of each Delaunay triangle, and -1 for the other triangles. */
export function checkMeshes(mesh: MeshTables): Int32Array {
  const { origin, triangles, floorCount } = mesh;
  const count = triangles.ints.length / TRIANGLE_WORDS;
  if (![origin.x, origin.y, origin.z].every(isCoordinate)) throw damaged("its origin is not finite");
  if (!isIn(floorCount, 1, count)) throw damaged(`it claims ${floorCount} floor triangles out of ${count}`);
  const tolerance = checkTriangles(mesh);
  const inOutline = followLinks(mesh, Triangle.outline, tolerance);
  const inDelaunay = followLinks(mesh, Triangle.delaunay, tolerance);
  for (let triangle = floorCount; triangle < count; triangle++) {
    demand(inOutline[triangle] < 0 || inDelaunay[triangle] < 0, "triangle", triangle, "is in two meshes");
  }
  return inDelaunay;
}

/** Checks every triangle's shape and twins, and the floor's islands. Returns how far rounding may move a point. */
export function checkTriangles(mesh: MeshTables): number {
  const { triangles, floorCount, skin } = mesh;
  const count = triangles.ints.length / TRIANGLE_WORDS;
  let reach = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    reach = Math.max(reach, checkCorners(triangles, triangle));
    checkTwins(triangles, triangle, count);
  }
  const tolerance = reach * ROUNDING_SHARE;
  if (!(skin > 0 && skin <= tolerance)) throw damaged("its skin does not suit its size");
  for (let triangle = 0; triangle < count; triangle++) {
    const apex = startOf(4 * triangle + 2);
    const height = leftOf(triangles.floats, 4 * triangle, triangles.floats[apex], triangles.floats[apex + 1]);
    // Vertices that the bake adds are rounded to float32 afterwards, which can flatten a sliver.
    demand(triangle < floorCount ? height > 0 : !(height < -skin), "triangle", triangle, "is flat or turned over");
  }
  checkIslands(mesh);
  checkFloor(mesh);
  return tolerance;
}

/** Returns the triangle's greatest coordinate. */
function checkCorners({ floats }: Words, triangle: number): number {
  const at = triangle * TRIANGLE_WORDS + Triangle.points;
  let reach = 0;
  for (let word = at; word < at + 6; word++) reach = Math.max(reach, Math.abs(floats[word]));
  demand(reach <= MOST_LOCAL, "triangle", triangle, "has a corner that is not finite");
  return reach;
}

/** How far a point is on the inner side of a half-edge. */
export function leftOf(floats: Float32Array, edge: number, x: number, z: number): number {
  const start = startOf(edge);
  const alongX = floats[endOf(edge)] - floats[start];
  const alongZ = floats[endOf(edge) + 1] - floats[start + 1];
  return (
    (alongX * (z - floats[start + 1]) - alongZ * (x - floats[start])) / Math.sqrt(alongX * alongX + alongZ * alongZ)
  );
}

/** With twins that really coincide, a straight walk always gains ground, and so ends. */
function checkTwins(triangles: Words, triangle: number, count: number): void {
  const { floats } = triangles;
  for (let edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
    const twin = twinOf(triangles, edge);
    if (twin === -1) continue;
    const isMutual = isIn(twin, 0, 4 * count) && (twin & 3) < 3 && twinOf(triangles, twin) === edge;
    demand(isMutual, "triangle", triangle, "has a twin that does not lead back");
    const meets =
      floats[startOf(edge)] === floats[endOf(twin)] && floats[startOf(edge) + 1] === floats[endOf(twin) + 1];
    demand(meets, "triangle", triangle, "does not meet its neighbour");
  }
}

function checkIslands({ islands, triangles, floorCount }: MeshTables): void {
  let next = 0;
  for (let island = 0; island < islands.ints.length / ISLAND_WORDS; island++) {
    const first = islands.ints[island * ISLAND_WORDS + Island.firstTriangle];
    const end = first + islands.ints[island * ISLAND_WORDS + Island.triangleCount];
    demand(first === next && end > first && end <= floorCount, "island", island, "has triangles out of range");
    for (; next < end; next++) {
      demand(islandOf(triangles, next) === island, "triangle", next, "names the wrong island");
      for (let edge = 4 * next; edge < 4 * next + 3; edge++) {
        const twin = twinOf(triangles, edge);
        demand(twin < 0 || isIn(twin >> 2, first, end), "triangle", next, "has a neighbour off its island");
      }
    }
  }
  demand(next === floorCount, "triangle", next, "is on no island");
}

function checkFloor({ triangles: { floats }, floorCount }: MeshTables): void {
  let share = 0;
  for (let triangle = 0; triangle < floorCount; triangle++) {
    const at = triangle * TRIANGLE_WORDS;
    for (let word = at + Triangle.heights; word < at + Triangle.heights + 3; word++) {
      demand(Math.abs(floats[word]) <= MOST_LOCAL, "triangle", triangle, "has a height that is not finite");
    }
    const next = floats[at + Triangle.areaShare];
    demand(next >= share && next <= 1, "triangle", triangle, "has a share of the area that is out of order");
    share = next;
  }
}

/** Finds the island of each triangle that can be reached through one of the floor's links. The rest get -1. */
function followLinks({ triangles, floorCount }: MeshTables, link: number, tolerance: number): Int32Array {
  const islands = new Int32Array(triangles.ints.length / TRIANGLE_WORDS).fill(-1);
  const centroid = new Spot();
  for (let triangle = 0; triangle < floorCount; triangle++) {
    const island = islandOf(triangles, triangle);
    const linked = triangles.ints[triangle * TRIANGLE_WORDS + link];
    demand(isIn(linked, floorCount, islands.length), "triangle", triangle, "has a link out of range");
    if (triangle === 0 || islandOf(triangles, triangle - 1) !== island) flood(triangles, linked, island, islands);
    demand(islands[linked] === island, "triangle", triangle, "has a link to another island");
    takeCentroid(triangles, triangle, centroid);
    for (let edge = 4 * linked; edge < 4 * linked + 3; edge++) {
      const isInside = leftOf(triangles.floats, edge, centroid.x, centroid.z) >= -tolerance;
      demand(isInside, "triangle", triangle, "has a link to another place");
    }
  }
  return islands;
}

function flood(triangles: Words, first: number, island: number, islands: Int32Array): void {
  const stack = [first];
  while (stack.length > 0) {
    const triangle = stack.pop()!;
    if (triangle < 0 || islands[triangle] >= 0) continue;
    islands[triangle] = island;
    for (let edge = 4 * triangle; edge < 4 * triangle + 3; edge++) stack.push(twinOf(triangles, edge) >> 2);
  }
}
