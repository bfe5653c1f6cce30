import { getNavMeshPositionsAndIndices, type NavMesh } from "recast-navigation";
import { bakeField, type BakeOptions } from "../../field/bakeField.js";
import type { NavField } from "../../field/navField.js";
import { describe } from "../../mesh/checks.js";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";

/** Like Detour's default filter, this passes each polygon that has any flag set. */
const ANY_FLAG = 0xffff;

/**
 * The walkable triangles of a recast-navigation `NavMesh`, with their detail heights. Polygons whose flags are 0 and
 * off-mesh connections are left out. The navmesh stays the caller's to destroy.
 */
export function geometryFromRecast(navMesh: NavMesh): NavGeometry {
  if (typeof (navMesh as NavMesh | undefined)?.getMaxTiles !== "function") {
    throw new NavError(
      `navMesh must be a recast-navigation NavMesh, but it is ${describe(navMesh)}. ` +
        "From a generator's result or Babylon's navigation plugin, pass its navMesh property.",
    );
  }
  const geometry = readWalkableTriangles(navMesh);
  if (geometry.indices.length === 0) {
    throw new NavError("The Recast navmesh has no walkable polygon: it has no tiles, or every polygon's flags are 0.");
  }
  return geometry;
}

/** Bakes a field from a Recast navmesh that the game already has. The field keeps no reference to it. */
export function bakeFieldFromRecast(navMesh: NavMesh, options?: BakeOptions): NavField {
  return bakeField(geometryFromRecast(navMesh), options);
}

/** @internal */
export function readWalkableTriangles(navMesh: NavMesh): NavGeometry {
  const [positions, indices] = getNavMeshPositionsAndIndices(navMesh, ANY_FLAG);
  return { positions, indices };
}
