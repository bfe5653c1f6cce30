import { buildFloor, type FloorOptions } from "../../src/mesh/buildFloor.js";
import { nextEdge, type Floor } from "../../src/mesh/floor.js";
import type { Point } from "../../src/mesh/geometry.js";
import { triangleArea, validateFloor } from "../support/validateFloor.js";

/** A triangle as three `[x, y, z]`. */
export type Face = number[][];

export function quad(a: number[], b: number[], c: number[], d: number[]): Face[] {
  return [
    [a, b, c],
    [a, c, d],
  ];
}

/** A rectangle at height `y0`, which rises along x to `y1`. */
export function slab(x0: number, z0: number, x1: number, z1: number, y0 = 0, y1 = y0) {
  return quad([x0, y0, z0], [x1, y1, z0], [x1, y1, z1], [x0, y0, z1]);
}

/** A vertical rectangle across x. */
export function riser(x: number, z0: number, z1: number, y0: number, y1: number) {
  return quad([x, y0, z0], [x, y1, z0], [x, y1, z1], [x, y0, z1]);
}

export function grid(columns: number, rows: number) {
  return Array.from({ length: columns * rows }, (_, i) => {
    const [x, z] = [i % columns, Math.floor(i / columns)];
    return slab(x, z, x + 1, z + 1);
  }).flat();
}

/** The other side of each quad, with the other diagonal. */
export function backsOf(quads: Face[]) {
  return quads.flatMap(([a, b, c], i) => (i % 2 ? [] : quad(b, a, quads[i + 1][2], c)));
}

export function mapPoints(faces: Face[], move: (point: number[]) => number[]) {
  return faces.map((face) => face.map(move));
}

export function soup(faces: Face[]) {
  const positions = faces.flat(2);
  return { positions, indices: Array.from({ length: positions.length / 3 }, (_, i) => i) };
}

/** Builds and validates a floor. Its area and wall length together betray any hole, overlap or crack. */
export function clean(faces: Face[], options?: FloorOptions) {
  const { floor, warnings } = buildFloor(soup(faces), options);
  validateFloor(floor);
  return { floor, warnings, kinds: warnings.map(({ kind }) => kind).sort(), ...measure(floor) };
}

export function measure(floor: Floor) {
  const { points, corners, twins } = floor;
  let area = 0;
  let walls = 0;
  floor.islands.forEach((_, triangle) => (area += triangleArea(floor, triangle)));
  twins.forEach((twin, edge) => {
    const [a, b] = [2 * corners[edge], 2 * corners[nextEdge(edge)]];
    if (twin < 0) walls += Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1]);
  });
  return { islands: floor.islandCount, area, walls };
}

/** The island under a point and within a unit of its height, or -1. */
export function islandAt({ points, corners, heights, islands, origin }: Floor, { x, y, z }: Point) {
  const [px, pz] = [x - origin.x, z - origin.z];
  let [best, nearest] = [-1, 1];
  for (let t = 0; t < islands.length; t++) {
    const side = (i: number) => {
      const [a, b] = [2 * corners[3 * t + ((i + 1) % 3)], 2 * corners[3 * t + ((i + 2) % 3)]];
      return (points[a] - px) * (points[b + 1] - pz) - (points[a + 1] - pz) * (points[b] - px);
    };
    const [u, v, w] = [side(0), side(1), side(2)];
    if (Math.min(u, v, w) < -1e-3 * (u + v + w)) continue;
    const height = (u * heights[3 * t] + v * heights[3 * t + 1] + w * heights[3 * t + 2]) / (u + v + w);
    const gap = Math.abs(height + origin.y - y);
    if (gap < nearest) [best, nearest] = [islands[t], gap];
  }
  return best;
}

/** A seeded stream of numbers in [0, 1). */
export function randomStream(seed: number) {
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return (Math.imul(seed ^ (seed >>> 16), 0x45d9f3b) >>> 0) / 2 ** 32;
  };
}
