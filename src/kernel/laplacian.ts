import type { IslandTriangles } from "../mesh/editableMesh.js";
import { nextEdge, previousEdge } from "../mesh/floor.js";
import { cotangentFacing, distanceBetween } from "../mesh/measures.js";

/** A Delaunay edge can weigh exactly 0. This keeps P positive everywhere, and its logarithm finite. */
const LEAST_INNER_WEIGHT = 1e-12;

/** Who neighbours whom: the entries of vertex v run from `first[v]` up to `first[v + 1]`. */
export interface Graph {
  readonly first: Int32Array;
  readonly neighbours: Int32Array;
}

/** The cotangent Laplacian of a mesh. Inner vertices are numbered first, island by island; then the wall vertices. */
export interface Laplacian extends Graph {
  readonly innerCount: number;
  /** The number of each vertex of the mesh, or -1 if no triangle uses it. */
  readonly vertexNumbers: Int32Array;
  readonly points: Float64Array;
  readonly islands: Int32Array;
  /** For each entry: (cot α + cot β) / 2, the edge's length, and the half-edge that runs along it (-1 if none does). */
  readonly weights: Float64Array;
  readonly lengths: Float64Array;
  readonly edges: Int32Array;
}

export function buildLaplacian(mesh: IslandTriangles): Laplacian {
  const { corners, twins } = mesh;
  const firstEdges = firstEdgeOfEachFan(mesh);
  const inner = innerVerticesByIsland(mesh, firstEdges);
  const order = Int32Array.from([...inner, ...wallVerticesByLoop(mesh, firstEdges)]);
  const vertexNumbers = new Int32Array(firstEdges.length).fill(-1);
  order.forEach((vertex, number) => (vertexNumbers[vertex] = number));

  const entryCount = corners.length + order.length - inner.length;
  const first = new Int32Array(order.length + 1);
  const points = new Float64Array(2 * order.length);
  const islands = new Int32Array(order.length);
  const neighbours = new Int32Array(entryCount);
  const weights = new Float64Array(entryCount);
  const lengths = new Float64Array(entryCount);
  const edges = new Int32Array(entryCount);
  let entry = 0;
  const addEntry = (vertex: number, neighbour: number, along: number, back: number): void => {
    const weight = ((along < 0 ? 0 : cotangentFacing(mesh, along)) + (back < 0 ? 0 : cotangentFacing(mesh, back))) / 2;
    neighbours[entry] = vertexNumbers[neighbour];
    weights[entry] = along < 0 || back < 0 ? weight : Math.max(weight, LEAST_INNER_WEIGHT);
    lengths[entry] = distanceBetween(mesh.points, vertex, neighbour);
    edges[entry++] = along;
  };
  order.forEach((vertex, number) => {
    points[2 * number] = mesh.points[2 * vertex];
    points[2 * number + 1] = mesh.points[2 * vertex + 1];
    islands[number] = mesh.islands[Math.floor(firstEdges[vertex] / 3)];
    let edge = firstEdges[vertex];
    do {
      addEntry(vertex, corners[nextEdge(edge)], edge, twins[edge]);
      const incoming = previousEdge(edge);
      edge = twins[incoming];
      if (edge < 0) addEntry(vertex, corners[incoming], -1, incoming);
    } while (edge >= 0 && edge !== firstEdges[vertex]);
    first[number + 1] = entry;
  });
  return { innerCount: inner.length, vertexNumbers, points, islands, first, neighbours, weights, lengths, edges };
}

/** A half-edge that starts at each vertex: at a wall vertex, the one along the wall. */
function firstEdgeOfEachFan({ points, corners, twins }: IslandTriangles): Int32Array {
  const firstEdges = new Int32Array(points.length / 2).fill(-1);
  corners.forEach((vertex, edge) => {
    if (firstEdges[vertex] < 0 || twins[edge] < 0) firstEdges[vertex] = edge;
  });
  return firstEdges;
}

function innerVerticesByIsland(mesh: IslandTriangles, firstEdges: Int32Array): number[] {
  const inner: number[] = [];
  firstEdges.forEach((edge, vertex) => {
    if (edge >= 0 && mesh.twins[edge] >= 0) inner.push(vertex);
  });
  const islandOf = (vertex: number): number => mesh.islands[Math.floor(firstEdges[vertex] / 3)];
  return inner.sort((a, b) => islandOf(a) - islandOf(b));
}

/** Along the walls, so that a target's taps lie close together in a row of the kernel. */
function wallVerticesByLoop({ corners, twins }: IslandTriangles, firstEdges: Int32Array): number[] {
  const walls: number[] = [];
  const isListed = new Uint8Array(firstEdges.length);
  firstEdges.forEach((edge, start) => {
    if (edge < 0 || twins[edge] >= 0) return;
    for (let vertex = start; !isListed[vertex]; vertex = corners[nextEdge(firstEdges[vertex])]) {
      isListed[vertex] = 1;
      walls.push(vertex);
    }
  });
  return walls;
}
