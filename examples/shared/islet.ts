import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Masonry } from "./masonry.js";
import { seededRandom } from "./random.js";
import { cellsOf, cornersOf, grow, type Rectangle, type Triple } from "./shapes.js";
import type { Stage } from "./stage.js";

const SEA = -2;

/** Draws the masonry on a rocky islet whose top is `grounds`, and points the camera at it. */
export function showOnIslet(stage: Stage, masonry: Masonry, grounds: Rectangle, viewDistance: number): Mesh {
  const random = seededRandom(5);
  const { seen, sea } = masonry;
  seen.block(grow(grounds, 0.4), SEA - 1, -0.02, "#a8957c");
  for (const [west, south, east, north] of cellsOf(grow(grounds, 2.4), 2.4)) {
    const [x, z] = [(west + east) / 2 + random() - 0.5, (south + north) / 2 + random() - 0.5];
    if (x > grounds[0] && x < grounds[2] && z > grounds[1] && z < grounds[3]) continue;
    const [radius, height] = [1 + 0.7 * random(), 0.6 + 1.1 * random()];
    seen.drum([x, SEA - 1, z], 1.02 + 0.05 * random(), radius + 2.2, radius + 2.2, "#3cb3bd", 7);
    seen.drum([x, SEA - 1, z], 1.1 + 0.05 * random(), radius + 0.8, radius + 0.8, "#d5f3ee", 7);
    seen.drum([x, SEA, z], height, radius + 0.4, radius, "#8b8494", 6);
    seen.drum([x, SEA + height, z], 0.18, radius + 0.05, radius - 0.1, "#6fae4a", 6);
    if (z > grounds[3] && random() < 0.6) masonry.pine([x, SEA + height, z + 0.6], 0.9 + 0.6 * random());
  }
  const swell = (x: number, z: number): Triple => [x, SEA - 0.2 + 0.18 * Math.sin(x * 12.9 + z * 7.7), z];
  for (const cell of cellsOf(grow(grounds, 160), 9)) {
    const [a, b, c, d] = cornersOf(cell, 0).map(([x, , z]) => swell(x, z));
    sea.patch([a, b, c], "#2492ad");
    sea.patch([a, c, d], "#2492ad");
  }
  stage.add(sea.toMesh("sea", stage.scene), { castsShadow: false });
  const mesh = stage.add(seen.toMesh("scenery", stage.scene));
  stage.frame(mesh, viewDistance);
  return mesh;
}
