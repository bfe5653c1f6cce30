import { expect, it } from "vitest";
import { detour } from "../../bench/crowds/detour.js";
import { generateRooms } from "../../bench/levels.js";
import { scatter } from "../../bench/polygons.js";
import { seededRandom } from "../../bench/random.js";
import { walkTrip } from "../../bench/reports/stretch.js";
import { TRIP_AGENT, TRIP_STEP } from "../support/corpus.js";

// A comparison is worth nothing if the peer is broken by the way that the benchmark feeds it.

it("gives Detour a tile on which it takes the shortest way", async () => {
  const positions = [0, 0, 0, 9, 0, 0, 9, 0, 2, 2, 0, 2, 2, 0, 9, 0, 0, 9];
  const level = await detour.load({ positions, indices: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5] });
  const trip = { from: { x: 8, y: 0, z: 1 }, to: { x: 1, y: 0, z: 8 }, shortest: 2 * Math.hypot(6, 1) };
  expect(walkTrip(level, trip)).toBeCloseTo(1, 1);
  level.dispose();
});

it("lets a Detour agent catch a quarry that crosses the rooms", async () => {
  const rooms = generateRooms(3);
  const [hunter, quarry, refuge] = scatter(rooms, 3, seededRandom(4));
  const level = await detour.load(rooms);
  const crowd = level.createCrowd([hunter, quarry], TRIP_AGENT);
  crowd.goTo(1, refuge);
  crowd.chase(0, 1);
  for (let frame = 0; frame < 40 / TRIP_STEP; frame++) crowd.update(TRIP_STEP);
  const { x, z } = crowd.position(0);
  expect(Math.hypot(quarry.x - refuge.x, quarry.z - refuge.z)).toBeGreaterThan(10);
  expect(Math.hypot(x - refuge.x, z - refuge.z)).toBeLessThan(0.3);
  crowd.dispose();
  level.dispose();
});
