import type { NavGeometry, Point } from "harmonav/core";
import { crossingPlaces, twoDoors } from "../test/support/twoDoors.js";

/** Least x, least z, greatest x and greatest z. */
type Rectangle = [number, number, number, number];

export interface Walker {
  from: Point;
  to: Point;
  hasPassed(place: Point): boolean;
}

export interface FlowScene {
  name: string;
  navMesh: NavGeometry;
  listWalkers(random: () => number): Walker[];
}

const at = (x: number, z: number): Point => ({ x, y: 0, z });

const HALLS: Rectangle[] = [
  [0, 0, 30, 40],
  [31, 0, 80, 40],
];
const NARROW_DOOR: Rectangle = [30, 19.4, 31, 20.6];
const WIDE_DOOR: Rectangle = [30, 32, 31, 36];
const isPastWall = ({ x }: Point): boolean => x > 32;

export const FLOW_SCENES: FlowScene[] = [
  {
    name: "door",
    navMesh: floorOf([...HALLS, NARROW_DOOR]),
    listWalkers: (random) =>
      fill([5, 10, 25, 30], random).map((from) => ({ from, to: at(70, 20), hasPassed: isPastWall })),
  },
  {
    name: "two doors",
    navMesh: floorOf([...HALLS, NARROW_DOOR, WIDE_DOOR]),
    listWalkers: (random) =>
      fill([5, 10, 25, 30], random).map((from) => ({ from, to: at(from.x + 50, from.z), hasPassed: isPastWall })),
  },
  {
    name: "two doors, scattered",
    navMesh: twoDoors(),
    listWalkers: (random) =>
      crossingPlaces(400, Math.floor(2 ** 31 * random())).map((trip) => ({ ...trip, hasPassed: isPastWall })),
  },
  {
    name: "two-way corridor",
    navMesh: floorOf([[-70, -3, 70, 3]]),
    listWalkers: (random) => [...stream(1, 0, 6, random), ...stream(-1, 0, 6, random)],
  },
  {
    name: "crossing",
    navMesh: floorOf([
      [-70, -4, 70, 4],
      [-4, -70, 4, 70],
    ]),
    listWalkers: (random) => [...stream(1, 0, 8, random), ...stream(0, 1, 8, random)],
  },
];

/** A column, 20 long, that starts 10 before the middle and walks 75 along an axis. It has passed 20 beyond the middle. */
function stream(x: number, z: number, width: number, random: () => number): Walker[] {
  const turned = (along: number, across: number): Point => at(x * along - z * across, z * along + x * across);
  return fill([-30, -width / 2, -10, width / 2], random).map((place) => ({
    from: turned(place.x, place.z),
    to: turned(place.x + 75, place.z),
    hasPassed: (now) => now.x * x + now.z * z > 20,
  }));
}

/** One place in each unit square, shaken by up to 0.1. */
function fill([left, near, right, far]: Rectangle, random: () => number): Point[] {
  const places: Point[] = [];
  for (let x = left; x < right; x++) {
    for (let z = near; z < far; z++) places.push(at(x + 0.4 + 0.2 * random(), z + 0.4 + 0.2 * random()));
  }
  return places;
}

/** The union, cut along every side, so that neighbours share their corners. */
function floorOf(rectangles: Rectangle[]): NavGeometry {
  const [xs, zs] = [0, 1].map((axis) =>
    [...new Set(rectangles.flatMap((sides) => [sides[axis], sides[axis + 2]]))].sort((a, b) => a - b),
  );
  const indices: number[] = [];
  for (let j = 0; j + 1 < zs.length; j++) {
    for (let i = 0; i + 1 < xs.length; i++) {
      if (!rectangles.some(([x0, z0, x1, z1]) => xs[i] >= x0 && xs[i] < x1 && zs[j] >= z0 && zs[j] < z1)) continue;
      const [corner, above] = [j * xs.length + i, (j + 1) * xs.length + i];
      indices.push(corner, above, corner + 1, corner + 1, above, above + 1);
    }
  }
  return { positions: zs.flatMap((z) => xs.flatMap((x) => [x, 0, z])), indices };
}
