import { CostLine } from "../../kernel/costLine.js";
import { Role } from "../../kernel/tiling.js";
import { nextEdge, type Triangles } from "../../mesh/floor.js";
import { cotangentFacing, distanceBetween } from "../../mesh/measures.js";
import { Ground, Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { Spot } from "../../mesh/spot.js";
import { ANY_DISTANCE, groundOf, takeCentroid } from "../../mesh/walk.js";
import type { Words } from "../../mesh/words.js";
import type { Style } from "../plan/style.js";
import type { CellMesh } from "./meshCell.js";

/**
 * A Delaunay edge can weigh exactly 0, and the least weight keeps ln P finite. With terrain a weak edge would seem
 * longer than it is. The greatest keeps the two ends of a very short edge apart in float32.
 */
const Weight = { least: 1e-6, leastWithTerrain: 0.25, most: 50 } as const;

/** (cot α + cot β) / 2 for each half-edge. On a span, the neighbour adds the other half. */
export function weighEdges(delaunay: Triangles, { hasTerrain }: Style): Float64Array {
  const { twins } = delaunay;
  const least = hasTerrain ? Weight.leastWithTerrain : Weight.least;
  const weights = new Float64Array(twins.length);
  for (let edge = 0; edge < twins.length; edge++) {
    const twin = twins[edge];
    if (twin > edge) continue;
    const weight = (cotangentFacing(delaunay, edge) + (twin < 0 ? 0 : cotangentFacing(delaunay, twin))) / 2;
    weights[edge] = Math.min(Math.max(weight, twin < 0 ? least / 2 : least), Weight.most);
    if (twin >= 0) weights[twin] = weights[edge];
  }
  return weights;
}

export function measureEdges({ delaunay: { points, corners } }: CellMesh): Float64Array {
  const lengths = new Float64Array(corners.length);
  for (let edge = 0; edge < corners.length; edge++)
    lengths[edge] = distanceBetween(points, corners[edge], corners[nextEdge(edge)]);
  return lengths;
}

/**
 * Turns the lengths of a part's edges into their costs, by walking each over the floor. Each walk also finds the floor
 * under the vertex where it ends.
 *
 * @param floorTriangle Any of the part's, in the table, whose Delaunay mesh starts at `firstDelaunay`.
 */
export function priceEdges(
  mesh: CellMesh,
  costs: Float64Array,
  table: Words,
  floorTriangle: number,
  firstDelaunay: number,
): void {
  const { roles, delaunay } = mesh;
  const { points, corners, twins } = delaunay;
  const edgesAt: number[][] = Array.from(roles, () => []);
  corners.forEach((vertex, edge) => {
    if (twins[edge] > edge) return;
    edgesAt[vertex].push(edge);
    edgesAt[corners[nextEdge(edge)]].push(edge);
  });
  const line = new CostLine(table);
  const [from, to] = [new Spot(), new Spot()];
  const measureTo = (vertex: number): void => {
    [to.x, to.z] = [points[2 * vertex], points[2 * vertex + 1]];
    line.measure(from, to, ANY_DISTANCE);
  };
  takeCentroid(table, floorTriangle, from);
  const first = 3 * (table.ints[floorTriangle * TRIANGLE_WORDS + Triangle.delaunay] - firstDelaunay);
  const start = corners.subarray(first, first + 3).find((vertex) => roles[vertex] !== Role.wall);
  if (start === undefined) return;
  measureTo(start);
  const floorUnder = new Map([[start, line.triangle]]);
  const isPriced = new Uint8Array(corners.length);
  for (const [vertex, triangle] of floorUnder) {
    [from.x, from.z, from.triangle] = [points[2 * vertex], points[2 * vertex + 1], triangle];
    for (const edge of edgesAt[vertex]) {
      if (isPriced[edge]++) continue;
      const other = corners[edge] + corners[nextEdge(edge)] - vertex;
      costs[edge] *= table.floats[groundOf(table, triangle) + Ground.cost];
      if (roles[other] !== Role.wall) {
        measureTo(other);
        if (line.cost > 0 && line.cost < Infinity) costs[edge] = line.cost;
        if (!floorUnder.has(other)) floorUnder.set(other, line.triangle);
      }
      if (twins[edge] >= 0) costs[twins[edge]] = costs[edge];
    }
  }
}
