import { getNavMeshPositionsAndIndices, type NavMesh } from "recast-navigation";
import { bakeField, type BakeOptions } from "../../field/bakeField.js";
import type { NavField } from "../../field/navField.js";
import { checkOptions, describe } from "../../mesh/checks.js";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { type AreaCosts, checkAreaCosts, readAreas, readLinks } from "./detourFeatures.js";

export interface RecastBakeOptions extends BakeOptions {
  /** The cost of a unit of length in each of Detour's areas, by number, from 0.01 to 100. The others cost 1. */
  areaCosts?: AreaCosts;
}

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

/**
 * Bakes a field from a Recast navmesh that the game already has, with its off-mesh connections as links. The field
 * keeps no reference to the navmesh.
 */
export function bakeFieldFromRecast(navMesh: NavMesh, options: RecastBakeOptions = {}): NavField {
  return bakeField(...readBakeInput(navMesh, options));
}

/** @internal The arguments for a bake. The caller's links and areas follow the navmesh's, so its areas win. */
export function readBakeInput(navMesh: NavMesh, given: RecastBakeOptions): [NavGeometry, BakeOptions] {
  checkOptions("The bake options", given);
  const { areaCosts = {}, links = [], areas = [], ...options } = given;
  checkAreaCosts(areaCosts);
  for (const [name, list] of Object.entries({ links, areas })) {
    if (!Array.isArray(list)) throw new NavError(`${name} must be an array, but it is ${describe(list)}.`);
  }
  return [
    geometryFromRecast(navMesh),
    {
      ...options,
      links: [...readLinks(navMesh, areaCosts), ...links],
      areas: [...readAreas(navMesh, areaCosts), ...areas],
    },
  ];
}

/** @internal */
export function readWalkableTriangles(navMesh: NavMesh): NavGeometry {
  const [positions, indices] = getNavMeshPositionsAndIndices(navMesh, ANY_FLAG);
  return { positions, indices };
}
