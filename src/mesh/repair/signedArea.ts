import { orient2d } from "robust-predicates";

/** Twice the ground-plane area of a triangle of vertices, with an exact sign: positive for the winding of `Triangles`. */
export function signedArea(points: ArrayLike<number>, a: number, b: number, c: number): number {
  // robust-predicates counts the other winding as positive.
  return orient2d(points[2 * a], points[2 * a + 1], points[2 * c], points[2 * c + 1], points[2 * b], points[2 * b + 1]);
}
