import { createDomain, type Domain } from "../../src/distances.js";
import { paperShape, type ShapeName } from "../../examples/shared/paperShapes.js";

const domains = new Map<string, Domain>();

/** Kept, because the checks share their meshes and a kernel takes a while. */
export function domainOf(shape: ShapeName, vertexCount: number): Domain {
  const key = `${shape} ${vertexCount}`;
  if (!domains.has(key)) domains.set(key, createDomain(paperShape(shape, vertexCount), { refine: false }));
  return domains.get(key)!;
}
