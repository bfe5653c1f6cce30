import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { bakeField, NavCrowd, NavError, type Point } from "harmonav";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Store } from "../../src/bake/tables/store.js";
import {
  addWalker,
  at,
  BACKENDS,
  field,
  groundGap,
  isOnFloor,
  levelGeometry,
  pointsOf,
  run,
  seededRandom,
  useStage,
} from "./stage.js";

/** It shuts the only way between the two halves of the room. */
const GATE = { type: "box", center: at(9, 8), size: { x: 1, y: 4, z: 5 }, name: "gate" } as const;
const isBeforeGate = (point: Point) => isOnFloor(point) && point.x < at(8.501, 0).x;

afterEach(() => vi.restoreAllMocks());

describe.each(BACKENDS)("a changing world in a scene, on the %s", (backend) => {
  const stage = useStage(backend);

  it("holds a behavior and a swarm at a door, before and after the re-bake, and lets them through", async () => {
    const scene = stage.createScene();
    const crowd = await NavCrowd.CreateAsync(scene, field, { autoUpdate: false, avoidance: false, autoRebake: false });
    const target = at(16, 8);
    const { node, behavior } = addWalker(crowd, at(2, 8), { target, maxSpeed: 8 });
    const random = seededRandom(2);
    const positions = Array.from({ length: 50 }, () => at(8 * random(), 10 * random()));
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions, target, maxSpeed: 8 });
    const readPlaces = async () => [node.position, ...pointsOf(await swarm.readPositionsAsync())];
    const fields: unknown[] = [];
    crowd.onFieldChangeObservable.add((baked) => fields.push(baked));

    const door = crowd.addDoor(GATE);
    await run(crowd, 2);
    expect((await readPlaces()).filter(isBeforeGate)).toHaveLength(51);
    expect([crowd.field, behavior.state]).toEqual([field, "moving"]);
    await crowd.rebakeAsync();
    await run(crowd, 1);
    expect((await readPlaces()).filter(isBeforeGate)).toHaveLength(51);
    expect(behavior.state).toBe("unreachable");
    expect(fields[0]).toBe(crowd.field);

    door.open();
    crowd.rebake();
    await run(crowd, 2);
    expect((await readPlaces()).filter((point) => groundGap(point, target) < 0.501)).toHaveLength(51);
    expect([fields.length, crowd.obstacles]).toEqual([2, [door]]);
  });

  it("lays each field out once, in the same table, while nodes follow their agents through re-bakes", async () => {
    const scene = stage.createScene();
    const crowd = await NavCrowd.CreateAsync(scene, bakeField(levelGeometry()), {
      autoUpdate: false,
      avoidance: false,
      autoRebake: false,
    });
    const { store } = crowd.field;
    const walkers = [1, 3, 5].map((z) => addWalker(crowd, at(2, z), { target: at(16, z), maxSpeed: 8 }));
    crowd.addSwarm(CreateBox("box", {}, scene), { count: 20, target: at(2, 2), random: seededRandom(1) });
    const crate = crowd.addObstacle({ type: "cylinder", center: at(14, 8), radius: 0.5, height: 2 });
    const layOut = vi.spyOn(Store.prototype, "layOut");
    for (let round = 0; round < 30; round++) {
      crate.moveTo(at(13 + round / 10, 8));
      crowd.rebake();
      for (let frame = 0; frame < 3; frame++) crowd.update(1 / 30);
      if (round % 2 === 1) await crowd.syncAsync();
    }
    expect(layOut.mock.contexts.map((context) => context === store)).toEqual(Array(30).fill(true));
    for (const { node } of walkers) expect(node.position.x).toBeGreaterThan(at(10, 0).x);
  });

  it("fits a swarm's bounds to floor that comes and goes far away", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const mesh = CreateBox("box", {}, scene);
    crowd.addSwarm(mesh, { positions: [at(2, 2)] });
    const readEnd = () => mesh.getBoundingInfo().boundingBox.maximumWorld.x;
    const before = readEnd();
    const { positions, indices } = levelGeometry();
    const piece = crowd.addFloor({
      positions: positions.map((value, i) => (i % 3 === 0 ? value + 500 : value)),
      indices,
    });
    crowd.rebake();
    await run(crowd, 0.1);
    expect(readEnd()).toBeCloseTo(before + 500, 2);
    piece.remove();
    crowd.rebake();
    await run(crowd, 0.1);
    expect(readEnd()).toBeCloseTo(before, 2);
  });

  it("leads a swarm out of a crate that moves on into a dead end", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const crate = crowd.addObstacle({ type: "box", center: at(4, 2.5), size: { x: 9, y: 9, z: 4 } });
    crowd.rebake();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [1, 4, 7].map((x) => at(x, 0.2)) });
    crate.moveTo(at(4, 1.9));
    crowd.rebake();
    await run(crowd, 0.1);
    const places = pointsOf(await swarm.readPositionsAsync());
    expect(places.map(({ z }) => z - at(0, 0).z)).toEqual(Array(3).fill(expect.closeTo(3.9, 2)));
  });

  it("does not make a node jump, while a door shuts behind its agent and fields come and go", async () => {
    const { scene, crowd } = await stage.createCrowd({ autoUpdate: true });
    scene.useConstantAnimationDeltaTime = true;
    const { node, behavior } = addWalker(crowd, at(5, 8), { target: at(16, 8), maxSpeed: 4 });
    const crate = crowd.addObstacle({ type: "cylinder", center: at(14, 8.2), radius: 0.7, height: 2 });
    const door = crowd.addDoor({ ...GATE, open: true });
    const agent = crowd.core.agents[0];
    let farthest = 0;
    for (let round = 0; round < 24; round++) {
      for (let frame = 0; frame < 10; frame++) {
        const before = node.position.clone();
        stage.render(scene);
        expect(isOnFloor(node.position)).toBe(true);
        farthest = Math.max(farthest, groundGap(node.position, before));
      }
      // Reports are still in flight at this swap.
      if (round < 10) crate.moveTo(at(14, 8.2 + round / 100));
      crowd.rebake();
      await crowd.syncAsync();
      if (agent.position.x > at(9.5, 0).x) door.shut();
    }
    expect(farthest).toBeLessThan(4.01 * 0.016);
    expect([door.isOpen, behavior.state]).toEqual([false, "arrived"]);
    expect(groundGap(node.position, at(16, 8))).toBeLessThan(0.501);
  });

  it("tells observers of a failure, or else the console", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const { crowd } = await stage.createCrowd();
    const lid = crowd.addObstacle({ ...GATE, size: { x: 99, y: 99, z: 99 } });
    const error = await new Promise((resolve) => crowd.onRebakeErrorObservable.addOnce(resolve));
    expect(error).toBeInstanceOf(NavError);
    expect(warn).not.toHaveBeenCalled();
    lid.moveTo(at(1, 1));
    await vi.waitFor(() => expect(warn).toHaveBeenCalledOnce(), 4000);
    expect(crowd.field).toBe(field);
  });
});
