export type { DistanceField, Trace, TraceMethod } from "./distances/distanceField.js";
export { alphaDivergence, type Divergence, fDivergence, powerDivergence } from "./distances/divergences.js";
export { createDomain, type DistanceName, type DistanceOptions, type Domain } from "./distances/domain.js";
export type { DomainOptions } from "./distances/triangulate.js";
export type { NavGeometry, Point } from "./mesh/geometry.js";
export { NavError } from "./mesh/navError.js";
