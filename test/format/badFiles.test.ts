import fc from "fast-check";
import { loadField, NavError, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { rebakeField } from "../../src/field/rebake.js";
import { answersOf, dense, furnished, layered, resealed, sectionsOf, viewOf } from "./fields.js";

const good = saveField(layered);
const sections = sectionsOf(good);

function refusal(bytes) {
  try {
    loadField(bytes);
  } catch (error) {
    if (error instanceof NavError) return error.message;
    throw error;
  }
  return "opened";
}

function withWord(at: number, value: number) {
  const bytes = good.slice();
  viewOf(bytes).setInt32(at, value, true);
  return bytes;
}

const bitsOf = (value: number) => new Int32Array(Float32Array.of(value).buffer)[0];
const hasNaN = (value) =>
  typeof value === "object" && value ? Object.values(value).some(hasNaN) : Number.isNaN(value);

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

  it("calls a file truncated wherever it is cut", () => {
    const length = fc.oneof(fc.nat(30), fc.nat(good.length - 1));
    const property = fc.property(length, (end) =>
      refusal(good.subarray(0, end)).startsWith("The field file is truncated"),
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("refuses any changed byte", () => {
    const place = fc.oneof(fc.nat(80), fc.nat(good.length - 1));
    const property = fc.property(place, fc.integer({ min: 1, max: 255 }), (at, flips) => {
      const bytes = good.slice();
      bytes[at] ^= flips;
      return refusal(bytes) !== "opened";
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
  });

  it("allocates nothing for a size that lies", () => {
    const sizes = [12, ...Object.values(sections).map(({ start }) => start - 4)];
    for (const at of sizes) {
      const bytes = resealed(withWord(at, 2 ** 30));
      const before = process.memoryUsage().arrayBuffers;
      expect(refusal(bytes)).toContain(`${2 ** 30} bytes`);
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1000);
    }
  });

  it.each([
    ["FACT", 8, 2 ** 30, /floor triangles/],
    ["FACT", 9, 2 ** 30, /inner vertices/],
    ["FACT", 10, 2 ** 30, /levels/],
    ["WARN", 0, -1, /not JSON/],
    ["TRIS", 0, bitsOf(NaN), /triangle 0 has a corner that is not finite/],
    ["TRIS", 6, 41, /twin that does not lead back/],
    ["TRIS", 12, 1, /wrong island/],
    ["TRIS", 14, 0, /link out of range/],
    ["BOXS", 3, 0, /too deep/],
    ["BOXS", 3, -1, /box 0/],
    ["ISLE", 0, 0, /wrong box/],
    ["VERT", 3, 2 ** 30, /neighbours out of range/],
    ["NBRS", 0, 0, /edge does not lead/],
    ["TAPS", 0, -1, /patch out of range/],
    ["TAPS", 4, 1e6, /tap outside its patch/],
    ["TAPS", 12, bitsOf(7), /do not sum to 1/],
    ["PTCH", 4, 2 ** 30, /entries out of range/],
    ["MASK", 1, 9, /miscounts its rows/],
    ["KERN", 5, bitsOf(-Infinity), /kernel entry 5/],
  ])("sees through a repaired checksum: %s word %i set to %i", (tag, word, value, message) => {
    expect(refusal(resealed(withWord(sections[tag].start + 4 * word, value)))).toMatch(message);
  });

  it.each([
    ["BAKE", 0, -1, /BAKE is not JSON/],
    ["GRND", 0, 0, /cost or a speed out of range/],
    ["LINK", 0, bitsOf(-500), /end off its triangle/],
    ["LINK", 3, 1e6, /triangle out of range/],
    ["LINK", 8, bitsOf(NaN), /cost out of range/],
    ["LINK", 11, 1, /not the one that its bake options list/],
    ["ISLE", 3, 0, /terrain records do not match/],
    ["TERR", 0, 1, /wrong terrain record/],
    ["TERR", 3, 0, /no way to itself/],
    ["TERR", 3, 7, /lacks rows/],
    ["TAPS", 2, 1, /does not tap itself/],
    ["UTRI", 0, bitsOf(NaN), /in its uncut floor, triangle 0 has a corner that is not finite\. Copy/],
    ["UBOX", 3, 0, /in its uncut floor, box 0/],
    ["UGRD", 1, bitsOf(101), /in its uncut floor, triangle 0 has a cost/],
  ])("sees through it with obstacles, areas and links: %s word %i set to %i", (tag, word, value, message) => {
    const bytes = saveField(furnished);
    viewOf(bytes).setInt32(sectionsOf(bytes)[tag].start + 4 * word, value, true);
    expect(refusal(resealed(bytes))).toMatch(message);
  });

  it("checks the saved options as a bake would", () => {
    const bytes = Buffer.from(saveField(furnished));
    bytes.write('"bix"', bytes.indexOf('"box"'));
    expect(refusal(resealed(bytes))).toMatch(/^The field file is damaged: in its bake options, obstacles\[0\].type/);
  });

  it("refuses sections that the file's version does not have", () => {
    expect(refusal(resealed(withWord(8, 1)))).toMatch(/unknown or repeated/);
  });

  it.each([
    ["one level", dense],
    ["several levels", layered],
    ["obstacles, areas and links", furnished],
  ])("refuses, or answers without NaN, whatever is altered in a field of %s", (_, field) => {
    const original = saveField(field);
    const parts = Object.values(sectionsOf(original)).filter(({ length }) => length > 0);
    const words = [0, -1, 1, 2 ** 31 - 1, -(2 ** 31), ...[NaN, Infinity, 1e30, -1e26, 1e-40, 0.5].map(bitsOf)];
    const change = fc.oneof(
      fc.constantFrom(...words).map((value) => () => value),
      fc.integer({ min: -4, max: 4 }).map((step) => (word) => word + step),
      fc.nat(31).map((bit) => (word) => word ^ (1 << bit)),
    );
    const edits = fc.array(fc.tuple(fc.constantFrom(...parts), fc.nat(), change), { minLength: 1, maxLength: 2 });
    const outcomes = { refused: 0, opened: 0 };
    const property = fc.property(edits, fc.nat(), (edits, seed) => {
      const bytes = original.slice();
      for (const [{ start, length }, place, alter] of edits) {
        const at = start - 8 + 4 * (place % (length / 4 + 2));
        viewOf(bytes).setInt32(at, alter(viewOf(bytes).getInt32(at, true)), true);
      }
      const isOpened = refusal(resealed(bytes)) === "opened";
      outcomes[isOpened ? "opened" : "refused"]++;
      if (!isOpened) return true;
      const loaded = loadField(bytes);
      const fields = field === furnished ? [loaded, rebakeField(loaded, [])] : [loaded];
      return !hasNaN(fields.map((each) => answersOf(each, 4, seed)));
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
    expect(Math.min(outcomes.refused, outcomes.opened)).toBeGreaterThan(25);
  });
});
