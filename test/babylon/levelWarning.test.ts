import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { NavCrowd, type NavSource } from "harmonav";
import { afterEach, describe, expect, it, vi } from "vitest";
import { corpusLevel, corpusNavmesh } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { useStage } from "./stage.js";

const stage = useStage("cpu");
afterEach(() => vi.restoreAllMocks());

async function warningsFor(source: NavSource, scene = stage.createScene()) {
  const warn = vi.spyOn(Logger, "Warn").mockImplementation(() => {});
  warn.mockClear();
  await NavCrowd.CreateAsync(scene, source, { stepHeight: 0.5 });
  return warn.mock.calls.map(([message]) => message);
}

describe("a level that is given as a navmesh", () => {
  it.each([
    ["boxes on the ground", 20, 1.5, CreateBox],
    ["boxes sunk halfway into it", 20, 0, CreateBox],
    ["planes on a vast ground", 2000, 1.5, CreatePlane],
  ])("gets a warning that names the cause and the call: %s", async (_, size, y, create) => {
    const scene = stage.createScene();
    const ground = CreateGround("ground", { width: size, height: size }, scene);
    const walls = [-3, 3].map((z) =>
      Object.assign(create("wall", { width: 8, height: 3 }, scene), { position: new Vector3(0, y, z) }),
    );
    expect(await warningsFor([ground, ...walls], scene)).toEqual([
      expect.stringMatching(/level in place of a navmesh.*through its walls.*createNavCrowdAsync.*harmonav\/recast/),
    ]);
  });

  it("is told from a slab, and from stairs with risers that rise over other floor", async () => {
    const scene = stage.createScene();
    expect(await warningsFor(CreateBox("slab", { width: 20, height: 1, depth: 20 }, scene), scene)).toEqual([]);
    const profile = Array.from({ length: 12 }, (_, i) => [(i + 1) >> 1, 3 + 0.3 * (i >> 1)]);
    const positions = [...profile.flatMap(([x, y]) => [x, y, 0, x, y, 2]), -9, 0, -9, 30, 0, -9, -9, 0, 30];
    const indices = profile.slice(1).flatMap((_, i) => [0, 1, 2, 2, 1, 3].map((corner) => 2 * i + corner));
    expect(await warningsFor({ positions, indices: [...indices, 24, 26, 25] })).toEqual([]);
  });
});

describeCorpus("the warning of a level, on the corpus", () => {
  it.each(["arena", "dungeon", "dungeon-tiled", "level", "nav_test", "undulating"])("spares %s", async (name) => {
    expect(await warningsFor(corpusNavmesh(name))).toEqual([]);
  });

  it("is given for the level nav_test", async () => {
    expect(await warningsFor(corpusLevel("nav_test"))).toHaveLength(1);
  });
});
