import { Masonry, TRIM } from "./masonry.js";
import { seededRandom } from "./random.js";
import { cellsOf, cornersOf, grow, type Rectangle, type Triple } from "./shapes.js";

// In metres, with north along +Z. The plan is the same to east and west.

const GROUNDS: Rectangle = [-34, -22, 34, 28];
const DECK = 4.4;
const SEA = -3;
const FLAGS = ["#a9b0ab", "#a2a9a6"];
const DECK_TILES = ["#d6b083", "#cfa678"];

/** An island castle: a garden court, two terraces with ramps and a bridge between them, and three rooms behind. */
export function buildCastle(): Masonry {
  const castle = new Masonry();
  buildIsland(castle);
  buildRamparts(castle);
  buildCourt(castle);
  buildBridge(castle);
  buildRooms(castle);
  for (const side of [-1, 1]) buildTerrace(castle, side);
  return castle;
}

/** An area given for the east side, on the east (1) or the west (-1). */
function mirror(side: number, [west, south, east, north]: Rectangle): Rectangle {
  return side > 0 ? [west, south, east, north] : [-east, south, -west, north];
}

function buildIsland(castle: Masonry): void {
  const random = seededRandom(3);
  const shore = grow(GROUNDS, 4);
  castle.solid.block(GROUNDS, -1, 0, TRIM);
  castle.seen.block(grow(GROUNDS, 0.9), SEA, 0, "#a8957c");
  for (const [west, south, east, north] of cellsOf(shore, 3.6)) {
    if (Math.abs(west + east) / 2 < GROUNDS[2] && south > GROUNDS[1] - 2 && north < GROUNDS[3] + 2) continue;
    const [x, z] = [west + 0.8 + 2 * random(), south + 0.8 + 2 * random()];
    const [radius, height] = [2.2 + 1.4 * random(), 1 + 1.7 * random()];
    castle.seen.drum([x, SEA - 1, z], 1.02 + 0.05 * random(), radius + 4, radius + 4, "#3cb3bd", 7);
    castle.seen.drum([x, SEA - 1, z], 1.1 + 0.05 * random(), radius + 1.3, radius + 1.3, "#d5f3ee", 7);
    castle.seen.drum([x, SEA, z], height, radius + 0.7, radius, "#8b8494", 6);
    castle.seen.drum([x, SEA + height, z], 0.25, radius + 0.1, radius - 0.1, "#6fae4a", 6);
    // A pine stands on the seaward side of its rock, clear of the wall.
    if (z > -16 && random() < 0.7) castle.pine([x * 1.04, SEA + height, z * 1.06], 1.1 + 0.8 * random());
  }
  const swell = (x: number, z: number): Triple => [x, SEA - 0.25 + 0.24 * Math.sin(x * 12.9 + z * 7.7), z];
  for (const cell of cellsOf(grow(GROUNDS, 260), 12)) {
    const [a, b, c, d] = cornersOf(cell, 0).map(([x, , z]) => swell(x, z));
    castle.sea.patch([a, b, c], "#2492ad");
    castle.sea.patch([a, c, d], "#2492ad");
  }
}

function buildRamparts(castle: Masonry): void {
  // The wall nearest the camera is low, so that it hides nobody.
  castle.wall([-34, -23, 34, -22], 0, 1);
  castle.wall([-34, 28, 34, 29], 0, 4);
  for (const side of [-1, 1]) {
    castle.wall(mirror(side, [34, -22, 35, 14]), 0, 1.4);
    castle.wall(mirror(side, [34, 14, 35, 28]), 0, 2.7);
    castle.tower(side * 34.5, -22.5, 3);
    castle.tower(side * 34.5, 28.5, 7);
    castle.tower(side * 13.5, 29.5, 9);
  }
}

function buildCourt(castle: Masonry): void {
  castle.pave([-4, -22, 4, 14], 0, ["#d3cbb4", "#ccc3ab"]);
  castle.fountain(0, -11);
  for (const side of [-1, 1]) {
    castle.pave(mirror(side, [4, -22, 34, 14]), 0, FLAGS);
    for (const z of [-17, -12, -7]) castle.pillar([side * 8, 0, z], 3.2);
    castle.bed(mirror(side, [12, -16, 15, -8]));
    castle.tree([side * 13.5, 0.5, -14], 1.05, side > 0 ? "#f2a541" : "#7dbb4c");
    castle.tree([side * 13.5, 0.5, -10], 0.85, side > 0 ? "#7dbb4c" : "#f4a9bd");
    castle.bed(mirror(side, [27.5, -15, 30.5, -9]));
    castle.tree([side * 29, 0.5, -12], 1.2, side > 0 ? "#f4a9bd" : "#f2a541");
    castle.stores(side * 32.5, 4);
  }
}

function buildTerrace(castle: Masonry, side: number): void {
  const terrace = mirror(side, [15, -2, 27, 9]);
  castle.mass(terrace, 0, DECK);
  castle.pave(terrace, DECK, DECK_TILES);
  castle.ramp(mirror(side, [18, -15, 24, -2]), DECK);
  const parapets: Rectangle[] = [
    [15, -2, 18, -1.4],
    [24, -2, 27, -1.4],
    [26.4, -1.4, 27, 8.4],
    [15, 8.4, 27, 9],
    [15, -1.4, 15.6, 1],
    [15, 7, 15.6, 8.4],
  ];
  for (const parapet of parapets) castle.wall(mirror(side, parapet), DECK, DECK + 0.8);
  castle.brazier([side * 25.6, DECK, 7.6]);
  for (const x of [16.2, 25.8]) castle.banner([side * x, DECK - 0.2, -2], 2.8);
}

function buildBridge(castle: Masonry): void {
  for (const west of [-15, -4.5, 6]) castle.arch([west, 1, west + 9, 7], 1.7, DECK - 0.5, DECK);
  for (const side of [-1, 1]) {
    castle.mass(mirror(side, [4.5, 0.7, 6, 7.3]), 0, DECK);
    castle.banner([side * 5.25, DECK, 0.7], 2.8);
  }
  castle.pave([-15, 1, 15, 7], DECK, DECK_TILES);
  for (const south of [1, 6.5]) castle.wall([-15, south, 15, south + 0.5], DECK, DECK + 0.8);
}

function buildRooms(castle: Masonry): void {
  castle.pave([-14, 14, 14, 28], 0, ["#e8dfcc", "#7d8fa8"]);
  castle.seen.block([-1.6, 14, 1.6, 25], 0, 0.06, "#2f62d9");
  castle.solid.block([-2, 25, 2, 28], 0, 1.3, TRIM);
  castle.seen.block([-2, 25, 2, 28], 0, 0.5, TRIM);
  castle.seen.box([0, 0.5, 26.4], [1.5, 0.7, 1.3], "#f2b632");
  castle.seen.box([0, 0.5, 27.2], [1.5, 2.4, 0.3], "#f2b632");
  for (const side of [-1, 1]) {
    castle.pave(mirror(side, [14, 14, 34, 28]), 0, side > 0 ? ["#b5835a", "#ad7a52"] : ["#93ab8a", "#a6bb98"]);
    const walls: Rectangle[] = [
      [3, 14, 17, 15],
      [21, 14, 28, 15],
      [32, 14, 34, 15],
      [13.5, 15, 14.5, 19],
      [13.5, 23.5, 14.5, 28],
    ];
    for (const wall of walls) castle.wall(mirror(side, wall), 0, 2.7);
    for (const x of [4.5, 9.5]) for (const z of [19, 24]) castle.pillar([side * x, 0, z], 3.6);
    for (const x of [3, 7, 20, 27]) castle.banner([side * x, 3.8, 28], 2.6);
    castle.brazier([side * 3.5, 0, 13.4]);
    castle.stores(side * 29, 26.5);
  }
  castle.stores(23, 21);
  castle.bed([-26, 19.5, -22, 23.5]);
  castle.tree([-24, 0.5, 21.5], 1.4, "#f4a9bd");
}
