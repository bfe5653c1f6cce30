import type { NavGeometry, NavObstacle, Point } from "harmonav";
import { showOnIslet } from "./islet.js";
import { Masonry, TRIM } from "./masonry.js";
import { seededRandom } from "./random.js";
import { cellsOf, cornersOf, grow, type Rectangle, type Triple } from "./shapes.js";
import type { Stage } from "./stage.js";

const GROUNDS: Rectangle = [-15, -9, 15, 10];
/** A strip of mud parts the meadow, but for a boardwalk. */
const MUD: Rectangle[] = [
  [-2.5, -9, 2.5, 4],
  [-2.5, 6.5, 2.5, 10],
];
const TREES = [
  [-12.5, 7.5, "#f4a9bd"],
  [-6, 8.3, "#7dbb4c"],
  [13, -1, "#f2a541"],
] as const;

export interface Meadow {
  readonly floor: NavGeometry;
  readonly obstacles: NavObstacle[];
  /** The outline of each patch. */
  readonly mud: Point[][];
}

/** Draws a hamlet's meadow, 30 m by 19 m. */
export function createMeadow(stage: Stage): Meadow {
  const meadow = new Masonry();
  const obstacles: NavObstacle[] = [];
  const block = (x: number, z: number, radius: number) =>
    obstacles.push({ type: "cylinder", center: { x, y: 1, z }, radius, height: 2 });

  for (const cell of cellsOf(grow(GROUNDS, 0.4), 1.6)) meadow.seen.patch(cornersOf(cell, 0), "#7dbb4c");
  for (const area of MUD) buildMud(meadow, area);
  for (const plank of cellsOf([-3, 4, 3, 4.5], 0.5)) {
    meadow.seen.block([plank[0] + 0.03, 4, plank[2] - 0.03, 6.5], 0, 0.07, "#cfa678");
  }
  for (const [x, z, color] of TREES) {
    meadow.tree([x, 0, z], 1.25, color);
    block(x, z, 0.4);
  }
  for (const x of [7, 12]) {
    buildHut(meadow, x, 8);
    block(x, 8, 1.7);
  }
  meadow.stores(-8.5, 0);
  block(-8.5, 0, 1.7);
  meadow.seen.drum([8, 0, -1], 1.7, 1.3, 0.9, "#f2cf6b");
  meadow.seen.drum([8, 1.7, -1], 0.7, 0.9, 0, "#f2cf6b");
  block(8, -1, 1.3);
  showOnIslet(stage, meadow, GROUNDS, 1.45);
  stage.camera.target.y += 1;

  return {
    floor: { positions: cornersOf(GROUNDS, 0).flat(), indices: [0, 1, 2, 0, 2, 3] },
    obstacles,
    mud: MUD.map((area) => cornersOf(area, 0).map(([x, y, z]) => ({ x, y, z }))),
  };
}

function buildMud({ seen }: Masonry, area: Rectangle): void {
  const random = seededRandom(4);
  seen.patch(cornersOf(area, 0.02), "#6b4a32");
  for (const [west, south, east, north] of cellsOf(area, 1.2)) {
    const at: Triple = [(west + east + random() - 0.5) / 2, 0, (south + north + random() - 0.5) / 2];
    const radius = 0.3 + 0.4 * random();
    seen.drum(at, 0.03 + 0.03 * random(), radius, radius, random() < 0.25 ? "#5f8f96" : "#573b28", 7);
    if (west !== area[0] && east < area[2] - 0.1) continue;
    const edge = west === area[0] ? west : east;
    for (let reed = 0; reed < 3; reed++) {
      seen.drum([edge + 0.4 * random() - 0.2, 0, south + random()], 0.3 + 0.4 * random(), 0.07, 0, "#3b8456", 3);
    }
  }
}

function buildHut({ seen }: Masonry, x: number, z: number): void {
  seen.drum([x, 0, z], 2.4, 1.7, 1.6, TRIM);
  seen.box([x, 0, z - 1.5], [0.9, 1.8, 0.2], "#6b4226");
  for (let tier = 0; tier < 3; tier++) {
    seen.drum([x, 2.3 + 0.6 * tier, z], 0.65, 2.2 - 0.7 * tier, 1.4 - 0.7 * tier, "#c8553d");
  }
}
