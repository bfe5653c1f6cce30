import { bakeField } from "../../src/core.js";
import { paperShape } from "../../examples/shared/paperShapes.js";
import { domainOf } from "./domains.js";
import { isSameRoute, randomTrips } from "./paths.js";

/** The share of trips on which the crowd passes every hole on the same side as the dense KL path. */
export function shareOnSameRoute(vertexCount: number, directness: number, tripCount: number): number {
  const domain = domainOf("holes", vertexCount);
  const field = bakeField(paperShape("holes", vertexCount), { directness });
  const same = randomTrips(domain, tripCount).filter(({ from, to }) => {
    const path = field.findPath(from, to);
    const reference = domain.distanceTo(to, "kl").trace(from, "triangle");
    return path.complete && reference.complete && isSameRoute(path.points, reference);
  });
  return same.length / tripCount;
}
