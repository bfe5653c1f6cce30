import type { INavMeshParameters } from "@babylonjs/core/Navigation/INavigationEngine.js";
import { type OffMeshConnectionParams, recastConfigDefaults, TileCacheMeshProcess } from "recast-navigation";
import { checkNotNegative, checkOptions, checkPoint, checkPositive, describe } from "../../../mesh/checks.js";
import { NavError } from "../../../mesh/navError.js";

/** The parameters of Babylon's plugin V2, with its defaults. */
export interface NavMeshParameters extends Partial<INavMeshParameters> {
  offMeshConnections?: OffMeshConnectionParams[];
  keepIntermediates?: boolean;
  /** Above 0, Recast builds a tile cache. It does not limit the obstacles that agents respect. Default 128. */
  maxObstacles?: number;
  /** A first guess, raised until every storey fits. */
  expectedLayersPerTile?: number;
  tileCacheMeshProcess?: TileCacheMeshProcess;
  /** Has no effect: the side of a triangle that Babylon draws is its front. */
  doNotReverseIndices?: boolean;
}

/** @internal */
export type NavMeshSettings = NavMeshParameters &
  Required<INavMeshParameters> & { maxObstacles: number; expectedLayersPerTile: number };

/** @internal Checks the parameters, and returns a copy with the defaults filled in. */
export function completeNavMeshParameters(parameters: NavMeshParameters): NavMeshSettings {
  checkOptions("The navmesh's parameters", parameters);
  const defaults = {
    ...recastConfigDefaults,
    tileSize: parameters.maxObstacles === 0 ? 0 : 32,
    maxObstacles: 128,
    expectedLayersPerTile: 1,
  };
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const settings: NavMeshSettings = { ...defaults, ...Object.fromEntries(given) };
  for (const name of Object.keys(defaults) as (keyof typeof defaults)[]) checkNotNegative(name, settings[name]);
  for (const name of ["cs", "ch", "expectedLayersPerTile"] as const) checkPositive(name, settings[name]);
  if (settings.maxVertsPerPoly < 3 || settings.maxVertsPerPoly > 6) {
    throw new NavError(`maxVertsPerPoly must be from 3 to 6, but it is ${settings.maxVertsPerPoly}.`);
  }
  checkConnections(settings.offMeshConnections ?? []);
  if (settings.tileCacheMeshProcess) checkMeshProcess(settings.tileCacheMeshProcess);
  // At 0 degrees Recast rejects even a level floor.
  settings.walkableSlopeAngle = Math.max(settings.walkableSlopeAngle, 0.1);
  settings.tileSize = Math.floor(settings.tileSize);
  return settings;
}

/** @internal A process from another copy of Recast points into another WebAssembly heap. */
export function checkMeshProcess(process: unknown): void {
  if (process instanceof TileCacheMeshProcess) return;
  throw new NavError(
    `tileCacheMeshProcess must be a TileCacheMeshProcess of the installed recast-navigation, but it is ${describe(process)}.`,
  );
}

function checkConnections(connections: OffMeshConnectionParams[]): void {
  if (!Array.isArray(connections)) {
    throw new NavError(`offMeshConnections must be an array, but it is ${describe(connections)}.`);
  }
  for (const [index, connection] of connections.entries()) {
    const name = `offMeshConnections[${index}]`;
    checkOptions(name, connection);
    checkPoint(`${name}.startPosition`, connection.startPosition);
    checkPoint(`${name}.endPosition`, connection.endPosition);
    checkNotNegative(`${name}.radius`, connection.radius);
  }
}
