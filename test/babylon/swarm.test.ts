import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { NavError } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, groundGap, isOnFloor, isOnIslet } from "./stage.js";
import { pointsOf, run, seededRandom, useStage } from "./stage.js";

describe.each(BACKENDS)("a swarm on the %s", (backend) => {
  const stage = useStage(backend);

  /** The world matrices that the vertex shader makes of the instance buffer. */
  async function drawnMatrices(mesh: Mesh, count: number) {
    const buffer = mesh.getVertexBuffer("world0")!;
    const engine = stage.engine as WebGPUEngine;
    const content =
      backend === "gpu"
        ? await engine.readFromStorageBuffer(buffer.getBuffer()!, 0, 64 * count, new Float32Array(16 * count), true)
        : mesh._thinInstanceDataStorage.matrixData;
    const world = mesh.computeWorldMatrix(true);
    return Array.from({ length: count }, (_, i) => Matrix.FromArray(content as Float32Array, 16 * i).multiply(world));
  }

  it("starts at seeded places on its target's island, and gathers there", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const add = (target: Vector3 | null) =>
      crowd.addSwarm(CreateBox("box", {}, scene), { count: 200, target, maxSpeed: 8, random: seededRandom(1) });
    const [swarm, twin, aimless] = [add(at(16, 2)), add(at(16, 2)), add(null)];
    const [start, idleStart] = [await swarm.readPositionsAsync(), await aimless.readPositionsAsync()];
    expect(await twin.readPositionsAsync()).toEqual(start);
    expect(pointsOf(start).filter((point) => isOnFloor(point) && !isOnIslet(point))).toHaveLength(200);
    expect(pointsOf(idleStart).some(isOnIslet)).toBe(true);
    const arrivals: number[] = [];
    swarm.onReachTargetObservable.add((index) => arrivals.push(index));
    await run(crowd, 5);
    for (const point of pointsOf(await swarm.readPositionsAsync()))
      expect(groundGap(point, at(16, 2))).toBeLessThan(0.501);
    expect(arrivals.sort((a, b) => a - b)).toEqual([...Array(200).keys()]);
    expect(await aimless.readPositionsAsync()).toEqual(idleStart);
  });

  it.each([false, true])(
    "draws members where they are, facing their way, at the mesh's size (%s)",
    async (rightHanded) => {
      const { scene, crowd } = await stage.createCrowd({ rightHanded });
      const mesh = CreateBox("box", {}, scene);
      mesh.parent = new TransformNode("root", scene);
      (mesh.parent as TransformNode).scaling.x = -1;
      mesh.position.set(3, 4, 5);
      mesh.scaling.set(2, 3, 0.5);
      const positions = [at(1, 8), at(19, 8), at(7, 1)];
      const swarm = crowd.addSwarm(mesh, { positions, target: at(7, 8), heightOffset: 1.5 });
      const start = await drawnMatrices(mesh, 3);
      start.forEach((matrix, i) => expect(groundGap(matrix.getTranslation(), positions[i])).toBeLessThan(0.01));
      await run(crowd, 1);
      const places = pointsOf(await swarm.readPositionsAsync());
      const ways = [Vector3.Right(), Vector3.Left(), Vector3.Forward()];
      (await drawnMatrices(mesh, 3)).forEach((matrix, i) => {
        const axis = (x: number, y: number, z: number) => Vector3.TransformNormal(new Vector3(x, y, z), matrix);
        expect(Vector3.Distance(matrix.getTranslation(), places[i].addInPlaceFromFloats(0, 1.5, 0))).toBeLessThan(1e-3);
        expect(Vector3.Distance(axis(0, 0, 1), ways[i].scale(0.5))).toBeLessThan(0.01);
        expect(Vector3.Distance(axis(0, 1, 0), new Vector3(0, 3, 0))).toBeLessThan(1e-3);
        expect(matrix.determinant()).toBeCloseTo(-3, 3);
      });
    },
  );

  it("gives members their own targets, until all are given one", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const positions = Array.from({ length: 6 }, () => at(4, 8).asArray()).flat();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions, target: at(2, 2), maxSpeed: 8 });
    const node = new TransformNode("prey", scene);
    const point = at(16, 2);
    swarm.setTarget(1, point);
    swarm.setTarget(2, node);
    swarm.setTarget(3, addWalker(crowd, at(12, 8)).behavior);
    swarm.setTarget(4, null);
    swarm.setTarget(5, 1);
    point.copyFrom(at(2, 2));
    node.position = at(18, 8);
    await run(crowd, 5);
    const ends = [at(2, 2), at(16, 2), at(18, 8), at(12, 8), at(4, 8), at(16, 2)];
    pointsOf(await swarm.readPositionsAsync()).forEach((place, i) =>
      expect(groundGap(place, ends[i])).toBeLessThan(1.1),
    );
    swarm.target = at(6, 6);
    await run(crowd, 5);
    for (const place of pointsOf(await swarm.readPositionsAsync()))
      expect(groundGap(place, at(6, 6))).toBeLessThan(0.501);
    expect(crowd.core.roster.goals.size).toBe(2);
  });

  it("lets a member take its next target inside the arrival event", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(2, 2), at(4, 2)], target: at(3, 3) });
    const legs = [0, 0];
    swarm.onReachTargetObservable.add((index) => ++legs[index] < 4 && swarm.setTarget(index, at(3, 5)));
    await run(crowd, 3, () => {});
    expect(legs).toEqual([4, 4]);
  });

  it("keeps running agents as they are while a large swarm comes and goes", async () => {
    const tracks = [];
    for (const count of [0, 20_000]) {
      const { scene, crowd } = await stage.createCrowd();
      const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(2, 2)], target: at(16, 2) });
      await run(crowd, 0.5);
      const large = crowd.addSwarm(CreateBox("box", {}, scene), { count, random: seededRandom(2) });
      await run(crowd, 0.1);
      expect(pointsOf(await large.readPositionsAsync()).filter((point) => isOnFloor(point))).toHaveLength(count);
      large.dispose();
      await run(crowd, 0.5);
      tracks.push(await swarm.readPositionsAsync());
    }
    expect(groundGap(pointsOf(tracks[0])[0], at(2, 2))).toBeGreaterThan(3);
    expect(tracks[1]).toEqual(tracks[0]);
  });

  it("takes members in and out while it runs, and leaves the others' tracks and indices alone", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const positions = [at(2, 2), at(2, 8), at(6, 4)];
    const [swarm, calm] = [0, 1].map(() =>
      crowd.addSwarm(CreateBox("box", {}, scene), { positions, target: at(16, 2) }),
    );
    const random = seededRandom(3);
    const standing = new Map<number, Vector3>();
    swarm.remove(1);
    for (let round = 0; round < 8; round++) {
      for (let i = 0; i < 3 ** round / 2; i++) {
        const place = at(1 + 6 * random(), 1 + 8 * random());
        const index = swarm.add(place, { maxSpeed: 0 });
        expect([0, 2].includes(index) || standing.has(index)).toBe(false);
        standing.set(index, place);
      }
      for (const index of standing.keys()) if (random() < 0.3 && standing.delete(index)) swarm.remove(index);
      await run(crowd, 0.1);
      const [places, calmPlaces] = [await swarm.readPositionsAsync(), await calm.readPositionsAsync()].map(pointsOf);
      const drawn = await drawnMatrices(swarm.mesh, swarm.indexEnd);
      expect([swarm.count, places.length]).toEqual([standing.size + 2, swarm.indexEnd]);
      expect(swarm.mesh.forcedInstanceCount || swarm.mesh.thinInstanceCount).toBe(swarm.indexEnd);
      const isRight = (place: Vector3, i: number) => {
        const expected = i === 0 || i === 2 ? calmPlaces[i] : standing.get(i);
        if (!expected) return !swarm.has(i) && Number.isNaN(place.x) && drawn[i].m.every((entry) => entry === 0);
        return swarm.has(i) && [place, drawn[i].getTranslation()].every((p) => Vector3.Distance(p, expected) < 1e-3);
      };
      expect(places.flatMap((place, i) => (isRight(place, i) ? [] : [i]))).toEqual([]);
    }
    expect(swarm.indexEnd).toBeGreaterThan(1000);
    expect(groundGap(pointsOf(await swarm.readPositionsAsync())[0], positions[0])).toBeGreaterThan(2);
  });

  it("leaves the pursuers of a removed member idle, though its index is used again", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(18, 8), at(1, 8)], maxSpeed: 8 });
    const pursuer = async () => pointsOf(await swarm.readPositionsAsync())[1];
    swarm.setTarget(0, at(18, 8));
    swarm.setTarget(1, 0);
    await run(crowd, 0.5);
    swarm.remove(0);
    expect(swarm.add(at(2, 2))).toBe(0);
    await run(crowd, 0.5);
    const rest = await pursuer();
    await run(crowd, 0.5);
    expect(await pursuer()).toEqual(rest);
    expect(crowd.core.roster.goals.size).toBe(2);
    swarm.setTarget(1, 0);
    await run(crowd, 2);
    expect(groundGap(await pursuer(), at(2, 2))).toBeLessThan(0.501);
  });

  it("lets members be teleported, removed and added inside the arrival event", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(2, 6), at(2, 6)], target: at(2, 8) });
    const arrivals: number[] = [];
    swarm.onReachTargetObservable.add((index) => {
      arrivals.push(index);
      if (arrivals.length === 1) swarm.remove(1 - index);
      if (arrivals.length < 3) swarm.teleport(index, at(4, 8));
      if (arrivals.length === 3) swarm.add(at(2, 6));
    });
    await run(crowd, 4, () => {});
    const [first] = arrivals;
    expect(arrivals).toEqual([first, first, first, 1 - first]);
  });

  it("has members that stand fast if it is immovable, unless they were added as movable", async () => {
    const { scene, crowd } = await stage.createCrowd({ avoidance: true });
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(2, 4)], immovable: true });
    swarm.add(at(2.3, 4), { immovable: false, priority: 5 });
    swarm.add(at(16, 4), { immovable: undefined });
    swarm.add(at(16.3, 4), { immovable: false });
    await run(crowd, 1);
    const [post, pushed, laterPost, laterPushed] = pointsOf(await swarm.readPositionsAsync());
    expect(Math.max(groundGap(post, at(2, 4)), groundGap(laterPost, at(16, 4)))).toBeLessThan(1e-4);
    expect(Math.min(groundGap(pushed, post), groundGap(laterPushed, laterPost))).toBeGreaterThan(0.75);
  });

  it("has members that overlap if its mask leaves out their group, unless they were added with another", async () => {
    const { scene, crowd } = await stage.createCrowd({ avoidance: true });
    const options = { positions: [at(2, 4), at(2.3, 4), at(16, 4)], avoidanceGroup: 2, avoidanceMask: ~2 };
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), options);
    swarm.add(at(16.3, 4), { avoidanceMask: 2 });
    await run(crowd, 1);
    const places = pointsOf(await swarm.readPositionsAsync());
    options.positions.forEach((start, i) => expect(groundGap(places[i], start)).toBeLessThan(1e-4));
    expect(groundGap(places[3], places[2])).toBeGreaterThan(0.9);
  });

  it("may start empty, and shows its changes while the crowd is paused", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { count: 0 });
    const drawnAt = async () => {
      scene.onBeforeRenderObservable.notifyObservers(scene);
      return (await drawnMatrices(swarm.mesh, 1))[0].getTranslation();
    };
    expect([swarm.mesh.isVisible, (await swarm.readPositionsAsync()).length]).toEqual([false, 0]);
    swarm.add(at(2, 2));
    expect(groundGap(await drawnAt(), at(2, 2))).toBeLessThan(1e-3);
    expect(swarm.mesh.isVisible).toBe(true);
    swarm.teleport(0, at(16, 2));
    expect(groundGap(await drawnAt(), at(16, 2))).toBeLessThan(1e-3);
  });

  it("leaves clones alone, and gives the mesh back", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const mesh = CreateBox("box", {}, scene);
    const clone = mesh.clone();
    const swarm = crowd.addSwarm(mesh, { count: 3 });
    expect([mesh.hasThinInstances, clone.isVerticesDataPresent("world0")]).toEqual([true, false]);
    expect(mesh.getBoundingInfo().intersectsPoint(at(25, 3))).toBe(true);
    const reading = swarm.readPositionsAsync();
    swarm.dispose();
    expect(await reading).toHaveLength(9);
    expect([mesh.hasThinInstances, mesh.isVerticesDataPresent("world0"), mesh.isPickable]).toEqual([
      false,
      false,
      true,
    ]);
    expect(mesh.getBoundingInfo().maximum.x).toBe(0.5);
    await expect(swarm.readPositionsAsync()).rejects.toThrow(NavError);
    expect(await crowd.addSwarm(mesh, { count: 2 }).readPositionsAsync()).toHaveLength(6);
  });

  it("refuses senseless input, and adds nothing", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const swarm = crowd.addSwarm(CreateBox("used", {}, scene), { count: 2 });
    const mesh = CreateBox("box", {}, scene);
    const attempts: [() => unknown, RegExp][] = [
      [() => crowd.addSwarm(mesh, undefined as never), /options/],
      [() => crowd.addSwarm(mesh, {}), /count/],
      [() => crowd.addSwarm(mesh, { count: 1.5 }), /count/],
      [() => crowd.addSwarm(mesh, { count: 1e9 }), /at most/],
      [() => crowd.addSwarm(mesh, { count: 2, positions: [at(2, 2)] }), /only one/],
      [() => crowd.addSwarm(mesh, { positions: [1, 2] }), /2 numbers/],
      [() => crowd.addSwarm(mesh, { positions: [at(2, 2), at(NaN, 2)] }), /Position 1/],
      [() => crowd.addSwarm(mesh, { count: 1, radius: -1 }), /radius/],
      [() => crowd.addSwarm(mesh, { count: 1, target: 7 as never }), /target/],
      [() => crowd.addSwarm(swarm.mesh, { count: 1 }), /already has instances/],
      [() => crowd.addSwarm(new TransformNode("root", scene) as never, { count: 1 }), /needs a Mesh/],
      [() => swarm.setTarget(2, null), /index/],
      [() => swarm.setTarget(1, 1), /own target/],
      [() => swarm.add(at(NaN, 2)), /position/],
      [() => swarm.add(at(2, 2), { maxSpeed: -1 }), /maxSpeed/],
      [() => swarm.add(at(2, 2), null as never), /parameters/],
      [() => swarm.remove(2), /index/],
      [() => swarm.remove("0" as never), /index/],
      [() => swarm.teleport(0.5, at(2, 2)), /index/],
      [() => swarm.teleport(0, at(2, NaN)), /teleport/],
      [() => ((crowd.core.roster.mostAgents = 2), swarm.add(at(2, 2))), /at most 2/],
    ];
    for (const [attempt, message] of attempts) {
      expect(attempt).toThrow(NavError);
      expect(attempt).toThrow(message);
    }
    expect([crowd.core.roster.agents.size, crowd.core.roster.goals.size, mesh.hasThinInstances]).toEqual([2, 1, false]);
  });
});
