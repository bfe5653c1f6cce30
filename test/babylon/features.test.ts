import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { NavCrowd, nearestOf, patrol } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, DT, groundGap, isOnIslet, levelGeometry, pointsOf, run, useStage } from "./stage.js";

const links = [{ from: at(19, 1), to: at(23, 1), motion: "jump", name: "leap" }] as const;

describe.each(BACKENDS)("in Babylon, on the %s", (backend) => {
  const stage = useStage(backend);
  const createLinked = () =>
    NavCrowd.CreateAsync(stage.createScene(), levelGeometry(), { links, autoUpdate: false, avoidance: false });

  it("a node jumps a link, and a swarm follows it", async () => {
    const crowd = await createLinked();
    const { node, behavior } = addWalker(crowd, at(16, 2), { target: at(25, 3) });
    const swarm = crowd.addSwarm(CreateBox("box", {}, crowd.scene), {
      positions: [at(14, 1), at(14, 8)],
      target: behavior,
    });
    const events: string[] = [];
    behavior.onEnterLinkObservable.add(({ link }) => events.push(`enter ${link.name}`));
    behavior.onLeaveLinkObservable.add(({ link }) => events.push(`leave ${link.name}`));
    let highest = 0;
    await run(crowd, 5, () => (highest = Math.max(highest, node.position.y - at(node.position.x - 100, 0).y)));
    expect(events).toEqual(["enter leap", "leave leap"]);
    expect(highest).toBeCloseTo(1.03, 1);
    expect(groundGap(node.position, at(25, 3))).toBeLessThan(0.51);
    expect(pointsOf(await swarm.readPositionsAsync()).map(isOnIslet)).toEqual([true, true]);
  });

  it("a node is the game's own during a manual crossing", async () => {
    const crowd = await createLinked();
    const { node, behavior } = addWalker(crowd, at(18, 1), { target: at(25, 3), manualLinks: true });
    behavior.onEnterLinkObservable.add(() => (node.position.y = 99));
    await run(crowd, 2, () => {});
    expect(node.position.y).toBe(99);
    behavior.link!.finish();
    await run(crowd, 2);
    expect(node.position.subtract(at(25, 3)).length()).toBeLessThan(0.53);
  });

  it("a node that is only steered moves as its controller says", async () => {
    const { crowd } = await stage.createCrowd();
    const { node, behavior } = addWalker(crowd, at(2, 2), { target: at(16, 2), steerOnly: true, maxSpeed: 6 });
    await run(crowd, 0.5);
    expect(node.position.asArray()).toEqual(at(2, 2).asArray());
    await run(crowd, 5, () => {
      node.position.addInPlace(behavior.desiredVelocity.scale(DT));
      node.position.y = at(node.position.x - 100, 0).y;
    });
    expect([behavior.state, groundGap(node.position, at(16, 2)) < 0.6]).toEqual(["arrived", true]);
  });

  it("a swarm goes to the nearest of several nodes, pauses, and patrols", async () => {
    const { crowd, scene } = await stage.createCrowd();
    const posts = [at(1, 1), at(10.5, 1)].map((place) =>
      Object.assign(new TransformNode("post", scene), { position: place }),
    );
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), {
      positions: [at(7.5, 1), at(19, 9)],
      target: nearestOf(posts),
    });
    const gaps = async (places) =>
      pointsOf(await swarm.readPositionsAsync()).map((place, i) => Math.round(groundGap(place, places[i]) - 0.1) + 0);
    swarm.pause();
    await run(crowd, 1);
    expect(await gaps([at(7.5, 1), at(19, 9)])).toEqual([0, 0]);
    swarm.resume();
    await run(crowd, 4);
    expect(await gaps([at(1, 1), at(10.5, 1)])).toEqual([0, 0]);

    const arrivals: number[] = [];
    swarm.onReachTargetObservable.add((index) => arrivals.push(index));
    swarm.setTarget(0, patrol([at(1, 4), at(4, 4), posts[0]], { loop: false }));
    await run(crowd, 5);
    expect(arrivals).toEqual([0, 0, 0]);
  });
});
