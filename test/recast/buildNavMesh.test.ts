import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavError } from "harmonav/core";
import { buildNavMeshAsync } from "harmonav/recast";
import { describe, expect, it } from "vitest";
import { freeBytes } from "./freeBytes.js";
import { areaOf, flatFloor, lengthOf } from "./shapes.js";

describe("buildNavMeshAsync", () => {
  it("loads Recast by itself, also for two calls at once", async () => {
    const [first, second] = await Promise.all([buildNavMeshAsync(flatFloor(10)), buildNavMeshAsync(flatFloor(10))]);
    expect(second).toEqual(first);
    // Recast takes the radius, 0.4, and one cell of ledge, 0.2, from each side.
    expect(areaOf(first)).toBeCloseTo(8.8 ** 2, 2);
  });

  it.each([
    ["left", 0],
    ["right", 0],
    ["left", 32],
    ["right", 32],
  ])("leads round a wall under a mirrored parent: %s-handed, tileSize %i", async (hand, tileSize) => {
    const scene = new Scene(new NullEngine());
    scene.useRightHandedSystem = hand === "right";
    const root = new TransformNode("root", scene);
    root.position.set(100, 5, 0);
    root.scaling.z = -1;
    CreateGround("ground", { width: 20, height: 20 }, scene).parent = root;
    const wall = CreateBox("wall", { width: 0.5, height: 4, depth: 15 }, scene);
    wall.parent = root;
    wall.position.z = 2.5;

    const field = bakeField(await buildNavMeshAsync(root.getChildMeshes(), { tileSize }));
    const { complete, points } = field.findPath({ x: 95, y: 5, z: -5 }, { x: 105, y: 5, z: -5 });
    expect(field.islandCount).toBe(1);
    expect(complete).toBe(true);
    // In the world the wall runs from z = -10 to 5.
    expect(Math.max(...points.map(({ z }) => z))).toBeGreaterThan(5.2);
    expect(lengthOf(points)).toBeLessThan(1.1 * (2 * Math.hypot(4.35, 10.4) + 1.3));
    for (const { y } of points) expect(Math.abs(y - 5)).toBeLessThan(0.25);
    scene.getEngine().dispose();
  });

  it("gives the same tiles a million units from the origin", async () => {
    const near = await buildNavMeshAsync(flatFloor(20), { tileSize: 32 });
    const far = await buildNavMeshAsync(flatFloor(20, 1e6), { tileSize: 32 });
    expect(far.positions.length).toBe(near.positions.length);
    for (const [i, value] of far.positions.entries()) expect(value - 1e6).toBeCloseTo(near.positions[i], 6);
  });

  it("keeps the default radius in world units when the cells change", async () => {
    expect(areaOf(await buildNavMeshAsync(flatFloor(10), { cs: 0.1, ch: undefined }))).toBeCloseTo(9 ** 2, 2);
  });

  it.each([0, 64])("frees Recast's memory after success and failure, with tileSize %i", async (tileSize) => {
    const build = async () => {
      await buildNavMeshAsync(flatFloor(12, 0, 20), { tileSize });
      await expect(buildNavMeshAsync(flatFloor(1), { tileSize })).rejects.toThrow(NavError);
    };
    await build();
    const before = freeBytes();
    for (let round = 0; round < 20; round++) await build();
    // recast-navigation itself loses some 130 bytes for each build and tile. A navmesh left behind takes over 2,000.
    expect((before - freeBytes()) / 20).toBeLessThan(1000);
  });

  const upsideDown = { ...flatFloor(10), indices: flatFloor(10).indices.toReversed() };
  const tower = { positions: [0, 0, 0, 0, 0, 9, 9, 0, 0, 0, 2000, 0], indices: [0, 1, 2, 0, 1, 3] };
  it.each([
    ["no level", undefined, {}, /undefined/],
    ["no triangles", { positions: [], indices: [] }, {}, /no triangles/],
    ["NaN", { positions: [0, 0, 0, 0, 0, NaN, 1, 0, 0], indices: [0, 1, 2] }, {}, /NaN/],
    ["an index out of range", { ...flatFloor(10), indices: [0, 1, 9] }, {}, /vertex 9/],
    ["a ceiling alone", upsideDown, {}, /no floor.*counter-clockwise/],
    ["a ceiling alone, in tiles", upsideDown, { tileSize: 32 }, /no floor/],
    ["a wall alone", { positions: [0, 0, 0, 0, 9, 0, 0, 0, 9], indices: [0, 1, 2] }, {}, /no floor.*Y up/],
    ["a level in centimetres", flatFloor(10_000), {}, /50000 by 50000 cells.*Raise cs/],
    ["too many tiles", flatFloor(1000), { tileSize: 16 }, /97969 tiles/],
    ["too high a level", tower, {}, /20000 cells high.*Raise ch/],
    ["cells of no size", flatFloor(10), { cs: 0 }, /cs must be a number/],
    ["cells too small for the defaults", flatFloor(1), { cs: 0.005 }, /default walkableHeight/],
    ["a radius in world units", flatFloor(10), { walkableRadius: 0.5 }, /walkableRadius.*counts cells/],
    ["an unknown option", flatFloor(10), { cellSize: 1 }, /no Recast option "cellSize"/],
    ["null options", flatFloor(10), null, /must be an object/],
  ])("refuses %s", async (_, level, options, message) => {
    const result = buildNavMeshAsync(level, options);
    await expect(result).rejects.toThrow(NavError);
    await expect(result).rejects.toThrow(message);
  });
});
