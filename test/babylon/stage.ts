import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, NavAgentBehavior, type NavAgentOptions, NavCrowd, type Point } from "harmonav";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { sharedWebGpuEngine, webGpuErrors } from "../support/webgpu.js";

export const BACKENDS = ["cpu", "gpu"] as const;
export const DT = 1 / 30;

/** Cells of 2 by 2, far from the origin: a room that a wall nearly halves, and an islet. The floor rises along x. */
const PLAN = ["....#.....#..", "....#.....#..", "....#.....###", "..........###", "..........###"];
const CORNER = { x: 100, z: -50 };

const isFloorCell = (column: number, row: number) => PLAN[row]?.[column] === ".";

/** The point of the floor at x and z from the plan's corner. */
export function at(x: number, z: number) {
  return new Vector3(CORNER.x + x, 5 + x / 4, CORNER.z + z);
}

export function isOnFloor({ x, y, z }: Point, slack = 1e-3) {
  const [u, v] = [x - CORNER.x, z - CORNER.z];
  const cells = [-slack, slack].flatMap((du) => [-slack, slack].map((dv) => [(u + du) / 2, (v + dv) / 2]));
  return Math.abs(y - at(u, v).y) < slack && cells.some(([c, r]) => isFloorCell(Math.floor(c), Math.floor(r)));
}

export const isOnIslet = ({ x }: Point) => x > CORNER.x + 21;
export const groundGap = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.z - b.z);

export function levelGeometry() {
  const positions: number[] = [];
  const indices: number[] = [];
  for (let row = 0; row < PLAN.length; row++) {
    for (let column = 0; column < PLAN[row].length; column++) {
      if (!isFloorCell(column, row)) continue;
      indices.push(...[0, 1, 3, 0, 3, 2].map((corner) => positions.length / 3 + corner));
      for (let i = 0; i < 4; i++) positions.push(...at(2 * (column + (i & 1)), 2 * (row + (i >> 1))).asArray());
    }
  }
  return { positions, indices };
}

export const field = bakeField(levelGeometry());

export function seededRandom(seed: number) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function worldPosition(node: TransformNode) {
  return node.computeWorldMatrix(true).getTranslation();
}

export function pointsOf(positions: Float32Array) {
  return Array.from({ length: positions.length / 3 }, (_, i) => Vector3.FromArray(positions, 3 * i));
}

/** One engine for a suite. After each test its scenes are disposed of, and a GPU must have reported no error. */
export function useStage(backend: (typeof BACKENDS)[number]) {
  const stage = {
    engine: null! as NullEngine | WebGPUEngine,
    createScene({ rightHanded = false } = {}) {
      const scene = new Scene(stage.engine);
      scene.useRightHandedSystem = rightHanded;
      new FreeCamera("camera", Vector3.Zero(), scene);
      return scene;
    },
    async createCrowd({ rightHanded = false, autoUpdate = false, avoidance = false } = {}) {
      const scene = stage.createScene({ rightHanded });
      const crowd = await NavCrowd.CreateAsync(scene, field, { autoUpdate, avoidance });
      expect(crowd.backend).toBe(backend);
      return { scene, crowd };
    },
    render(scene: Scene) {
      stage.engine.beginFrame();
      scene.render();
      stage.engine.endFrame();
    },
  };
  beforeAll(async () => {
    Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
    stage.engine = backend === "gpu" ? await sharedWebGpuEngine() : new NullEngine();
  });
  afterEach(async () => {
    for (const scene of [...stage.engine.scenes]) scene.dispose();
    if (backend === "cpu") return;
    const engine = stage.engine as WebGPUEngine;
    engine.endFrame();
    await engine._device.queue.onSubmittedWorkDone();
    expect(webGpuErrors(engine).splice(0)).toEqual([]);
  });
  afterAll(() => {
    if (backend === "cpu") stage.engine.dispose();
  });
  return stage;
}

export function addWalker(crowd: NavCrowd, start: Vector3, options: NavAgentOptions = {}) {
  const node = new TransformNode("walker", crowd.scene);
  node.position.copyFrom(start);
  const behavior = new NavAgentBehavior(crowd, options);
  node.addBehavior(behavior, true);
  return { node, behavior };
}

/** With `onFrame`, it waits for the results of each update. Without, only for the last. */
export async function run(crowd: NavCrowd, seconds: number, onFrame?: () => void) {
  for (let frame = 0; frame < Math.round(seconds / DT); frame++) {
    crowd.update(DT);
    if (!onFrame) continue;
    await crowd.syncAsync();
    onFrame();
  }
  await crowd.syncAsync();
}
