import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import fc from "fast-check";
import { Crowd, loadField, saveField } from "harmonav/core";
import { TileCacheMeshProcess } from "recast-navigation";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import {
  apart,
  at,
  connection,
  filterWith,
  KINDS,
  MAKERS,
  paint,
  PARAMETERS,
  polygonsOf,
  startGame,
} from "./pluginGame.js";

/** The north bridge is 24 long between these, and the way by the south one about 36. */
const [WEST, EAST] = [at(-12, 5), at(12, 5)];
const [WALK, SWIM, WATER] = [1, 2, 3];
const onBridge = (side) => (point) => Math.abs(point.x) < 7 && point.z * side > 0;
const [isNorth, isSouth] = [onBridge(1), onBridge(-1)];

/** Where a way crosses the river, by the sign of z. */
function wayOf(points) {
  const next = points.findIndex(({ x }) => x > 0);
  if (next < 1) return "none";
  const z = (points[next - 1].z + points[next].z) / 2;
  return Math.abs(z) < 2 ? "link" : z > 0 ? "north" : "south";
}

async function atRiver(maker, parameters = {}, options = {}) {
  const game = await startGame(maker, options);
  game.plugin.createNavMesh(game.river(), { ...PARAMETERS, ...parameters });
  return {
    ...game,
    way: (filter, from = WEST, to = EAST) => wayOf(game.plugin.computePath(from, to, { filter })),
    /** Sends new agents east, and tells where each crossed. One that crosses must arrive. */
    walk(crowd, types, afterStart, from = WEST, to = EAST) {
      const agents = types.map((queryFilterType, i) => game.spawn(crowd, at(from.x - i, from.z), { queryFilterType }));
      const tracks = agents.map(() => []);
      const record = () => agents.forEach(({ node }, i) => tracks[i].push(node.position.clone()));
      for (const { index } of agents) crowd.agentGoto(index, at(to.x + index, to.z));
      game.play(0.3, record);
      afterStart?.(agents.map(({ index }) => index));
      game.play(15, record);
      return agents.map(({ index, node }, i) => {
        if (wayOf(tracks[i]) !== "none") expect(apart(node.position, at(to.x + index, to.z))).toBeLessThan(1);
        crowd.removeAgent(index);
        return wayOf(tracks[i]);
      });
    },
  };
}

async function withFord(maker, parameters, options) {
  const game = await atRiver(maker, parameters, options);
  paint(game.plugin, isNorth, { flags: SWIM, area: WATER });
  return game;
}

describe.each(MAKERS)("the filters of %s's plugin", (maker) => {
  it.each(Object.keys(KINDS))("choose a path by flags and by costs, in %s", async (kind) => {
    const { way, plugin } = await withFord(maker, KINDS[kind]);
    const cases = [
      [{}, "north"],
      [{ excludeFlags: SWIM }, "south"],
      [{ includeFlags: WALK }, "south"],
      [{ excludeFlags: 4 }, "north"],
      [{ costs: { [WATER]: 10 } }, "south"],
      [{ costs: { [WATER]: 1.1 } }, "north"],
      [{ costs: { 0: 200, [WATER]: 2000 } }, "south"],
      [{ includeFlags: 0 }, "none"],
    ];
    expect(cases.map(([settings]) => way(filterWith(settings)))).toEqual(cases.map(([, expected]) => expected));
    const filter = filterWith({ excludeFlags: SWIM });
    const smooth = plugin.computePathSmooth(WEST, EAST, { filter });
    expect(wayOf(smooth)).toBe("south");
    expect(Math.max(...smooth.slice(1).map((point, i) => apart(point, smooth[i])))).toBeLessThan(0.51);
    expect(plugin.computePath(WEST, at(0, 5), { filter })).toEqual([]);
    filter.excludeFlags = 0;
    expect(way(filter)).toBe("north");
  });

  it("keep every other query off the polygons that they exclude", async () => {
    const { plugin } = await withFord(maker, KINDS["one piece"]);
    const [dry, wet] = [{ excludeFlags: SWIM }, { includeFlags: SWIM }].map((flags) => ({ filter: filterWith(flags) }));
    const [bank, ford, result] = [at(-9, 5), at(-3, 5), new Vector3()];
    const halfExtents = at(9, 9, 1);
    const startRef = plugin.navMeshQuery.findNearestPoly(bank).nearestRef;
    const shore = plugin.navMeshQuery.moveAlongSurface(startRef, bank, ford, dry).resultPosition.x;
    expect(shore).toBeLessThan(-6);
    expect(plugin.moveAlong(bank, ford, startRef).x).toBeCloseTo(-3);

    const ends = [
      plugin.getClosestPoint(ford, { ...dry, halfExtents }),
      plugin.getClosestPoint(bank, { ...wet, halfExtents }),
      (plugin.getClosestPointToRef(ford, result, { ...dry, halfExtents }), result.clone()),
      plugin.moveAlong(bank, ford, startRef, dry),
      (plugin.moveAlongToRef(bank, ford, result, startRef, dry), result.clone()),
      plugin.moveAlongWithVelocity(bank, at(6, 0, 0), dry).position,
    ];
    for (const { x } of ends) expect(Math.abs(x - shore)).toBeLessThan(0.3);
    for (let i = 0; i < 50; i++) {
      expect(plugin.getRandomPointAround(bank, 5, dry).x).toBeLessThan(shore + 1);
      plugin.getRandomPointAroundToRef(ford, 8, result, wet);
      expect(result.x).toBeGreaterThan(shore - 1);
    }
  });

  it("include the default one, which queries heed and crowds do not", async () => {
    const { plugin, scene, way, walk } = await withFord(maker);
    expect(plugin.raycast(WEST, EAST).hit).toBe(false);
    plugin.navMeshQuery.defaultFilter.excludeFlags = SWIM;
    expect(plugin.raycast(WEST, EAST).hitPoint.x).toBeLessThan(-6);
    expect([way(), way(filterWith({}))]).toEqual(["south", "north"]);
    expect(walk(plugin.createCrowd(1, 0.5, scene), [0])).toEqual(["north"]);
    plugin.navMeshQuery.defaultFilter = filterWith({ costs: { [WATER]: 10 } });
    expect([way(), plugin.raycast(WEST, EAST).hit]).toEqual(["south", false]);
  });

  it("steer agents by queryFilterType, in each crowd by its own", async () => {
    const { plugin, scene, way, walk } = await withFord(maker);
    const first = plugin.createCrowd(4, 0.5, scene);
    first.recastCrowd.getFilter(1).excludeFlags = SWIM;
    first.recastCrowd.getFilter(15).setAreaCost(WATER, 10);
    first.recastCrowd.getFilter(2).includeFlags = 0;
    expect(walk(first, [0, 1, 15, 2])).toEqual(["north", "south", "south", "none"]);
    const second = plugin.createCrowd(2, 0.5, scene);
    second.recastCrowd.getFilter(0).excludeFlags = SWIM;
    expect(walk(second, [0, 1])).toEqual(["south", "north"]);
    expect(way()).toBe("north");
    first.dispose();
  });

  it("turn a walking agent when its filter, its type or a polygon changes", async () => {
    const { plugin, scene, walk } = await withFord(maker);
    const crowd = plugin.createCrowd(2, 0.5, scene);
    const { recastCrowd } = crowd;
    expect(walk(crowd, [1], () => (recastCrowd.getFilter(1).excludeFlags = SWIM))).toEqual(["south"]);
    const retype = ([first, second]) => {
      recastCrowd.getAgent(first).queryFilterType = 1;
      recastCrowd.getAgent(second).updateParameters({ queryFilterType: 1 });
      expect([recastCrowd.getAgent(second).queryFilterType, recastCrowd.getAgent(9)]).toEqual([1, null]);
    };
    expect(walk(crowd, [0, 0], retype)).toEqual(["south", "south"]);
    expect(walk(crowd, [0], () => paint(plugin, isNorth, { flags: 0 }))).toEqual(["south"]);
    expect(walk(crowd, [0], () => paint(plugin, isSouth, { flags: 0 }))).toEqual(["none"]);
    paint(plugin, isNorth, { flags: WALK });
    expect(walk(crowd, [1])).toEqual(["north"]);
  });

  it.each(["a tile cache", "one piece"])("heed the flags and the areas of connections, in %s", async (kind) => {
    const { plugin, scene, banks, way, walk } = await atRiver(maker);
    const offMeshConnections = [
      connection(true, { flags: SWIM, area: WATER, userId: 7 }),
      connection(true, { startPosition: at(-2, 3), endPosition: at(2, 3), userId: 7 }),
      connection(true, { startPosition: at(-2, -3), endPosition: at(2, -3), flags: 0 }),
    ];
    plugin.createNavMesh(banks(), { ...PARAMETERS, ...KINDS[kind], offMeshConnections });
    const ends = [at(-4, -0.5), at(4, -0.5)];
    const ways = () =>
      [{}, { excludeFlags: SWIM }, { costs: { [WATER]: 10 } }].map((settings) => way(filterWith(settings), ...ends));
    expect(ways()).toEqual(["link", "north", "north"]);
    const crowd = plugin.createCrowd(2, 0.5, scene);
    crowd.recastCrowd.getFilter(1).excludeFlags = SWIM;
    expect(walk(crowd, [0, 1], null, ...ends)).toEqual(["link", "north"]);
    paint(plugin, ({ x, z }) => Math.abs(x) < 0.5 && z < -2, { flags: WALK });
    expect(ways()).toEqual(["link", "south", "south"]);
    paint(plugin, ({ x, z }) => Math.abs(x) < 0.5 && z < 2, { flags: 0 });
    expect(ways()).toEqual(["north", "north", "north"]);
    expect(walk(crowd, [0], null, ...ends)).toEqual(["north"]);
  });

  it("heed the flags and the areas of loaded data, and polygons that get their first flag", async () => {
    const saved = await withFord("Babylon");
    paint(saved.plugin, isSouth, { flags: 0 });
    const { plugin, scene, way, walk } = await atRiver(maker);
    plugin.buildFromNavmeshData(saved.plugin.getNavmeshData());
    const crowd = plugin.createCrowd(1, 0.5, scene);
    crowd.recastCrowd.getFilter(0).excludeFlags = SWIM;
    const ways = () => [{ excludeFlags: SWIM }, { costs: { [WATER]: 10 } }].map((each) => way(filterWith(each)));
    expect([...ways(), ...walk(crowd, [0])]).toEqual(["none", "north", "none"]);
    paint(plugin, isSouth, { flags: WALK });
    expect([...ways(), ...walk(crowd, [0])]).toEqual(["south", "south", "south"]);
    paint(plugin, isSouth, { flags: SWIM });
    expect(ways()).toEqual(["none", "south"]);
  });

  it("heed a tile's state that is restored", async () => {
    const { plugin, way } = await atRiver(maker, KINDS["one piece"]);
    const { navMesh } = plugin;
    const tile = navMesh.getTile(0);
    const size = navMesh.getTileStateSize(tile);
    const state = navMesh.storeTileState(tile, size).data();
    paint(plugin, isNorth, { flags: 0 });
    expect(way()).toBe("south");
    navMesh.restoreTileState(tile, state, size);
    expect(way()).toBe("north");
  });

  it("heed what a tileCacheMeshProcess sets, also once an obstacle has come", async () => {
    const tileCacheMeshProcess = await fordProcess();
    const { plugin, way } = await atRiver(maker, { tileCacheMeshProcess });
    const ways = () => [{}, { excludeFlags: SWIM }, { costs: { [WATER]: 30 } }].map((each) => way(filterWith(each)));
    expect(ways()).toEqual(["north", "south", "south"]);
    plugin.addBoxObstacle(at(0, -5), new Vector3(0.5, 1, 2), 0);
    expect(ways()).toEqual(["north", "none", "north"]);
  });

  it("lose the changes to a tile that an obstacle builds again, and heed those made after it", async () => {
    const { plugin, way } = await atRiver(maker);
    const isGate = ({ x, z }) => z > 0 && x > -3 && x < 3;
    paint(plugin, isGate, { flags: 0 });
    expect(way()).toBe("south");
    const posts = [-2, 2].map((x) => plugin.addCylinderObstacle(at(x, 5.7, -0.5), 0.3, 2));
    expect(way()).toBe("north");
    paint(plugin, isGate, { flags: 0 });
    expect(way()).toBe("south");
    paint(plugin, isGate, { flags: SWIM });
    expect([way(), way(filterWith({ excludeFlags: SWIM }))]).toEqual(["north", "south"]);
    for (const post of posts) plugin.removeObstacle(post);
    expect(way(filterWith({ excludeFlags: SWIM }))).toBe("north");
  });
});

/** Makes water of the tile that holds the middle of the north bridge. */
async function fordProcess() {
  await startGame("Babylon");
  return new TileCacheMeshProcess((tile, areas, flags) => {
    const isFord = tile.tileX() === 2 && tile.tileY() > 0;
    for (let polygon = 0; polygon < tile.polyCount(); polygon++) {
      flags.set(polygon, isFord ? SWIM : WALK);
      areas.set(polygon, isFord ? WATER : 0);
    }
  });
}

describe("filters as profiles", () => {
  it("are made only for a filter that is used and changes something, and once for equal ones", async () => {
    const { plugin, scene, way, walk } = await withFord("Harmonav");
    const { field } = plugin;
    const crowd = plugin.createCrowd(1, 0.5, scene);
    crowd.recastCrowd.getFilter(1).excludeFlags = SWIM;
    walk(crowd, [0]);
    for (const settings of [{ excludeFlags: 4 }, { costs: { 9: 5 } }, { costs: { 0: 2, [WATER]: 2 } }]) {
      way(filterWith(settings));
    }
    expect(plugin.field).toBe(field);
    walk(crowd, [1]);
    way(filterWith({ includeFlags: WALK, costs: { [WATER]: 7 } }));
    expect(plugin.field.profiles).toHaveLength(1);
  });

  it("do not pile up, and those of agents stay", async () => {
    const { plugin, scene, way, walk } = await withFord("Harmonav");
    const crowd = plugin.createCrowd(1, 0.5, scene);
    crowd.recastCrowd.getFilter(0).excludeFlags = SWIM;
    const askOften = () => {
      for (let cost = 10; cost < 30; cost++) expect(way(filterWith({ costs: { [WATER]: cost } }))).toBe("south");
    };
    expect(walk(crowd, [0], askOften)).toEqual(["south"]);
    expect(plugin.field.profiles).toHaveLength(17);
    for (const flags of [WALK, SWIM]) {
      paint(plugin, isNorth, { flags });
      way();
    }
    expect(plugin.field.profiles).toEqual([]);
  });

  it("multiply areaCosts, which follow a polygon's new area, and warn once of a cost beyond the limit", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { way } = await withFord("Harmonav", {}, { bake: { areaCosts: { [WATER]: 10 } } });
    const ways = [1, 0.1, 1000, 2000].map((cost) => way(filterWith({ costs: { [WATER]: cost } })));
    expect(ways).toEqual(["south", "north", "south", "south"]);
    await Promise.resolve();
    expect(warn.mock.calls).toEqual([[expect.stringContaining("area 3 counts as 100 times")]]);
  });

  it("keep the game's own areas and links, and leave a field that can be saved and walked", async () => {
    const areas = [{ points: [at(-1, -7), at(1, -7), at(1, -3), at(-1, -3)], cost: 50, name: "mud" }];
    const links = [{ from: at(-9, 0), to: at(9, 0) }];
    const { plugin, way } = await withFord("Harmonav", {}, { bake: { areas, links } });
    expect(way(filterWith({ excludeFlags: SWIM }), at(-12, -5), at(12, -5))).toBe("link");
    const crowd = new Crowd(loadField(saveField(plugin.field)));
    onTestFinished(() => crowd.dispose());
    expect(crowd.areas.at(-1).name).toBe("mud");
    expect([crowd, crowd.profiles[0]].map(({ field }) => wayOf(field.findPath(WEST, EAST).points))).toEqual([
      "north",
      "link",
    ]);
  });

  it("outlive the last of their floor", async () => {
    const { plugin, way } = await withFord("Harmonav", KINDS["one piece"]);
    const boat = { filter: filterWith({ includeFlags: SWIM }) };
    expect(plugin.getClosestPoint(WEST, boat).x).toBeGreaterThan(-9);
    const lid = plugin.addBoxObstacle(at(0, 5), new Vector3(9, 1, 2), 0);
    expect(way()).toBe("south");
    plugin.removeObstacle(lid);
    paint(plugin, isNorth, { flags: WALK });
    paint(plugin, isSouth, { flags: SWIM });
    expect(plugin.getClosestPoint(WEST, boat).z).toBeLessThan(0);
    paint(plugin, isSouth, { flags: WALK, area: 1 });
    expect(way(filterWith({ costs: { 1: 5 } }))).toBe("north");
  });

  it("reach just the places that Detour reaches, whatever flags are set", async () => {
    const { plugin, yard } = await startGame("Harmonav");
    plugin.createNavMesh(yard(), { ...PARAMETERS, maxObstacles: 0, tileSize: 16 });
    const { navMeshQuery } = plugin;
    const filter = filterWith({ excludeFlags: SWIM });
    const isAt = (path, end) => path.length > 0 && apart(path.at(-1), end) < 0.01;
    const flagLists = fc.infiniteStream(fc.constantFrom(0, SWIM, WALK, WALK, WALK, 4));
    const verdicts = new Set();
    const check = (flags) => {
      const open = [];
      for (const { ref, middle } of polygonsOf(plugin.navMesh)) {
        const { value } = flags.next();
        plugin.navMesh.setPolyFlags(ref, value);
        if (value & ~SWIM) open.push(middle);
      }
      open.forEach((from, i) => {
        const to = open[(7 * i + 3) % open.length];
        const expected = isAt(navMeshQuery.computePath(from, to, { filter }).path, to);
        expect(isAt(plugin.computePath(from, to, { filter }), to)).toBe(expected);
        verdicts.add(expected);
      });
    };
    fc.assert(fc.property(fc.noBias(flagLists), check), { seed: 1, numRuns: 8 });
    expect(verdicts.size).toBe(2);
  });
});
