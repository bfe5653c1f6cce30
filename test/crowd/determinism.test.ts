import fc from "fast-check";
import { bakeField, Crowd, type NavField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { floorOracle, planDistance } from "../support/floorOracle.js";
import { at, deckOverFloor, forest, seeded } from "../support/levels.js";

const level = forest(13, 0.7, 1);
const field = bakeField(level);
const otherField = bakeField(deckOverFloor());

/** A game in which agents come, go, jump and chase. It yields after each frame, and logs all that it can see. */
function* play(field: NavField, seed: number, avoidance: boolean, log: number[], dt = 1 / 60) {
  const random = seeded(seed);
  const crowd = new Crowd(field, { avoidance });
  const pick = () => crowd.agents[Math.floor(random() * crowd.agents.length)];
  const beacon = field.randomPoint(random);
  let serial = 0;
  const spawn = () => {
    const name = serial++;
    const target = [beacon, pick() ?? null, field.randomPoint(random)][name % 3];
    const place = name % 5 === 0 ? at(1, 1) : field.randomPoint(random);
    const agent = crowd.addAgent(place, { radius: 0.1 + 0.2 * random(), maxSpeed: 2 + 6 * random() });
    agent.target = target;
    agent.onReachTarget = () => {
      log.push(name);
      if (name % 2 === 0) agent.target = field.randomPoint(random);
    };
  };
  while (serial < 50) spawn();
  for (let frame = 0; frame < 150; frame++) {
    beacon.x = 6 + 5 * Math.sin(frame / 40);
    if (random() < 0.4) spawn();
    if (random() < 0.2) crowd.removeAgent(pick());
    if (random() < 0.05) pick().teleport(field.randomPoint(random));
    crowd.update(dt);
    for (const { position, velocity } of crowd.agents) {
      log.push(position.x, position.y, position.z, velocity.x, velocity.z);
    }
    yield;
  }
}

function record(field: NavField, seed: number, avoidance: boolean, betweenFrames = () => {}) {
  const log: number[] = [];
  const game = play(field, seed, avoidance, log);
  while (!game.next().done) betweenFrames();
  expect(log.every(Number.isFinite)).toBe(true);
  return Buffer.from(Float64Array.from(log).buffer);
}

describe.each([false, true])("on the CPU, with avoidance %s", (avoidance) => {
  it("a fixed step repeats bit for bit, whatever else runs between its frames", () => {
    const property = fc.property(fc.nat(), (seed) => {
      const alone = record(field, seed, avoidance);
      const others = [play(field, seed + 1, true, [], 1 / 7), play(otherField, seed, !avoidance, [])];
      const random = seeded(seed);
      const interleaved = record(field, seed, avoidance, () => {
        for (const other of others) other.next();
        field.findPath(field.randomPoint(random), field.randomPoint(random));
      });
      expect(interleaved.equals(alone)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 4, endOnFailure: true });
  });

  it("a run repeats on a field baked anew, and differs with the game", () => {
    const first = record(field, 1, avoidance);
    expect(record(bakeField(level), 1, avoidance).equals(first)).toBe(true);
    expect(record(field, 2, avoidance).equals(first)).toBe(false);
    expect(record(field, 1, !avoidance).equals(first)).toBe(false);
  });

  it("frames of any length keep agents on the floor, and move them for at most 8/15 s", () => {
    const isOnFloor = floorOracle(level);
    const frames = fc.array(fc.oneof(...[0.1, 1, 1e6].map((max) => fc.double({ min: 0, max, noNaN: true }))));
    const property = fc.property(fc.nat(), frames, (seed, frames) => {
      const random = seeded(seed);
      const crowd = new Crowd(field, { avoidance });
      for (let i = 0; i < 20; i++) {
        crowd.addAgent(field.randomPoint(random), { radius: 0.15 }).target = field.randomPoint(random);
      }
      for (const dt of frames) {
        const before = crowd.agents.map(({ position }) => position);
        crowd.update(dt);
        crowd.agents.forEach(({ position, maxSpeed }, i) => {
          expect(isOnFloor(position)).toBe(true);
          // Neighbours may push an agent, on top of its own speed.
          const most = (avoidance ? 2 : 1) * maxSpeed * Math.min(dt, 8 / 15);
          expect(planDistance(position, before[i])).toBeLessThan(most + 1e-3);
        });
      }
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});
