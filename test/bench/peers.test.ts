import { describe, expect, it } from "vitest";
import { detour } from "../../bench/crowds/detour.js";
import { navcat } from "../../bench/crowds/navcat.js";
import { findGround } from "../../bench/polygons.js";
import { seededRandom } from "../../bench/random.js";
import { timeCatches } from "../../bench/reports/catching.js";
import { walkTrip } from "../../bench/reports/stretch.js";
import { generateRooms } from "../../bench/rooms.js";
import { TRIP_AGENT, TRIP_STEP } from "../support/corpus.js";
import { at, cells } from "../support/levels.js";

// A comparison is worth nothing if a peer is broken by the way that the benchmark feeds it.
describe.each([detour, navcat])("$name, as the benchmark sets it up", (peer) => {
  it("takes the shortest way", async () => {
    const positions = [0, 0, 0, 9, 0, 0, 9, 0, 2, 2, 0, 2, 2, 0, 9, 0, 0, 9];
    const level = await peer.load({ positions, indices: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5] });
    const trip = { from: at(8, 1), to: at(1, 8), shortest: 2 * Math.hypot(6, 1) };
    expect(walkTrip(level, trip).stretch).toBeCloseTo(1, 1);
    level.dispose();
  });

  it("follows a quarry that crosses the rooms", async () => {
    const rooms = generateRooms(3);
    const [hunter, quarry, refuge] = findGround(rooms).scatter(3, seededRandom(4));
    const level = await peer.load(rooms);
    const crowd = level.createCrowd([hunter, quarry], TRIP_AGENT);
    expect(crowd.hasRoute(0)).toBe(false);
    crowd.goTo(1, refuge);
    crowd.chase(0, 1);
    for (let frame = 0; frame < 40 / TRIP_STEP; frame++) crowd.update(TRIP_STEP);
    const { x, z } = crowd.position(0);
    expect(crowd.hasRoute(0)).toBe(true);
    expect(Math.hypot(quarry.x - refuge.x, quarry.z - refuge.z)).toBeGreaterThan(10);
    expect(Math.hypot(x - refuge.x, z - refuge.z)).toBeLessThan(0.3);
    crowd.dispose();
    level.dispose();
  });

  it.each([false, true])("keeps clear in a head-on meeting only with avoidance (%s)", async (avoidance) => {
    const level = await peer.load(cells(20, 10));
    const agent = { radius: 0.5, maxSpeed: 3.5, maxAcceleration: 20, reachRadius: 0.5 };
    const crowd = level.createCrowd([at(2.3, 5.4), at(17.7, 5.5)], agent, avoidance);
    crowd.goTo(0, at(17.7, 5.4));
    crowd.goTo(1, at(2.3, 5.5));
    let nearest = Infinity;
    for (let frame = 0; frame < 600; frame++) {
      crowd.update(1 / 60);
      const [a, b] = [crowd.position(0), crowd.position(1)];
      nearest = Math.min(nearest, Math.hypot(a.x - b.x, a.z - b.z));
    }
    expect(nearest > 0.95).toBe(avoidance);
    expect(crowd.position(0).x).toBeGreaterThan(17);
    crowd.dispose();
    level.dispose();
  });

  it("catches nearly every quarry with avoidance on", async () => {
    const rooms = generateRooms(3);
    const level = await peer.load(rooms);
    const times = timeCatches(level, findGround(rooms), { target: "each", avoidance: true });
    expect(times.filter(Number.isFinite).length / times.length).toBeGreaterThan(0.85);
    level.dispose();
  });
});
