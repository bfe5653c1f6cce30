import { distance, resolutionOf } from "../cut/plane.js";
import { nextEdge, type Floor } from "../floor.js";
import { areaOf } from "./draft.js";

/** How far a cut through the floor may stray from its line: a few float32 steps. */
export function cutErrorOf({ points }: Floor): number {
  return 8 * resolutionOf(points);
}

/** The plane of a triangle, which goes on beyond its sides. */
export class Plane {
  constructor(
    readonly slopeX: number,
    readonly slopeZ: number,
    private readonly heightAtZero: number,
  ) {}

  heightAt(x: number, z: number): number {
    return this.heightAtZero + this.slopeX * x + this.slopeZ * z;
  }
}

export function planeOf(floor: Floor, triangle: number): Plane {
  const { points, corners, heights } = floor;
  const edge = 3 * triangle;
  const [a, b, c] = [2 * corners[edge], 2 * corners[edge + 1], 2 * corners[edge + 2]];
  const toB = heights[edge + 1] - heights[edge];
  const toC = heights[edge + 2] - heights[edge];
  const area = areaOf(floor, triangle);
  const slopeX = (toB * (points[c + 1] - points[a + 1]) - toC * (points[b + 1] - points[a + 1])) / area;
  const slopeZ = (toC * (points[b] - points[a]) - toB * (points[c] - points[a])) / area;
  return new Plane(slopeX, slopeZ, heights[edge] - slopeX * points[a] - slopeZ * points[a + 1]);
}

/** A half-edge as a side of a `Cutter`: its outward unit normal, and that normal's product with its points. */
export function sideOf({ points, corners }: Floor, edge: number): number[] {
  const [a, b] = [corners[edge], corners[nextEdge(edge)]];
  const length = distance(points, a, b);
  const x = (points[2 * b + 1] - points[2 * a + 1]) / length;
  const z = (points[2 * a] - points[2 * b]) / length;
  return [x, z, x * points[2 * a] + z * points[2 * a + 1]];
}

export function sidesOf(floor: Floor, triangle: number): number[] {
  return sideOf(floor, 3 * triangle).concat(sideOf(floor, 3 * triangle + 1), sideOf(floor, 3 * triangle + 2));
}

/** How far outside a side the start of a half-edge lies. */
export function beyond({ points, corners }: Floor, side: readonly number[], edge: number): number {
  return side[0] * points[2 * corners[edge]] + side[1] * points[2 * corners[edge] + 1] - side[2];
}
