import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, groundGap, run, useStage } from "./stage.js";

describe.each(BACKENDS)("what a game asks of behaviors on the %s", (backend) => {
  const stage = useStage(backend);

  it("tells who has settled, how far each has to go, and who is near", async () => {
    const { crowd } = await stage.createCrowd({ avoidance: true });
    const walkers = [1, 2.2, 3.4, 4.6].map((x) => addWalker(crowd, at(x, 8), { target: at(4, 3), radius: 0.5 }));
    const behaviors = walkers.map(({ behavior }) => behavior);
    const settled = [];
    for (const behavior of behaviors) behavior.onSettleObservable.add((it) => settled.push(behaviors.indexOf(it)));
    expect(behaviors[0].remainingDistance).toBeCloseTo(Math.hypot(3, 5), 2);
    expect(crowd.agentsWithin(at(5, 8), 2).map((it) => behaviors.indexOf(it))).toEqual([3, 2]);
    await run(crowd, 8);
    expect([settled.sort(), behaviors.every(({ isSettled }) => isSettled)]).toEqual([[0, 1, 2, 3], true]);
    walkers[0].node.dispose();
    expect([behaviors[0].isSettled, behaviors[0].remainingDistance]).toEqual([false, 0]);
    expect(crowd.agentsWithin(at(4, 3), 3)).toHaveLength(3);
  });

  it("starts a node with a velocity and drives it, also across a detachment", async () => {
    const { crowd } = await stage.createCrowd();
    const velocity = new Vector3(0, 0, 2);
    const { node, behavior } = addWalker(crowd, at(2, 2), { velocity, target: at(2, 9) });
    expect(behavior.velocity.z).toBe(2);
    behavior.drive(velocity);
    await run(crowd, 1);
    expect([behavior.target, behavior.state]).toEqual([null, "moving"]);
    expect(groundGap(node.position, at(2, 4))).toBeLessThan(0.01);
    node.removeBehavior(behavior);
    behavior.teleport(at(4, 2), velocity);
    node.addBehavior(behavior, true);
    await run(crowd, 1);
    expect(groundGap(node.position, at(4, 4))).toBeLessThan(0.01);
  });
});
