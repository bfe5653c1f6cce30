import fc from "fast-check";
import { NavError } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { readObj } from "../../src/cli/readObj.js";
import { decodeText } from "../../src/cli/text.js";
import { areasOf, cornersOf } from "./models.js";

const PLAIN = "v 0 0 0\nv 0 0.5 2\nv 3 0 0\nf 1 2 3\n";
const read = (file: string | Buffer) => readObj(decodeText(Buffer.from(file)));
const polygon = (points: number[][]) =>
  read(`${points.map(([x, z]) => `v ${x} 0 ${z}\n`).join("")}f ${points.map((_, i) => i + 1).join(" ")}`);
const wholeArea = (geometry) => areasOf(geometry).reduce((sum, area) => sum + Math.abs(area), 0);

describe("an .obj", () => {
  it.each(
    Object.entries({
      "a byte-order mark": `\ufeff${PLAIN}`,
      "UTF-16 LE": Buffer.from(`\ufeff${PLAIN}`, "utf16le"),
      "UTF-16 BE": Buffer.from(`\ufeff${PLAIN}`, "utf16le").swap16(),
      "unmarked UTF-16 LE": Buffer.from(PLAIN, "utf16le"),
      "unmarked UTF-16 BE": Buffer.from(PLAIN, "utf16le").swap16(),
      "a Windows code page": Buffer.from(`# côté\no Höhle\n${PLAIN}`, "latin1"),
      "CRLF and Ctrl-Z": `${PLAIN.replaceAll("\n", "\r\n")}\x1a`,
      CR: PLAIN.replaceAll("\n", "\r"),
      "tabs and spare spaces": ` ${PLAIN.replaceAll(" ", "\t  ").trim()}`,
      "continuation lines": PLAIN.replace("f 1 2", "f 1 \\\r\n 2\\\n"),
      "paths that end in a backslash": `# C:\\levels\\\nmtllib C:\\levels\\\n${PLAIN}`,
      "texture and normal numbers": PLAIN.replace(
        "f 1 2 3",
        "vt 0 0\nvn 0 1 0\ns off\nl 1 2\nf 1/1 2//1 3/1/1 # floor",
      ),
      "negative numbers": `${PLAIN.replace("1 2 3", "-3 -2 -1")}v 9 9 9`,
      "colours, weights and exponents": "v 0 -0 0 1\nv 0 .5 2. 0.1 0.2 0.3\nv +3.0E+000 0 0\nf 1 2 3",
      "faces before vertices": "f 1 2 3\nv 0 0 0\nv 0 0.5 2\nv 3 0 0",
    }),
  )("is read with %s", (_, file) => {
    expect(cornersOf(read(file))).toEqual([0, 0, 0, 0, 0.5, 2, 3, 0, 0]);
  });

  it.each([
    ["0.5", "0,5", /Line 2 has a comma in "0,5".*decimal points/],
    ["0.5 2", "2 -nan(ind)", /Line 2 has the coordinate "-nan\(ind\)"/],
    ["0.5 2", "2 1.#QNAN", /Line 2 has the coordinate "1.#QNAN"/],
    ["0.5 2", "0.5", /Line 2 is a vertex with 2 of its 3/],
    ["1 2 3", "0 1 2", /Line 4 .* count from 1/],
    ["1 2 3", "1 2 -4", /Line 4 has the corner "-4"/],
    ["1 2 3", "1 2 4", /Line 4 uses vertex 4, but there are only 3/],
    ["1 2 3", "1 2", /Line 4 is a face with only 2/],
    ["v 0 0 0", "<html>", /Line 1 starts with "<html>"/],
  ])("is refused where %s becomes %s", (good, bad, message) => {
    expect(() => read(PLAIN.replace(good, bad))).toThrow(NavError);
    expect(() => read(PLAIN.replace(good, bad))).toThrow(message);
  });

  it("keeps the area and winding of any star-shaped face", () => {
    const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 24 });
    const property = fc.property(radii, fc.constantFrom(1, -1), (radii, sense) => {
      const angle = (2 * Math.PI) / radii.length;
      const face = polygon(radii.map((r, i) => [r * Math.sin(sense * angle * i), r * Math.cos(angle * i)]));
      const area = radii.reduce((sum, r, i) => sum + (r * radii.at(i - 1) * Math.sin(angle)) / 2, 0);
      expect(wholeArea(face)).toBeCloseTo(area, 8);
      expect(Math.min(...areasOf(face).map((area) => sense * area))).toBeGreaterThan(-1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("keeps the hole of a face that reaches round one, from any first corner", () => {
    const ring = "0,0 2,0 4,0 4,4 0,4 0,0 1,1 1,3 3,3 3,1 1,1".split(" ").map((point) => point.split(",").map(Number));
    for (const first of ring.keys())
      expect(wholeArea(polygon([...ring.slice(first), ...ring.slice(0, first)]))).toBe(12);
  });
});
