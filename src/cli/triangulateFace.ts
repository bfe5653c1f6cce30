import { signedArea } from "../mesh/repair/signedArea.js";
import { triangulatePolygon } from "../mesh/triangulatePolygon.js";

/**
 * Cuts a polygon, which may be concave, into triangles of its own winding, and adds them to `indices`. Returns false
 * if it crosses itself so that it cannot be cut. A twisted quad is cut as it is listed.
 */
export function triangulateFace(positions: readonly number[], vertices: readonly number[], indices: number[]): boolean {
  if (vertices.length === 3) {
    indices.push(...vertices);
    return true;
  }
  return triangulatePolygon(flatten(positions, vertices), [...vertices.keys()], 0, (a, b, c) => {
    indices.push(vertices[a], vertices[b], vertices[c]);
  });
}

/** Views the polygon along the axis that it faces most, from the side on which its area is positive. */
function flatten(positions: readonly number[], vertices: readonly number[]): number[] {
  const viewAlong = (u: number, v: number): number[] =>
    vertices.flatMap((vertex) => [positions[3 * vertex + u], positions[3 * vertex + v]]);
  const areas = [0, 1, 2].map((axis) => {
    const points = viewAlong(axis, (axis + 1) % 3);
    return vertices.reduce((sum, _, at) => sum + signedArea(points, 0, at, (at + 1) % vertices.length), 0);
  });
  const axis = areas.reduce((best, area, at) => (Math.abs(area) > Math.abs(areas[best]) ? at : best), 0);
  return areas[axis] >= 0 ? viewAlong(axis, (axis + 1) % 3) : viewAlong((axis + 1) % 3, axis);
}
