import { readFileSync } from "node:fs";
import fc from "fast-check";
import { bakeField, Crowd, loadField, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { rebakeField } from "../../src/field/rebake.js";
import { corpusNavmesh } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { at, join, forest, seeded, spiral, transformed } from "../support/levels.js";
import { answersOf, dense, furnished, layered, level, resealed } from "./fields.js";

const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;
const survives = (field) => same(saveField(loadField(saveField(field))), saveField(field));

function walkThrough(field, from, to) {
  const crowd = new Crowd(field);
  const agent = crowd.addAgent(from);
  agent.target = to;
  const trail = [];
  while (agent.state !== "arrived" && trail.length < 3000) {
    crowd.update(1 / 30);
    trail.push({ ...agent.position });
  }
  return { state: agent.state, trail };
}

describe.each([
  ["one level", dense, false],
  ["several levels", layered, true],
])("a saved field of %s", (_, field, isLayered) => {
  const bytes = saveField(field);

  it("keeps its tables and warnings, and saves to the same bytes", () => {
    const loaded = loadField(bytes);
    expect([loaded.tables.levelCount > 1, loaded.tables.rowMasks.ints.length > 0]).toEqual([isLayered, isLayered]);
    expect(Object.keys(loaded.tables).sort()).toEqual(Object.keys(field.tables).sort());
    expect(loaded.warnings.map(({ kind }) => kind)).toContain("duplicate-triangle");
    expect(loaded.warnings).toStrictEqual(field.warnings);
    expect(same(saveField(loaded), bytes)).toBe(true);
  });

  it("answers and steers identically", () => {
    const loaded = loadField(bytes);
    expect(answersOf(loaded, 30)).toEqual(answersOf(field, 30));
    expect(walkThrough(loaded, at(0.5, 0.5), at(10.5, 10.5))).toEqual(walkThrough(field, at(0.5, 0.5), at(10.5, 10.5)));
  });

  it("ends in zlib's CRC-32", () => {
    expect(same(resealed(bytes.slice()), bytes)).toBe(true);
  });

  it("opens from a buffer or an unaligned view, and keeps neither", () => {
    const [buffer, view] = [bytes.slice().buffer, Buffer.concat([Buffer.of(1), bytes, Buffer.of(1)]).subarray(1, -1)];
    const fields = [loadField(buffer), loadField(view)];
    new Uint8Array(buffer).fill(0);
    view.fill(0);
    expect(fields.map((loaded) => same(saveField(loaded), bytes))).toEqual([true, true]);
  });
});

it("opens whatever the bake makes, at any scale, place and directness", () => {
  const levels = fc.oneof(
    fc.nat().map((seed) => forest(7, 0.6, seed)),
    fc.integer({ min: 1, max: 2 }).map((turns) => spiral(turns, 8)),
  );
  const scales = fc.constantFrom(1e-3, 0.37, 1e4);
  const property = fc.property(
    levels,
    scales,
    fc.nat(1e4),
    fc.constantFrom(0, 20, 1000),
    (level, scale, shift, directness) => {
      const placed = transformed(level, (x, y, z) =>
        [x + 0.3 * z + shift, y, z - 0.3 * x].map((value) => scale * value),
      );
      return survives(bakeField(placed, { directness }));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 12 });
});

it("opens a field with slivers near the resolution of float32", () => {
  for (let steps = 1; steps < 12; steps++) {
    const sliver = { positions: [900, 0, 900, 901, 0, 900.7, 900.3, 0, 900.21 + steps * 6e-5], indices: [0, 1, 2] };
    const far = { positions: [-900, 0, -900, -890, 0, -900, -900, 0, -890], indices: [0, 1, 2] };
    expect(survives(bakeField(join(far, sliver), { weldDistance: 0 }))).toBe(true);
  }
});

// The file is `layered`, as the first release saved it. Users keep such files, so it is never saved again.
it("opens a file of version 1 whole, and steers by it", () => {
  const field = loadField(readFileSync(new URL("../fixtures/version1.field", import.meta.url)));
  expect([field.islandCount, field.tables.levelCount > 1]).toEqual([2, true]);
  expect(field.warnings.map(({ kind, places }) => [kind, places.length])).toEqual([["duplicate-triangle", 2]]);
  expect(field.closestPoint(at(21, 1)).y).toBeCloseTo(1);
  expect(field.findPath(at(0.5, 0.5), at(21, 1, 1)).complete).toBe(false);
  expect(field.raycast(at(0.5, 0.5), at(10.5, 10.5)).hit).toBe(true);
  expect(walkThrough(field, at(0.5, 0.5), at(10.5, 10.5)).state).toBe("arrived");
});

it("re-bakes a file of version 1 as its navmesh would bake", () => {
  const field = loadField(readFileSync(new URL("../fixtures/version1.field", import.meta.url)));
  const obstacles = [{ type: "cylinder", center: at(21, 1, 1), radius: 0.4, height: 1 }] as const;
  expect(same(saveField(rebakeField(field, obstacles)), saveField(bakeField(level, { obstacles })))).toBe(true);
});

// The file is `furnished`, and like that of version 1 it is never saved again.
it("opens a file of version 2 whole, steers by it, and re-bakes it", () => {
  const field = loadField(readFileSync(new URL("../fixtures/version2.field", import.meta.url)));
  expect(field.obstacles.map(({ name, enabled }) => [name, enabled])).toEqual([
    ["south", true],
    ["north", false],
  ]);
  expect(field.links.map(({ motion }) => motion)).toEqual(["jump", "teleport"]);
  expect([...new Set(field.tables.grounds.floats)].sort()).toEqual([0.5, 1, 4]);
  expect(field.findPath(at(0.5, 0.5), at(13, 5.5)).crossings?.map(({ link }) => link)).toEqual([0, 1]);
  expect(field.findPath(at(13, 5.5), at(0.5, 0.5)).complete).toBe(false);
  expect(walkThrough(field, at(0.5, 0.5), at(8, 0.5)).state).toBe("arrived");
  const isShut = (each) => each.raycast(at(0.5, 0.5), at(8, 0.5)).hit;
  expect([field, rebakeField(field, [])].map(isShut)).toEqual([true, false]);
});

it("keeps obstacles, areas, links and bake options, and re-bakes alike", () => {
  const loaded = loadField(saveField(furnished));
  expect([loaded.obstacles, loaded.links]).toStrictEqual([furnished.obstacles, furnished.links]);
  expect(loaded.byteLength).toBe(furnished.byteLength);
  expect(answersOf(loaded, 20)).toEqual(answersOf(furnished, 20));
  const swapped = furnished.obstacles.map((door) => ({ ...door, enabled: !door.enabled }));
  for (const obstacles of [furnished.obstacles, swapped, []]) {
    expect(same(saveField(rebakeField(loaded, obstacles)), saveField(rebakeField(furnished, obstacles)))).toBe(true);
  }
});

it("opens whatever the bake makes of obstacles, areas and links, at one level or several", () => {
  const islands = join(...[0, 1, 2].map((i) => transformed(forest(7, 0.6, i), (x, y, z) => [x + 9 * i, y, z])));
  const levelCounts = new Set();
  for (let seed = 0; seed < 3; seed++) {
    const random = seeded(seed);
    const anywhere = () => at(25 * random(), 7 * random());
    const options = {
      obstacles: [0, 1].map(() => ({ type: "cylinder", center: anywhere(), radius: 1, height: 1 }) as const),
      areas: [{ points: [anywhere(), anywhere(), anywhere()], cost: [0.01, 3, 100][seed % 3] }],
      links: [0, 1, 2].map(() => ({ from: anywhere(), to: anywhere(), bidirectional: random() < 0.3 })),
    };
    const roomy = bakeField(islands, options);
    const tight = bakeField(islands, { ...options, memoryBudget: 0.93 * roomy.byteLength });
    levelCounts.add(roomy.tables.levelCount).add(tight.tables.levelCount);
    expect([roomy, tight].map(survives)).toEqual([true, true]);
  }
  expect(levelCounts.size).toBeGreaterThan(1);
});

describeCorpus("saved real levels", () => {
  it.each(["dungeon-tiled", "nav_test", "level"])("%s opens, and saves to the same bytes", (name) => {
    expect(survives(bakeField(corpusNavmesh(name)))).toBe(true);
  });
});
