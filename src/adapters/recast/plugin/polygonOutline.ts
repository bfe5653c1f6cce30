import type { DetourMeshTile, DetourPoly } from "recast-navigation";
import type { Point } from "../../../mesh/geometry.js";
import { vertexOf } from "../detourFeatures.js";

export interface Outline {
  readonly points: readonly Point[];
  readonly height: number;
}

/** In Recast's cells: how far the walls of a tile that was built again may lie from those of the field. */
const WALL_ERROR = 2;

export function cellSizeOf(tile: DetourMeshTile): number {
  return 1 / tile.header()!.bvQuantFactor();
}

/** An area's outline for a polygon that the field was not baked from. It reaches into the walls, so no gap is left. */
export function outlineOf(tile: DetourMeshTile, polygon: DetourPoly): Outline {
  const count = polygon.vertCount();
  const reach = WALL_ERROR * cellSizeOf(tile);
  const height = Math.max(tile.header()!.walkableHeight(), reach);
  const corners = Array.from({ length: count }, (_, i) => vertexOf(tile, polygon.verts(i)));
  const isWall = (edge: number): boolean => polygon.neis(edge % count) === 0;
  const points: Point[] = [];
  const add = (x: number, y: number, z: number): void => {
    const isNew = points.every((point) => Math.hypot(point.x - x, point.z - z) > reach / 100);
    if (isNew) points.push({ x, y: y - height / 2, z });
  };
  corners.forEach((from, edge) => {
    if (!isWall(edge) || !isWall(edge + count - 1)) add(from.x, from.y, from.z);
    if (!isWall(edge)) return;
    const to = corners[(edge + 1) % count];
    const scale = reach / Math.hypot(to.x - from.x, to.z - from.z);
    for (const { x, y, z } of [from, to]) add(x - scale * (to.z - from.z), y, z + scale * (to.x - from.x));
  });
  return { points, height };
}
