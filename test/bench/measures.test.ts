import fc from "fast-check";
import { expect, it } from "vitest";
import { harmonav } from "../../bench/crowds/harmonav.js";
import { shareOverlapping } from "../../bench/nearness.js";
import { findGround } from "../../bench/polygons.js";
import { seededRandom } from "../../bench/random.js";
import { timeChase } from "../../bench/timeChase.js";
import { at, cells } from "../support/levels.js";

const CHASE = { count: 20, target: "each", avoidance: false, frames: 20, budget: Infinity, seed: 1 } as const;

it("counts the overlaps that a look at every pair finds", () => {
  const coordinate = fc.integer({ min: 0, max: 60 }).map((tenths) => tenths / 10);
  const place = fc.tuple(coordinate, coordinate, fc.constantFrom(0, 3)).map(([x, z, y]) => at(x, z, y));
  fc.assert(
    fc.property(fc.array(place, { minLength: 1, maxLength: 40, size: "max" }), (places) => {
      const overlapping = places.filter((a) =>
        places.some((b) => a !== b && a.y === b.y && Math.hypot(a.x - b.x, a.z - b.z) < 0.75),
      );
      expect(shareOverlapping(places, 0.5)).toBe(overlapping.length / places.length);
    }),
    { seed: 1 },
  );
});

it("scatters evenly over the largest island", () => {
  const ground = findGround(cells(13, 4, (x) => x !== 10));
  const places = ground.scatter(2000, seededRandom(1));
  expect(ground.area).toBe(40);
  expect(places.every(({ x }) => x <= 10)).toBe(true);
  expect(places.filter(({ x }) => x < 3).length / 2000).toBeCloseTo(0.3, 1);
});

it("says how many frames a crowd ran, and gives no figure for one that did not", async () => {
  const floor = cells(20, 20);
  const [level, ground] = [await harmonav.load(floor), findGround(floor)];
  expect(await timeChase([level, undefined], ground, CHASE)).toMatchObject([{ frames: 20, routed: 1 }, undefined]);
  expect(await timeChase([level], ground, { ...CHASE, budget: 0 })).toMatchObject([{ frames: 4 }]);
});

it("tells how long the last agent waits to move, and counts the first frame in the mean", async () => {
  const floor = cells(20, 20);
  const level = await harmonav.load(floor);
  const late: typeof level = {
    ...level,
    createCrowd(...rest) {
      const crowd = level.createCrowd(...rest);
      let frame = 0;
      crowd.setMaxSpeed(7, 0);
      return { ...crowd, update: (dt) => (++frame === 10 && crowd.setMaxSpeed(7, 3), crowd.update(dt)) };
    },
  };
  const [prompt, slow] = await timeChase([level, late], findGround(floor), CHASE);
  expect(prompt!.longestWait).toBe(0);
  expect(slow!.longestWait).toBeCloseTo(9 / 60);
  const [single] = await timeChase([level], findGround(floor), { ...CHASE, frames: 1 });
  expect(single).toMatchObject({ meanFrame: single!.worstFrame, laterFrame: undefined });
});

it("refuses to time a crowd that stands still", async () => {
  const floor = cells(20, 20);
  const level = await harmonav.load(floor);
  const frozen: typeof level = { ...level, createCrowd: (...rest) => ({ ...level.createCrowd(...rest), update() {} }) };
  await expect(timeChase([frozen], findGround(floor), CHASE)).rejects.toThrow("only 0 moved");
});
