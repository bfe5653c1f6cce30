import type { Point } from "../../../mesh/geometry.js";
import { type MeshTables, Triangle, TRIANGLE_WORDS } from "../../../mesh/meshTables.js";
import { floorTriangles } from "../../../mesh/nearestFloor.js";
import { endOf, startOf, twinOf } from "../../../mesh/walk.js";

/** A place on the navmesh's edge. */
export interface TakeOff extends Point {
  /** The unit direction straight out of the navmesh. */
  readonly outX: number;
  readonly outZ: number;
  /** How far it is from the nearer end of its edge. Round a corner, edges are short. */
  readonly room: number;
}

/** Places along every edge of the floor, at most `gap` apart. */
export function takeOffsOf(tables: MeshTables, gap: number): TakeOff[] {
  const { triangles, origin } = tables;
  const { floats } = triangles;
  const takeOffs: TakeOff[] = [];
  for (const triangle of floorTriangles(tables)) {
    for (let corner = 0; corner < 3; corner++) {
      const edge = 4 * triangle + corner;
      if (twinOf(triangles, edge) >= 0) continue;
      const heights = triangle * TRIANGLE_WORDS + Triangle.heights;
      const [x, y, z] = [floats[startOf(edge)], floats[heights + corner], floats[startOf(edge) + 1]];
      const [dx, dz] = [floats[endOf(edge)] - x, floats[endOf(edge) + 1] - z];
      const dy = floats[heights + ((corner + 1) % 3)] - y;
      const length = Math.hypot(dx, dz);
      const count = Math.ceil(length / gap);
      for (let i = 0; i < count; i++) {
        const share = (i + 0.5) / count;
        takeOffs.push({
          x: origin.x + x + share * dx,
          y: origin.y + y + share * dy,
          z: origin.z + z + share * dz,
          outX: dz / length,
          outZ: -dx / length,
          room: length * Math.min(share, 1 - share),
        });
      }
    }
  }
  return takeOffs;
}
