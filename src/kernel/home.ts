import { Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import type { Spot } from "../mesh/spot.js";
import type { Words } from "../mesh/words.js";

/** The inner corner of a Delaunay triangle that is nearest to a spot in it. A target takes that vertex's taps. */
export function homeOf({ ints, floats }: Words, spot: Spot): number {
  const at = spot.triangle * TRIANGLE_WORDS;
  let home = 0;
  let least = Infinity;
  for (let corner = 0; corner < 3; corner++) {
    const vertex = ints[at + Triangle.vertices + corner];
    const dx = floats[at + 2 * corner] - spot.x;
    const dz = floats[at + 2 * corner + 1] - spot.z;
    if (vertex < 0 || dx * dx + dz * dz >= least) continue;
    least = dx * dx + dz * dz;
    home = vertex;
  }
  return home;
}
