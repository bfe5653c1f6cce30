import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { nearestOf } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, run, useStage } from "./stage.js";

describe.each(BACKENDS)("a behavior that hunts a swarm, on the %s", (backend) => {
  const stage = useStage(backend);

  it("names each member that it reaches, and none once they are gone", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const swarm = crowd.addSwarm(CreateBox("box", {}, scene), { positions: [at(7, 8), at(3, 8), at(5, 8)] });
    const { behavior } = addWalker(crowd, at(1, 8), { target: nearestOf(swarm) });
    const reached: number[] = [];
    behavior.onReachTargetObservable.add(({ targetMember }) => {
      reached.push(targetMember!.index);
      targetMember!.remove();
    });
    for (let round = 0; round < 12; round++) await run(crowd, 0.3);
    expect([reached, behavior.targetMember]).toEqual([[1, 2, 0], null]);
  });
});
