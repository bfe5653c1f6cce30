import { type NavField } from "harmonav/core";
import { bakeLevelAsync } from "harmonav/recast";
import { describe, expect, it } from "vitest";
import { at, join, seeded, transformed } from "../support/levels.js";
import { block, placement } from "./blocks.js";

const ROUNDS = Number(process.env.LEVEL_ROUNDS ?? 24);

/** A level is drawn for a radius of 1, then scaled, turned and moved at random, and baked at a random cell size. */
function draw(seed: number) {
  const random = seeded(seed);
  random();
  const radius = 0.2 * 200 ** random();
  const angle = seed % 4 === 0 ? (Math.PI / 4) * Math.floor(8 * random()) : 7 * random();
  const place = placement(angle, 300 * radius * random(), 9 * radius * random(), -300 * radius * random());
  const sizes = { agentRadius: radius, agentHeight: 4 * radius, stepHeight: radius };
  const cellSize = [undefined, radius / 4, radius / (2 + 4 * random())][seed % 3];
  const point = (x: number, z: number, y = 0) => place.point(radius * x, radius * z, radius * y);
  return {
    random,
    async bake(...parts: Parameters<typeof join>) {
      const level = place.level(transformed(join(...parts), (...xyz) => xyz.map((value) => radius * value)));
      return bakeLevelAsync(level, { ...sizes, cellSize });
    },
    /** Whether there is a way between two places, both of which have floor. */
    joins(field: NavField, from: [number, number, number?], to: [number, number, number?]) {
      const ends = [point(...from), point(...to)];
      for (const end of ends) {
        const { x, y, z } = field.closestPoint(end);
        expect(Math.hypot(x - end.x, y - end.y, z - end.z)).toBeLessThan(sizes.stepHeight);
      }
      return field.findPath(ends[0], ends[1]).complete;
    },
  };
}

const ground = block(-7, -1, -7, 7, 0, 7);
const wallWithDoor = (width: number, thickness: number) =>
  join(block(0, 0, -7, thickness, 6, -width / 2), block(0, 0, width / 2, thickness, 6, 7));

/** The seeds for which a check does not hold. */
async function failures(holds: (scene: ReturnType<typeof draw>, seed: number) => Promise<boolean>) {
  const failed: number[] = [];
  for (let seed = 0; seed < ROUNDS; seed++) if (!(await holds(draw(seed), seed))) failed.push(seed);
  return failed;
}

describe("a level, at any scale, offset and angle", () => {
  it("keeps open a door that is just as wide and as high as the agent", async () => {
    const failed = await failures(async ({ random, bake, joins }, seed) => {
      const thickness = seed % 5 === 0 ? 0 : 3 * random() ** 2;
      const field = await bake(ground, wallWithDoor(2.001, thickness), block(0, 4.001, -2, thickness, 6, 2));
      return joins(field, [-4, 4], [5, -4]);
    });
    expect(failed).toEqual([]);
  });

  it("keeps open a corridor of that width round a bend, and a catwalk", async () => {
    const failed = await failures(async ({ bake, joins }, seed) => {
      const parts =
        seed % 2 === 0
          ? [ground, block(-7, 0, -1, -1.001, 1.9, 4), block(-7, 0, -4, 4, 1.9, -3.001), block(1, 0, -4, 7, 1.9, 4)]
          : [block(-7, -1, -7, -4, 0, 7), block(-4, -1, -1, 4, 0, 1.001), block(4, -1, -7, 7, 0, 7)];
      return joins(await bake(...parts), [-5.5, -2], [5.5, 5.5]);
    });
    expect(failed).toEqual([]);
  });

  it("lets nobody through a wall of no thickness, at its corners or between them", async () => {
    const random = seeded(1);
    for (let round = 0; round < ROUNDS / 6; round++) {
      const rooms = Array.from({ length: 49 }, (_, i) => {
        const angle = (i % 2 ? 7 : 0.06) * random();
        const place = placement(angle, 6 + 8 * (i % 7) + random(), 0, 6 + 8 * Math.floor(i / 7) + random());
        const [x, z] = [1 + 1.2 * random(), 1 + 1.2 * random()];
        return { walls: place.level(block(-x, 0, -z, x, 5, z)), middle: place.point(0, 0) };
      });
      const level = join(block(0, -1, 0, 60, 0, 60), ...rooms.map(({ walls }) => walls));
      const field = await bakeLevelAsync(level, { cellSize: round % 2 ? 0.125 : 0.2 });
      expect(rooms.filter(({ middle }) => field.findPath(at(1, 1), middle).complete)).toEqual([]);
    }
  });

  it("climbs a step of the greatest height and a ramp of the greatest slope", async () => {
    const failed = await failures(async ({ bake, joins }) => {
      const ramp = transformed(block(0, -1, -7, 3, 1, 7), (x, y, z) => [x, y > 0 ? 1 + x : y, z]);
      const field = await bake(ground, block(-3, 0, -7, 0, 1, 7), ramp, block(3, 0, -7, 7, 4, 7));
      return joins(field, [-5, 0], [5, 0, 4]);
    });
    expect(failed).toEqual([]);
  });
});

describe("what is too much for an agent, at the default sizes", () => {
  const ramp = transformed(block(0, -1, -7, 2, 1, 7), (x, y, z) => [x, y > 0 ? 1.1 * x : y, z]);
  it.each([
    ["a door of 0.7", wallWithDoor(0.7, 0.3), 0],
    ["headroom of 1.7", block(0, 1.7, -7, 1, 3, 7), 0],
    ["a step of 0.6", block(0, 0, -7, 7, 0.6, 7), 0.6],
    ["a slope of 48°", join(ramp, block(2, 0, -7, 7, 2.2, 7)), 2.2],
  ])("stops it: %s", async (_, part, y) => {
    const field = await bakeLevelAsync(join(ground, part));
    expect(field.findPath(at(-4, 0), at(5, 0, y)).complete).toBe(false);
  });
});
