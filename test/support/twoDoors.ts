import type { Crowd, Point } from "harmonav/core";
import { at, cells, seeded, transformed } from "./levels.js";

const CELL = 0.6;
export const WALKER = { radius: 0.35, maxSpeed: 3.5, maxAcceleration: 20, reachRadius: 0.5 };

/** Two halls of 30 by 45, with a wall at x = 30. Its door at z = 12.6 is 1.2 wide, and one 4.8 wide begins at z = 31.8. */
export function twoDoors() {
  const isDoor = (z: number) => z === 20 || z === 21 || (z >= 53 && z < 61);
  return transformed(
    cells(101, 75, (x, z) => x !== 50 || isDoor(z)),
    (x, y, z) => [CELL * x, y, CELL * z],
  );
}

/** A block before the narrow door, and places for it that are spread over the far hall. */
export function crossingPlaces(count: number, seed: number): { from: Point; to: Point }[] {
  const random = seeded(seed);
  const side = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, i) => ({
    from: at(24 - 0.9 * (i % side) + 0.1 * random(), 12.6 + 0.9 * (Math.floor(i / side) - side / 2) + 0.1 * random()),
    to: at(40 + 19 * random(), 1 + 24 * random()),
  }));
}

/** Sends a crowd through the wall, and watches how it goes. Call `look` after each update or few. */
export function sendThrough(crowd: Crowd, count: number, seed: number, sharedTarget?: Point) {
  const walkers = crossingPlaces(count, seed).map(({ from, to }) => {
    const agent = crowd.addAgent(from, WALKER);
    agent.target = sharedTarget ?? to;
    return { agent, furthest: from.z, heading: -1, turns: 0, isThrough: false };
  });
  const tally = { through: 0, byWideDoor: 0, turnedBack: 0, turnedTwice: 0 };
  function look() {
    for (const walker of walkers) {
      if (walker.isThrough) continue;
      const { x, z } = walker.agent.position;
      if (x > 31.5) {
        walker.isThrough = true;
        tally.through++;
        if (z > 25) tally.byWideDoor++;
      } else if ((z - walker.furthest) * walker.heading > 0) {
        walker.furthest = z;
      } else if (Math.abs(z - walker.furthest) > 5) {
        // It has given up 5 of its way to one door.
        walker.heading *= -1;
        walker.furthest = z;
        if (walker.heading < 0 && z > 18) tally[walker.turns++ === 0 ? "turnedBack" : "turnedTwice"]++;
      }
    }
    return tally.through === count;
  }
  return { tally, look };
}
