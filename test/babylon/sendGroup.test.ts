import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { NavAgentBehavior, NavError, sendGroup } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, groundGap, isOnFloor, run, useStage, worldPosition } from "./stage.js";

describe.each(BACKENDS)("a group of behaviors, on the %s", (backend) => {
  const stage = useStage(backend);
  const addSquad = (crowd) => [1, 2, 3, 4].map((x) => addWalker(crowd, at(x, 8), { radius: 0.3, reachRadius: 0.2 }));

  it("follows a node, reports each halt, and stays when the node is disposed of", async () => {
    const { crowd, scene } = await stage.createCrowd({ avoidance: true });
    const walkers = addSquad(crowd);
    const flag = Object.assign(new TransformNode("flag", scene), { position: at(7.5, 2) });
    const group = sendGroup(
      walkers.map(({ behavior }) => behavior),
      flag,
      { spacing: 1.5 },
    );
    const sides: number[] = [];
    group.onSettleObservable.add(() => sides.push(walkers.filter(({ node }) => node.position.x > at(9, 0).x).length));
    await run(crowd, 5, () => {});
    flag.position = at(16, 3);
    await run(crowd, 8, () => {});
    flag.dispose();
    walkers[0].node.dispose();
    await run(crowd, 0.5);
    expect([sides, group.members.length, group.isSettled]).toEqual([[0, 4], 3, true]);
    for (const { node } of walkers.slice(1)) {
      expect([isOnFloor(worldPosition(node)), groundGap(node.position, at(16, 3)) < 1.4]).toEqual([true, true]);
    }
  });

  it("leaves room for a behavior that it is sent to, or for its node", async () => {
    const { crowd } = await stage.createCrowd();
    const behaviors = addSquad(crowd).map(({ behavior }) => behavior);
    const leader = addWalker(crowd, at(15, 5));
    for (const target of [leader.behavior, leader.node]) {
      sendGroup(behaviors, target, { formation: "line", spacing: 1 });
      expect(behaviors.map(({ target }) => Math.round(groundGap(target, at(15, 5)))).sort()).toEqual([1, 1, 2, 2]);
    }
    const loose = new NavAgentBehavior(crowd);
    for (const words of [
      [[loose], at(1, 1)],
      [behaviors, loose],
      [[leader.node], at(1, 1)],
      [behaviors, null],
    ]) {
      expect(() => sendGroup(...words)).toThrow(NavError);
    }
  });
});
