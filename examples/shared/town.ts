import { Grounds, type Scenery } from "./grounds.js";
import { STONE, TRIM } from "./masonry.js";
import { seededRandom } from "./random.js";
import { cellsOf, cornersOf, grow, type Rectangle, type Triple } from "./shapes.js";
import type { Stage } from "./stage.js";

/** Its streets have about 75,000 m², of which 100,000 imps cover a quarter. */
const AREA: Rectangle = [-150, -150, 150, 150];
const ROOFS = ["#2f7f93", "#c8623c", "#b5483a", "#51668c"];

/** A town of wide streets, round an open square. */
export function createTown(stage: Stage): Scenery {
  const town = new Grounds(AREA);
  const random = seededRandom(4);
  town.pave(AREA, 0, ["#bdbcae", "#b3b5a9"], 5);
  for (const block of cellsOf(AREA, 30)) {
    const plot = grow(block, -9);
    const [x, z] = [(plot[0] + plot[2]) / 2, (plot[1] + plot[3]) / 2];
    if (Math.hypot(x, z) < 30) continue;
    town.occupy(plot);
    if (random() < 0.3) buildGreen(town, plot, random);
    else buildHouse(town, plot, 3.5 + 2.5 * random(), ROOFS[Math.floor(random() * ROOFS.length)]);
  }
  return town.show(stage, 0.42);
}

function buildGreen(town: Grounds, plot: Rectangle, random: () => number): void {
  town.seen.block(plot, 0, 0.5, TRIM);
  town.seen.block(grow(plot, -0.4), 0, 0.6, "#6fae4a");
  for (const [west, south] of cellsOf(plot, 6)) {
    town.tree([west + 3, 0.6, south + 3], 1.4 + 0.7 * random(), random() < 0.7 ? "#7dbb4c" : "#f4a9bd");
  }
}

function buildHouse({ seen }: Grounds, plot: Rectangle, height: number, roof: string): void {
  const [west, south, east, north] = plot;
  seen.block(plot, 0, height, STONE);
  seen.block(grow(plot, 0.1), 0, 0.7, "#b9a487");
  for (let tier = 0; tier < 4; tier++) {
    const outline = (inset: number, y: number): Triple[] => cornersOf(grow(plot, 0.7 - inset), y);
    seen.loft(outline(1.5 * tier, height + tier), outline(1.5 * tier + 1.7, height + tier + 1), roof);
  }
  seen.box([west + 3, height, north - 4], [1.2, 4, 1.2], TRIM);
  for (const along of [2.5, 6, 9.5]) {
    seen.block([west + along - 0.6, south - 0.1, west + along + 0.6, north + 0.1], 1.4, 2.8, "#3a2c3a");
    seen.block([west - 0.1, south + along - 0.6, east + 0.1, south + along + 0.6], 1.4, 2.8, "#3a2c3a");
  }
}
