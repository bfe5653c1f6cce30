import { nextEdge, type Floor } from "../../src/mesh/floor.js";
import { triangleArea } from "../support/validateFloor.js";

export const areaOf = (floor: Floor, counts: (triangle: number) => boolean = () => true) =>
  floor.islands.reduce((sum, _, triangle) => sum + (counts(triangle) ? triangleArea(floor, triangle) : 0), 0);

/** The world position at which a half-edge starts. */
export const cornerOf = ({ points, corners, heights, origin }: Floor, edge: number) => ({
  x: origin.x + points[2 * corners[edge]],
  y: origin.y + heights[edge],
  z: origin.z + points[2 * corners[edge] + 1],
});

type Spot = ReturnType<typeof cornerOf>;

export const between = (a: Spot, b: Spot, share: number) => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
  z: a.z + share * (b.z - a.z),
});

export const wallsOf = (floor: Floor) =>
  [...floor.twins.keys()]
    .filter((edge) => floor.twins[edge] < 0)
    .map((edge) => [cornerOf(floor, edge), cornerOf(floor, nextEdge(edge))]);

/** By brute force, in the ground plane, among the walls that pass within `headroom` of the point's height. */
export function wallDistance(walls: Spot[][], p: Spot, headroom = Infinity) {
  let least = Infinity;
  for (const [a, b] of walls) {
    const [x, z] = [b.x - a.x, b.z - a.z];
    const share = Math.min(Math.max(((p.x - a.x) * x + (p.z - a.z) * z) / (x * x + z * z), 0), 1);
    if (Math.abs(a.y + share * (b.y - a.y) - p.y) > headroom) continue;
    least = Math.min(least, (a.x + share * x - p.x) ** 2 + (a.z + share * z - p.z) ** 2);
  }
  return Math.sqrt(least);
}

export function asLevel(floor: Floor) {
  const indices = [...floor.corners.keys()];
  return { positions: indices.flatMap((edge) => Object.values(cornerOf(floor, edge))), indices };
}
