import fc from "fast-check";
import { bakeField, loadField, NavError, rebakeField, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { cells } from "../support/levels.js";
import { answersOf, fixture, jsonOf, pieced, plain, resealed, sectionsOf, viewOf, withJson } from "./fields.js";

const files = { 1: fixture(1), 2: fixture(2), 3: saveField(pieced) };
const good = files[3];

function attempt(bytes) {
  try {
    return loadField(bytes);
  } catch (error) {
    if (error instanceof NavError) return error;
    throw error;
  }
}

function refusal(bytes) {
  const outcome = attempt(bytes);
  return outcome instanceof NavError ? outcome.message : "opened";
}

function withWord(at: number, value: number, original: Uint8Array = good) {
  const bytes = original.slice();
  viewOf(bytes).setInt32(at, value, true);
  return bytes;
}

const bitsOf = (value: number) => new Int32Array(Float32Array.of(value).buffer)[0];
const hasNaN = (value) =>
  typeof value === "object" && value ? Object.values(value).some(hasNaN) : Number.isNaN(value);

function setAt(json, path: string[], value: unknown) {
  path.slice(0, -1).reduce((part, key) => part[key], json)[path.at(-1)!] = value;
}

function pathsOf(json): string[][] {
  if (typeof json !== "object" || json === null) return [];
  return Object.keys(json).flatMap((key) => [[key], ...pathsOf(json[key]).map((path) => [key, ...path])]);
}

describe("loadField", () => {
  it("tells foreign, newer and damaged files apart", () => {
    expect(refusal(Buffer.from("<!doctype html>"))).toMatch(/^This is not a field file.*web page/);
    expect(refusal(Buffer.from("glTF\x02"))).toMatch(/^This is not a field file.*harmonav bake/);
    expect(refusal(resealed(withWord(8, 999)))).toMatch(/^The field file is newer.*version 999/);
    expect(refusal(withWord(8, 999))).toMatch(/^The field file is damaged: its checksum/);
    expect(refusal(Buffer.concat([good, Buffer.of(0)]))).toMatch(/^The field file is damaged/);
  });

  it("names an argument of the wrong type, as saveField does", () => {
    for (const value of [undefined, null, "level.field", [1], Promise.resolve(good)]) {
      expect(refusal(value)).toMatch(/^bytes must be a Uint8Array/);
      expect(() => saveField(value as never)).toThrow(/^field must be a NavField/);
    }
  });

  it("refuses sections that the file's version does not have", () => {
    for (const [bytes, version] of [
      [good, 1],
      [good, 2],
      [files[2], 1],
      [files[2], 3],
    ] as const) {
      expect(refusal(resealed(withWord(8, version, bytes)))).toMatch(/unknown or repeated/);
    }
  });

  it.each([
    [3, "BAKE", 0, -1, /BAKE is not JSON/],
    [3, "PNTS", 0, bitsOf(NaN), /in piece 0, triangle 0 has a corner that is not finite\. Copy/],
    [3, "PNTS", 0, bitsOf(50), /flat or turned over/],
    [3, "PNTS", 0, bitsOf(-1e12), /does not suit the size of its triangles/],
    [3, "HGHT", 4, bitsOf(Infinity), /triangle 1 has a corner that is not finite/],
    [3, "CRNR", 0, 1e6, /vertex out of range/],
    [3, "CRNR", 0, 1, /flat or turned over/],
    [3, "TWIN", 0, 41, /twin that does not lead back/],
    [3, "TWIN", 0, -2, /twin that does not lead back/],
    [3, "PTCH", 1, 0, /area 1 has triangles out of range or out of order/],
    [3, "PTCH", 1, 1e6, /area 1 has triangles out of range or out of order/],
    [2, "BAKE", 0, -1, /BAKE is not JSON/],
    [2, "UTRI", 0, bitsOf(NaN), /in its floor, triangle 0 has a corner that is not finite/],
    [2, "UGRD", 1, bitsOf(101), /in its areas, areas\[0\].speedFactor/],
    [1, "FACT", 1, bitsOf(NaN), /origin must have finite/],
    [1, "FACT", 8, 2 ** 30, /floor triangles/],
    [1, "WARN", 0, -1, /not JSON/],
    [1, "TRIS", 0, bitsOf(50), /flat or turned over/],
    [1, "TRIS", 0, bitsOf(-50), /flat or turned over|does not meet its neighbour/],
    [1, "TRIS", 6, 41, /twin that does not lead back/],
    [1, "TRIS", 6, 3, /twin that does not lead back/],
    [1, "PTCH", 5, bitsOf(NaN), /directness/],
  ] as const)(
    "sees through a repaired checksum: version %i, %s word %i set to %i",
    (version, tag, word, value, message) => {
      const at = sectionsOf(files[version])[tag].start + 4 * word;
      expect(refusal(resealed(withWord(at, value, files[version])))).toMatch(message);
    },
  );

  it.each<[2 | 3, string, string, unknown, RegExp]>([
    [3, "BAKE", "directness", undefined, /in its bake options, directness/],
    [3, "BAKE", "span", -1, /span must be a length/],
    [3, "BAKE", "leanness", 99, /leanness must be an integer/],
    [3, "BAKE", "wallClearance", 1e9, /leaves no floor/],
    [3, "PIEC", "length", 0, /no pieces/],
    [3, "PIEC", "1.triangleCount", 2 ** 30, /section CRNR has \d+ bytes, but/],
    [3, "PIEC", "1.vertexCount", -4, /in piece 1, vertexCount/],
    [3, "PIEC", "1.name", 7, /in piece 1, name/],
    [3, "PIEC", "2.warnings.0.places", [[1]], /not a list of warnings/],
    [3, "PIEC", "0.tolerances.weldDistance", 1e3, /does not suit/],
    [3, "PIEC", "0.tolerances.stepHeight", null, /stepHeight must be a length/],
    [3, "OBST", "0.type", "bix", /^The field file is damaged: in its obstacles, obstacles\[0\].type/],
    [3, "AREA", "0.cost", 0, /in its areas, areas\[0\].cost/],
    [3, "AREA", "1.patch", undefined, /areas\[1\].patch must be an object/],
    [3, "AREA", "1.patch.piece", 3, /areas\[1\].patch.piece/],
    [3, "LINK", "1.to.x", null, /in its links, links\[1\].to/],
    [2, "BAKE", "clearance", undefined, /in its bake options, clearance/],
    [2, "BAKE", "obstacles.0.type", "bix", /in its bake options, obstacles\[0\].type/],
  ])("sees through it in JSON: version %i, %s %s set to %s", (version, tag, path, value, message) => {
    expect(refusal(withJson(files[version], tag, (json) => setAt(json, path.split("."), value)))).toMatch(message);
  });

  it("refuses twins that do not meet, and vertices that are not one fan", () => {
    const square = saveField(bakeField(cells(1, 1)));
    const { start } = sectionsOf(square).TWIN;
    const withTwins = (...twins: number[]) =>
      resealed(twins.reduce((bytes, twin, edge) => withWord(start + 4 * edge, twin, bytes), square));
    expect(refusal(withTwins(4, -1, -1, -1, 0, -1))).toMatch(/does not meet its neighbour/);
    expect(refusal(withTwins(-1, -1, -1, -1, -1, -1))).toMatch(/has more than one fan/);
  });

  it("refuses a clearance that is wider than any hall, before it bakes", () => {
    const bytes = withJson(saveField(plain), "BAKE", (recipe) => (recipe.wallClearance = 0.9 * recipe.span));
    expect(refusal(bytes)).toMatch(/wallClearance of [\d.]+ leaves no floor/);
  });

  it("measures the floor anew when the stated measures are far off it", () => {
    for (const length of [1e-300, 1e300]) {
      const bytes = withJson(good, "BAKE", (recipe) => Object.assign(recipe, { width: length, span: length }));
      expect(loadField(bytes).byteLength).toBeLessThan(2 * pieced.byteLength);
    }
  });
});

describe.each(Object.entries(files))("a file of version %s", (_, original) => {
  it("is called truncated wherever it is cut", () => {
    const length = fc.oneof(fc.nat(30), fc.nat(original.length - 1));
    const property = fc.property(length, (end) =>
      refusal(original.subarray(0, end)).startsWith("The field file is truncated"),
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("is refused for any changed byte", () => {
    const place = fc.oneof(fc.nat(80), fc.nat(original.length - 1));
    const property = fc.property(place, fc.integer({ min: 1, max: 255 }), (at, flips) => {
      const bytes = original.slice();
      bytes[at] ^= flips;
      return refusal(bytes) !== "opened";
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
  });

  it("has nothing allocated for a size that lies", () => {
    for (const at of [12, ...Object.values(sectionsOf(original)).map(({ start }) => start - 4)]) {
      const bytes = resealed(withWord(at, 2 ** 30, original));
      const before = process.memoryUsage().arrayBuffers;
      expect(refusal(bytes)).toContain(`${2 ** 30} bytes`);
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1000);
    }
  });
});

/** Holds that each file is refused, or else answers without NaN and saves to a file that opens. Both must be common. */
function expectRefusedOrSound(altered: fc.Arbitrary<Uint8Array>) {
  const outcomes = { refused: 0, opened: 0 };
  const property = fc.property(altered, fc.nat(), (bytes, seed) => {
    const loaded = attempt(bytes);
    outcomes[loaded instanceof NavError ? "refused" : "opened"]++;
    if (loaded instanceof NavError) return true;
    const fields = [loaded, rebakeField(loaded, [])];
    return !hasNaN(fields.map((each) => answersOf(each, 4, seed))) && refusal(saveField(loaded)) === "opened";
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
  expect(Math.min(outcomes.refused, outcomes.opened)).toBeGreaterThan(15);
}

describe("a file that is altered and resealed is refused, or answers without NaN", () => {
  it.each([
    ["version 1", files[1], ["FACT", "WARN", "TRIS", "PTCH"]],
    ["version 2", files[2], ["FACT", "BAKE", "UTRI", "UGRD"]],
    ["a maze", saveField(plain), ["PIEC", "PNTS", "CRNR", "TWIN", "HGHT"]],
    ["several pieces", good, ["PNTS", "CRNR", "TWIN", "HGHT", "PTCH"]],
  ])("any word of %s", (_, original, tags) => {
    const words = [0, -1, 1, 2 ** 31 - 1, -(2 ** 31), ...[NaN, Infinity, 1e30, -1e14, 1e6, 1e-40, 0.5].map(bitsOf)];
    const change = fc.oneof(
      fc.constantFrom(...words).map((value) => () => value),
      fc.integer({ min: -4, max: 4 }).map((step) => (word) => word + step),
      fc.nat(31).map((bit) => (word) => word ^ (1 << bit)),
    );
    const edits = fc.array(fc.tuple(fc.constantFrom(...tags), fc.nat(), change), { minLength: 1, maxLength: 2 });
    const sections = sectionsOf(original);
    const altered = edits.map((edits) => {
      const bytes = original.slice();
      for (const [tag, place, alter] of edits) {
        const at = sections[tag].start - 8 + 4 * (place % (sections[tag].length / 4 + 2));
        viewOf(bytes).setInt32(at, alter(viewOf(bytes).getInt32(at, true)), true);
      }
      return resealed(bytes);
    });
    expectRefusedOrSound(altered);
  });

  it.each([
    ["version 2", files[2], ["BAKE"]],
    ["version 3", good, ["BAKE", "PIEC", "OBST", "AREA", "LINK"]],
  ])("any value in the JSON of %s", (_, original, tags) => {
    const numbers = [0, -1, 1, 2, 0.01, 0.3, 100, 1e-300, 1e-9, 1e9, 9e14, -9e14, 1e300];
    const values = fc.oneof(
      fc.constantFrom(...numbers),
      fc.constantFrom(undefined, null, true, "a", [], {}, ...numbers),
    );
    const places = fc.oneof(
      ...tags.map((tag) => fc.constantFrom(...pathsOf(jsonOf(original, tag)).map((path) => ({ tag, path })))),
    );
    const altered = fc
      .tuple(places, values)
      .map(([{ tag, path }, value]) => withJson(original, tag, (json) => setAt(json, path, value)));
    expectRefusedOrSound(altered);
  });
});
