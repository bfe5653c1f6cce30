import fc from "fast-check";
import { randomStream, slab, type Face } from "./floorShapes.js";

const SIDE = 12;
export const RUNS = 300;

export function forSeeds(check: (random: () => number) => void, numRuns = RUNS) {
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.integer())), (seed) => check(randomStream(seed))),
    { seed: 7, numRuns },
  );
}

/** Cuts a square into rectangles, which meet in T-junctions, and leaves some out. `cells` marks the floor. */
export function randomLevel(random: () => number) {
  const faces: Face[] = [];
  const cells = new Set<number>();
  const between = (low: number, high: number) => low + 1 + Math.floor(random() * (high - low - 1));
  const cut = (x0: number, z0: number, x1: number, z1: number) => {
    if ((x1 - x0) * (z1 - z0) > 2 + 12 * random()) {
      const [x, z] = x1 - x0 > z1 - z0 ? [between(x0, x1), undefined] : [undefined, between(z0, z1)];
      cut(x0, z0, x ?? x1, z ?? z1);
      cut(x ?? x0, z ?? z0, x1, z1);
    } else if (faces.length === 0 || random() < 0.7) {
      faces.push(...slab(x0, z0, x1, z1));
      for (let x = x0; x < x1; x++) for (let z = z0; z < z1; z++) cells.add(x + 100 * z);
    }
  };
  cut(0, 0, SIDE, SIDE);
  return { faces, ...countCells(cells) };
}

/** What the floor must come to, by counting unit cells. */
function countCells(cells: Set<number>) {
  const around = (cell: number) => [cell - 1, cell + 1, cell - 100, cell + 100];
  const walls = [...cells].flatMap(around).filter((cell) => !cells.has(cell)).length;
  const left = new Set(cells);
  const flood = (cell: number): unknown => left.delete(cell) && around(cell).forEach(flood);
  let islands = 0;
  for (const cell of left) {
    flood(cell);
    islands++;
  }
  return { area: cells.size, walls, islands };
}

/** Turns about Y, tilts and scales, all at random. */
export function randomPose(random: () => number) {
  const [angle, tilt, scale] = [7 * random(), 0.5 * random(), 10 ** (6 * random() - 3)];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const move = ([x, y, z]: number[]) => [x * cos - z * sin, y + tilt * x, x * sin + z * cos].map((v) => v * scale);
  return { move, scale };
}
