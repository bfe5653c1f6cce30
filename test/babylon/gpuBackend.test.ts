import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { NavCrowd } from "harmonav";
import { describe, expect, it, vi } from "vitest";
import { DEFAULT_PARAMETERS } from "../../src/crowd/parameters.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../../src/crowd/state/records.js";
import { Item, ITEM_WORDS } from "../../src/crowd/state/newsList.js";
import { Roster } from "../../src/crowd/state/roster.js";
import { GpuBackend } from "../../src/gpu/gpuBackend.js";
import * as selfCheck from "../../src/gpu/selfCheck.js";
import { Words } from "../../src/mesh/words.js";
import { createWebGpuEngine } from "../support/webgpu.js";
import { addWalker, at, DT, field, run, useStage } from "./stage.js";

describe("the GPU back end", () => {
  const stage = useStage("gpu");

  /** A back end whose whole step is `code`, with `count` watched agents. */
  async function createBackend(code: string, count: number, tables = field.tables) {
    const roster = new Roster([tables]);
    const backend = await GpuBackend.createAsync(stage.engine as WebGPUEngine, roster, [
      { name: "probe", over: "agents", code },
    ]);
    const goal = roster.addGoal(0);
    for (let i = 0; i < count; i++) roster.watched.add(roster.addAgent(at(2, 2), DEFAULT_PARAMETERS, goal));
    return { roster, backend };
  }

  it("reads every table exactly, across rows and writes", async () => {
    const length = 4 * (8192 * 257 + 3);
    const joint = new Words(Int32Array.from({ length }, (_, i) => -i));
    const terrains = new Words(Int32Array.from({ length: 70_001 }, (_, i) => -7 * i));
    const gates = new Words(Int32Array.from({ length: 101 }, (_, i) => 3 * i + 1));
    const code = `fn run(slot: i32) {
      agents[slot].home = terrainsWord(70000 - 700 * slot);
      agents[slot].guide = gatesWord(100 - slot);
      agents[slot].strikes = trianglesTexel(slot).y;
      agents[slot].stalls = jointWord(${length - 1} - 84000 * slot);
    }`;
    const { roster, backend } = await createBackend(code, 100, { ...field.tables, joint, terrains, gates });
    backend.step(DT, 1);
    await backend.syncAsync();
    for (let slot = 0; slot < 100; slot++) {
      const int = (name: keyof typeof AgentInt) => roster.agents.ints[slot * AGENT_INTS + AgentInt[name]];
      expect(int("home")).toBe(terrains.ints[70000 - 700 * slot]);
      expect(int("guide")).toBe(gates.ints[100 - slot]);
      expect(int("strikes")).toBe(field.tables.triangles.ints[4 * slot + 1]);
      expect(int("stalls")).toBe(joint.ints[length - 1 - 84000 * slot]);
    }
    backend.dispose();
  });

  it("gives each sub-step of each update its own frame and settings, and loses no arrival or count", async () => {
    const code = `fn run(slot: i32) {
      agents[slot].best += frame.dt * agents[slot].maxSpeed + f32(frame.subStep) * frame.elapsed;
      noteNews(slot, News_arrival);
      countTrip();
      if (slot == 0) { countStalledTrip(); }
    }`;
    const { roster, backend } = await createBackend(code, 1000);
    let expected = 0;
    for (let update = 1; update <= 10; update++) {
      roster.setParameter(7, "maxSpeed", update);
      backend.step(update / 4, 2);
      expected += (2 * update * update) / 4 + update / 2;
    }
    await backend.syncAsync();
    expect(roster.agents.reals[7 * AGENT_REALS + AgentReal.best]).toBe(expected);
    expect(roster.counts).toEqual({ trips: 20_000, stalledTrips: 20 });
    const times = new Array(1000).fill(0);
    for (let at = 0; at < roster.news.end; at += ITEM_WORDS) times[roster.news.words[at + Item.slot]]++;
    expect(new Set(times)).toEqual(new Set([20]));
    backend.dispose();
  });

  it("refuses a table that no texture can hold", async () => {
    const joint = { ints: { length: 4 * 8192 ** 2 + 1 } };
    await expect(createBackend("", 0, { ...field.tables, joint } as never)).rejects.toMatchObject({
      name: "NavError",
      message: expect.stringMatching(/joint needs 67108865 texels/),
    });
  });

  it("sends and reads the same bytes in a frame, and makes no buffer, whatever a swarm's size", async () => {
    const device = (stage.engine as WebGPUEngine)._device;
    const traffic = [];
    for (const count of [100, 10_000]) {
      const { scene, crowd } = await stage.createCrowd();
      const target = at(16, 2);
      const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { count, target, reachRadius: 5 });
      addWalker(crowd, at(2, 2), { target });
      await run(crowd, 0.2);
      const writes = vi.spyOn(GPUQueue.prototype, "writeBuffer");
      const reads = vi.spyOn(GPUBuffer.prototype, "mapAsync");
      const creations = vi.spyOn(device, "createBuffer");
      await run(crowd, 0.2, () => {
        target.z += 0.1;
        swarm.remove(50);
        swarm.add(at(2, 2));
        swarm.teleport(7, at(2, 8));
      });
      expect(creations).not.toHaveBeenCalled();
      traffic.push([writes.mock.calls.map((call) => call[4]), reads.mock.calls.map((call) => call[2])]);
      vi.restoreAllMocks();
    }
    expect(traffic[0][1]).toHaveLength(6);
    expect(traffic[1]).toEqual(traffic[0]);
  });

  it("sends one member's bytes to add one, though every buffer must grow for it", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { count: 10_000 });
    await run(crowd, DT);
    const writes = vi.spyOn(GPUQueue.prototype, "writeBuffer");
    const before = swarm.mesh.getVertexBuffer("world0")!.getBuffer();
    swarm.add(at(2, 2));
    await run(crowd, DT);
    const bytes = writes.mock.calls.reduce((sum, call) => sum + call[4]!, 0);
    vi.restoreAllMocks();
    expect(swarm.mesh.getVertexBuffer("world0")!.getBuffer() === before).toBe(false);
    expect(bytes).toBeLessThan(2000);
  });

  it("settles every wait when the engine is disposed of with reads in flight", async () => {
    const engine = await createWebGpuEngine();
    // A new engine would take seconds to compile the steps, which have no part in the waits.
    const create = GpuBackend.createAsync;
    vi.spyOn(GpuBackend, "createAsync").mockImplementationOnce((_, roster) => create(engine, roster, []));
    vi.spyOn(selfCheck, "checkAimsAsync").mockResolvedValueOnce();
    const crowd = await NavCrowd.CreateAsync(new Scene(engine), field, { backend: "gpu" });
    const { behavior } = addWalker(crowd, at(2, 2), { target: at(16, 2) });
    const swarm = crowd.addSwarm(CreateBox("box", {}, crowd.scene), { count: 10 });
    for (let frame = 0; frame < 5; frame++) crowd.update(DT);
    const waits = Promise.allSettled([crowd.syncAsync(), swarm.readPositionsAsync()]);
    engine.dispose();
    expect(await waits).toMatchObject([{ status: "fulfilled" }, { reason: { name: "NavError" } }]);
    expect(behavior.attachedNode).toBeNull();
  });

  it("draws a swarm from the buffer that the shader writes", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const camera = scene.activeCamera as FreeCamera;
    camera.position = at(16, 8).add(new Vector3(0, 3, -0.1));
    camera.setTarget(at(16, 8));
    new HemisphericLight("sky", Vector3.Up(), scene);
    const mesh = CreateBox("box", { size: 2 }, scene);
    mesh.material = Object.assign(new StandardMaterial("red", scene), { diffuseColor: Color3.Red() });
    const swarm = crowd.addSwarm(mesh, { positions: [at(24, 2), at(2, 8)], target: at(16, 8), maxSpeed: 10 });
    const picture = new RenderTargetTexture("picture", 16, scene);
    Object.assign(picture, { renderList: [mesh], clearColor: new Color4(0, 0, 0, 1) });
    scene.customRenderTargets.push(picture);
    await scene.whenReadyAsync();
    const redAtCentre = async () => {
      stage.render(scene);
      return ((await picture.readPixels()) as Uint8Array)[4 * (8 * 16 + 8)];
    };
    expect(await redAtCentre()).toBe(0);
    await run(crowd, 3);
    expect(await redAtCentre()).toBeGreaterThan(200);
    swarm.remove(1);
    expect(await redAtCentre()).toBe(0);
    // Enough to outgrow the instance buffer.
    for (let i = 0; i < 100; i++) swarm.add(at(24, 2));
    swarm.add(at(16, 8));
    expect(await redAtCentre()).toBeGreaterThan(200);
  });
});
