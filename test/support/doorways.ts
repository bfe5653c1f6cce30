import type { Agent, Point } from "harmonav/core";
import { planDistance } from "./floorOracle.js";
import { at, fromQuads } from "./levels.js";

export const rectangle = (x0, z0, x1, z1) => [
  [x0, 0, z0],
  [x1, 0, z0],
  [x1, 0, z1],
  [x0, 0, z1],
];

export const hall = fromQuads([rectangle(0, 0, 60, 60)]);

/** A room of 20 × 20, a door from x 20 to 21 about z 10, and a second room of this length. */
export const door = (width, length = 20) =>
  fromQuads([
    rectangle(0, 0, 20, 20),
    rectangle(20, 10 - width / 2, 21, 10 + width / 2),
    rectangle(21, 0, 21 + length, 20),
  ]);

/** Places in columns of so many rows. */
export const block = (count, x, z, rows, spacing = 1.2) =>
  Array.from({ length: count }, (_, i) => at(x + spacing * Math.floor(i / rows), z + spacing * (i % rows)));

export const isAtRest = (agents: Agent[]) => () => agents.every(({ velocity }) => velocity.x === 0 && velocity.z === 0);

/** The share of agents that are nearer to another than 75% of their two radii. */
export function sunkShare(agents: Agent[]) {
  const bodies = agents.map(({ position, radius }) => ({ position, radius }));
  const overlap = (a, b) => a !== b && planDistance(a.position, b.position) < 0.75 * (a.radius + b.radius);
  return bodies.filter((a) => bodies.some((b) => overlap(a, b))).length / bodies.length;
}

/** The shortest way in `door(width)`, by trying every pair of points on the door's two sills. */
export function wayThroughDoor(width: number, a: Point, b: Point) {
  const [west, east] = a.x < b.x ? [a, b] : [b, a];
  const sill = (x) => Array.from({ length: 9 }, (_, i) => at(x, 10 + width * (i / 8 - 0.5)));
  const firsts = west.x < 20 && east.x > 20 ? sill(20) : [west];
  const seconds = west.x < 21 && east.x > 21 ? sill(21) : [east];
  const lengths = firsts.flatMap((p) =>
    seconds.map((q) => planDistance(west, p) + planDistance(p, q) + planDistance(q, east)),
  );
  return Math.min(...lengths);
}

/** By how many widths the furthest agent stands further from the target than the nearest room for a few more. */
export function widthsBehindRoom(width: number, agents: Agent[], target: Point) {
  const places = agents.map((agent) => agent.position);
  const girth = 2 * agents[0].radius;
  let room = Infinity;
  for (let x = 0; x <= 41; x += 0.5) {
    for (let z = 0; z <= 20; z += 0.5) {
      const spot = at(x, z);
      if ((x > 20 && x < 21) || planDistance(spot, target) > room) continue;
      if (places.every((place) => planDistance(place, spot) > 1.5 * girth))
        room = Math.min(room, wayThroughDoor(width, spot, target));
    }
  }
  return (Math.max(...places.map((place) => wayThroughDoor(width, place, target))) - room) / girth;
}

/** A door, a horde west of it, and a target: far beyond, just behind, in the door, or anywhere. */
export function randomHorde(random: () => number, most: number) {
  const radius = 0.2 + 0.4 * random();
  const count = Math.floor(most * (0.2 + 0.8 * random()));
  const target = [
    at(38, 10),
    at(22 + 3 * random(), 7 + 6 * random()),
    at(20.5, 10),
    at(21 + 20 * random(), 20 * random()),
  ];
  return {
    radius,
    width: radius * (1 + 7 * random()),
    rate: [20, 30, 60, 144][Math.floor(4 * random())],
    target: target[Math.floor(4 * random())],
    places: block(count, 2 + random(), 2 + random(), 12, 2.2 * radius),
  };
}
