export { buildNavMeshAsync } from "./adapters/recast/buildNavMesh.js";
export { bakeFieldFromRecast, geometryFromRecast } from "./adapters/recast/fromRecast.js";
export type { RecastOptions } from "./adapters/recast/recastOptions.js";
