import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { flee, keepDistance, nearestOf } from "harmonav";
import { describe, expect, it, vi } from "vitest";
import type { GpuBackend } from "../../src/gpu/gpuBackend.js";
import { at, cells, forest, maze, plan, seeded, transformed, twoRooms } from "../support/levels.js";
import { addWalker, BACKENDS, DT, groundGap, pointsOf, run, useStage } from "./stage.js";
import { createArena, membersOf } from "./swarmScenes.js";

const stages = { cpu: useStage("cpu"), gpu: useStage("gpu") };

describe.each(BACKENDS)("an order that names a swarm, on the %s", (backend) => {
  const stage = stages[backend];

  it.each([
    [5, 100],
    [900, 100],
    [900, 15],
  ])("chooses about the nearest of %i members in a square of %i", async (count, side) => {
    const random = seeded(count + side);
    const arena = await createArena(
      stage,
      transformed(cells(1, 1), (x, y, z) => [100 * x, y, 100 * z]),
    );
    const scatter = (length: number, width: number) =>
      Array.from({ length }, () => at(width * random(), width * random()));
    const places = scatter(count, side);
    const prey = arena.addSwarm({ positions: places });
    const hunters = arena.addSwarm({ positions: scatter(300, 100), maxSpeed: 0, target: nearestOf(prey) });
    // So many choose over several steps.
    await run(arena.crowd, 0.1);
    await hunters.withinAsync(at(0, 0), Infinity);
    const ratios = membersOf(hunters).map(
      ({ position, targetMember }) =>
        groundGap(position, targetMember!.position) / Math.min(...places.map((place) => groundGap(position, place))),
    );
    expect(Math.max(...ratios)).toBeLessThan(1 / 0.9);
    expect(ratios.filter((ratio) => ratio < 1.001).length).toBeGreaterThan(side === 100 ? 290 : 150);
  });

  it("goes by the way, and passes over a crowd that it cannot reach", async () => {
    const level = plan(["............#....", "###########.#....", "............#...."]);
    const { crowd, addSwarm } = await createArena(stage, level);
    const random = seeded(1);
    const marooned = Array.from({ length: 200 }, () => at(13.1 + 3 * random(), 3 * random()));
    const prey = addSwarm({ positions: [at(0.5, 2.5), at(6.5, 0.5), ...marooned] });
    const [walled, beside] = membersOf(
      addSwarm({ positions: [at(0.5, 0.5), at(11.5, 0.5)], maxSpeed: 0, target: nearestOf(prey) }),
    );
    await run(crowd, DT);
    expect([walled.targetMember!.index, beside.targetMember!.index]).toEqual([1, 1]);
    prey.remove(0);
    prey.remove(1);
    await run(crowd, 2 * DT);
    expect([beside.state, beside.targetMember!.position.x < 14]).toEqual(["unreachable", true]);
  });

  it.each([1, 2])("reaches one of several that stand hidden in a maze (seed %i)", async (seed) => {
    const random = seeded(seed);
    const { crowd, addSwarm } = await createArena(stage, maze(6, 0.2, seed));
    const prey = addSwarm({ count: 6, random });
    const hunters = addSwarm({ count: 40, random, maxSpeed: 8, maxAcceleration: 100, target: nearestOf(prey) });
    await run(crowd, 6);
    expect(new Set(membersOf(hunters).map(({ state }) => state))).toEqual(new Set(["arrived"]));
  });

  it("has two armies fight to the end, as members fall and others take their places", async () => {
    const random = seeded(4);
    const { crowd, addSwarm } = await createArena(stage, forest(21, 0.4, 4), { avoidance: true });
    const armies = [40, 25].map((count) => addSwarm({ count, random, radius: 0.2, maxSpeed: 6 }));
    let reserves = 20;
    armies.forEach((army, side) => {
      const enemy = armies[1 - side];
      army.target = nearestOf(enemy);
      army.onReachTargetObservable.add((index) => {
        const { position, targetMember } = army.member(index);
        if (targetMember === null) return;
        expect([targetMember.swarm === enemy, groundGap(position, targetMember.position) < 1.5]).toEqual([true, true]);
        targetMember.remove();
        if (reserves-- > 0) armies[reserves & 1].add(crowd.field.randomPoint(random));
      });
    });
    for (let i = 0; i < 300 && armies.every(({ count }) => count > 0); i++) await run(crowd, 2 * DT);
    await run(crowd, 0.5);
    expect([reserves < 0, Math.min(...armies.map(({ count }) => count))]).toEqual([true, 0]);
    expect(new Set(armies.flatMap(membersOf).map(({ state }) => state))).toEqual(new Set(["idle"]));
  });

  it("sees a swarm among 200 points at once, and finds the last of 20 swarms in any profile", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(40, 10));
    const points = Array.from({ length: 200 }, (_, i) => at(39, 1 + i / 25));
    const swarms = Array.from({ length: 20 }, (_, i) => addSwarm({ positions: [at(i < 19 ? 30 : 5, 5)] }));
    const hunters = addSwarm({ positions: [at(2, 5), at(2, 6)], maxSpeed: 0 });
    const [first, second] = membersOf(hunters);
    first.target = nearestOf([...points, swarms[19]]);
    second.target = nearestOf(swarms);
    await run(crowd, DT);
    await first.syncAsync();
    expect(first.targetIndex).toBe(200);
    await run(crowd, 2);
    second.profile = crowd.addProfile({ clearance: 0.5 });
    await run(crowd, 2);
    await second.syncAsync();
    expect([second.targetIndex, second.targetMember]).toEqual([19, swarms[19].member(0)]);
  });

  it("takes several swarms and other targets, from a behavior and from another profile", async () => {
    const { crowd, addSwarm } = await createArena(stage, twoRooms());
    const [near, far] = [at(11, 4), at(15, 7)].map((place) => addSwarm({ positions: [place] }));
    const order = nearestOf([far, at(1.5, 7.5), near]);
    const { behavior, node } = addWalker(crowd, new Vector3(12, 0, 2), { target: order, maxSpeed: 8 });
    const hunters = addSwarm({ positions: [at(10, 2), at(6, 2)], target: order, maxSpeed: 8 });
    const [ogre, goblin] = membersOf(hunters);
    await run(crowd, 2 * DT);
    ogre.profile = crowd.addProfile({ clearance: 0.8 });
    await run(crowd, 1.5);
    expect([behavior.targetIndex, ogre.targetIndex, ogre.targetMember, ogre.state]).toEqual([
      2,
      2,
      near.member(0),
      "arrived",
    ]);
    near.dispose();
    await run(crowd, 2);
    expect([ogre.targetMember, behavior.targetIndex, goblin.state]).toEqual([far.member(0), 0, "arrived"]);
    expect(groundGap(node.position, at(15, 7))).toBeLessThan(0.51);

    expect(crowd.core.roster.packs.size).toBe(2);
    hunters.target = behavior.target = null;
    await run(crowd, 2 * DT);
    expect(crowd.core.roster.packs.size).toBe(0);
    const { addSwarm: addElsewhere } = await createArena(stage, twoRooms());
    expect(() => (hunters.target = nearestOf(addElsewhere({ count: 1 })))).toThrow(/another crowd/);
  });

  it("keeps its distance from the nearest member, or flees it", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(60, 20));
    const wolves = addSwarm({ positions: [at(20, 10), at(50, 10)] });
    const [sheep] = membersOf(addSwarm({ positions: [at(18, 10)], target: flee(wolves, 6) }));
    const [archer] = membersOf(addSwarm({ positions: [at(38, 10)], target: keepDistance(wolves, 5) }));
    await run(crowd, 4);
    expect([sheep.state, archer.state]).toEqual(["arrived", "arrived"]);
    expect(sheep.position.x).toBeLessThan(14.01);
    expect(Math.abs(archer.position.x - 45)).toBeLessThan(0.7);
    const [behind, ahead] = [sheep.position.x - 1, archer.position.x + 1].map((x) =>
      wolves.member(wolves.add(at(x, 10.5))),
    );
    wolves.remove(0);
    await run(crowd, 4);
    expect([sheep.targetMember, archer.targetMember]).toEqual([behind, ahead]);
    expect(groundGap(sheep.position, behind.position)).toBeGreaterThan(5.99);
    expect(groundGap(archer.position, ahead.position)).toBeGreaterThan(4.4);
  });

  it("never has a member chase itself", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(20, 20));
    const swarm = addSwarm({ positions: [at(2, 2), at(5, 2), at(18, 18)], maxSpeed: 0 });
    swarm.target = nearestOf(swarm);
    await run(crowd, DT);
    expect(membersOf(swarm).map(({ targetMember }) => targetMember!.index)).toEqual([1, 0, 1]);
  });
});

it("has two armies close in alike on both back ends", async () => {
  const ends = [];
  for (const backend of BACKENDS) {
    const random = seeded(7);
    const { crowd, addSwarm } = await createArena(stages[backend], forest(41, 0.3, 7));
    const [red, blue] = [60, 60].map((count) => addSwarm({ count, random, maxSpeed: 1 }));
    [red.target, blue.target] = [nearestOf(blue), nearestOf(red)];
    await run(crowd, 2);
    ends.push(pointsOf(await red.readPositionsAsync()));
  }
  const gaps = ends[0].map((place, i) => groundGap(place, ends[1][i]));
  expect(gaps.filter((gap) => gap < 0.05).length).toBeGreaterThan(50);
});

it("carries a fight, its events and its open queries over to the CPU", async () => {
  const links = [{ from: at(3, 2), to: at(9, 2), duration: 2 }];
  const { crowd, addSwarm } = await createArena(
    stages.gpu,
    cells(12, 4, (x) => x % 8 < 4),
    { links },
  );
  const prey = addSwarm({ positions: [at(11, 1), at(11.5, 3)] });
  const hunters = addSwarm({ positions: [at(3, 2), at(10.5, 1)], target: nearestOf(prey) });
  const heard: string[] = [];
  hunters.onLeaveLinkObservable.add(({ member }) => heard.push(`${member.index} is across`));
  hunters.onReachTargetObservable.add((index) => heard.push(`${index} arrives`));
  hunters.onSettleObservable.add(({ index }) => heard.push(`${index} settles`));
  await run(crowd, 1);
  await hunters.withinAsync(at(0, 0), 20);
  await run(crowd, DT);
  const pending = hunters.withinAsync(at(9, 2), 0.1);
  for (let i = 0; i < 10; i++) await Promise.resolve();
  vi.spyOn(Logger, "Warn").mockImplementationOnce(() => {});
  (crowd.core.backend as GpuBackend).state.noteLoss();
  expect([await pending, crowd.backend]).toEqual([[hunters.member(0)], "cpu"]);
  await run(crowd, 2);
  expect(heard).toEqual(["1 arrives", "1 settles", "0 is across", "0 arrives", "0 settles"]);
});
