import fc from "fast-check";
import { bakeField, bakeFieldAsync, NavError, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { rebakeField, rebakeFieldAsync } from "../../src/field/rebake.js";
import { lineageOf, RECENT_BYTES } from "../../src/field/rebakeBase.js";
import { at, forest, seeded, transformed, twoRooms } from "../support/levels.js";

const same = (a, b) => Buffer.compare(saveField(a), saveField(b)) === 0;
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

  it("bakes nothing for a change that misses the floor, or one that it has seen", () => {
    const open = bakeField(twoRooms());
    const shut = rebakeField(open, [door, post(3, 3)]);
    const others = [post(3, 3), post(50, 3), post(5, 5, 9), { ...door, name: "gate" }, door];
    expect(rebakeField(shut, others).tables).toBe(shut.tables);
    const reopened = rebakeField(shut, []);
    expect(reopened.tables).toBe(open.tables);
    expect(rebakeField(reopened, shut.obstacles).tables).toBe(shut.tables);
    expect(rebakeField(shut, [door, { ...post(3, 3), clearance: 0.1 }]).tables).not.toBe(shut.tables);
  });

  it("forgets the results that were used longest ago", () => {
    const field = bakeField(twoRooms());
    const { base } = lineageOf(field);
    const large = { ...field.tables, logKernel: new Float32Array(RECENT_BYTES / 10) };
    for (const key of ["a", "b", "a", "c"]) base.remember(key, large);
    expect(["a", "b", "c"].map((key) => base.recall(key) === large)).toEqual([true, false, true]);
  });

  it("counts the uncut floor in byteLength and in the budget", () => {
    const level = forest(9, 0.5, 1);
    const roomy = bakeField(level, { obstacles: [post(4.5, 4.5)] });
    expect(Math.abs(roomy.byteLength - saveField(roomy).length)).toBeLessThan(1000);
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
