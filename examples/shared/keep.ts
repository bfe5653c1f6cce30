import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { NavGeometry, Point } from "harmonav";
import { showOnIslet } from "./islet.js";
import { walkableFloorAsync } from "./level.js";
import { Masonry, STONE, TRIM } from "./masonry.js";
import { cellsOf, cornersOf, grow, type Rectangle } from "./shapes.js";
import type { Stage } from "./stage.js";

// In metres, with north along +Z. Each storey is cut back further than the one below, so that all of them show.

const GROUNDS: Rectangle = [-17, -14, 17, 16];
const FIRST = 3.3;
const SECOND = 6.6;
const CUT = 0.9;
const STEPS = 14;
const GOLD = "#ffc93c";

export const CAMP: Point = { x: -3, y: 0, z: -11 };
export const HOARD: Point = { x: 9, y: SECOND, z: 13 };

/** The middle of each threshold, and its turn about the vertical. */
export const DOORWAYS = [
  { name: "West door", at: new Vector3(-8, 0, -5.3), rotation: 0 },
  { name: "East door", at: new Vector3(9, 0, -5.3), rotation: 0 },
  { name: "Hall door", at: new Vector3(0, 0, -1.5), rotation: Math.PI / 2 },
  { name: "Gallery door", at: new Vector3(-2, FIRST, 7.5), rotation: Math.PI / 2 },
];

/** The quick way down: from the roof to the gallery, to the hall, and over the wall. */
export const LEAPS = [
  { from: { x: 8, y: SECOND, z: 11.3 }, to: { x: 7, y: FIRST, z: 7.6 } },
  { from: { x: 5, y: FIRST, z: 5.3 }, to: { x: 5, y: 0, z: 1 } },
  { from: { x: 4, y: 0, z: -3 }, to: { x: 3, y: 0, z: -8.4 } },
];

/** Draws a keep of three storeys, and gives its navmesh, which Recast makes from plain solids. */
export async function createKeepAsync(stage: Stage): Promise<NavGeometry> {
  const keep = new Masonry();
  buildYard(keep);
  buildHall(keep);
  buildGallery(keep);
  buildRoof(keep);
  for (const { from, to } of LEAPS) {
    keep.seen.drum([from.x, from.y, from.z], 0.1, 0.8, 0.75, "#12c2a0", 10);
    keep.seen.drum([from.x, from.y, from.z], 0.12, 0.4, 0.4, "#d8fff4", 10);
    keep.seen.drum([to.x, to.y, to.z], 0.07, 0.7, 0.7, "#0e8f7a", 10);
  }
  showOnIslet(stage, keep, GROUNDS, 1.5);
  stage.camera.target.set(-3, 0, -1.5);
  Object.assign(stage.camera, { alpha: -1.95, beta: 1 });

  const solid = keep.solid.toMesh("solid", stage.scene);
  const floor = await walkableFloorAsync([solid], 1);
  solid.dispose();
  return floor;
}

function buildYard(keep: Masonry): void {
  keep.solid.block([-17, -14, 17, -5], -1, 0, STONE);
  for (const cell of cellsOf(grow(GROUNDS, 0.4), 2)) keep.seen.patch(cornersOf(cell, -0.01), "#7dbb4c");
  keep.pave([-10, -13, 12, -5.6], 0, ["#d3cbb4", "#ccc3ab"]);
  keep.seen.drum([CAMP.x, 0, CAMP.z], 0.08, 1.7, 1.7, "#5a2d91", 10);
  keep.seen.drum([CAMP.x, 0, CAMP.z], 0.1, 1.3, 1.3, "#9b6bdf", 10);
  keep.seen.drum([CAMP.x, 0, CAMP.z], 0.12, 0.7, 0.7, GOLD, 5);
  keep.bed([-16, -13, -13, -10]);
  keep.tree([-14.5, 0.5, -11.5], 1, "#f4a9bd");
  keep.stores(15, -8);
}

function buildHall(keep: Masonry): void {
  keep.solid.block([-14, -5, 14, 15], -1, 0, STONE);
  keep.pave([-14, -5.6, 0, 15], 0, ["#e8dfcc", "#7d8fa8"]);
  keep.pave([0, -5.6, 14, 15], 0, ["#e8dfcc", "#c98a6b"]);
  const cutWalls: Rectangle[] = [
    [-14.6, -5.6, -9.5, -5],
    [-6.5, -5.6, 7.5, -5],
    [10.5, -5.6, 14.6, -5],
    [-14.6, -5, -14, 4.5],
    [-0.3, -5, 0.3, -3],
    [-0.3, 0, 0.3, 4.5],
  ];
  for (const area of cutWalls) cutWall(keep, area, 0, CUT);
  cutWall(keep, [14, -5, 14.6, 4.5], 0, 2.6);
  keep.mass([-14.6, 8, 14.6, 15.6], 0, FIRST - 0.3);
  for (const west of [-14.6, -0.3, 14]) keep.mass([west, 4.5, west + 0.6, 8], 0, FIRST - 0.3);
  for (const x of [-7, -3.5, 2.6, 8]) keep.pillar([x, 0, 5.2], FIRST - 0.55);
  for (const west of [-14, 11]) stairs(keep, [west, -1.5, west + 3, 4.5], "north", 0, FIRST);
  keep.stores(-2, 2.6);
}

function buildGallery(keep: Masonry): void {
  storey(keep, [-14.6, 4.5, 14.6, 15.6], FIRST, ["#b5835a", "#ad7a52"]);
  const cutWalls: Rectangle[] = [
    [-11, 4.5, 3.5, 4.9],
    [6.5, 4.5, 11, 4.9],
    [-14.6, 4.5, -14, 15],
    [-2.3, 4.9, -1.7, 6],
    [-2.3, 9, -1.7, 10.5],
  ];
  for (const area of cutWalls) cutWall(keep, area, FIRST, FIRST + CUT);
  cutWall(keep, [14, 4.5, 14.6, 10.5], FIRST, FIRST + 2.6);
  keep.wall([-14.6, 15, -2.3, 15.6], FIRST, SECOND + 0.6);
  keep.mass([-2.3, 10.5, 14.6, 15.6], FIRST, SECOND - 0.3);
  stairs(keep, [-8.3, 12, -2.3, 15], "east", FIRST, SECOND);
  for (const x of [1, 4.5, 11.5]) keep.banner([x, SECOND - 0.4, 10.5], 2.2);
  keep.banner([-11.5, SECOND + 0.3, 15], 2.4);
}

function buildRoof(keep: Masonry): void {
  storey(keep, [-2.3, 10.5, 14.6, 15.6], SECOND, ["#93ab8a", "#a6bb98"]);
  keep.wall([-2.3, 15, 14.6, 15.6], SECOND, SECOND + 1.4);
  keep.wall([14, 10.5, 14.6, 15], SECOND, SECOND + 1.4);
  keep.solid.block([11, 11, 14, 15], SECOND, SECOND + 1.2, GOLD);
  keep.seen.drum([12.3, SECOND, 13], 1.3, 1.7, 0.2, GOLD, 9);
  keep.seen.drum([11.4, SECOND, 11.7], 0.6, 0.8, 0.1, GOLD, 7);
  keep.seen.box([11.2, SECOND, 14.3], [1.3, 0.8, 0.9], "#8a5a36");
  keep.seen.box([11.2, SECOND + 0.8, 14.3], [1.1, 0.12, 0.7], GOLD);
}

function storey(keep: Masonry, area: Rectangle, y: number, colors: string[]): void {
  keep.solid.block(area, y - 0.3, y, STONE);
  keep.seen.block(grow(area, 0.08), y - 0.3, y, TRIM);
  keep.pave(area, y, colors, 1.5);
}

/** A wall with the dark top of a cut. */
function cutWall(keep: Masonry, area: Rectangle, bottom: number, top: number): void {
  keep.mass(area, bottom, top);
  keep.seen.block(grow(area, 0.03), top - 0.04, top + 0.04, "#5a4a52");
}

function stairs(keep: Masonry, area: Rectangle, rising: "north" | "east", bottom: number, top: number): void {
  const [west, south, east, north] = area;
  const run = (rising === "north" ? north - south : east - west) / STEPS;
  for (let step = 0; step < STEPS; step++) {
    const tread: Rectangle =
      rising === "north"
        ? [west, south + step * run, east, south + (step + 1) * run]
        : [west + step * run, south, west + (step + 1) * run, north];
    const y = bottom + ((step + 1) * (top - bottom)) / STEPS;
    keep.solid.block(tread, bottom, y, STONE);
    keep.seen.block(tread, bottom, y, step % 2 ? TRIM : STONE);
  }
}
