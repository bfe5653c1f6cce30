import { NavError } from "harmonav/core";
import { bakeFieldFromRecast, geometryFromRecast } from "harmonav/recast";
import { init, NavMeshQuery, setRandomSeed } from "recast-navigation";
import { generateSoloNavMesh, generateTileCache, generateTiledNavMesh } from "recast-navigation/generators";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { corpusLevel } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { areaOf, flatFloor, lengthOf } from "./shapes.js";

const SETTINGS = { cs: 0.3, ch: 0.2, walkableSlopeAngle: 45, walkableHeight: 10, walkableClimb: 4, walkableRadius: 2 };

beforeAll(() => init());

function generate(generator, { positions, indices }, settings = {}) {
  const result = generator(positions, indices, { ...SETTINGS, ...settings });
  onTestFinished(() => {
    result.tileCache?.destroy();
    result.navMesh.destroy();
  });
  return result;
}

describe("a field from a game's Recast navmesh", () => {
  it("leaves out polygons whose flags are 0, as Detour does", () => {
    const { navMesh } = generate(generateTiledNavMesh, flatFloor(28.8), { tileSize: 32 });
    const whole = areaOf(geometryFromRecast(navMesh));
    const middle = navMesh.getTileAt(1, 1, 0);
    for (let i = 0; i < middle.header().polyCount(); i++) navMesh.setPolyFlags(navMesh.getPolyRefBase(middle) | i, 0);
    expect(whole - areaOf(geometryFromRecast(navMesh))).toBeCloseTo(9.6 ** 2, 2);
  });

  it("goes round an obstacle of a tile cache", () => {
    const { navMesh, tileCache } = generate(generateTileCache, flatFloor(20));
    tileCache.addBoxObstacle({ x: 10, y: 0, z: 10 }, { x: 1, y: 2, z: 5 }, 0);
    while (!tileCache.update(navMesh).upToDate);
    const { complete, points } = bakeFieldFromRecast(navMesh).findPath({ x: 5, y: 0, z: 10 }, { x: 15, y: 0, z: 10 });
    expect(complete).toBe(true);
    expect(lengthOf(points)).toBeGreaterThan(2 * Math.hypot(4, 4.5) + 2);
  });

  it("carries the off-mesh connections that Detour uses, and the caller's links after them", () => {
    const at = (x, z) => ({ x, y: 0.2, z });
    const joins = (userId, end, more) => ({
      startPosition: at(2, userId),
      endPosition: end,
      radius: 0.5,
      userId,
      ...more,
    });
    const { navMesh } = generate(generateSoloNavMesh, flatFloor(10), {
      offMeshConnections: [
        joins(2, at(8, 2), { bidirectional: true, area: 3 }),
        joins(3, at(6, 3), { bidirectional: false }),
        joins(4, at(8, 4), { flags: 0 }),
        joins(5, at(30, 5)),
      ],
    });
    const own = { from: at(1, 1), to: at(9, 9), name: "own" };
    const { links } = bakeFieldFromRecast(navMesh, { areaCosts: { 3: 2 }, links: [own] });
    expect(links).toMatchObject([
      { name: "2", from: { x: 2, z: 2 }, to: { x: 8, z: 2 }, bidirectional: true, cost: expect.closeTo(12) },
      { name: "3", from: { x: 2, z: 3 }, to: { x: 6, z: 3 }, bidirectional: false, cost: expect.closeTo(4) },
      own,
    ]);
  });

  it("goes round a costly area, as Detour does, but only when given its cost", () => {
    const { navMesh } = generate(generateTiledNavMesh, flatFloor(28.8), { tileSize: 32 });
    const mark = (tile, change) => {
      for (let i = 0; i < tile.header().polyCount(); i++) change(navMesh.getPolyRefBase(tile) | i);
    };
    mark(navMesh.getTileAt(1, 1, 0), (ref) => navMesh.setPolyArea(ref, 5));
    // Leaving out an earlier tile shifts the numbers of the area's triangles.
    mark(navMesh.getTileAt(0, 0, 0), (ref) => navMesh.setPolyFlags(ref, 0));
    const [from, to] = [4.8, 24].map((x) => ({ x, y: 0.2, z: 14.4 }));
    const query = new NavMeshQuery(navMesh);
    onTestFinished(() => query.destroy());
    query.defaultFilter.setAreaCost(5, 10);
    const length = (options) => lengthOf(bakeFieldFromRecast(navMesh, options).findPath(from, to).points);
    expect(length({})).toBeCloseTo(19.2, 2);
    const ratio = length({ areaCosts: { 5: 10 } }) / lengthOf(query.computePath(from, to).path);
    expect(ratio).toBeGreaterThan(0.97);
    expect(ratio).toBeLessThan(1.2);
    expect(() => length({ areaCosts: { 64: 2 } })).toThrow(/numbered from 0 to 63/);
    expect(() => length({ areaCosts: { 5: 0 } })).toThrow(/areaCosts\[5\]/);
  });

  it("passes the bake options on", () => {
    const { navMesh } = generate(generateSoloNavMesh, flatFloor(10));
    expect(() => bakeFieldFromRecast(navMesh, { directness: -1 })).toThrow(/directness/);
  });

  it("refuses what is no navmesh, and a navmesh with nowhere to walk", () => {
    const result = generate(generateSoloNavMesh, flatFloor(10));
    expect(() => bakeFieldFromRecast(undefined)).toThrow(NavError);
    expect(() => bakeFieldFromRecast(result)).toThrow(/pass its navMesh property/);
    const tile = result.navMesh.getTile(0);
    const base = result.navMesh.getPolyRefBase(tile);
    for (let i = 0; i < tile.header().polyCount(); i++) result.navMesh.setPolyFlags(base | i, 0);
    expect(() => bakeFieldFromRecast(result.navMesh)).toThrow(/no walkable polygon/);
  });
});

describeCorpus("fields from Recast's navmeshes of real levels", () => {
  const cases = ["dungeon", "nav_test", "undulating"].flatMap((name) => [0, 32].map((tileSize) => [name, tileSize]));
  it.each(cases)("join the places that Detour joins, by paths as short: %s, tileSize %i", (name, tileSize) => {
    const { navMesh } = generate(tileSize ? generateTiledNavMesh : generateSoloNavMesh, corpusLevel(name), {
      tileSize,
    });
    const field = bakeFieldFromRecast(navMesh);
    const query = new NavMeshQuery(navMesh, { maxNodes: 8192 });
    onTestFinished(() => query.destroy());
    setRandomSeed(1);
    let [ours, theirs] = [0, 0];
    for (let trip = 0; trip < 100; trip++) {
      const [from, to] = [query.findRandomPoint().randomPoint, query.findRandomPoint().randomPoint];
      const { path } = query.computePath(from, to);
      const end = path.at(-1) ?? from;
      const { complete, points } = field.findPath(from, to);
      expect(complete, JSON.stringify({ from, to })).toBe(Math.hypot(end.x - to.x, end.y - to.y, end.z - to.z) < 0.5);
      if (!complete) continue;
      ours += lengthOf(points);
      theirs += lengthOf(path);
    }
    expect(ours / theirs).toBeGreaterThan(0.9);
    expect(ours / theirs).toBeLessThan(1.06);
  });
});
