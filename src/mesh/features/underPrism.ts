import { Box, BOX_WORDS, type MeshTables, Triangle, TRIANGLE_WORDS } from "../meshTables.js";
import type { Prism } from "./shapes.js";

/** x, y and z for each corner of the polygon that is being clipped, and of what is left of it. */
let polygon: number[] = [];
let clipped: number[] = [];

/** The floor triangles whose boxes meet a prism's, until `visit` returns true. Tells whether it did. */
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
  let length = 9;
  for (let side = 0; side < sides.length && length > 0; side += 3) length = clip(length, sides, side);
  let lowest = Infinity;
  let highest = -Infinity;
  for (let y = 1; y < length; y += 3) {
    lowest = Math.min(lowest, polygon[y]);
    highest = Math.max(highest, polygon[y]);
  }
  return length > 0 && lowest <= top && highest >= bottom;
}

/** Keeps the part of `polygon` inside a side, and returns its new length. */
function clip(length: number, sides: readonly number[], side: number): number {
  let kept = 0;
  for (let a = 0; a < length; a += 3) {
    const b = (a + 3) % length;
    const from = sides[side] * polygon[a] + sides[side + 1] * polygon[a + 2] - sides[side + 2];
    const to = sides[side] * polygon[b] + sides[side + 1] * polygon[b + 2] - sides[side + 2];
    for (let axis = 0; axis < 3 && from < 0; axis++) clipped[kept++] = polygon[a + axis];
    for (let axis = 0; axis < 3 && from < 0 !== to < 0; axis++) {
      clipped[kept++] = polygon[a + axis] + (from / (from - to)) * (polygon[b + axis] - polygon[a + axis]);
    }
  }
  [polygon, clipped] = [clipped, polygon];
  return kept;
}
