import fc from "fast-check";
import { bakeField, bakeFieldAsync, NavError } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { rebakeField, rebakeFieldAsync } from "../../src/field/rebake.js";
import { at, forest, seeded, transformed, twoRooms } from "../support/levels.js";
import { isSameField as same } from "../support/sameField.js";

const post = (x: number, z: number, y = 0) =>
  ({ type: "cylinder", center: at(x, z, y), radius: 0.6, height: 2 }) as const;
const door = { type: "box", center: at(8.5, 1.5, 1), size: at(0.2, 1, 2) } as const;
const isJoined = (field) => field.findPath(at(2, 5), at(15, 5)).complete;

describe("rebakeField", () => {
  it("gives what a first bake would, whatever came before", () => {
    const property = fc.property(fc.nat(), fc.constantFrom(0, 0.1), fc.boolean(), (seed, clearance, isFurnished) => {
      const random = seeded(seed);
      const level = transformed(forest(7, 0.4, seed), (x, _, z) => [x, 0.01 * x * z, z]);
      const posts = () => [0, 1, 2].map(() => post(7 * random(), 7 * random()));
      const areas = [{ points: [at(1, 1), at(6, 2), at(3, 5)], cost: 3 }];
      const options = {
        clearance,
        directness: 5,
        ...(isFurnished && { areas, links: [{ from: at(1, 0.5), to: at(6, 6.5) }] }),
      };
      let field = bakeField(level, { ...options, obstacles: seed % 2 ? posts() : [] });
      for (const obstacles of [posts(), []]) {
        field = rebakeField(field, obstacles);
        expect(same(field, bakeField(level, { ...options, obstacles }))).toBe(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 6 });
  });

  it("shuts and opens a door, and leaves the old field as it was", () => {
    const open = bakeField(twoRooms());
    const shut = rebakeField(open, [door]);
    const reopened = rebakeField(shut, [{ ...door, enabled: false }]);
    expect([open, shut, reopened].map(isJoined)).toEqual([true, false, true]);
    expect([open, shut, reopened].map(({ obstacles }) => obstacles.length)).toEqual([0, 1, 1]);
    expect(shut.links).toBe(open.links);
  });

  it("bakes nothing for a change far from the floor, or one that only renames, repeats or reorders", () => {
    const shut = rebakeField(bakeField(twoRooms()), [door, post(3, 3)]);
    const { tables } = shut;
    const others = [post(3, 3), post(500, 3), { ...post(5, 5), enabled: false }, { ...door, name: "gate" }, door];
    expect(rebakeField(shut, others).tables === tables).toBe(true);
    expect(rebakeField(shut, [door, { ...post(3, 3), clearance: 0.1 }]).tables === tables).toBe(false);
  });

  it("cuts nothing for an obstacle beside or above the floor", () => {
    const field = rebakeField(bakeField(twoRooms()), [post(20, 3), post(5, 5, 9)]);
    expect([field.raycast(at(1, 5), at(7, 5)).hit, field.raycast(at(10, 3), at(16.9, 3)).hit]).toEqual([false, false]);
  });

  it("keeps within the budget of the field, by a leaner mesh", () => {
    const level = forest(9, 0.5, 1);
    const roomy = bakeField(level, { obstacles: [post(4.5, 4.5)] });
    const memoryBudget = roomy.byteLength - 4;
    expect(rebakeField(bakeField(level, { memoryBudget }), roomy.obstacles).byteLength).toBeLessThan(memoryBudget + 1);
  });

  it("shuts a link while an obstacle stands on its end, even an end given in the air", () => {
    const field = bakeField(twoRooms(), { obstacles: [door], links: [{ from: at(6, 7, 5), to: at(11, 7) }] });
    expect([field, rebakeField(field, [door, post(6, 7)])].map(isJoined)).toEqual([true, false]);
  });

  it("refuses bad input, and obstacles that cover everything", async () => {
    const field = bakeField(twoRooms());
    const all = [{ ...door, size: at(99, 99, 9) }];
    expect(() => rebakeField(field, all)).toThrow(/^The obstacles cover the whole navmesh/);
    expect(() => bakeField(twoRooms(), { obstacles: all })).toThrow(NavError);
    await expect(rebakeFieldAsync(field, all)).rejects.toThrow(NavError);
    expect(() => rebakeField(field, undefined as never)).toThrow(/^obstacles must be an array/);
    expect(() => rebakeField(field, [door, {} as never])).toThrow(/^obstacles\[1\].type/);
    await expect(rebakeFieldAsync({} as never, [])).rejects.toThrow(/^field must be a NavField/);
    expect(isJoined(rebakeField(field, [door]))).toBe(false);
  });
});

describe("in a worker", () => {
  const options = {
    obstacles: [door],
    areas: [{ triangles: [0, 1, 2], cost: 2 }],
    links: [{ from: at(6, 7), to: at(11, 7) }],
  };

  it("bakes and re-bakes bit for bit as on this thread", async () => {
    const [here, there] = [bakeField(twoRooms(), options), await bakeFieldAsync(twoRooms(), options)];
    expect(same(here, there)).toBe(true);
    const moves = [[post(3, 3)], [post(4, 4)], []];
    const results = await Promise.all(moves.map((obstacles) => rebakeFieldAsync(there, obstacles)));
    expect(results.map((field, i) => same(field, rebakeField(here, moves[i])))).toEqual([true, true, true]);
    expect(same(here, there)).toBe(true);
  });

  it("stops when it is aborted", async () => {
    const controller = new AbortController();
    const pending = rebakeFieldAsync(bakeField(twoRooms()), [door], { signal: controller.signal });
    controller.abort(new Error("Stopped"));
    await expect(pending).rejects.toThrow("Stopped");
  });
});
