import type { PieceShape } from "../../bake/plan/piece.js";
import { MAX_MAGNITUDE } from "../../mesh/checks.js";
import { nextEdge, previousEdge } from "../../mesh/floor.js";
import { areaOf } from "../../mesh/measures.js";
import { demand, isIn } from "./damage.js";

/** Two coordinates within the limit are at most this far from each other. */
const MOST_LOCAL = 2 * MAX_MAGNITUDE;

/** Checks each triangle's place and shape, and that it meets its neighbours. The bake trusts all of that. */
export function checkTriangles(shape: PieceShape): void {
  const { points, corners, twins, heights } = shape;
  for (let edge = 0; edge < corners.length; edge++) {
    const triangle = Math.floor(edge / 3);
    const at = 2 * corners[edge];
    demand(isIn(at, 0, points.length), "triangle", triangle, "has a vertex out of range");
    const reach = Math.max(Math.abs(points[at]), Math.abs(points[at + 1]), Math.abs(heights[edge]));
    demand(reach <= MOST_LOCAL, "triangle", triangle, "has a corner that is not finite");
    demand(
      twins[edge] === -1 || twins[twins[edge]] === edge,
      "triangle",
      triangle,
      "has a twin that does not lead back",
    );
  }
  for (let edge = 0; edge < corners.length; edge++) {
    const triangle = Math.floor(edge / 3);
    if (edge % 3 === 0) demand(areaOf(shape, triangle) > 0, "triangle", triangle, "is flat or turned over");
    if (twins[edge] < 0) continue;
    const [ours, theirs] = [2 * corners[edge], 2 * corners[nextEdge(twins[edge])]];
    const meets = points[ours] === points[theirs] && points[ours + 1] === points[theirs + 1];
    demand(meets, "triangle", triangle, "does not meet its neighbour");
  }
}

/** Checks, of sound triangles, that those at each vertex form one fan. */
export function checkFans({ points, corners, twins }: PieceShape): void {
  const uses = new Int32Array(points.length / 2);
  const firstEdges = new Int32Array(uses.length).fill(-1);
  for (let edge = 0; edge < corners.length; edge++) {
    const vertex = corners[edge];
    uses[vertex]++;
    // A fan that has an end must be followed from there.
    if (firstEdges[vertex] < 0 || twins[edge] < 0) firstEdges[vertex] = edge;
  }
  firstEdges.forEach((first, vertex) => {
    demand(first >= 0, "vertex", vertex, "has no triangle");
    let edge = first;
    do {
      demand(corners[edge] === vertex, "vertex", vertex, "shares its fan with another");
      uses[vertex]--;
      edge = twins[previousEdge(edge)];
    } while (edge >= 0 && edge !== first);
    demand(uses[vertex] === 0, "vertex", vertex, "has more than one fan");
  });
}
