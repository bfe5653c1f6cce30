import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavCrowd, type NavField, type Point } from "harmonav";
import { CLIPS, loadKnightAsync } from "../../test/babylon/knight.js";
import type { AgentSettings, BenchCrowd } from "../crowds/crowdLibrary.js";
import { detour } from "../crowds/detour.js";
import { largeLevelName, recastLevelName } from "../levels.js";
import { findGround } from "../polygons.js";
import { figure, type Row, whole } from "../table.js";
import { agentFor, type Chase, placesFor, timeChase } from "../timeChase.js";
import { WARM_UP } from "./chase.js";
import type { Report } from "./report.js";

const MEMBERS = 10_000;
const FRAMES = 120;
const WEBGL2_CAPS = { instancedArrays: true, textureFloat: true, maxTextureSize: 4096, maxVertexTextureImageUnits: 16 };

export const animated: Report = {
  title: `${whole(MEMBERS)} knights in view, each chasing another: the CPU's step and instance buffers, beside Detour's update`,
  levels: [largeLevelName, recastLevelName],
  async measure({ navMesh }, [ours]) {
    Logger.LogLevels = Logger.WarningLogLevel;
    const [field, ground] = [bakeField(navMesh), findGround(navMesh)];
    const undrawn = [await ours.load(navMesh), await detour.load(navMesh)];
    const run = async (chase: Chase): Promise<number[]> => {
      const { count, avoidance } = chase;
      const { places } = placesFor(ground, chase);
      const knights = await createKnightsAsync(field, places, agentFor(ground, count, avoidance), avoidance);
      const results = await timeChase([{ createCrowd: () => knights, dispose() {} }, ...undrawn], ground, chase);
      return results.map((result) => result!.meanFrame);
    };
    const rows: Row[] = [];
    for (const avoidance of [false, true]) {
      await run({ ...WARM_UP, avoidance });
      const chase = { count: MEMBERS, target: "each", avoidance, frames: FRAMES, budget: Infinity, seed: 1 } as const;
      const [drawn, stepped, theirs] = await run(chase);
      rows.push({
        avoidance: avoidance ? "on" : "off",
        "step alone, ms": figure(stepped),
        "step and buffers, ms": figure(drawn),
        "Detour, ms": figure(theirs),
        "ours over Detour's": figure(drawn / theirs),
      });
    }
    for (const level of undrawn) level.dispose();
    return rows;
  },
};

/** Its update is a whole frame of Babylon's, on an engine that uploads and draws nothing. */
async function createKnightsAsync(
  field: NavField,
  positions: Point[],
  settings: AgentSettings,
  avoidance: boolean,
): Promise<BenchCrowd> {
  const engine = new NullEngine();
  Object.assign(engine.getCaps(), WEBGL2_CAPS);
  // Its textures never become ready by themselves.
  const createRawTexture = engine.createRawTexture.bind(engine);
  engine.createRawTexture = (...given) => Object.assign(createRawTexture(...given), { isReady: true });
  let drawn = 0;
  engine.drawElementsType = (_mode, _first, _indices, instances = 0) => void (drawn = Math.max(drawn, instances));
  const scene = new Scene(engine);
  // The loader starts a clip on the hidden model.
  scene.animationsEnabled = false;
  lookDownOn(positions, scene);
  const crowd = await NavCrowd.CreateAsync(scene, field, { autoUpdate: false, avoidance });
  const swarm = crowd.addSwarm(await loadKnightAsync(scene), { ...settings, positions, clips: CLIPS });
  await swarm.whenReadyAsync();
  return {
    goTo: (member, point) => swarm.setTarget(member, point),
    chase: (member, quarry) => swarm.setTarget(member, quarry),
    update(dt) {
      drawn = 0;
      crowd.update(dt);
      scene.render();
      if (drawn !== positions.length) throw new Error(`Only ${drawn} of ${positions.length} knights were drawn.`);
    },
    position(member) {
      const { x, y, z } = swarm.member(member).position;
      return { x, y, z };
    },
    setMaxSpeed: (member, speed) => void (swarm.member(member).maxSpeed = speed),
    hasRoute: (member) => ["moving", "arrived"].includes(swarm.member(member).state),
    dispose: () => engine.dispose(),
  };
}

function lookDownOn(places: Point[], scene: Scene): void {
  const reach = Math.max(...places.map(({ x, y, z }) => Math.hypot(x, y, z)));
  const camera = new FreeCamera("above", new Vector3(0, 5 * reach, 0), scene);
  camera.rotation.x = Math.PI / 2;
  camera.maxZ = 10 * reach;
}
