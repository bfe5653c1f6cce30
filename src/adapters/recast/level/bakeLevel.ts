import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { geometryFromMeshes, isMeshOrList } from "../../../babylon/meshGeometry.js";
import { bakeInSlicesAsync } from "../../../bake/worker/bakeInSlices.js";
import { untilAborted } from "../../../bake/worker/bakeInWorker.js";
import { type AsyncBakeOptions, bakeFieldAsync } from "../../../field/bakeFieldAsync.js";
import type { NavField } from "../../../field/navField.js";
import type { NavGeometry } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import { checkTriangles } from "../../../mesh/repair/checkGeometry.js";
import { loadRecast } from "../buildNavMesh.js";
import { boundsOf } from "../levelGrid.js";
import { findLinks } from "../links/findLinks.js";
import { chooseCellSize, clearanceFor, recastSettingsFor } from "./cells.js";
import { type Body, completeLevelOptions, type LevelOptions, type LevelSettings } from "./levelOptions.js";
import { traceLevel } from "./traceLevel.js";

/** Babylon meshes, or flat arrays whose floors are counter-clockwise seen from above, as in glTF and OBJ. */
export type LevelSource = AbstractMesh | readonly AbstractMesh[] | NavGeometry;

/** In cells. A wall of no thickness parts two floors by one cell, and welding must never close that. */
const WELD = 1 / 50;

/** The field of `createNavCrowdAsync` alone, to save, or for a server. With flat arrays it needs no Babylon. */
export async function bakeLevelAsync(level: LevelSource, options: LevelOptions = {}): Promise<NavField> {
  const settings = completeLevelOptions(options);
  return bakeReadLevelAsync(readLevel(level), settings);
}

/** @internal A copy, so that the game may move or dispose of the level while it waits. */
export function readLevel(level: LevelSource): NavGeometry {
  if (isMeshOrList(level)) return geometryFromMeshes(level);
  checkTriangles(level);
  return { positions: new Float64Array(level.positions), indices: new Uint32Array(level.indices) };
}

/** @internal */
export async function bakeReadLevelAsync(level: NavGeometry, settings: LevelSettings): Promise<NavField> {
  const { body, radii, leaps, signal } = settings;
  const bounds = boundsOf(level);
  const cellSize = chooseCellSize(level, Math.min(body.radius, ...radii), settings.cellSize);
  const profiles = settings.bake.profiles.map((profile, i) => ({
    ...profile,
    clearance: clearanceFor(radii[i], cellSize),
  }));
  const bake = { ...settings.bake, profiles };
  const recast = recastSettingsFor(body, cellSize, bounds);
  const stage = progressInStages(settings);

  stage(0, 0)(0);
  await untilAborted(loadRecast(), signal);
  const navMesh = await bakeInSlicesAsync(traceLevel(level, bounds, recast), stage(0, 0.5), signal);
  if (navMesh.indices.length === 0) throw noFloorError(body);
  const floor: AsyncBakeOptions = {
    clearance: clearanceFor(body.radius, cellSize),
    stepHeight: recast.walkableClimb * recast.ch,
    weldDistance: bake.weldDistance ?? WELD * cellSize,
    memoryBudget: bake.memoryBudget,
    signal,
  };
  const bakeAsync = (options: AsyncBakeOptions): Promise<NavField> =>
    bakeFieldAsync(navMesh, { ...options, ...floor }).catch((error: unknown) => {
      // The bake would advise a lower clearance, which is no option of this call.
      throw error instanceof NavError && error.message.includes("leaves nothing") ? noFloorError(body) : error;
    });
  if (leaps === null) return bakeAsync({ ...bake, onProgress: stage(0.5, 1) });

  // Obstacles come and go, so links are chosen as if there were none.
  const bare = await bakeAsync({ onProgress: stage(0.5, 0.65) });
  const found = await bakeInSlicesAsync(findLinks(bare, level, body, leaps), stage(0.65, 0.8), signal);
  return bakeAsync({ ...bake, links: [...bake.links, ...found], onProgress: stage(0.8, 1) });
}

function noFloorError({ radius, height, slope }: Body): NavError {
  return new NavError(
    `The level has no floor that faces up within ${slope}°, is ${2 * radius} wide and has ${height} of headroom. Is Y ` +
      "up, are floors counter-clockwise seen from above, and are agentRadius and agentHeight in the level's units?",
  );
}

/** Each stage tells its own share, which is passed on as a part of the whole, and only if it has risen. */
function progressInStages({ onProgress, signal }: LevelSettings) {
  let told = -1;
  return (from: number, to: number) => (share: number) => {
    signal?.throwIfAborted();
    const whole = from * (1 - share) + to * share;
    if (whole > told) onProgress?.((told = whole));
  };
}
