import { CreateNavigationPluginAsync as createBabylonPlugin } from "@babylonjs/addons/navigation/factory/factory.single-thread.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import { CreateNavigationPluginAsync } from "harmonav/recast";
import * as recast from "recast-navigation";
import * as generators from "recast-navigation/generators";
import { onTestFinished } from "vitest";

export const PARAMETERS = {
  cs: 0.2,
  ch: 0.1,
  walkableSlopeAngle: 45,
  walkableHeight: 18,
  walkableClimb: 4,
  walkableRadius: 2,
};
export const MAKERS = ["Babylon", "Harmonav"];
export const KINDS = { "a tile cache": {}, tiles: { maxObstacles: 0, tileSize: 32 }, "one piece": { maxObstacles: 0 } };
export const AGENT = {
  radius: 0.4,
  height: 1.8,
  maxSpeed: 4,
  maxAcceleration: 20,
  collisionQueryRange: 2,
  pathOptimizationRange: 0,
  separationWeight: 1,
};

export const at = (x, z, y = 0.1) => new Vector3(x, y, z);
export const apart = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);

/** Without an initialised instance, Babylon's plugin would download Recast. */
async function optionsWithInstance() {
  await recast.init();
  return { instance: { ...recast, ...generators } };
}

export const FACTORIES = {
  Babylon: async () => createBabylonPlugin(await optionsWithInstance()),
  Harmonav: async (options) => CreateNavigationPluginAsync({ ...(await optionsWithInstance()), ...options }),
};

/** A scene, and a plugin that has no navmesh yet. */
export async function startGame(maker, options) {
  const engine = new NullEngine();
  engine.getDeltaTime = () => 1000 / 60;
  const scene = new Scene(engine);
  const plugin = await FACTORIES[maker](options);
  onTestFinished(() => {
    plugin.dispose();
    engine.dispose();
  });

  function ground(width, height, x = 0, y = 0, z = 0) {
    const mesh = CreateGround("ground", { width, height }, scene);
    mesh.position.set(x, y, z);
    return mesh;
  }

  return {
    scene,
    plugin,
    ground,
    /** 20 by 20, with a wall 1 thick along x = 0 from z = -5 to 5. */
    yard: () => [ground(20, 20), CreateBox("wall", { width: 1, height: 3, depth: 10 }, scene)],
    /** Two floors, 8 by 8, with a gap from x = -1 to 1. */
    banks: () => [ground(8, 8, -5), ground(8, 8, 5)],
    /** Two floors, 8 by 16, with a gap from x = -8 to 8, and bridges 2.4 wide along z = 5 and z = -5. */
    river: () => [ground(8, 16, -12), ground(8, 16, 12), ground(16, 2.4, 0, 0, 5), ground(16, 2.4, 0, 0, -5)],
    spawn(crowd, position, parameters = {}) {
      const node = new TransformNode("agent", scene);
      return { node, index: crowd.addAgent(position, { ...AGENT, ...parameters }, node) };
    },
    play(seconds, eachFrame) {
      for (let frame = 0; frame < Math.round(60 * seconds); frame++) {
        scene.onBeforeAnimationsObservable.notifyObservers(scene);
        eachFrame?.();
      }
    },
  };
}

export function connection(bidirectional, more = {}) {
  return { startPosition: at(-2, 0), endPosition: at(2, 0), radius: 0.5, bidirectional, area: 0, flags: 1, ...more };
}

/** Sets up a filter, by default a new one. */
export function filterWith({ costs = {}, ...flags }, filter = new recast.QueryFilter()) {
  for (const [area, cost] of Object.entries<number>(costs)) filter.setAreaCost(Number(area), cost);
  return Object.assign(filter, flags);
}

/** Detour's polygons now, each with its reference and the mean of its corners. */
export function polygonsOf(navMesh) {
  const tiles = Array.from({ length: navMesh.getMaxTiles() }, (_, i) => navMesh.getTile(i));
  return tiles.flatMap((tile) =>
    Array.from({ length: tile.header()?.polyCount() ?? 0 }, (_, i) => {
      const polygon = tile.polys(i);
      const corners = Array.from({ length: polygon.vertCount() }, (_, k) => 3 * polygon.verts(k));
      const [x, y, z] = [0, 1, 2].map((axis) => corners.reduce((sum, at) => sum + tile.verts(at + axis), 0));
      const middle = new Vector3(x, y, z).scale(1 / corners.length);
      return { ref: navMesh.getPolyRefBase(tile) | i, middle, isConnection: polygon.getType() === 1 };
    }),
  );
}

/** Sets the flags or the area of each polygon whose middle is chosen. */
export function paint({ navMesh }, isChosen, { flags, area }) {
  for (const { ref } of polygonsOf(navMesh).filter(({ middle }) => isChosen(middle))) {
    if (flags !== undefined) navMesh.setPolyFlags(ref, flags);
    if (area !== undefined) navMesh.setPolyArea(ref, area);
  }
}
