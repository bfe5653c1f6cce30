import { clipPolygon, rangeAlong } from "../cut/clipPolygon.js";
import type { Floor } from "../floor.js";
import type { Prism } from "./prisms.js";

const polygon: number[] = [];

/** Only the part within the prism's sides counts: a long ramp may pass over it, and reach its height elsewhere. */
export function trianglesUnder({ points, corners, heights }: Floor, prism: Prism): number[] {
  const { sides, bottom, top, minX, maxX, minZ, maxZ } = prism;
  const triangles: number[] = [];
  for (let edge = 0; edge < corners.length; edge += 3) {
    const a = 2 * corners[edge];
    const b = 2 * corners[edge + 1];
    const c = 2 * corners[edge + 2];
    if (points[a] < minX && points[b] < minX && points[c] < minX) continue;
    if (points[a] > maxX && points[b] > maxX && points[c] > maxX) continue;
    if (points[a + 1] < minZ && points[b + 1] < minZ && points[c + 1] < minZ) continue;
    if (points[a + 1] > maxZ && points[b + 1] > maxZ && points[c + 1] > maxZ) continue;
    for (let corner = 0; corner < 3; corner++) {
      polygon[3 * corner] = points[2 * corners[edge + corner]];
      polygon[3 * corner + 1] = heights[edge + corner];
      polygon[3 * corner + 2] = points[2 * corners[edge + corner] + 1];
    }
    const [lowest, highest] = rangeAlong(polygon, clipPolygon(polygon, 9, sides), 1);
    if (lowest <= highest && lowest <= top && highest >= bottom) triangles.push(edge / 3);
  }
  return triangles;
}
