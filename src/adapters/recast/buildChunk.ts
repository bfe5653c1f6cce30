import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { geometryFromMeshes, isMeshOrList } from "../../babylon/meshGeometry.js";
import { checkOptions } from "../../mesh/checks.js";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { checkTriangles } from "../../mesh/repair/checkGeometry.js";
import { loadRecast } from "./buildNavMesh.js";
import { ChunkGrid } from "./chunkGrid.js";
import { type ChunkOptions, resolveRecastOptions } from "./recastOptions.js";
import { traceChunk } from "./traceChunk.js";

/**
 * Builds the navmesh of one chunk of a level, with Recast. Where the ground goes on, it runs right up to the chunk's
 * bounds, and meets the navmesh of the next chunk there. It resolves to null if the chunk has no floor.
 *
 * @param level As for `buildNavMeshAsync`. It must hold all that lies within `(walkableRadius + 4) * cs` of the bounds,
 * which is 1.2 by default. Whatever is further off is passed over.
 */
export async function buildNavMeshChunkAsync(
  level: AbstractMesh | readonly AbstractMesh[] | NavGeometry,
  options: ChunkOptions,
): Promise<NavGeometry | null> {
  checkOptions("The chunk's options { min, max }", options);
  const { min, max, ...recastOptions } = options;
  const settings = resolveRecastOptions(recastOptions);
  if (settings.tileSize > 0) throw new NavError("A chunk is built in one piece, so leave tileSize out.");
  const grid = new ChunkGrid({ min, max }, settings);
  if (isEmpty(level)) return null;
  const geometry = isMeshOrList(level) ? geometryFromMeshes(level) : level;
  checkTriangles(geometry);
  const triangles = grid.toCells(geometry);
  if (triangles === null) return null;
  await loadRecast();
  const navMesh = traceChunk(grid, triangles, settings);
  return navMesh.indices.length > 0 ? grid.toWorld(navMesh, triangles.bottom) : null;
}

/** A whole level with nothing in it is a mistake, but a chunk of open sea is not. */
function isEmpty(level: unknown): boolean {
  return (Array.isArray(level) ? level : (level as NavGeometry | null)?.indices)?.length === 0;
}
