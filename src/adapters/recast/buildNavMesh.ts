import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { init, Recast, type RecastBuildContext } from "recast-navigation";
import { generateSoloNavMesh, generateTiledNavMesh } from "recast-navigation/generators";
import { geometryFromMeshes, isMeshOrList } from "../../babylon/meshGeometry.js";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { checkTriangles } from "../../mesh/repair/checkGeometry.js";
import { readWalkableTriangles } from "./fromRecast.js";
import { boundsOf, checkGridFits, translate } from "./levelGrid.js";
import { type RecastOptions, type RecastSettings, resolveRecastOptions } from "./recastOptions.js";

/** How recast-navigation reports a level, or a tile, in which nothing is walkable. */
const NO_POLYGONS = "Failed to create Detour navmesh data";

let loading: Promise<void> | undefined;

/**
 * Finds where an agent's centre may go in a level, with Recast. The result goes to `NavCrowd.CreateAsync` or `bakeField`.
 *
 * @param level Babylon meshes, or flat arrays whose floors are counter-clockwise seen from above, as in glTF and OBJ.
 */
export async function buildNavMeshAsync(
  level: AbstractMesh | readonly AbstractMesh[] | NavGeometry,
  options: RecastOptions = {},
): Promise<NavGeometry> {
  const settings = resolveRecastOptions(options);
  const geometry = isMeshOrList(level) ? geometryFromMeshes(level) : level;
  checkTriangles(geometry);
  const bounds = boundsOf(geometry);
  checkGridFits(bounds, settings);
  // Recast works in float32, which far from the origin is too coarse for its tiles to meet.
  const local = translate(
    { positions: geometry.positions, indices: Int32Array.from(geometry.indices) },
    bounds.min,
    -1,
  );
  await loadRecast();
  return translate(generate(local, settings), bounds.min, 1);
}

/** @internal Two calls of `init` at once would load two modules, and the second would replace the first. */
export function loadRecast(): Promise<void> {
  return (loading ??= init().catch((cause: unknown) => {
    loading = undefined;
    throw new NavError(`Recast's WebAssembly module did not load: ${cause}`, { cause });
  }));
}

function generate({ positions, indices }: NavGeometry, settings: RecastSettings): NavGeometry {
  // A tile reads at most 512 chunks of triangles, so the whole level is cut into no more.
  const chunkyTriMeshTrisPerChunk = Math.max(256, Math.ceil(indices.length / 3 / 256));
  const result =
    settings.tileSize > 0
      ? generateTiledNavMesh(positions, indices, { ...settings, chunkyTriMeshTrisPerChunk })
      : generateSoloNavMesh(positions, indices, settings);
  try {
    const failure = findFailure(result.intermediates.buildContext, result.success ? undefined : result.error);
    if (failure) throw new NavError(`Recast could not build the navmesh: ${failure}. Try another cs or tileSize.`);
    const navMesh = result.navMesh && readWalkableTriangles(result.navMesh);
    if (!navMesh?.indices.length) throw noFloorError(settings);
    return navMesh;
  } finally {
    result.navMesh?.destroy();
  }
}

/** @internal A tiled build claims success though some tiles failed. Only its log tells. */
export function findFailure({ logs }: RecastBuildContext, error: string | undefined): string | undefined {
  if (error && error !== NO_POLYGONS) return error;
  const lostTile = /^(Could not|Failed to) /;
  return logs.find(
    ({ category, msg }) => category !== Recast.RC_LOG_PROGRESS && msg !== NO_POLYGONS && lostTile.test(msg),
  )?.msg;
}

/** @internal */
export function noFloorError({ cs, ch, walkableSlopeAngle, walkableHeight, walkableRadius }: RecastSettings): NavError {
  const inUnits = (cells: number, size: number): number => Number((cells * size).toPrecision(3));
  return new NavError(
    `Recast found no floor that faces up within ${walkableSlopeAngle}°, has ${inUnits(walkableHeight, ch)} units of ` +
      `headroom and keeps ${inUnits(walkableRadius, cs)} units from walls. Is Y up, are floors counter-clockwise ` +
      "seen from above, and do cs and ch suit the level's scale?",
  );
}
