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
