import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import {
  type NavMesh,
  NavMeshQuery,
  type OffMeshConnectionParams,
  type TileCache,
  TileCacheMeshProcess,
} from "recast-navigation";
import {
  generateSoloNavMesh,
  generateTileCache,
  generateTiledNavMesh,
  type SoloNavMeshGeneratorIntermediates,
  type TileCacheGeneratorIntermediates,
  type TiledNavMeshGeneratorIntermediates,
} from "recast-navigation/generators";
import { geometryFromMeshes } from "../../../babylon/meshGeometry.js";
import type { NavGeometry } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import { findFailure, noFloorError } from "../buildNavMesh.js";
import { readWalkableTriangles } from "../fromRecast.js";
import { boundsOf, checkGridFits } from "../levelGrid.js";
import { completeNavMeshParameters, type NavMeshParameters, type NavMeshSettings } from "./parameters.js";

/** Recast's own objects. The plugin bakes from them and saves them, and the game may query them. */
export interface DetourData {
  navMesh: NavMesh;
  navMeshQuery: NavMeshQuery;
  tileCache?: TileCache;
  intermediates?:
    SoloNavMeshGeneratorIntermediates | TiledNavMeshGeneratorIntermediates | TileCacheGeneratorIntermediates;
}

/** Recast finds no more layers than this in one tile. */
const MOST_LAYERS = 64;
const CACHE_IS_FULL = "Failed to add tile to tile cache";

/** @internal Builds the kind of navmesh that Babylon's plugin would: a tile cache, tiles, or one piece. */
export function generateDetourData(meshes: readonly AbstractMesh[], parameters: NavMeshParameters): DetourData {
  const settings = completeNavMeshParameters(parameters);
  const geometry = geometryFromMeshes(Array.isArray(meshes) ? meshes.filter((mesh) => mesh != null) : meshes);
  checkGridFits(boundsOf(geometry), settings);
  for (;;) {
    const result = runGenerator(geometry, settings);
    const { navMesh, intermediates } = result;
    const tileCache = "tileCache" in result ? result.tileCache : undefined;
    const failure = findFailure(intermediates.buildContext, result.success ? undefined : result.error);
    if (!failure && navMesh && readWalkableTriangles(navMesh).indices.length > 0) {
      return { navMesh, navMeshQuery: new NavMeshQuery(navMesh), tileCache, intermediates };
    }
    tileCache?.destroy();
    navMesh?.destroy();
    if (!failure) throw noFloorError(settings);
    if (!failure.startsWith(CACHE_IS_FULL) || settings.expectedLayersPerTile >= MOST_LAYERS) {
      throw new NavError(`Recast could not build the navmesh: ${failure}. Try another cs or tileSize.`);
    }
    settings.expectedLayersPerTile *= 4;
  }
}

function runGenerator({ positions, indices }: NavGeometry, settings: NavMeshSettings) {
  const { tileSize, maxObstacles, keepIntermediates, offMeshConnections } = settings;
  if (tileSize === 0) return generateSoloNavMesh(positions, indices, settings, keepIntermediates);
  if (maxObstacles === 0) return generateTiledNavMesh(positions, indices, settings, keepIntermediates);
  const tileCacheMeshProcess = settings.tileCacheMeshProcess ?? plainMeshProcess(offMeshConnections);
  return generateTileCache(positions, indices, { ...settings, tileCacheMeshProcess }, keepIntermediates);
}

/** @internal Makes every polygon of a tile cache walkable, and offers each tile the connections. */
export function plainMeshProcess(connections: OffMeshConnectionParams[] = []): TileCacheMeshProcess {
  return new TileCacheMeshProcess((tile, areas, flags) => {
    tile.setOffMeshConnections(connections);
    for (let polygon = tile.polyCount() - 1; polygon >= 0; polygon--) {
      flags.set(polygon, 1);
      areas.set(polygon, 0);
    }
  });
}

/** @internal */
export function destroyDetourData({ navMesh, navMeshQuery, tileCache }: DetourData): void {
  navMeshQuery.destroy();
  tileCache?.destroy();
  navMesh.destroy();
}
