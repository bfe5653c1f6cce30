import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { type NavSwarm, patrol, type SwarmOptions } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, groundGap, pointsOf, run, seededRandom, useStage } from "./stage.js";

const placesOf = async (swarm: NavSwarm) => pointsOf(await swarm.readPositionsAsync());
const GOAL = at(16, 8);
const arrivedAt = async (swarm: NavSwarm, goal = GOAL) =>
  (await placesOf(swarm)).map((place) => groundGap(place, goal) < 0.501);

describe.each(BACKENDS)("profiles in a scene on the %s", (backend) => {
  const stage = useStage(backend);

  /** A shut gate parts the room, and only guards pass it. */
  async function createKeep() {
    const { scene, crowd } = await stage.createCrowd();
    crowd.addDoor({ name: "gate", type: "box", center: at(9, 8), size: { x: 0.5, y: 4, z: 5 } });
    const [guards, ogres] = [crowd.addProfile({ ignores: ["gate"] }), crowd.addProfile({ clearance: 1 })];
    const addSwarm = (options: SwarmOptions) =>
      crowd.addSwarm(CreateBox("box", {}, scene), { maxSpeed: 8, ...options });
    return { scene, crowd, guards, ogres, addSwarm };
  }

  it("a behavior walks as its profile, takes another on the way, and keeps it while detached", async () => {
    const { crowd, guards, ogres } = await createKeep();
    const [guard, thief] = [guards, null].map((profile) =>
      addWalker(crowd, at(4, 8), { profile, target: GOAL, maxSpeed: 8 }),
    );
    const ogre = addWalker(crowd, at(0.2, 4));
    ogre.node.removeBehavior(ogre.behavior);
    ogre.behavior.profile = ogres;
    ogre.node.addBehavior(ogre.behavior, true);
    await run(crowd, 2.5);
    expect([guard.behavior.state, thief.behavior.state]).toEqual(["arrived", "unreachable"]);
    expect(groundGap(ogre.node.position, at(1, 4))).toBeLessThan(0.01);
    thief.behavior.profile = guards;
    await run(crowd, 2);
    expect([thief.behavior.state, thief.behavior.profile === guards]).toEqual(["arrived", true]);

    guards.remove();
    crowd.rebake();
    guard.behavior.target = at(4, 8);
    await run(crowd, 2);
    expect([guard.behavior.state, guard.behavior.profile]).toEqual(["unreachable", null]);
  });

  it("a swarm starts on the floor of its profile", async () => {
    const { ogres, addSwarm } = await createKeep();
    const places = await placesOf(addSwarm({ count: 100, profile: ogres, random: seededRandom(1) }));
    const fromWalls = places.map(({ x, z }) => Math.min(x - at(0, 0).x, z - at(0, 0).z, at(0, 10).z - z));
    expect(Math.min(...fromWalls)).toBeGreaterThan(0.999);
  });

  it("members have the swarm's profile or their own, with every kind of target", async () => {
    const { scene, crowd, guards, addSwarm } = await createKeep();
    const swarm = addSwarm({ positions: Array(5).fill(at(4, 8)), target: GOAL, profile: guards });
    const flag = new TransformNode("flag", scene);
    flag.position.copyFrom(GOAL);
    swarm.setTarget(2, GOAL);
    swarm.setTarget(3, flag);
    swarm.setTarget(4, 0);
    for (const index of [1, 2, 3, 4]) swarm.setProfile(index, null);
    swarm.add(at(4, 8), { profile: null });
    swarm.add(at(4, 8));
    const arrivals: number[] = [];
    swarm.onReachTargetObservable.add((index) => index !== 4 && arrivals.push(index));
    await run(crowd, 2.5);
    const isBeyondGate = async () => (await placesOf(swarm)).map(({ x }) => x > at(14, 8).x);
    expect(await isBeyondGate()).toEqual([true, false, false, false, false, false, true]);
    swarm.profile = guards;
    await run(crowd, 2);
    expect(await isBeyondGate()).toEqual(Array(7).fill(true));
    expect(arrivals.sort()).toEqual([0, 1, 2, 3, 5, 6]);
  });

  it.each(["the swarm's", "a member's"])("a patrol that is %s carries on across setProfile", async (owner) => {
    const { crowd, guards, ogres, addSwarm } = await createKeep();
    const round = patrol([at(2, 2), at(6, 8), GOAL, at(16, 2)], { loop: false });
    const swarm = addSwarm({ positions: Array(3).fill(at(2, 4)), target: owner === "the swarm's" ? round : null });
    if (owner === "a member's") for (const index of [0, 1, 2]) swarm.setTarget(index, round);
    const stops = [0, 0, 0];
    swarm.onReachTargetObservable.add((index) => {
      if (++stops[index] === 1 && index === 1) swarm.setProfile(1, ogres);
    });
    await run(crowd, 3, () => {});
    expect(stops).toEqual([2, 2, 2]);
    for (const index of [0, 1]) swarm.setProfile(index, guards);
    await run(crowd, 3.5, () => {});
    expect(stops).toEqual([4, 4, 2]);
    expect(await arrivedAt(swarm, at(16, 2))).toEqual([true, true, false]);
  });

  it("members of a removed profile have none, also once another takes its place", async () => {
    const { crowd, guards, addSwarm } = await createKeep();
    const swarm = addSwarm({ positions: [at(4, 8)], profile: guards });
    guards.remove();
    crowd.rebake();
    const heirs = crowd.addProfile({ ignores: ["gate"] });
    swarm.add(at(4, 8));
    swarm.add(at(4, 8), { profile: heirs });
    swarm.target = GOAL;
    await run(crowd, 2.5);
    expect([swarm.profile, await arrivedAt(swarm)]).toEqual([null, [false, false, true]]);
  });

  it("refuses what is no profile of the crowd, and changes nothing", async () => {
    const { crowd, guards, ogres, addSwarm } = await createKeep();
    const swarm = addSwarm({ positions: [at(4, 8)], target: GOAL, profile: guards });
    const { behavior } = addWalker(crowd, at(4, 8), { profile: guards });
    ogres.remove();
    for (const [profile, message] of [
      [ogres, /has been removed/],
      ["ogre" as never, /must come from addProfile/],
    ] as const) {
      expect(() => (behavior.profile = profile)).toThrow(message);
      expect(() => (swarm.profile = profile)).toThrow(message);
      expect(() => swarm.setProfile(0, profile)).toThrow(message);
      expect(() => swarm.add(at(4, 8), { profile })).toThrow(message);
      expect(() => addSwarm({ count: 1, profile })).toThrow(message);
    }
    expect(() => swarm.setProfile(1, null)).toThrow(/member of the swarm/);
    await run(crowd, 2.5);
    expect([behavior.profile === guards, swarm.profile === guards, await arrivedAt(swarm)]).toEqual([
      true,
      true,
      [true],
    ]);
  });
});
