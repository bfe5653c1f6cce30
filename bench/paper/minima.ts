import type { DistanceName, Domain } from "../../src/distances.js";
import { vertexPoint } from "./paths.js";

/** The share of targets whose field has a spurious minimum. The targets are up to `most` inner vertices, evenly taken. */
export function shareWithMinima(domain: Domain, name: DistanceName, most: number): number {
  const count = Math.min(most, domain.innerCount);
  let flawed = 0;
  for (let i = 0; i < count; i++) {
    const target = vertexPoint(domain, Math.floor((i * domain.innerCount) / count));
    if (domain.distanceTo(target, name).localMinima().length > 0) flawed++;
  }
  return flawed / count;
}
