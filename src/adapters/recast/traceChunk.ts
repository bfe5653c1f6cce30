import * as rc from "recast-navigation";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import type { CellTriangles, ChunkGrid } from "./chunkGrid.js";
import type { RecastSettings } from "./recastOptions.js";

/** Recast takes no height samples that are closer than this, in cells. */
const LEAST_SAMPLE_DISTANCE = 0.9;

/**
 * Recast's steps from triangles to a navmesh, all in cells. Its ready-made generators know only square tiles, on a grid
 * that starts wherever the geometry does.
 */
export function traceChunk(grid: ChunkGrid, triangles: CellTriangles, settings: RecastSettings): NavGeometry {
  const { walkableHeight, walkableClimb, walkableRadius, minRegionArea, mergeRegionArea } = settings;
  const { maxSimplificationError, maxEdgeLen, maxVertsPerPoly, detailSampleDist, detailSampleMaxError } = settings;
  const sampleDistance = detailSampleDist < LEAST_SAMPLE_DISTANCE ? 0 : detailSampleDist;
  const context = new rc.RecastBuildContext(false);
  const solid = rc.allocHeightfield();
  const open = rc.allocCompactHeightfield();
  const contours = rc.allocContourSet();
  const polygons = rc.allocPolyMesh();
  const detail = rc.allocPolyMeshDetail();
  try {
    check("rasterize the triangles", rasterize(context, grid, triangles, walkableClimb, solid));
    rc.filterLowHangingWalkableObstacles(context, walkableClimb, solid);
    rc.filterLedgeSpans(context, walkableHeight, walkableClimb, solid);
    rc.filterWalkableLowHeightSpans(context, walkableHeight, solid);
    check("find the open space", rc.buildCompactHeightfield(context, walkableHeight, walkableClimb, solid, open));
    check("keep clear of walls", rc.erodeWalkableArea(context, walkableRadius, open));
    check("build a distance field", rc.buildDistanceField(context, open));
    check("build regions", rc.buildRegions(context, open, grid.border, minRegionArea ** 2, mergeRegionArea ** 2));
    const flags = rc.Recast.RC_CONTOUR_TESS_WALL_EDGES;
    check("trace contours", rc.buildContours(context, open, maxSimplificationError, maxEdgeLen, contours, flags));
    check("build polygons", rc.buildPolyMesh(context, contours, maxVertsPerPoly, polygons));
    check(
      "sample heights",
      rc.buildPolyMeshDetail(context, polygons, open, sampleDistance, detailSampleMaxError, detail),
    );
    return readTriangles(detail);
  } finally {
    rc.freePolyMeshDetail(detail);
    rc.freePolyMesh(polygons);
    rc.freeContourSet(contours);
    rc.freeCompactHeightfield(open);
    rc.freeHeightfield(solid);
    context.destroy();
  }
}

function check(step: string, isDone: boolean): void {
  if (!isDone) throw new NavError(`Recast could not ${step} for the chunk. Try another cs, or smaller chunks.`);
}

function rasterize(
  context: rc.RecastBuildContext,
  { width, depth }: ChunkGrid,
  { positions, indices, isWalkable, height }: CellTriangles,
  climb: number,
  solid: rc.RecastHeightfield,
): boolean {
  if (!rc.createHeightfield(context, solid, width, depth, [0, 0, 0], [width, height, depth], 1, 1)) return false;
  const [vertices, corners, areas] = [new rc.VerticesArray(), new rc.TrianglesArray(), new rc.TriangleAreasArray()];
  try {
    vertices.copy(Array.from(positions));
    corners.copy(Array.from(indices));
    areas.copy(isWalkable.map((is) => (is ? rc.Recast.RC_WALKABLE_AREA : rc.Recast.RC_NULL_AREA)));
    return rc.rasterizeTriangles(context, vertices, indices.length, corners, areas, isWalkable.length, solid, climb);
  } finally {
    for (const array of [vertices, corners, areas]) array.destroy();
  }
}

/** Each polygon has four words: its first vertex, their count, its first triangle, and their count. */
function readTriangles(detail: rc.RecastPolyMeshDetail): NavGeometry {
  // Recast lifts these vertices a cell above its polygons, which is where a whole level's navmesh has its corners.
  const positions = Array.from({ length: 3 * detail.nverts() }, (_, i) => detail.verts(i) - (i % 3 === 1 ? 1 : 0));
  const indices: number[] = [];
  for (let polygon = 0; polygon < detail.nmeshes(); polygon++) {
    const [firstVertex, , first, count] = [0, 1, 2, 3].map((word) => detail.meshes(4 * polygon + word));
    for (let triangle = first; triangle < first + count; triangle++) {
      for (let corner = 0; corner < 3; corner++) indices.push(firstVertex + detail.tris(4 * triangle + corner));
    }
  }
  return { positions, indices };
}
