import { orient2d } from "robust-predicates";
import { nextEdge, previousEdge, type Floor, type Triangles } from "../../src/mesh/floor.js";

function demand(holds: boolean, fault: string, at: number | string = "the mesh"): void {
  if (!holds) throw new Error(`${fault} (at ${at})`);
}

export function triangleArea({ points, corners }: Triangles, triangle: number): number {
  const [a, b, c] = [2 * corners[3 * triangle], 2 * corners[3 * triangle + 1], 2 * corners[3 * triangle + 2]];
  return -orient2d(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1]) / 2;
}

/** Throws at the first broken invariant of `Triangles`. */
export function validateTriangles(mesh: Triangles): void {
  const { points, corners, twins } = mesh;
  demand(corners.length > 0 && corners.length % 3 === 0, "corners do not make whole triangles");
  demand(twins.length === corners.length, "twins and corners differ in length");
  demand(points.length % 2 === 0, "points are ragged");
  points.forEach((value, i) => demand(Number.isFinite(value) && Math.fround(value) === value, "not a float32", i));
  corners.forEach((vertex, edge) => demand(vertex >= 0 && 2 * vertex < points.length, "no such vertex", edge));
  for (let t = 0; t < corners.length / 3; t++) demand(triangleArea(mesh, t) > 0, "area is not positive", t);
  validateTwins(mesh);
  validateFans(mesh);
}

function validateTwins({ corners, twins }: Triangles): void {
  twins.forEach((twin, edge) => {
    if (twin === -1) return;
    demand(twins[twin] === edge, "twins are not mutual", edge);
    demand(corners[twin] === corners[nextEdge(edge)], "twins have different ends", edge);
    demand(Math.floor(twins[nextEdge(edge)] / 3) !== Math.floor(twin / 3), "triangles share two edges", edge);
  });
}

function validateFans({ points, corners, twins }: Triangles): void {
  const degrees = new Int32Array(points.length / 2);
  const starts = new Int32Array(points.length / 2).fill(-1);
  corners.forEach((vertex, edge) => {
    degrees[vertex]++;
    if (starts[vertex] < 0 || twins[edge] < 0) starts[vertex] = edge;
  });
  starts.forEach((start, vertex) => {
    demand(start >= 0, "vertex is unused", vertex);
    let size = 1;
    for (let e = twins[previousEdge(start)]; e >= 0 && e !== start; e = twins[previousEdge(e)]) size++;
    demand(size === degrees[vertex], "vertex has more than one fan", vertex);
  });
}

/** Throws at the first broken invariant of `Floor`. */
export function validateFloor(floor: Floor): void {
  validateTriangles(floor);
  const { origin, heights, corners } = floor;
  demand([origin.x, origin.y, origin.z].every(Number.isFinite), "origin is not finite");
  demand(heights.length === corners.length, "heights and corners differ in length");
  heights.forEach((height, edge) => demand(Number.isFinite(height), "height is not finite", edge));
  validateIslands(floor);
}

function validateIslands(floor: Floor): void {
  const { islands, islandCount, twins } = floor;
  demand(3 * islands.length === twins.length, "islands and triangles differ in number");
  demand(islands[0] === 0 && islands[islands.length - 1] === islandCount - 1, "islandCount is wrong");
  const areas = new Float64Array(islandCount);
  const reached = new Uint8Array(islands.length);
  islands.forEach((island, t) => {
    const step = t === 0 ? 1 : island - islands[t - 1];
    demand(step === 0 || step === 1, "triangles are not sorted by island", t);
    if (step === 1) flood(floor, t, reached);
    demand(reached[t] === 1, "island is not connected", t);
    areas[island] += triangleArea(floor, t);
  });
  for (let i = 1; i < islandCount; i++) demand(areas[i] <= areas[i - 1] * (1 + 1e-9), "islands are not by area", i);
}

function flood({ twins, islands }: Floor, seed: number, reached: Uint8Array): void {
  const queue = [seed];
  reached[seed] = 1;
  for (const t of queue) {
    for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
      const other = Math.floor(twins[edge] / 3);
      if (other < 0 || reached[other]) continue;
      demand(islands[other] === islands[t], "neighbours are on different islands", edge);
      reached[other] = 1;
      queue.push(other);
    }
  }
}
