import type { DistanceName, Domain } from "../../src/distances.js";
import { isSameRoute, pathGap, type Trip } from "./paths.js";

export interface Agreement {
  /** For each trip that both paths finish, the largest gap between them. */
  gaps: number[];
  /** Trips on which either path stops short. */
  stalled: number;
  /** Trips whose paths pass a hole on different sides. It has a meaning only on the shape "holes". */
  otherRoute: number;
}

/** Compares the paths of a distance with those of the Dirichlet Green's function. */
export function agreementWithGreen(domain: Domain, name: DistanceName, trips: Trip[]): Agreement {
  const agreement: Agreement = { gaps: [], stalled: 0, otherRoute: 0 };
  for (const { from, to } of trips) {
    const path = domain.distanceTo(to, name).trace(from, "triangle");
    const green = domain.distanceTo(to, "green").trace(from, "triangle");
    if (!path.complete || !green.complete) {
      agreement.stalled++;
      continue;
    }
    agreement.gaps.push(pathGap(path, green));
    if (!isSameRoute(path, green)) agreement.otherRoute++;
  }
  return agreement;
}
