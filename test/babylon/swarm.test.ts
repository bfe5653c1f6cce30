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
    ];
    for (const [attempt, message] of attempts) {
      expect(attempt).toThrow(NavError);
      expect(attempt).toThrow(message);
    }
    expect([crowd.core.roster.agents.size, crowd.core.roster.goals.size, mesh.hasThinInstances]).toEqual([2, 1, false]);
  });
});
