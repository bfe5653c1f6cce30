import type { Triangles } from "../floor.js";
import type { Rect } from "../geometry.js";
import type { Cutter } from "./cutter.js";

// Two floors that are cut to neighbouring frames must end on the very same line, so that they can be joined again.

export const FRAME_SIDES = 4;
/** In steps of float32: a vertex this near to a side is put on it. */
const SNAP = 2;

/** A half-plane for each side. */
export function outsideOf({ minX, maxX, minZ, maxZ }: Rect, { points, corners }: Triangles): Cutter[] {
  return [
    [1, 0, minX],
    [-1, 0, -maxX],
    [0, 1, minZ],
    [0, -1, -maxZ],
  ].map((sides) => {
    const triangles: number[] = [];
    for (let edge = 0; edge < corners.length; edge++) {
      if (sides[0] * points[2 * corners[edge]] + sides[1] * points[2 * corners[edge] + 1] >= sides[2]) continue;
      triangles.push(Math.floor(edge / 3));
      edge += 2 - (edge % 3);
    }
    return { sides, triangles, removes: true };
  });
}

/** Places along a side become whole steps too, so that both floors round a crossing alike. */
export function snapToFrame(points: number[], { minX, maxX, minZ, maxZ }: Rect, resolution: number): void {
  const snapped = (value: number, low: number, high: number): number | undefined =>
    Math.abs(value - low) <= SNAP * resolution ? low : Math.abs(value - high) <= SNAP * resolution ? high : undefined;
  for (let at = 0; at < points.length; at += 2) {
    const x = snapped(points[at], minX, maxX);
    const z = snapped(points[at + 1], minZ, maxZ);
    if (x === undefined && z === undefined) continue;
    points[at] = x ?? Math.round(points[at] / resolution) * resolution;
    points[at + 1] = z ?? Math.round(points[at + 1] / resolution) * resolution;
  }
}

/** Whether a vertex would come off a side if it moved to another. */
export function leavesFrame(points: Float64Array, from: number, to: number, frame?: Rect): boolean {
  if (frame === undefined) return false;
  const [x, z] = [points[2 * from], points[2 * from + 1]];
  return (
    ((x === frame.minX || x === frame.maxX) && points[2 * to] !== x) ||
    ((z === frame.minZ || z === frame.maxZ) && points[2 * to + 1] !== z)
  );
}
