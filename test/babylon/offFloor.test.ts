import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, groundGap, pointsOf, run, useStage } from "./stage.js";

describe.each(BACKENDS)("Floor that goes, on the %s", (backend) => {
  const stage = useStage(backend);

  it.each([false, true])("keeps nodes and members until it is back (moved to the CPU: %s)", async (movesToCpu) => {
    const { scene, crowd } = await stage.createCrowd({ avoidance: true });
    const { node, behavior } = addWalker(crowd, at(23, 1), { target: at(25.5, 1) });
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(23, 3)], target: at(25.5, 3) });
    const events: string[] = [];
    behavior.onLeaveFloorObservable.add(() => events.push("leave"));
    behavior.onReturnToFloorObservable.add(() => events.push("return"));
    const arrivals: number[] = [];
    swarm.onReachTargetObservable.add((index) => arrivals.push(index));

    const cover = crowd.addObstacle({ type: "box", center: at(24, 2), size: { x: 5, y: 6, z: 5 } });
    crowd.rebake();
    await run(crowd, 0.3);
    if (movesToCpu && backend === "gpu") crowd.core.moveToCpu();
    await run(crowd, 0.3);
    const [member] = pointsOf(await swarm.readPositionsAsync());
    expect(groundGap(node.position, at(23, 1)) + groundGap(member, at(23, 3))).toBeLessThan(1e-3);
    expect([behavior.isOnFloor, behavior.state, events, arrivals]).toEqual([false, "unreachable", ["leave"], []]);

    cover.remove();
    crowd.rebake();
    await run(crowd, 2);
    expect([behavior.isOnFloor, behavior.state, events, arrivals]).toEqual([true, "arrived", ["leave", "return"], [0]]);
    expect(groundGap(node.position, at(25.5, 1))).toBeLessThan(0.51);
  });
});
