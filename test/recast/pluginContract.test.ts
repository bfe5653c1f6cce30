import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { geometryFromMeshes } from "harmonav";
import { describe, expect, it } from "vitest";
import { apart, at, connection, KINDS, MAKERS, PARAMETERS, startGame } from "./pluginGame.js";
import { areaOf, lengthOf } from "./shapes.js";

const [WEST, EAST] = [at(-5, 0), at(5, 0)];
/** From WEST to EAST round the bare wall. The navmesh keeps some 0.4 from it, which adds about a tenth. */
const ROUND_THE_WALL = 2 * Math.hypot(4.5, 5) + 1;

function expectRoundTheWall(path, miss = 0.01) {
  expect(path[0]).toBeInstanceOf(Vector3);
  expect(apart(path[0], WEST) + apart(path.at(-1), EAST)).toBeLessThan(miss);
  expect(lengthOf(path)).toBeGreaterThan(ROUND_THE_WALL);
  expect(lengthOf(path)).toBeLessThan(1.2 * ROUND_THE_WALL);
}

describe.each(MAKERS)("the navigation plugin of %s", (maker) => {
  async function inYard(parameters = {}) {
    const game = await startGame(maker);
    game.plugin.createNavMesh(game.yard(), { ...PARAMETERS, ...parameters });
    return game;
  }

  async function withCrowd(maxAgents = 10) {
    const game = await inYard();
    const crowd = game.plugin.createCrowd(maxAgents, 0.5, game.scene);
    const reached = [];
    crowd.onReachTargetObservable.add(({ agentIndex, destination }) => {
      reached.push({ agentIndex, destination: destination.clone(), position: crowd.getAgentPosition(agentIndex) });
    });
    return { ...game, crowd, reached };
  }

  it.each(Object.keys(KINDS))("builds %s, and finds the way round a wall", async (kind) => {
    const { plugin, yard } = await startGame(maker);
    const result = await plugin.createNavMeshAsync(yard(), { ...PARAMETERS, ...KINDS[kind] });
    expect(result.navMesh).toBe(plugin.navMesh);
    expect(result.navMeshQuery).toBe(plugin.navMeshQuery);
    expect(result.tileCache !== undefined).toBe(kind === "a tile cache");
    expectRoundTheWall(plugin.computePath(WEST, EAST));
  });

  it("keeps its settings", async () => {
    const { plugin, crowd } = await withCrowd();
    const read = () => [
      plugin.getTimeStep(),
      plugin.getMaximumSubStepCount(),
      plugin.timeFactor,
      plugin.getDefaultQueryExtent().asArray(),
    ];
    expect(plugin.isSupported()).toBe(true);
    expect(read()).toEqual([1 / 60, 10, 1, [1, 1, 1]]);
    plugin.setTimeStep(0.1);
    plugin.setMaximumSubStepCount(3);
    plugin.timeFactor = -2;
    crowd.setDefaultQueryExtent(new Vector3(2, 3, 4));
    expect(read()).toEqual([0.1, 3, 0, [2, 3, 4]]);
    const extent = new Vector3();
    crowd.getDefaultQueryExtentToRef(extent);
    expect(extent.asArray()).toEqual([2, 3, 4]);
  });

  it("finds closest points, and no path to a point beyond the query extent", async () => {
    const { plugin } = await inYard();
    const closest = new Vector3();
    plugin.getClosestPointToRef(at(10, 3, 0.5), closest);
    expect(apart(closest, at(9.5, 3))).toBeLessThan(0.15);
    expect(Math.abs(closest.y)).toBeLessThan(0.25);
    expect(plugin.getClosestPoint(at(10, 3, 0.5)).equals(closest)).toBe(true);
    expect(plugin.computePath(EAST, at(14, 0))).toEqual([]);
    expect(apart(plugin.computePath(EAST, at(14, 0), { halfExtents: at(5, 5, 5) }).at(-1), at(9.5, 0))).toBeLessThan(
      0.15,
    );
    plugin.setDefaultQueryExtent(at(5, 5, 5));
    expect(plugin.computePath(EAST, at(14, 0)).length).toBeGreaterThan(1);
  });

  it("draws random points that repeat for a seed, and keep to the island", async () => {
    const { plugin, banks } = await startGame(maker);
    plugin.createNavMesh(banks(), { ...PARAMETERS });
    const draw = () => (
      plugin.setRandomSeed(7),
      Array.from({ length: 30 }, () => plugin.getRandomPointAround(at(-2, 0), 6))
    );
    const points = draw();
    expect(draw()).toEqual(points);
    expect(new Set(points.map(String)).size).toBe(30);
    expect(Math.max(...points.map(({ x }) => x))).toBeLessThan(-1);
  });

  it("casts rays, slides along walls, and smooths paths", async () => {
    const { plugin } = await inYard();
    expect(plugin.raycast(WEST, at(-5, 8))).toEqual({ hit: false });
    const { hit, hitPoint } = plugin.raycast(WEST, at(5, 0, 1.1));
    expect(hit).toBe(true);
    expect(apart(hitPoint, at(-1, 0))).toBeLessThan(0.25);
    expect(hitPoint.y).toBeCloseTo(0.1 + (hitPoint.x + 5) / 10, 4);

    const { position, polyRef } = plugin.moveAlongWithVelocity(at(-1.5, 0), at(1, 1, 0));
    expect(apart(position, at(-1, 1))).toBeLessThan(0.25);
    expect(apart(plugin.moveAlong(at(-1.5, 0), at(-0.5, 1), polyRef), position)).toBeLessThan(0.01);

    const smooth = plugin.computePathSmooth(WEST, EAST);
    // Babylon's steps to and fro over the end until its buffer is full.
    expectRoundTheWall(smooth.slice(0, smooth.findIndex((point) => apart(point, EAST) < 0.5) + 1), 0.5);
    expect(Math.max(...smooth.slice(1).map((point, i) => apart(point, smooth[i])))).toBeLessThan(0.51);
  });

  it("makes a debug mesh that faces up and covers the navmesh", async () => {
    const { plugin, scene, banks } = await startGame(maker);
    plugin.createNavMesh(banks(), { ...PARAMETERS });
    const { positions, indices } = geometryFromMeshes(plugin.createDebugNavMesh(scene));
    expect(areaOf({ positions, indices })).toBeCloseTo(2 * 6.8 ** 2, -1);
    const [a, b, c] = [0, 1, 2].map((corner) => Vector3.FromArray(positions, 3 * indices[corner]));
    expect(b.subtract(a).cross(c.subtract(a)).y).toBeGreaterThan(0);
  });

  it("walks an agent round the wall, reports it once, and stops it at the destination", async () => {
    const { crowd, reached, spawn, play } = await withCrowd();
    const { index, node } = spawn(crowd, WEST, { reachRadius: 1 });
    const destination = EAST.clone();
    crowd.agentGoto(index, destination);
    destination.setAll(0);
    play(0.5);
    expect(crowd.getAgentState(index)).toBe(1);
    expect(crowd.getAgentVelocity(index).length()).toBeCloseTo(4, 1);
    expect(node.position.equals(crowd.getAgentPosition(index))).toBe(true);
    const ahead = crowd.getAgentNextTargetPath(index).subtract(node.position).normalize();
    expect(ahead.dot(crowd.getAgentVelocity(index).normalize())).toBeGreaterThan(0.9);
    expect(Math.max(...crowd.getCorners(index).map(({ z }) => Math.abs(z)))).toBeGreaterThan(5);
    play(6);
    expect(reached.map(({ agentIndex, destination }) => [agentIndex, destination.asArray()])).toEqual([
      [index, EAST.asArray()],
    ]);
    expect(apart(reached[0].position, EAST)).toBeCloseTo(0.96, 1);
    expect(apart(node.position, EAST)).toBeLessThan(0.05);
  });

  it("is stepped by the scene's frames, scaled by timeFactor", async () => {
    const { plugin, crowd, scene, spawn, play } = await withCrowd();
    new FreeCamera("camera", at(0, 0, 9), scene);
    const { index, node } = spawn(crowd, at(-5, -9), { maxSpeed: 2 });
    crowd.agentGoto(index, at(-5, 9));
    play(0.5);
    for (const factor of [0, 1, 3]) {
      plugin.timeFactor = factor;
      const before = node.position.z;
      for (let frame = 0; frame < 30; frame++) scene.render();
      expect(node.position.z - before).toBeCloseTo(factor, 1);
    }
  });

  it("changes parameters, and teleports an agent to rest", async () => {
    const { crowd, spawn, play } = await withCrowd();
    const { index, node } = spawn(crowd, at(-5, -9));
    crowd.agentGoto(index, at(-5, 9));
    crowd.updateAgentParameters(index, { maxSpeed: 1 });
    play(1);
    expect(crowd.getAgentVelocity(index).z).toBeCloseTo(1, 1);
    crowd.agentTeleport(index, EAST);
    play(1);
    expect(apart(node.position, EAST)).toBeLessThan(0.05);
  });

  it("reuses indices, ignores unknown ones, and refuses agents beyond maxAgents", async () => {
    const { crowd, spawn } = await withCrowd(3);
    expect([0, 2, 4].map((z) => spawn(crowd, at(5, z)).index)).toEqual([0, 1, 2]);
    crowd.removeAgent(1);
    crowd.agentGoto(1, WEST);
    expect(crowd.getAgents()).toEqual([0, 2]);
    expect([crowd.getAgentState(1), crowd.getAgentPosition(1).length(), crowd.getCorners(1)]).toEqual([0, 0, []]);
    expect(spawn(crowd, WEST).index).toBe(1);
    expect(crowd.getAgents()).toEqual([0, 2, 1]);
    expect(spawn(crowd, at(-5, 5)).index).toBe(-1);
  });

  it("lets two agents pass each other, and patrol from the event", async () => {
    const { crowd, reached, spawn, play } = await withCrowd();
    const agents = [spawn(crowd, at(5, -4)), spawn(crowd, at(5.1, 4))];
    crowd.onReachTargetObservable.add(({ agentIndex, destination }) =>
      crowd.agentGoto(agentIndex, at(5, -destination.z)),
    );
    crowd.agentGoto(0, at(5, 4));
    crowd.agentGoto(1, at(5, -4));
    let nearest = Infinity;
    play(9, () => (nearest = Math.min(nearest, apart(agents[0].node.position, agents[1].node.position))));
    expect(nearest).toBeGreaterThan(0.6);
    for (const index of [0, 1])
      expect(reached.filter(({ agentIndex }) => agentIndex === index).length).toBeGreaterThan(1);
  });

  it("cuts out a turned box and a cylinder at once, and gives the floor back", async () => {
    const { plugin, ground } = await startGame(maker);
    plugin.createNavMesh([ground(20, 20)], { ...PARAMETERS });
    const box = plugin.addBoxObstacle(at(0, 0, 0.5), new Vector3(4, 1, 0.5), Math.PI / 4);
    expect(box).toMatchObject({ type: "box", angle: Math.PI / 4 });
    // The long side runs through (2, -2), as that of a mesh with this rotation.y.
    expect([plugin.raycast(at(2, -5), at(2, -0.5)).hit, plugin.raycast(at(2, 5), at(2, 0.5)).hit]).toEqual([
      true,
      false,
    ]);
    plugin.removeObstacle(box);
    expect(lengthOf(plugin.computePath(at(2, -5), at(2, 5)))).toBeLessThan(10.2);
    plugin.addCylinderObstacle(at(0, 0, 3), 2, 4);
    expect(plugin.raycast(WEST, EAST).hit).toBe(false);
    plugin.addCylinderObstacle(at(0, 0, -3), 2, 4);
    expect(plugin.raycast(WEST, EAST).hitPoint.x).toBeCloseTo(-2, 0);
  });

  it.each([1, 4])("keeps half a cell from an obstacle, though walkableRadius is %i", async (walkableRadius) => {
    const { plugin, ground } = await startGame(maker);
    plugin.createNavMesh([ground(12, 12)], { ...PARAMETERS, walkableRadius });
    const gaps = { box: [], cylinder: [] };
    for (let i = 0; i < 12; i++) {
      const [middle, angle] = [at(0.037 * i, -0.053 * i, -0.5), 0.7 * i];
      for (const type of ["box", "cylinder"]) {
        const obstacle =
          type === "box"
            ? plugin.addBoxObstacle(middle, new Vector3(1, 2, 1), angle)
            : plugin.addCylinderObstacle(middle, 1, 3);
        for (let side = 0; side < 4; side++) {
          const turn = angle + (side * Math.PI) / 2;
          const start = at(middle.x + 3 * Math.cos(turn), middle.z - 3 * Math.sin(turn));
          gaps[type].push(apart(plugin.raycast(start, at(middle.x, middle.z)).hitPoint, middle) - 1);
        }
        plugin.removeObstacle(obstacle);
      }
    }
    // Detour rounds each wall to cells, so only the mean is steady.
    for (const list of Object.values(gaps)) {
      const cells = list.reduce((sum, gap) => sum + gap) / list.length / PARAMETERS.cs;
      expect(Math.abs(cells - 0.5)).toBeLessThan(0.25);
    }
  });

  it("sends a walking agent the other way when an obstacle shuts its own", async () => {
    const { plugin, crowd, reached, spawn, play } = await withCrowd();
    const { index, node } = spawn(crowd, at(-5, 3));
    crowd.agentGoto(index, at(5, 3));
    play(0.2);
    plugin.addBoxObstacle(at(0, 7.5), new Vector3(0.5, 1, 3), 0);
    let crossedAt;
    play(10, () => (crossedAt ??= node.position.x > 0 ? node.position.z : undefined));
    expect(crossedAt).toBeLessThan(-5);
    expect(reached).toHaveLength(1);
  });

  it.each(["a tile cache", "one piece"])("crosses a one-way off-mesh connection in %s", async (kind) => {
    const { plugin, scene, banks, spawn, play } = await startGame(maker);
    plugin.createNavMesh(banks(), { ...PARAMETERS, ...KINDS[kind], offMeshConnections: [connection(false)] });
    expect(apart(plugin.computePath(WEST, EAST).at(-1), EAST)).toBeLessThan(0.01);
    expect(apart(plugin.computePathSmooth(WEST, EAST).at(-1), EAST)).toBeLessThan(0.01);
    expect(plugin.computePath(EAST, WEST).at(-1).x).toBeGreaterThan(1);
    const crowd = plugin.createCrowd(1, 0.5, scene);
    const { index, node } = spawn(crowd, WEST);
    crowd.agentGoto(index, EAST);
    const states = [];
    play(5, () => states.at(-1) === crowd.getAgentState(index) || states.push(crowd.getAgentState(index)));
    expect(states).toEqual([1, 2, 1]);
    expect(apart(node.position, EAST)).toBeLessThan(0.05);
  });

  it.each(MAKERS)("loads the navmesh data and the tile cache data that %s saved", async (saver) => {
    const saved = await startGame(saver);
    saved.plugin.createNavMesh(saved.yard(), { ...PARAMETERS });
    const tileCacheData = saved.plugin.getTileCacheData();
    saved.plugin.addCylinderObstacle(at(-5, -5, 0), 1, 2);
    const navMeshData = saved.plugin.getNavmeshData();
    const isCylinderThere = ({ plugin }) => plugin.raycast(at(-8, -5), at(-3, -5)).hit;

    const first = await startGame(maker);
    first.plugin.buildFromNavmeshData(navMeshData);
    expectRoundTheWall(first.plugin.computePath(WEST, EAST));
    expect(isCylinderThere(first)).toBe(true);
    expect(first.plugin.getNavmeshData()).toHaveLength(navMeshData.length);

    const second = await startGame(maker);
    second.plugin.buildFromTileCacheData(tileCacheData);
    expectRoundTheWall(second.plugin.computePath(WEST, EAST));
    expect(second.plugin.getTileCacheData()).toEqual(tileCacheData);
    expect(isCylinderThere(second)).toBe(false);
    second.plugin.addCylinderObstacle(at(-5, -5, 0), 1, 2);
    expect(isCylinderThere(second)).toBe(true);
  });
});
