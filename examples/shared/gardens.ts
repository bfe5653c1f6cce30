import { Grounds, type Scenery } from "./grounds.js";
import { cellsOf, type Rectangle } from "./shapes.js";
import type { Stage } from "./stage.js";

const BLOSSOMS = ["#7dbb4c", "#f4a9bd", "#f2a541"];

/** A small court, with two walls to walk round. */
export function createCourt(stage: Stage): Scenery {
  const area: Rectangle = [-14, -9, 14, 9];
  const court = new Grounds(area);
  court.pave(area, 0, ["#d3cbb4", "#c2bba6"]);
  court.wall(court.occupy([-6, -9, -5, 3]), 0, 1.4);
  court.wall(court.occupy([5, -3, 6, 9]), 0, 1.4);
  plant(court, [-1.5, -1.5, 1.5, 1.5], 1);
  plant(court, [-14, 6, -11, 9], 0);
  plant(court, [11, -9, 14, -6], 2);
  court.occupy([11.2, 6.4, 14, 9]);
  court.stores(12.6, 7.7);
  return court.show(stage, 1.55);
}

/** A park whose hedges leave many ways round. */
export function createPark(stage: Stage): Scenery {
  const area: Rectangle = [-30, -20, 30, 20];
  const park = new Grounds(area);
  park.pave(area, 0, ["#d3cbb4", "#c8c0aa"]);
  park.occupy([-2.5, -2.5, 2.5, 2.5]);
  park.fountain(0, 0);
  for (const x of [-1, 1]) {
    for (const z of [-1, 1]) {
      const mirror = ([west, south, east, north]: Rectangle): Rectangle => {
        const [a, b, c, d] = [west * x, south * z, east * x, north * z];
        return [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)];
      };
      hedge(park, mirror([4, 12, 15, 13.5]));
      hedge(park, mirror([21, 3, 22.5, 13.5]));
      plant(park, mirror([11, 3, 15, 6]), x + z + 2);
      park.occupy(mirror([27, 17, 28, 18]));
      park.brazier([27.5 * x, 0, 17.5 * z]);
    }
  }
  return park.show(stage, 1.5);
}

function plant(grounds: Grounds, area: Rectangle, kind: number): void {
  grounds.bed(grounds.occupy(area));
  grounds.tree([(area[0] + area[2]) / 2, 0.5, (area[1] + area[3]) / 2], 1.1, BLOSSOMS[kind % BLOSSOMS.length]);
}

function hedge(grounds: Grounds, area: Rectangle): void {
  for (const cell of cellsOf(grounds.occupy(area), 1.5)) grounds.seen.block(cell, 0, 1.3, "#4f9a4a");
}
