import { getNavMeshPositionsAndIndices, init, type NavMesh } from "recast-navigation";
import { generateTiledNavMesh } from "recast-navigation/generators";
import { expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { corpusLevel, corpusNavmesh, corpusTrips } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { validateFloor } from "../support/validateFloor.js";
import { islandAt, measure, type Face } from "./floorShapes.js";
import { join } from "./pieceShapes.js";

const NAMES = ["arena", "level", "dungeon", "nav_test", "undulating", "aurora"];

/** The length of the edges that only one triangle has, by exact positions. */
function givenWallLength({ positions, indices }: ReturnType<typeof corpusNavmesh>) {
  const walls = new Map<string, number>();
  indices.forEach((start, edge) => {
    const end = indices[edge % 3 === 2 ? edge - 2 : edge + 1];
    const [a, b] = [start, end].map((vertex) => positions.slice(3 * vertex, 3 * vertex + 3));
    if (!walls.delete(`${b} ${a}`)) walls.set(`${a} ${b}`, Math.hypot(a[0] - b[0], a[2] - b[2]));
  });
  return [...walls.values()].reduce((sum, length) => sum + length);
}

/** The number of sets of polygons that Detour's own links connect. */
function countDetourIslands(navMesh: NavMesh) {
  const links = new Map<number, number[]>();
  for (let i = 0; i < navMesh.getMaxTiles(); i++) {
    const tile = navMesh.getTile(i);
    for (let poly = 0; poly < (tile.header()?.polyCount() ?? 0); poly++) {
      const neighbours = [];
      for (let link = tile.polys(poly).firstLink() | 0; link !== -1; link = tile.links(link).next() | 0) {
        neighbours.push(tile.links(link).ref());
      }
      links.set(navMesh.getPolyRefBase(tile) + poly, neighbours);
    }
  }
  const left = new Set(links.keys());
  const flood = (poly: number): unknown => left.delete(poly) && links.get(poly)!.forEach(flood);
  let count = 0;
  for (const poly of left) {
    flood(poly);
    count++;
  }
  return count;
}

describeCorpus("floors of the corpus", () => {
  it.each(NAMES)("%s keeps every wall, so no trip gets shorter, and has its trips on island 0", (name) => {
    const geometry = corpusNavmesh(name);
    const { floor } = buildFloor(geometry);
    validateFloor(floor);
    expect(floor.islands.length).toBe(geometry.indices.length / 3);
    expect(measure(floor).walls).toBeCloseTo(givenWallLength(geometry), 2);
    const ends = corpusTrips(name).flatMap(({ from, to }) => [from, to]);
    expect(new Set(ends.map((end) => islandAt(floor, end)))).toEqual(new Set([0]));
  });

  it.each(NAMES)("%s has the same islands in other units and far from the origin", (name) => {
    const { positions, indices } = corpusNavmesh(name);
    const expected = measure(buildFloor({ positions, indices }).floor);
    for (const [scale, offset] of [
      [100, 0],
      [1e-3, 0],
      [1, 1e4],
    ]) {
      const moved = Float32Array.from(positions, (value) => value * scale + offset);
      const { floor } = buildFloor({ positions: moved, indices });
      validateFloor(floor);
      expect(floor.islandCount).toBe(expected.islands);
      expect(measure(floor).walls / scale / expected.walls).toBeCloseTo(1, 3);
    }
  });

  it.each(["arena", "dungeon", "dungeon-tiled", "nav_test", "undulating"])(
    "%s is the same when joined from pieces",
    (name) => {
      const { positions, indices } = corpusNavmesh(name);
      const pieces = new Map<string, Face[]>();
      for (let i = 0; i < indices.length; i += 3) {
        const face = indices.slice(i, i + 3).map((vertex) => positions.slice(3 * vertex, 3 * vertex + 3));
        const key = String([0, 2].map((axis) => Math.floor(face[0][axis] / 16)));
        pieces.set(key, [...(pieces.get(key) ?? []), face]);
      }
      const options = { stepHeight: 0.9, weldDistance: 0.005 };
      const { islands, area, walls } = measure(buildFloor({ positions, indices }, options).floor);
      const expected = { islands, area: expect.closeTo(area, 1), walls: expect.closeTo(walls, 1) };
      expect(join([...pieces.values()], options)).toMatchObject(expected);
    },
  );

  it("connects the tiled dungeon as the plain one", () => {
    const [plain, tiled] = ["dungeon", "dungeon-tiled"].map((name) => buildFloor(corpusNavmesh(name)).floor);
    validateFloor(tiled);
    const pairs = new Set<string>();
    plain.islands.forEach((island, t) => {
      const centre = { ...plain.origin };
      for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
        centre.x += plain.points[2 * plain.corners[edge]] / 3;
        centre.y += plain.heights[edge] / 3;
        centre.z += plain.points[2 * plain.corners[edge] + 1] / 3;
      }
      const match = islandAt(tiled, centre);
      if (match >= 0) pairs.add(`${island}:${match}`);
    });
    expect([...pairs]).toEqual(["0:0", "1:1", "2:2", "3:3"]);
  });

  it.each(["nav_test", "undulating"])("finds as many islands as Detour in a tiled build of %s", async (name) => {
    await init();
    const level = corpusLevel(name);
    const settings = { cs: 0.3, ch: 0.2, walkableHeight: 10, walkableClimb: 4, walkableRadius: 2, tileSize: 32 };
    const navMesh = generateTiledNavMesh(level.positions, level.indices, settings).navMesh!;
    const [positions, indices] = getNavMeshPositionsAndIndices(navMesh);
    const { floor } = buildFloor({ positions, indices });
    validateFloor(floor);
    expect(floor.islandCount).toBe(countDetourIslands(navMesh));
    navMesh.destroy();
  });

  it.each(["dungeon", "nav_test", "undulating"])("makes a valid floor even of the raw level %s", (name) => {
    const { floor, warnings } = buildFloor(corpusLevel(name));
    validateFloor(floor);
    expect(warnings.map(({ kind }) => kind)).toContain("vertical-triangle");
  });
});
