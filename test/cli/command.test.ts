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

describe("harmonav bake, with features and profiles", () => {
  const features = {
    obstacles: [{ name: "Tür", type: "box", center: at(8.5, 1.5), size: at(0.5, 2, 2), isDoor: true }],
    areas: [{ name: "mud", points: [at(1, 4), at(4, 4), at(4, 7)], cost: 3 }],
    links: [{ name: "ladder", from: at(6, 7), to: at(11, 7), bidirectional: false }],
    profiles: [{ name: "géant", costs: { ladder: Infinity, mud: 1 }, ignores: ["Tür"] }],
  } as const;
  // This writes Infinity as null.
  const json = JSON.stringify(features, null, 2);
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const withFile = (name: string, content: string | Uint8Array) => ["--features", file(`${name}.json`, content)];

  it("bakes the file's lists, and then each --profile", async () => {
    const flags = [...withFile("all", json), "--profile", "ogre=1.2", "--profile=big rat=0"];
    const { out } = await harmonav("bake", rooms, ...flags, "-o", output);
    const profiles = [...features.profiles, { name: "ogre", clearance: 1.2 }, { name: "big rat", clearance: 0 }];
    expect(savedAs(bakeField(twoRooms(), { ...features, profiles }))).toBe(true);
    expect(out).toMatch(/"géant" has 1 island\.\n.*"ogre" has 2 islands\./);
  });

  it("reads the file as Windows saves it", async () => {
    const field = bakeField(twoRooms(), features);
    const marked = `\ufeff${json.replaceAll("\n", "\r\n")}`;
    for (const content of [marked, utf16(marked), utf16(marked).swap16(), utf16(json)]) {
      const { errors } = await harmonav("bake", rooms, ...withFile("windows", content), "-o", output);
      expect([errors, savedAs(field)]).toEqual(["", true]);
    }
  });

  it("warns of a name that matches nothing", async () => {
    const { code, out } = await harmonav("bake", rooms, ...withFile("lost", '{"profiles":[{"ignores":["gate"]}]}'));
    expect([code, out]).toEqual([0, expect.stringMatching(/1 warning\n.*"gate"/)]);
  });

  it("never writes over the file", async () => {
    const [flag, path] = withFile("own", json);
    expect([(await harmonav("bake", rooms, flag, path, "-o", path)).code, readFileSync(path, "utf8")]).toEqual([
      2,
      json,
    ]);
  });

  it.each([
    [2, ["--profile", "ogre"], /NAME=CLEARANCE/],
    [2, ["--profile", "ogre=1,2"], /--profile ogre takes a number/],
    [2, ["--profile", "ogre=-1"], /from 0 up/],
    [1, [...withFile("twice", json), "--profile", "géant=1"], /Two profiles are named "géant"/],
    [1, ["--features", file("absent.json")], /Cannot read .*absent.json/],
    [1, withFile("empty", "\n"), /empty.json. It is empty/],
    [1, withFile("latin", Buffer.from(json, "latin1")), /Line 4 .* Save it as UTF-8/],
    [1, withFile("comma", '{\r\n"links": [],\r\n}'), /not JSON: .* on line 3\./],
    [1, withFile("infinite", json.replace("null", "Infinity")), /not JSON: .* null forbids/],
    [1, withFile("list", "[]"), /must be an object, but it is an array/],
    [1, withFile("doors", '{"doors":[]}'), /has "doors", but it may only have obstacles/],
    [1, withFile("single", '{"profiles":{}}'), /profiles must be an array/],
    [1, withFile("typo", json.replace("ignores", "ignore")), /profiles\[0\] has "ignore"/],
    [1, withFile("way", json.replace("bidirectional", "twoWay")), /links\[0\] has "twoWay"/],
    [1, withFile("text", json.replace('"mud": 1', '"mud": "1"')), /profiles\[0\].costs.mud must be a number/],
  ])("exits with %i and leaves the output as it was (case %#)", async (expected, flags, message) => {
    const kept = file("kept.field", "as it was");
    const { code, errors } = await harmonav("bake", rooms, "-o", kept, ...flags);
    expect([code, errors, readFileSync(kept, "utf8")]).toEqual([expected, expect.stringMatching(message), "as it was"]);
  });
});

describeCorpus("a navmesh from Blender", () => {
  it("bakes from its .glb to a field that opens", async () => {
    expect((await harmonav("bake", corpusPath("navmeshes/level.glb"), "-o", output)).code).toBe(0);
    expect(loadField(readFileSync(output)).islandCount).toBeGreaterThan(0);
  });
});
