export { buildNavMeshChunkAsync } from "./adapters/recast/buildChunk.js";
export { buildNavMeshAsync } from "./adapters/recast/buildNavMesh.js";
export { bakeFieldFromRecast, geometryFromRecast, type RecastBakeOptions } from "./adapters/recast/fromRecast.js";
export type { ChunkOptions, RecastOptions } from "./adapters/recast/recastOptions.js";
export { CreateNavigationPluginAsync, type NavigationPluginOptions } from "./adapters/recast/plugin/createPlugin.js";
export type { NavigationPlugin } from "./adapters/recast/plugin/navigationPlugin.js";
export type { PluginCrowd } from "./adapters/recast/plugin/pluginCrowd.js";
export type { NavMeshParameters } from "./adapters/recast/plugin/parameters.js";
