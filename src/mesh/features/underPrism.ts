import { clipPolygon, rangeAlong } from "../cut/clipPolygon.js";
import { Box, BOX_WORDS, type MeshTables, Triangle, TRIANGLE_WORDS } from "../meshTables.js";
import type { Prism } from "./prisms.js";

const polygon: number[] = [];

/** Visits the floor triangles whose boxes meet a prism's, until `visit` returns true. Tells whether it did. */
export function someNear({ boxes }: MeshTables, prism: Prism, visit: (triangle: number) => boolean | void): boolean {
  const { ints, floats } = boxes;
  const search = (box: number): boolean => {
    const [min, max] = [box * BOX_WORDS + Box.min, box * BOX_WORDS + Box.max];
    if (floats[min] > prism.maxX || floats[min + 1] > prism.top || floats[min + 2] > prism.maxZ) return false;
    if (floats[max] < prism.minX || floats[max + 1] < prism.bottom || floats[max + 2] < prism.minZ) return false;
    const content = ints[box * BOX_WORDS + Box.content];
    return content < 0 ? visit(~content) === true : search(content) || search(content + 1);
  };
  return search(0);
}

export function touchesFloor(mesh: MeshTables, prism: Prism): boolean {
  return someNear(mesh, prism, (triangle) => isUnder(mesh, triangle, prism));
}

export function trianglesUnder(mesh: MeshTables, prism: Prism): number[] {
  const triangles: number[] = [];
  someNear(mesh, prism, (triangle) => {
    if (isUnder(mesh, triangle, prism)) triangles.push(triangle);
  });
  return triangles;
}

/** Only the part within the prism's sides counts: a long ramp may pass over it, and reach its height elsewhere. */
function isUnder({ triangles: { floats } }: MeshTables, triangle: number, { sides, bottom, top }: Prism): boolean {
  const at = triangle * TRIANGLE_WORDS;
  for (let corner = 0; corner < 3; corner++) {
    polygon[3 * corner] = floats[at + Triangle.points + 2 * corner];
    polygon[3 * corner + 1] = floats[at + Triangle.heights + corner];
    polygon[3 * corner + 2] = floats[at + Triangle.points + 2 * corner + 1];
  }
  const [lowest, highest] = rangeAlong(polygon, clipPolygon(polygon, 9, sides), 1);
  return lowest <= highest && lowest <= top && highest >= bottom;
}
