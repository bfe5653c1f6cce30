import fc from "fast-check";
import { bakeField, loadField, NavError, rebakeField, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { changeField } from "../../src/field/rebake.js";
import { corpusNavmesh } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { at, cells, join, forest, seeded, spiral, transformed } from "../support/levels.js";
import { answersOf, furnished, lean, pieced, plain, resealed, same, walkThrough, withPieces } from "./fields.js";

const survives = (field) => same(saveField(loadField(saveField(field))), saveField(field));
const listsOf = ({ warnings, obstacles, areas, links }) => ({ warnings, obstacles, areas, links });

describe.each([
  ["a maze", plain, at(10.5, 10.5)],
  ["a maze on a tight budget", lean, at(10.5, 10.5)],
  ["several pieces with doors, areas and links", pieced, at(13, 5.5)],
])("a saved field of %s", (_, field, far) => {
  const bytes = saveField(field);

  it("keeps its lists and its size, and saves to the same bytes", () => {
    const loaded = loadField(bytes);
    expect(loaded.warnings.map(({ kind }) => kind)).toContain("duplicate-triangle");
    expect(listsOf(loaded)).toStrictEqual(listsOf(field));
    expect(loaded.byteLength).toBe(field.byteLength);
    expect(same(saveField(loaded), bytes)).toBe(true);
  });

  it("answers and steers identically", () => {
    const loaded = loadField(bytes);
    expect(answersOf(loaded, 30)).toEqual(answersOf(field, 30));
    expect(walkThrough(loaded, at(0.5, 0.5), far)).toEqual({
      ...walkThrough(field, at(0.5, 0.5), far),
      state: "arrived",
    });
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

it("opens whatever the bake makes with the greatest weld distances and clearances", () => {
  const levels = [cells(1, 1), cells(12, 12), forest(9, 0.5, 1), spiral(1)];
  const opened = [0.05, 0.2, 0.45, 0.7, 0.95, 1.4, 2.5, 5.9].flatMap((length) =>
    [{ weldDistance: length }, { clearance: length }].flatMap((options) =>
      levels.flatMap((level) => {
        let field;
        try {
          field = bakeField(level, options);
        } catch (error) {
          expect(error).toBeInstanceOf(NavError);
        }
        return field ? [survives(field)] : [];
      }),
    ),
  );
  expect(opened.length).toBeGreaterThan(25);
  expect(opened).not.toContain(false);
});

it("keeps the bake options, so that a loaded field changes as the baked one does", () => {
  const loaded = loadField(saveField(furnished));
  const swapped = furnished.obstacles.map((door) => ({ ...door, enabled: !door.enabled }));
  for (const change of [(field) => rebakeField(field, swapped), (field) => rebakeField(field, []), withPieces]) {
    const [ours, theirs] = [loaded, furnished].map(change);
    expect(same(saveField(ours), saveField(theirs))).toBe(true);
    expect(answersOf(ours, 10)).toEqual(answersOf(theirs, 10));
  }
});

it("keeps an area whose floor has gone", () => {
  const { pieces, areas } = pieced.bake.contents;
  const orphans = areas.map(({ area, patch }) => ({ area, patch: patch && null }));
  const field = changeField(pieced, {
    pieces: pieces.slice(1),
    areas: orphans,
    obstacles: [],
    links: [],
    profiles: [],
  });
  const loaded = loadField(saveField(field));
  expect(loaded.areas).toStrictEqual(pieced.areas);
  expect(answersOf(loaded, 10)).toEqual(answersOf(field, 10));
});

it("saves a re-baked field as a first bake, and loads it as it was, whatever its budget", () => {
  const islands = join(...[0, 1, 2].map((i) => transformed(forest(7, 0.6, i), (x, y, z) => [x + 9 * i, y, z])));
  for (let seed = 0; seed < 3; seed++) {
    const random = seeded(seed);
    const anywhere = () => at(25 * random(), 7 * random());
    const pillar = () => ({ type: "cylinder", center: anywhere(), radius: 1, height: 1 }) as const;
    const options = {
      obstacles: [pillar(), pillar()],
      areas: [{ points: [anywhere(), anywhere(), anywhere()], cost: [0.01, 3, 100][seed % 3] }],
      links: [0, 1, 2].map(() => ({ from: anywhere(), to: anywhere(), bidirectional: random() < 0.3 })),
    };
    const roomy = bakeField(islands, options);
    const rebaked = rebakeField(bakeField(islands, { ...options, obstacles: [pillar()] }), options.obstacles);
    expect(same(saveField(rebaked), saveField(roomy))).toBe(true);
    for (const field of [rebaked, bakeField(islands, { ...options, memoryBudget: roomy.byteLength - 1 })]) {
      expect(survives(field)).toBe(true);
      expect(answersOf(loadField(saveField(field)), 10)).toEqual(answersOf(field, 10));
    }
  }
});

describeCorpus("saved real levels", () => {
  it.each(["dungeon-tiled", "nav_test", "level"])("%s opens, and saves to the same bytes", (name) => {
    expect(survives(bakeField(corpusNavmesh(name)))).toBe(true);
  });
});
