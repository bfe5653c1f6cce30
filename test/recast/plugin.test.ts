import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import fc from "fast-check";
import { NavError } from "harmonav/core";
import { CreateNavigationPluginAsync } from "harmonav/recast";
import { describe, expect, it, vi } from "vitest";
import { corpusLevel } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { AGENT, apart, at, filterWith, PARAMETERS, startGame } from "./pluginGame.js";
import { lengthOf } from "./shapes.js";

const [WEST, EAST] = [at(-5, 0), at(5, 0)];

async function inYard(parameters = {}, options = {}) {
  const game = await startGame("Harmonav", options);
  game.plugin.createNavMesh(game.yard(), Object.freeze({ ...PARAMETERS, ...parameters }));
  return game;
}

const shutNorth = (plugin, doNotWait) => plugin.addBoxObstacle(at(0, 7.5), new Vector3(0.5, 1, 3), 0, doNotWait);
const goesNorth = (plugin) => plugin.computePath(at(-5, 4), at(5, 4)).every(({ z }) => z > 0);

describe("what the plugin does beyond Babylon's", () => {
  it("has obstacles without a tile cache, and beyond maxObstacles", async () => {
    for (const maxObstacles of [0, 1]) {
      const { plugin } = await inYard({ maxObstacles });
      plugin.addCylinderObstacle(at(8, -8, 0), 0.5, 2);
      const gate = shutNorth(plugin);
      expect(goesNorth(plugin)).toBe(false);
      plugin.removeObstacle(gate);
      plugin.removeObstacle(gate);
      expect(goesNorth(plugin)).toBe(true);
      expect(plugin.field.obstacles).toHaveLength(1);
    }
  });

  it("leaves the re-bake to the worker when told not to wait", async () => {
    const { plugin } = await inYard();
    shutNorth(plugin, true);
    expect(goesNorth(plugin)).toBe(true);
    await vi.waitFor(() => expect(goesNorth(plugin)).toBe(false), { timeout: 60_000 });
  });

  it("tells once of an obstacle that leaves no floor, and keeps the old field", async () => {
    const { plugin } = await inYard({ maxObstacles: 0 });
    const lid = plugin.addBoxObstacle(at(0, 0), new Vector3(50, 50, 50), 0);
    expect(() => goesNorth(plugin)).toThrow(NavError);
    expect(goesNorth(plugin)).toBe(true);
    plugin.removeObstacle(lid);
    shutNorth(plugin);
    expect(goesNorth(plugin)).toBe(false);
  });

  it("shares obstacles among crowds, whenever they were made", async () => {
    const { plugin, scene, spawn, play } = await inYard();
    plugin.createCrowd(1, 1, scene).dispose();
    const crowds = [plugin.createCrowd(1, 1, scene)];
    const gate = shutNorth(plugin);
    crowds.push(plugin.createCrowd(1, 1, scene));
    plugin.removeObstacle(gate);
    plugin.addBoxObstacle(at(0, -7.5), new Vector3(0.5, 1, 3), 0);
    const agents = crowds.map((crowd) => spawn(crowd, at(-5, -3)));
    for (const crowd of crowds) crowd.agentGoto(0, at(5, -3));
    const crossedAt = [];
    play(10, () =>
      agents.forEach(({ node }, i) => (crossedAt[i] ??= node.position.x > 0 ? node.position.z : undefined)),
    );
    expect(Math.min(...crossedAt)).toBeGreaterThan(5);
  });

  it("keeps every storey, however few layers were expected", async () => {
    const { plugin, ground } = await startGame("Harmonav");
    plugin.createNavMesh(
      [0, 3, 6, 9, 12].map((y) => ground(12, 12, 0, y)),
      PARAMETERS,
    );
    expect(plugin.field.islandCount).toBe(5);
  });

  it("keeps the latest navmesh when builds overlap, and old crowds on the old one", async () => {
    const { plugin, scene, banks, ground, spawn, play } = await inYard();
    const crowd = plugin.createCrowd(1, 1, scene);
    const slow = plugin.createNavMeshAsync([ground(4, 4)], PARAMETERS);
    plugin.createNavMesh(banks(), PARAMETERS);
    await slow;
    expect(plugin.field.islandCount).toBe(2);
    const { node } = spawn(crowd, WEST);
    crowd.agentGoto(0, EAST);
    play(6);
    expect(apart(node.position, EAST)).toBeLessThan(0.05);
  });

  it("draws random points inside the circle, on this side of the wall, and all over it", async () => {
    const { plugin } = await inYard();
    fc.assert(
      fc.property(fc.integer(), fc.double({ min: 0, max: 4, noNaN: true }), (seed, radius) => {
        plugin.setRandomSeed(seed);
        const point = plugin.getRandomPointAround(at(-1.5, 0), radius);
        return point.x < -0.5 && apart(point, at(-1.5, 0)) <= radius + 1e-4;
      }),
      { seed: 1 },
    );
    for (const radius of [0.05, 3]) {
      const points = Array.from({ length: 1000 }, () => plugin.getRandomPointAround(WEST, radius));
      const inInnerHalf = points.filter((point) => apart(point, WEST) < radius / Math.SQRT2);
      expect(inInnerHalf.length / 1000).toBeCloseTo(0.5, 1);
    }
  });

  it("brings a packed crowd to rest round one destination", async () => {
    const { plugin, scene, spawn, play } = await inYard();
    const crowd = plugin.createCrowd(20, 0.4, scene);
    for (let i = 0; i < 20; i++) crowd.agentGoto(spawn(crowd, at(-5 - (i % 4), i >> 2)).index, EAST);
    play(20);
    expect(Math.max(...crowd.transforms.map(({ position }) => apart(position, EAST)))).toBeLessThan(3);
    expect(Math.max(...crowd.agents.map((index) => crowd.getAgentVelocity(index).length()))).toBeLessThan(0.2);
  });

  it("survives an observer that removes agents, or disposes of the plugin", async () => {
    const { plugin, scene, spawn, play } = await inYard();
    const listening = () => scene.onBeforeAnimationsObservable.observers.length;
    const before = listening();
    const crowd = plugin.createCrowd(4, 0.4, scene);
    for (const z of [-6, -2, 2, 6]) crowd.agentGoto(spawn(crowd, at(5, z)).index, at(5, z));
    const told = [];
    crowd.onReachTargetObservable.add(({ agentIndex }) => {
      told.push(agentIndex);
      if (agentIndex === 2) plugin.dispose();
      else crowd.removeAgent(agentIndex);
    });
    play(0.1);
    expect(told).toEqual([0, 1, 2]);
    await vi.waitFor(() => expect(listening()).toBe(before));
    expect(() => plugin.getClosestPoint(WEST)).toThrow(/disposed/);
    expect(() => spawn(crowd, WEST)).toThrow(/disposed/);
  });
});

describe("bad input to the plugin", () => {
  it("is named, and changes nothing", async () => {
    const { plugin, scene, yard, spawn } = await inYard();
    const crowd = plugin.createCrowd(2, 1, scene);
    spawn(crowd, WEST);
    const { field } = plugin;
    const data = plugin.getNavmeshData();
    const cases = [
      [() => plugin.createNavMesh([], PARAMETERS), /no triangles/],
      [() => plugin.createNavMesh(yard(), { cs: 0 }), /cs must/],
      [() => plugin.createNavMesh(yard(), { walkableRadius: 100 }), /no floor/],
      [() => plugin.createNavMesh(yard(), { offMeshConnections: [{}] }), /offMeshConnections\[0\].startPosition/],
      [() => plugin.buildFromNavmeshData(data.buffer), /Uint8Array/],
      [() => plugin.buildFromNavmeshData(new Uint8Array(99)), /not data from getNavmeshData/],
      [() => plugin.buildFromNavmeshData(data.subarray(0, data.length - 1)), /cut short/],
      [() => plugin.buildFromNavmeshData(data.subarray(0, 10)), /cut short/],
      [() => plugin.buildFromNavmeshData(data.with(48, 0)), /damaged: tile 0/],
      [() => plugin.buildFromNavmeshData(plugin.getTileCacheData()), /with buildFromTileCacheData/],
      [() => plugin.buildFromTileCacheData(plugin.getTileCacheData(), {}), /tileCacheMeshProcess/],
      [() => plugin.addCylinderObstacle(WEST, -1, 2), /radius/],
      [() => plugin.addBoxObstacle(WEST, at(1, 1, 1), NaN), /rotation/],
      [() => plugin.computePath(WEST, at(NaN, 0)), /end must/],
      [() => plugin.computePath(WEST, EAST, { filter: {} }), /filter must be a QueryFilter/],
      [() => plugin.computePath(WEST, EAST, { filter: filterWith({ costs: { 0: -1 } }) }), /cost for area 0/],
      [() => plugin.getClosestPoint(WEST, { filter: filterWith({ includeFlags: 0 }) }), /passes no polygon/],
      [() => crowd.recastCrowd.getFilter(16), /from 0 to 15/],
      [() => spawn(crowd, EAST, { queryFilterType: 1.5 }), /queryFilterType/],
      [() => plugin.createCrowd(2, 1), /scene/],
      [() => spawn(crowd, EAST, { maxSpeed: -1 }), /maxSpeed/],
      [() => crowd.addAgent(EAST, AGENT), /TransformNode/],
      [() => crowd.agentGoto(0, undefined), /destination/],
      [() => crowd.update(NaN), /deltaTime/],
    ];
    for (const [call, message] of cases) {
      expect(call).toThrow(message);
      expect(call).toThrow(NavError);
    }
    expect(plugin.field).toBe(field);
    expect(crowd.getAgents()).toEqual([0]);
  });

  it("includes a query before there is a navmesh, and bad bake options", async () => {
    const { plugin } = await startGame("Harmonav");
    expect(() => plugin.computePath(WEST, EAST)).toThrow(/no navmesh yet/);
    await expect(CreateNavigationPluginAsync({ bake: { directness: -1 } })).rejects.toThrow(/directness/);
  });
});

describeCorpus("both plugins on real levels", () => {
  it.each(["dungeon", "nav_test"])("join the same places, by paths as short: %s", async (name) => {
    const [theirs, ours] = [await startGame("Babylon"), await startGame("Harmonav")];
    for (const { plugin, scene } of [theirs, ours]) {
      const { positions, indices } = corpusLevel(name);
      const mesh = new Mesh(name, scene).setVerticesData("position", Array.from(positions));
      mesh.setIndices(Array.from(indices).reverse());
      plugin.createNavMesh([mesh], { ...PARAMETERS, cs: 0.3, ch: 0.2, walkableHeight: 10, expectedLayersPerTile: 4 });
    }
    theirs.plugin.setRandomSeed(1);
    const randomPoint = () => theirs.plugin.navMeshQuery.findRandomPoint().randomPoint;
    const lengths = [0, 0];
    for (let trip = 0; trip < 100; trip++) {
      const [from, to] = [randomPoint(), randomPoint()];
      const paths = [theirs, ours].map(({ plugin }) => plugin.computePath(from, to));
      const arrives = paths.map(
        (path) => path.length > 0 && apart(path.at(-1), to) + Math.abs(path.at(-1).y - to.y) < 1,
      );
      expect(arrives[1], JSON.stringify({ from, to })).toBe(arrives[0]);
      if (arrives[0]) paths.forEach((path, i) => (lengths[i] += lengthOf(path)));
    }
    expect(lengths[1] / lengths[0]).toBeGreaterThan(0.9);
    expect(lengths[1] / lengths[0]).toBeLessThan(1.06);
  });
});
