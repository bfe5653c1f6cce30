import { linkSync, readdirSync, readFileSync } from "node:fs";
import { bakeField, loadField, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { corpusPath } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { at, cells, join, transformed, twoRooms } from "../support/levels.js";
import { toGlb, toObj } from "./models.js";
import { file, folder, harmonav } from "./terminal.js";

const rooms = file("rooms.obj", toObj(twoRooms()));
const output = file("out.field");
const savedAs = (field) => Buffer.from(saveField(field)).equals(readFileSync(output));

describe("harmonav bake", () => {
  it.each([
    ["My Level.OBJ", toObj],
    ["LEVEL.GLB", toGlb],
  ])("saves what the library bakes, from %s", async (name, write) => {
    const { code, out } = await harmonav("bake", file(name, write(twoRooms())), "-o", output);
    expect([code, out]).toEqual([0, expect.stringContaining("add --left-handed")]);
    expect(savedAs(bakeField(twoRooms()))).toBe(true);
  });

  it.each([
    ["--directness=3", { directness: 3 }],
    ["--memory-budget=60kB", { memoryBudget: 60_000 }],
    ["--clearance=0.2", { clearance: 0.2 }],
    ["--weld-distance=0.15", { weldDistance: 0.15 }],
    ["--step-height=1", { stepHeight: 1 }],
  ])("passes on %s", async (flag, options) => {
    const beside = (dx: number, dy: number) => transformed(cells(3, 9), (x, y, z) => [x + dx, y + dy, z]);
    const level = join(twoRooms(), beside(17.125, 0), beside(-3, 0.875));
    await harmonav("bake", file("steps.obj", toObj(level)), flag, "-o", output);
    expect([savedAs(bakeField(level, options)), savedAs(bakeField(level))]).toEqual([true, false]);
  });

  it("only checks without -o, and names islands, warnings and bytes", async () => {
    const level = join(
      cells(4, 3),
      cells(1, 1),
      transformed(cells(1, 2), (x, y, z) => [x + 50, y, z]),
    );
    const input = file("messy.obj", toObj(level));
    const before = readdirSync(folder);
    const { code, out } = await harmonav("bake", input);
    expect(code).toBe(0);
    expect(out).toMatch(/in 2 islands\n {2}area 12 at .*\n {2}area 2 at \(50\./);
    expect(out).toMatch(/duplicate-triangle: .*\n {4}at \(0\./);
    expect(out).toContain(`${bakeField(level).byteLength.toLocaleString("en-US")} bytes`);
    expect(readdirSync(folder)).toEqual(before);
  });

  it("finds a mirrored level's floor with Recast", async () => {
    const slab = file("slab.obj", "v 0 0 0\nv 0 0 10\nv 10 0 10\nv 10 0 0\nf 1 2 3 4");
    const flags = ["--left-handed", "--recast", "--recast-option", "walkableRadius=10"];
    expect((await harmonav("bake", slab, ...flags, "-o", output)).errors).toBe("");
    expect(loadField(readFileSync(output)).closestPoint(at(5, 5)).x).toBeCloseTo(-2.2, 0);
  });

  it("never writes over its input, under any name", async () => {
    linkSync(rooms, file("alias.field"));
    for (const name of [rooms, file("alias.field")]) expect((await harmonav("bake", rooms, "-o", name)).code).toBe(2);
    expect(readFileSync(rooms, "utf8")).toBe(toObj(twoRooms()));
  });

  it.each([
    [1, [file("absent.obj")], /Cannot read .*absent.obj: there is no such file/],
    [1, [file("empty.obj", "")], /empty.obj: The file is empty/],
    [1, [file("points.obj", "v 0 0 0")], /no faces/],
    [1, [file("level.gltf", "{}")], /Only .glb/],
    [1, [file("pointer.glb", "version https://git-lfs.github.com/spec/v1")], /git lfs pull/],
    [1, [rooms, "--memory-budget", "1kB"], /memoryBudget/],
    [1, [rooms, "-o", folder], /it is a folder/],
    [1, [rooms, "-o", file("absent/out.field")], /Cannot write .* no such file or folder/],
    [2, [], /one .glb or .obj file/],
    [2, [rooms, "--fast"], /--fast/],
    [2, [rooms, "--clearance", "0,5"], /--clearance takes a number/],
    [2, [rooms, "--memory-budget", "lots"], /takes a size/],
  ])("exits with %i and leaves the output as it was (case %#)", async (expected, args, message) => {
    const kept = file("kept.field", "as it was");
    const before = readdirSync(folder);
    const { code, errors } = await harmonav("bake", "-o", kept, ...args);
    expect([code, errors]).toEqual([expected, expect.stringMatching(message)]);
    expect([readFileSync(kept, "utf8"), readdirSync(folder)]).toEqual(["as it was", before]);
  });

  it("has a version, and help whose flags are all in the manual", async () => {
    expect(await harmonav("--version")).toEqual({ code: 0, out: "1.2.3\n", errors: "" });
    const manual = readFileSync(new URL("../../docs/command.md", import.meta.url), "utf8");
    const flags = (await harmonav("--help")).out.match(/--[a-z-]+/g);
    expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
  });
});

describeCorpus("a navmesh from Blender", () => {
  it("bakes from its .glb to a field that opens", async () => {
    expect((await harmonav("bake", corpusPath("navmeshes/level.glb"), "-o", output)).code).toBe(0);
    expect(loadField(readFileSync(output)).islandCount).toBeGreaterThan(0);
  });
});
