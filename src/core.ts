export { Agent, type AgentState } from "./crowd/agent.js";
export { Crowd, type CrowdOptions } from "./crowd/crowd.js";
export type { AgentParameters } from "./crowd/parameters.js";
export { bakeField, type BakeOptions } from "./field/bakeField.js";
export type { NavPath } from "./field/findPath.js";
export { NavField, type NavRaycast } from "./field/navField.js";
export type { NavGeometry, Point } from "./mesh/geometry.js";
export { NavError } from "./mesh/navError.js";
export type { NavWarning } from "./mesh/navWarning.js";
