import { areaOf, dropTriangles, reverseTriangle, surfaceOf, widthOf, type Draft } from "./draft.js";
import { findAdjacency, type Adjacency } from "./findAdjacency.js";
import type { Scale } from "./measureScale.js";
import type { RepairLog } from "./repairLog.js";

/**
 * Drops the triangles that have no width in the ground plane, and winds the others one way.
 * Returns the corners of the vertical ones, which may be the risers of steps.
 *
 * A sliver that is thinner than the weld distance stays: many of them, side by side, make up real floor.
 */
export function dropDegenerate(draft: Draft, scale: Scale, log: RepairLog): Int32Array {
  const { corners, windings } = draft;
  const dropped = new Uint8Array(windings.length);
  const risers: number[] = [];
  for (let t = 0; t < windings.length; t++) {
    const width = widthOf(draft, t);
    if (width <= scale.weldDistance && isUpright(draft, t, scale)) {
      risers.push(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]);
      log.atTriangle("vertical-triangle", draft, t);
      dropped[t] = 1;
    } else if (width <= Math.min(scale.resolution, scale.weldDistance)) {
      log.atTriangle("zero-area-triangle", draft, t);
      dropped[t] = 1;
    } else {
      windings[t] = Math.sign(areaOf(draft, t));
      if (windings[t] < 0) reverseTriangle(draft, t);
    }
  }
  dropTriangles(draft, dropped);
  return Int32Array.from(risers);
}

/** Drops each triangle that is thinner than the weld distance and continues no neighbour. */
export function dropLooseSlivers(draft: Draft, adjacency: Adjacency, scale: Scale, log: RepairLog): Adjacency {
  const { twins } = adjacency;
  const dropped = new Uint8Array(draft.windings.length);
  for (let t = 0; t < dropped.length; t++) {
    const isLoose = twins[3 * t] < 0 && twins[3 * t + 1] < 0 && twins[3 * t + 2] < 0;
    if (!isLoose || widthOf(draft, t) > scale.weldDistance) continue;
    log.atTriangle("zero-area-triangle", draft, t);
    dropped[t] = 1;
  }
  return dropTriangles(draft, dropped) ? findAdjacency(draft) : adjacency;
}

/** Whether the triangle is steep, and wider in space than the weld distance. */
function isUpright(draft: Draft, triangle: number, { weldDistance, resolution }: Scale): boolean {
  const { points, heights, corners } = draft;
  let longest = 0;
  for (let i = 0; i < 3; i++) {
    const a = corners[3 * triangle + i];
    const b = corners[3 * triangle + ((i + 1) % 3)];
    const length = Math.hypot(
      points[2 * a] - points[2 * b],
      heights[a] - heights[b],
      points[2 * a + 1] - points[2 * b + 1],
    );
    longest = Math.max(longest, length);
  }
  const surface = surfaceOf(draft, triangle);
  return surface > longest * Math.max(weldDistance, resolution) && surface > 4 * Math.abs(areaOf(draft, triangle));
}
