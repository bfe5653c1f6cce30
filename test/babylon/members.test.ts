import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { nearestOf, patrol } from "harmonav";
import { describe, expect, it } from "vitest";
import { at, cells, twoRooms } from "../support/levels.js";
import { addWalker, BACKENDS, DT, groundGap, run, useStage } from "./stage.js";
import { createArena, membersOf } from "./swarmScenes.js";

/** Three islets in a row along x, each 4 wide. */
const islets = cells(20, 4, (x) => x % 8 < 4);

describe.each(BACKENDS)("a swarm's member on the %s", (backend) => {
  const stage = useStage(backend);

  it("has a handle that never names a later member", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(20, 20));
    const swarm = addSwarm({ positions: [at(2, 2), at(4, 4)], maxSpeed: 2, target: at(12, 2) });
    const first = swarm.member(0);
    expect(swarm.member(0)).toBe(first);
    await run(crowd, 1);
    first.remove();
    expect(swarm.add(at(9, 9), { maxSpeed: 7 })).toBe(0);
    first.remove();
    expect(swarm.member(0)).not.toBe(first);
    expect([first.isRemoved, first.state, first.maxSpeed, first.target, swarm.count]).toEqual([
      true,
      "idle",
      2,
      null,
      2,
    ]);
    expect(first.position.x).toBeCloseTo(3.9, 0);
    for (const change of [
      () => (first.maxSpeed = 1),
      () => (first.target = null),
      () => first.teleport(at(1, 1)),
      () => first.pause(),
    ]) {
      expect(change).toThrow(/Member 0 has been removed/);
    }
    expect(swarm.member(0).maxSpeed).toBe(7);
    expect(() => swarm.member(5)).toThrow(/must be that of a member/);
    expect(() => (swarm.member(1).maxSpeed = -1)).toThrow(/maxSpeed/);
    const second = swarm.member(1);
    swarm.dispose();
    expect(second.isRemoved).toBe(true);
  });

  it("has its own speed, pause and target, and tells its state", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(30, 10));
    const target = at(25, 5);
    const swarm = addSwarm({ positions: [at(5, 5), at(5, 5), at(5, 5), at(5, 5)], maxSpeed: 4, target });
    const [quick, slow, paused, idle] = membersOf(swarm);
    slow.maxSpeed = 1;
    paused.pause();
    idle.target = null;
    expect([quick.target, idle.target, quick.remainingDistance]).toEqual([target, null, expect.closeTo(20, 2)]);
    await run(crowd, 2);
    expect(membersOf(swarm).map(({ velocity }) => velocity.x)).toEqual([4, 1, 0, 0].map((x) => expect.closeTo(x, 2)));
    expect(membersOf(swarm).map(({ state }) => state)).toEqual(["moving", "moving", "moving", "idle"]);
    for (const member of [quick, slow, paused]) expect(member.remainingDistance).toBeCloseTo(25 - member.position.x, 1);
    swarm.resume();
    idle.target = at(5, 8);
    expect(idle.target).toEqual(at(5, 8));
    await run(crowd, 6);
    expect(membersOf(swarm).map(({ state }) => state)).toEqual(["arrived", "moving", "arrived", "arrived"]);
    expect([quick.isSettled, slow.isSettled, paused.isPaused]).toEqual([true, false, false]);
  });

  it("takes a profile", async () => {
    const { crowd, addSwarm } = await createArena(stage, twoRooms());
    const ogres = crowd.addProfile({ clearance: 0.8 });
    const [goblin, ogre] = membersOf(addSwarm({ positions: [at(4, 4), at(4, 4)], target: at(13, 4), maxSpeed: 8 }));
    ogre.profile = ogres;
    await run(crowd, 3);
    expect([goblin.profile, ogre.profile, goblin.state, ogre.state]).toEqual([null, ogres, "arrived", "unreachable"]);
    expect(ogre.remainingDistance).toBe(Infinity);
  });

  it("chases a member of another swarm, as a behavior does, until that is removed", async () => {
    const { crowd, addSwarm } = await createArena(stage, twoRooms());
    const prey = addSwarm({ positions: [at(10, 2)], target: at(15, 7), maxSpeed: 2 });
    const hounds = addSwarm({ positions: [at(2, 7), at(2, 6)], maxSpeed: 6 });
    const hare = prey.member(0);
    const [hound, pup] = membersOf(hounds);
    hound.target = hare;
    pup.target = nearestOf([hare]);
    const { behavior, node } = addWalker(crowd, new Vector3(2, 0, 2), { target: hare, maxSpeed: 6 });
    expect(() => (hound.target = hound)).toThrow(/its own target/);
    expect(() => (hound.target = prey as never)).toThrow(/nearestOf/);
    expect(() => (hound.target = patrol([prey]))).toThrow(/stop of a patrol/);
    await run(crowd, 1);
    const way = crowd.field.walkingDistance(hound.position, hare.position);
    expect(Math.abs(hound.remainingDistance - way)).toBeLessThan(0.1 * way);
    await run(crowd, 5);
    expect([hound.target, hound.targetMember, pup.targetMember, behavior.target]).toEqual([hare, hare, hare, hare]);
    for (const { position } of [hound, pup, node]) expect(groundGap(position, at(15, 7))).toBeLessThan(1.2);
    hare.remove();
    prey.add(at(2, 2));
    await run(crowd, 1);
    expect([hound.target, hound.targetMember, pup.targetMember, behavior.target]).toEqual([null, null, null, null]);
    expect([hound.state, pup.state, behavior.state]).toEqual(["idle", "idle", "idle"]);
  });

  it("is followed exactly by a behavior's remaining distance, and read on request, in a large swarm", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(60, 10));
    const swarm = addSwarm({ positions: Array(12_000).fill(at(20, 5)) });
    const runner = swarm.member(11_999);
    runner.maxSpeed = 30;
    runner.maxAcceleration = 1000;
    runner.target = at(58, 5);
    const { behavior } = addWalker(crowd, new Vector3(2, 0, 5), { target: runner, maxSpeed: 0 });
    await run(crowd, 8 * DT);
    expect(Math.abs(behavior.remainingDistance - 26)).toBeLessThan(1.1);
    await runner.syncAsync();
    expect([runner.position.x, runner.velocity.x]).toEqual([expect.closeTo(28, 1), expect.closeTo(30, 2)]);
  });

  it("tells of each link that it crosses, however late the results come", async () => {
    const links = [
      { from: at(3, 2), to: at(9, 2), name: "first", motion: "teleport" as const },
      { from: at(9.1, 2), to: at(17, 2), name: "second" },
    ];
    const { crowd, addSwarm } = await createArena(stage, islets, { links });
    const swarm = addSwarm({ positions: Array(100).fill(at(1, 2)), target: at(19, 2), maxSpeed: 8 });
    const heard = membersOf(swarm).map((): string[] => []);
    swarm.onEnterLinkObservable.add(({ member, link, from }) =>
      heard[member.index].push(`${link.name} at ${Math.round(from.x)}`),
    );
    swarm.onLeaveLinkObservable.add(({ member, to }) => heard[member.index].push(`off at ${Math.round(to.x)}`));
    swarm.onReachTargetObservable.add((index) => heard[index].push("arrived"));
    swarm.onSettleObservable.add(({ index, isSettled }) => heard[index].push(`settled ${isSettled}`));
    for (let i = 0; i < 3; i++) await run(crowd, 2);
    expect(new Set(heard.map((events) => events.join()))).toEqual(
      new Set(["first at 3,off at 9,second at 9,off at 17,arrived,settled true"]),
    );
  });

  it("leaves its link when it is teleported, or when the link goes", async () => {
    const { crowd, addSwarm } = await createArena(stage, islets);
    const link = crowd.addLink({ from: at(3, 2), to: at(9, 2), duration: 4 });
    crowd.rebake();
    const swarm = addSwarm({ positions: Array(3).fill(at(3, 2)), target: at(11, 2) });
    const [taken, killed, dropped] = membersOf(swarm);
    const left: number[] = [];
    swarm.onLeaveLinkObservable.add(({ member }) => left.push(member.index));
    await run(crowd, 2);
    expect(dropped.position.x).toBeCloseTo(6, 0);
    expect(Math.abs(dropped.remainingDistance - 5)).toBeLessThan(0.6);
    taken.teleport(at(18, 2));
    killed.remove();
    swarm.add(at(10, 2));
    await run(crowd, DT);
    expect(left).toEqual([0]);
    link.remove();
    crowd.rebake();
    await run(crowd, 1);
    expect(left).toEqual([0, 2]);
  });

  it("settles once for each target, also where it cannot arrive", async () => {
    const { crowd, addSwarm } = await createArena(stage, cells(20, 20), { avoidance: true });
    const positions = Array.from({ length: 16 }, (_, i) => at(3 + 1.5 * (i & 3), 3 + 1.5 * (i >> 2)));
    const swarm = addSwarm({ positions, target: at(10, 10) });
    const settled: number[] = [];
    swarm.onSettleObservable.add(({ index }) => settled.push(index));
    await run(crowd, 14);
    expect(settled.sort((a, b) => a - b)).toEqual([...positions.keys()]);
    expect(membersOf(swarm).filter(({ state }) => state === "moving").length).toBeGreaterThan(8);
  });
});
